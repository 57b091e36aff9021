import { once } from "node:events";
import { existsSync } from "node:fs";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.js";
import { help } from "../../src/cli/help.js";
import { assemblyPhases, phases } from "../../src/pipeline.js";
import { env, firstOutput, withMain, workspace } from "./support.js";

const files = {
  "ok.cvc": withMain("printInt(6 * 7);\nreturn 3;"),
  "bad.cvc": withMain("return nothing;"),
  "warns.cvc": withMain("int unused;\nreturn 0;"),
};

describe("arguments", () => {
  const parse = (line) => parseArguments(line.split(" "));

  test("a value may be attached or follow, and the last one wins", () => {
    expect(parse("-O0 -O 1 -Ia -I b -DX -D Y=2=3 -oout.s --target linux in.cvc")).toMatchObject({
      inputs: ["in.cvc"],
      output: "out.s",
      code: { optimize: 1, includeDirectories: ["a", "b"], defines: { X: "1", Y: "2=3" }, target: "linux" },
    });
  });

  test.each([
    ["-O", { code: { optimize: 1 } }],
    ["-O 2", { code: { optimize: 2 } }],
    ["-O0 -O3", { code: { optimize: 2 } }],
    ["-O0 -Ofast", { code: { optimize: 2 } }],
    ["-Os", { code: { optimize: 2, disablePhases: expect.arrayContaining(["unroll"]) } }],
    ["-Og", { code: { optimize: 1 } }],
    ["-g", { code: { annotate: true } }],
    ["-ggdb3 -g0", { code: { annotate: false } }],
    ["--color", { messages: { color: "always" } }],
    ["--color never", { messages: { color: "never" } }],
    ["-Wall -Wextra -Wno-unused -Wformat=2 -pedantic -W", { messages: { warnings: "show" } }],
    ["-Werror -Wall", { messages: { warnings: "error" } }],
    ["-Werror -Wno-error", { messages: { warnings: "show" } }],
    ["-o a.s -c", { output: "a.s" }],
  ])("%s leaves the file after it alone", (line, request) => {
    expect(parse(`${line} a.cvc`)).toMatchObject({ inputs: ["a.cvc"], ...request });
  });

  test("-D and -U count in their order", () => {
    expect(parse("-DA -UA -U B -DB=2 -DF(x)=x -UF a.cvc").code.defines).toEqual({ B: "2" });
  });

  test("file names stay as they are", () => {
    expect(parse("--run 007 true - -- -w").inputs).toEqual(["007", "true", "-", "-w"]);
    expect(parse("-o '1e3' in.cvc").output).toBe("'1e3'");
  });

  test.each([
    ["--dump-phse=ssa", "unknown option '--dump-phse'; did you mean '--dump-phase'?"],
    ["-x", "unknown option '-x'"],
    ["-o", "-o needs a value"],
    ["-o --run", "-o needs a value"],
    ["--run=yes", "--run takes no value"],
    ["-Ox", "choose from 0, 1, 2"],
    ["-Weror", "did you mean '-Werror'?"],
    ["-Wp,-DX", "unknown option"],
    ["-c a.cvc -o a.o", "use -S"],
    ["-MP a.cvc", "add -MD"],
    ["-U X=1", "-U needs a NAME"],
    ["-E --run", "before there is anything to run"],
    ["-I a.cvc b.cvc", "'a.cvc' looks like an input file"],
    ["--report a.s b.cvc", "'a.s' looks like an input file"],
    ["-MD -MF a.cvc", "'a.cvc' looks like an input file"],
    ["--target=arm", "choose from xgcc, linux, spim"],
    ["-D 1x", "-D needs NAME or NAME=VALUE"],
    ["--disable-phase=constporp", "did you mean 'constprop'?"],
    ["--disable-phase=parse", "'parse' is required"],
    ["--diff", "add --dump-phase=NAME"],
    ["--playground --port=70000", "not a port number"],
    ["a.cvc b.cvc", "several input files"],
  ])("%s is refused", (line, message) => {
    expect(() => parse(line)).toThrow(message);
  });

  test("the help fits one screen", () => {
    const lines = help.trimEnd().split("\n");
    expect(lines.length).toBeLessThanOrEqual(40);
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  });
});

