import { describe, expect, test } from "vitest";
import { compile, formatDiagnostic, run } from "../../src/index.js";
import { diagnose, errorsIn } from "./support.js";

const clean =
  '#include "civic.h"\n#define N \\\n 42\n// café\nexport int main() {\n    printInt(N);\n    return 0;\n}\n';

const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each([
  ["UTF-8 with a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["a string with a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16, little-endian", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16, big-endian", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16, little-endian, unmarked", (text) => utf16(text)],
  ["UTF-16, big-endian, unmarked", (text) => utf16(text).swap16()],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["no final newline", (text) => text.trimEnd()],
  ["a DOS end-of-file mark", (text) => `${text}\x1a`],
  ["tabs and form feeds", (text) => text.replaceAll("    ", "\t\f\t\v")],
  ["any bytes in a comment", (text) => Buffer.from(text.replace("café", "\0\x01\xff\0\x1b\x85\x02\x03"), "latin1")],
])("%s", (_name, save) => {
  test("gives the same assembly", () => {
    const { assembly } = compile(clean);
    expect(assembly).toContain("42");
    expect(compile(save(clean))).toEqual({ assembly, diagnostics: [], dumps: {} });
  });

  test("runs as assembly", () => {
    const text = save(`# comment\n${compile(clean).assembly}`);
    expect(run([{ name: "a.s", text }])).toMatchObject({ output: "42", exitStatus: 0 });
  });

  test("gives the same positions, also when included", () => {
    const faulty = save(clean.replace("return 0", "return 0.5"));
    expect(errorsIn(faulty)).toMatchObject([{ line: 7, column: 12 }]);
    expect(errorsIn('#include "a.h"', { files: { "a.h": faulty } })).toMatchObject([
      { file: "a.h", line: 7, column: 12 },
    ]);
  });
});

test("a path may hold spaces, quotes and accents", () => {
  const files = { 'Zoë\'s "files"/é tè.h': "export int a;" };
  expect(diagnose('#include "é tè.h"', { files, name: 'Zoë\'s "files"/main.cvc' })).toEqual([]);
});

describe("a message", () => {
  const show = (source, options, style) => formatDiagnostic(errorsIn(source, options)[0], style).split("\n");

  test("has its position, the line with the span underlined, a hint and notes", () => {
    expect(show("int half(int n) {\n\treturn (float) n;\n}")).toEqual([
      "main.cvc:2:9: error: the result of 'half' must be an int, but this is a float",
      "    2 |     return (float) n;",
      "      |            ^~~~~~~~~",
      "      = help: no conversion is implicit, so cast it: '(int) (float) n'",
      "main.cvc:1:5: note: 'half' is declared here",
      "    1 | int half(int n) {",
      "      |     ^~~~",
      "",
    ]);
  });

  test("shows the include chain", () => {
    const files = { "a.h": '\n#include "b.h"', "b.h": "int a = b;" };
    expect(show('#include "a.h"', { files }).slice(3, 5)).toEqual([
      "      = included from a.h:2",
      "      = included from main.cvc:1",
    ]);
  });

  test("has colour only when asked, and never the source's own escapes", () => {
    const source = "int a = b; // \x1b[2J";
    expect(show(source).join("")).not.toContain("\x1b");
    const coloured = show(source, {}, { color: true }).join("");
    expect(coloured).toContain("\x1b[1;31merror:");
    expect(coloured).not.toContain("\x1b[2J");
  });

  test("shows only a part of a long line, with the caret still in place", () => {
    const [, line, marker] = show(`int a = ${"1 + ".repeat(500)}oops${" + 1".repeat(500)};`);
    expect(line.length).toBeLessThan(200);
    expect(marker.indexOf("^~~~")).toBe(line.indexOf("oops"));
  });

  test("is plain data", () => {
    const [error] = errorsIn("int a;\nint a;");
    expect(JSON.parse(JSON.stringify(error))).toStrictEqual(error);
  });
});
