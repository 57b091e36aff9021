import { expect, test } from "vitest";
import * as library from "../src/index.js";

const { compile, run, formatDiagnostic } = library;

const echo = '#include "civic.h"\nexport int main() { printInt(scanInt() + 1); return 4; }';

test("exports only what it promises", () => {
  expect(Object.keys(library).sort()).toEqual(["compile", "formatDiagnostic", "run"]);
});

test("compiles text or bytes, and takes dumps", () => {
  const { assembly, diagnostics, dumps } = compile(echo, { dumpPhases: ["parse"] });
  expect(diagnostics).toEqual([]);
  expect(Object.keys(dumps)).toEqual(["parse"]);
  expect(dumps.parse).toContain("printInt(scanInt() + 1);");
  expect(compile(new TextEncoder().encode(echo)).assembly).toBe(assembly);
});

test("a faulty program gives diagnostics, and does not throw", () => {
  const { assembly, diagnostics } = compile("int f() {\n  return x;\n}", { fileName: "f.cvc" });
  expect(assembly).toBeUndefined();
  expect(formatDiagnostic(diagnostics[0])).toMatch(/^f\.cvc:2:10: error: /);
  expect(run("int")).toMatchObject({ exitStatus: undefined, diagnostics: [{ severity: "error" }] });
});

test.each([{ optimize: 3 }, { target: "arm" }, { disablePhases: ["parse"] }, { dumpPhases: ["nothing"] }])(
  "the wrong option %j throws",
  (options) => expect(() => compile(echo, options)).toThrow(/unknown|required/),
);

test("runs a program on its input", () => {
  expect(run(echo, { input: "41" })).toMatchObject({ output: "42", errorOutput: "", exitStatus: 4, diagnostics: [] });
});

test("links modules, assembly among them, and reads includes through the caller", () => {
  const readFile = (path) => (path === "six.h" ? "extern int six();" : undefined);
  const modules = [
    { name: "main.cvc", text: '#include "six.h"\nexport int main() { return six() * N; }' },
    { name: "six.s", text: compile("export int six() { return 6; }").assembly },
  ];
  expect(run(modules, { readFile, defines: { N: "7" } }).exitStatus).toBe(42);
});

test("an instruction limit ends an endless program", () => {
  const result = run("export int main() { while (true) { } }", { instructionLimit: 1000 });
  expect(result).toMatchObject({ exitStatus: 1, diagnostics: [{ severity: "error" }] });
});