describe("the command", () => {
  test.each([
    ["missing.cvc", "cannot read 'missing.cvc': no such file or directory"],
    [".", "cannot read '.': it is a directory"],
    ["ok.cvc --dump-phase=desuger", "unknown phase 'desuger'; did you mean 'desugar'?"],
    ["", "no input file; --help shows how to call civicc"],
  ])("a wrong call, '%s', gets one line and status 2", (line, message) => {
    expect(workspace(files).civicc(line)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: `civicc: error: ${message}\n`,
    });
  });

  test("lists every phase with its summary", () => {
    const { stdout } = workspace().civicc("--list-phases");
    for (const { summary } of [...phases, ...assemblyPhases]) expect(stdout).toContain(summary);
  });

  test("a faulty program gets its position, status 1 and no output", () => {
    const { civicc, path } = workspace(files);
    const { status, stderr } = civicc("bad.cvc -o bad.s");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bad\.cvc:3:8: error: /);
    expect(existsSync(path("bad.s"))).toBe(false);
  });

  test("-w hides a warning, and -Werror fails on it", () => {
    const { civicc } = workspace(files);
    expect(civicc("warns.cvc")).toMatchObject({ status: 0, stderr: expect.stringContaining("3:5: warning:") });
    expect(civicc("warns.cvc -w")).toMatchObject({ status: 0, stderr: "" });
    expect(civicc("warns.cvc -Werror")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("3:5: error:"),
    });
  });

  test("--diagnostics=json gives one array for all files", () => {
    expect(JSON.parse(workspace(files).civicc("bad.cvc warns.cvc --run --diagnostics=json").stderr)).toMatchObject([
      { severity: "error", file: "bad.cvc", line: 3, column: 8, endColumn: 15 },
      { severity: "warning", file: "warns.cvc", line: 3, column: 5 },
    ]);
  });

  test("colours when asked to, and NO_COLOR comes before FORCE_COLOR", () => {
    const { civicc } = workspace(files);
    const isColored = (line, variables) => civicc(line, { env: { ...env, ...variables } }).stderr.includes("\x1b[");
    expect(isColored("bad.cvc --color=always", {})).toBe(true);
    expect(isColored("bad.cvc", { FORCE_COLOR: "1" })).toBe(true);
    expect(isColored("bad.cvc", { FORCE_COLOR: "1", NO_COLOR: "1" })).toBe(false);
  });

  test("passes on -I and -D", () => {
    const { civicc } = workspace({
      "lib/six.h": "#define SIX 6\n",
      "a.cvc": `#include "six.h"\n${withMain("return SIX * N;")}`,
    });
    expect(civicc("a.cvc -Ilib -DN=7 --run").status).toBe(42);
  });

  test("takes civcc's spellings, and like civcc reads standard input when no file is named", () => {
    const { civicc } = workspace(files);
    const input = "export int f() { int a = 1; return a; }";
    expect(civicc("-noopt -nocpp", { input }).stdout).toBe(civicc("-O0 -", { input }).stdout);
    expect(civicc("-upto desug", { input })).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("    a = 1;"),
    });
    expect(civicc("-v 0 bad.cvc")).toMatchObject({ status: 1, stderr: "" });
  });

  test("links several modules into one file for SPIM, if they do link", () => {
    const { civicc } = workspace({
      ...files,
      "six.cvc": "export int six = 6;",
      "main.cvc": `extern int six;\n${withMain("return six;")}`,
    });
    civicc("main.cvc six.cvc --target=spim -o both.s");
    expect(civicc("both.s --run").status).toBe(6);
    expect(civicc("main.cvc ok.cvc --target=spim")).toMatchObject({ status: 1, stdout: "" });
  });

  test("--time-phases has a row for each phase that ran", () => {
    const rows = workspace(files).civicc("ok.cvc -O0 --time-phases").stderr.trim().split("\n");
    const required = phases.filter(({ level }) => level === 0).map(({ name }) => name);
    expect(rows.map((row) => row.split(" ")[0])).toEqual(["phase", ...required, "total"]);
  });

  test("--stats counts the instructions before and after", () => {
    const { civicc } = workspace({
      "a.s": "\t.text\n\t.globl f\n\t.ent f\nf:\n\tmove $4,$4\n\tli $2,1\n\tj $31\n\t.end f\n",
    });
    expect(civicc("a.s --stats").stderr).toContain("instructions before: 3\ninstructions after: 2\n");
  });

  test("a stack overflow or a fault of its own gives no stack trace", () => {
    const { civicc } = workspace({
      ...files,
      "deep.cvc": withMain(`return ${"(".repeat(50_000)}1${")".repeat(50_000)};`),
      "break.cjs": "Math.fround = () => { throw new TypeError('broken on purpose'); };",
      "float.cvc": withMain("printFloat(0.1);\nreturn 0;"),
    });
    const deep = civicc("deep.cvc");
    const broken = civicc("float.cvc", { env: { ...env, NODE_OPTIONS: "--require ./break.cjs" } });
    expect(deep).toMatchObject({ status: 1, stderr: expect.stringContaining("nest") });
    expect(broken).toMatchObject({ status: 70, stderr: expect.stringContaining("internal error: broken on purpose") });
    expect(deep.stderr + broken.stderr).not.toMatch(/^\s+at /m);
  });
});

describe("--run", () => {
  test("links CiviC with assembly, and passes on the input and the exit status", () => {
    const { civicc } = workspace({
      "twice.cvc": "export int twice(int n) { return 2 * n; }",
      "main.cvc": `extern int twice(int n);\n${withMain("printInt(twice(scanInt()));\nreturn 5;")}`,
    });
    civicc("twice.cvc -o twice.s");
    const stderr = expect.stringMatching(/^instructions executed: \d+\n/);
    expect(civicc("main.cvc twice.s --run --stats", { input: "21" })).toMatchObject({
      status: 5,
      stdout: "42",
      stderr,
    });
    expect(civicc("main.cvc --run")).toMatchObject({ status: 1, stderr: expect.stringContaining("twice") });
  });

  test("shows a prompt before it reads", async () => {
    const child = workspace({ "a.cvc": withMain("printInt(1);\nreturn scanInt();") }).start("a.cvc --run");
    expect(await firstOutput(child)).toBe("1");
    child.stdin.end("9\n");
    expect(await once(child, "exit")).toEqual([9, null]);
  });

  test("Ctrl-C stops an endless loop, and what it printed has appeared", async () => {
    const child = workspace({ "a.cvc": withMain("printInt(1);\nwhile (true) { }") }).start("a.cvc --run");
    expect(await firstOutput(child)).toBe("1");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  });

  test("a closed pipe ends the run quietly", async () => {
    const child = workspace({ "a.cvc": withMain("while (true) printInt(1);") }).start("a.cvc --run");
    expect(await firstOutput(child)).toMatch(/^1+$/);
    child.stdout.destroy();
    expect(await Promise.all([once(child, "exit"), text(child.stderr)])).toEqual([[0, null], ""]);
  });
});
