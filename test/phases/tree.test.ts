import { describe, expect, test } from "vitest";
import { compile, run } from "../../src/index.js";
import { around, count, plain, withLibrary } from "./support.js";

const after = (phase, source, options) => plain(around(phase, source, options).after);

describe("the printer", () => {
  test.each([
    ["((a + b) + c)", "a + b + c"],
    ["a + (b + c)", "a + (b + c)"],
    ["(a * b) + (c / a)", "a * b + c / a"],
    ["(a + b) * (c - a)", "(a + b) * (c - a)"],
    ["a - (b - c)", "a - (b - c)"],
    ["-(a) * -(b + c)", "-a * -(b + c)"],
    ["(int) ((a < b) || ((b < c) && (c == a)))", "(int) (a < b || b < c && c == a)"],
    ["(int) (((a < b) || (b < c)) && !(c == a))", "(int) ((a < b || b < c) && !(c == a))"],
    ["(int) (0.1 + 3. * 1e20)", "(int) (0.1 + 3.0 * 100000000000000000000.0)"],
  ])("writes %s as %s", (written, printed) => {
    expect(after("parse", `int f(int a, int b, int c) { return ${written}; }`)).toContain(`return ${printed};`);
  });

  test("breaks a long line at its loosest operator, and the result parses to the same tree", () => {
    const term = "first * (second - third)";
    const source = `int f(int first, int second, int third) { return ${Array(5).fill(term).join(" + ")}; }`;
    const printed = compile(source, { dumpPhases: ["parse"] }).dumps.parse;
    const rest = " ".repeat(12);
    expect(printed).toContain(`    return ${term} + ${term}\n${rest}+ ${term} + ${term}\n${rest}+ ${term};\n`);
    expect(compile(printed, { dumpPhases: ["parse"] }).dumps.parse).toBe(printed);
  });

  test("writes a program that parses to the same tree", () => {
    const source = `extern float[n, m] e; export int[2] g = [1, 2];
      void f(bool[k] a) { int x = 1; int h() { return x; }
        if (a[0]) x = 2; else if (a[1]) { if (a[2]) x = 3; } else do x = h(); while (false);
        for (int i = 0, k, 2) while (x < i) x = x + 1; }`;
    const printed = compile(source, { dumpPhases: ["parse"] }).dumps.parse;
    expect(compile(printed, { dumpPhases: ["parse"] }).dumps.parse).toBe(printed);
    expect(plain(printed)).toContain(
      "} else if (a[1]) { if (a[2]) { x = 3; } } else { do { x = h(); } while (false); }",
    );
  });
});

describe("desugar", () => {
  test("splits initialisers from declarations, and moves those of globals to __init", () => {
    const text = after("desugar", "int g = 1; void f() { int a = g + 1; }");
    expect(text).toContain("int g; void f() { int a; a = g + 1; }");
    expect(text).toContain("void __init() { g = 1; }");
  });

  test("evaluates a dimension once, and turns a literal into assignments", () => {
    expect(after("desugar", "void f(int n) { int[n + 1] a = [7, 8]; }")).toMatch(
      /_a_ = n \+ 1; a = __allocate\(_a_\); .* a\[0\] = 7; a\[1\] = 8; }/,
    );
  });

  const loop = (step, options) =>
    compile(`void f(int n) { for (int i = 0, n${step}) f(i); }`, { ...options, dumpPhases: ["desugar"] }).dumps.desugar;

  test.each([
    ["", "i < _stop_", "i + 1"],
    [", -1", "i > _stop_", "i + -1"],
    [", 2", "i < _stop_", "__next(i, _stop_, 2)"],
    [", -2147483647", "i > _stop_", "__next(i, _stop_, -2147483647)"],
    [", n / 2", "_step_ > 0 ? i < _stop_ : i > _stop_", "__next(i, _stop_, _step_)"],
  ])("turns for (int i = 0, n%s) into a plain while", (step, condition, next) => {
    expect(plain(loop(step)).replaceAll("_i_1", "i")).toContain(`while (${condition}) { f(i); i = ${next}; }`);
  });

  test("adds the step on the course's VM, whose ints have room", () => {
    expect(loop(", 2", { target: "civvm" })).toContain("_i_1 = _i_1 + 2;");
  });

  test.each([0, 1, 2])("gives a counter that does not wrap around, at -O%i", (optimize) => {
    const ranges = [
      [2147483640, 2147483647, 5],
      [-2147483640, -2147483647, -5],
      [-2147483647, -2147483646, 7],
      [2147483647, 2147483646, -7],
      [-2147483647, 2147483647, 2147483647],
      [5, 5, 2],
    ];
    const show = "{ printInt(i); printSpaces(1); }";
    const loops = ranges.map((range) => `for (int i = ${range}) ${show} count(${range});`);
    const source = `export void count(int a, int b, int c) { for (int i = a, b, c) ${show} }
      export int main() { ${loops.join(" ")} return 0; }`;
    const expected = ranges.map(([start, stop, step]) => {
      let text = "";
      for (let i = start; step > 0 ? i < stop : i > stop; i += step) text += `${i} `;
      return text + text;
    });
    expect(run(withLibrary(source), { optimize }).output).toBe(expected.join(""));
  });
});

describe("dimreduce", () => {
  const source = "int f(int[n, m] a) { return a[n - 1, 2] + f(a); }";

  test("passes dimensions, and flattens indices", () => {
    expect(after("dimreduce", source)).toContain(
      "int f(int n, int m, int[] a) { return a[(n - 1) * m + 2] + f(n, m, a); }",
    );
  });

  test("checks each index against its own dimension", () => {
    expect(after("dimreduce", source, { checks: true })).toContain("a[__check(n - 1, n) * m + __check(2, m)]");
  });
});

describe("boolop", () => {
  test.each([
    ["a && b", "a ? b : false"],
    ["a || b", "a ? true : b"],
    ["a == b", "(a ? 1 : 0) == (b ? 1 : 0)"],
    ["a * b", "(a ? 1 : 0) * (b ? 1 : 0) != 0"],
    ["(bool) (float) a", "(a ? 1.0 : 0.0) != 0.0"],
  ])("turns %s into %s", (written, lowered) => {
    expect(after("boolop", `bool f(bool a, bool b) { return ${written}; }`)).toContain(`return ${lowered};`);
  });
});

describe("constprop", () => {
  test("leaves two counters, an allocation and a store of a filled matrix", () => {
    const dumps = around("constprop", "void foo() { int[2, 2] arr = 3; }");
    expect(count(dumps.before, /int _\w+_;/)).toBe(5);
    expect(count(plain(dumps.before), /while \(_[ij] < _stop_\)/)).toBe(2);
    expect(count(dumps.after, /int _\w+;/)).toBe(2);
    expect(plain(dumps.after)).toContain(
      "; arr = __allocate(4); _i = 0; while (_i < 2) { _j = 0; while (_j < 2) { arr[_i * 2 + _j] = 3; _j = _j + 1; } _i = _i + 1; } }",
    );
  });

  test.each([
    ["int", "2147483647 + 1", "-2147483648"],
    ["int", "-7 / 2 * 10 + -7 % 2", "-31"],
    ["int", "6 / 0", "6 / 0"],
    ["int", "g() * 0", "g() * 0"],
    ["float", "16777216.0 + 1.0", "16777216.0"],
    ["float", "x + 0.0", "x + 0.0"],
    ["float", "x + 1.0 + 2.0", "x + 1.0 + 2.0"],
  ])("folds the %s %s to %s", (type, written, folded) => {
    expect(after("constprop", `extern int g(); ${type} f(float x) { return ${written}; }`)).toContain(
      `return ${folded};`,
    );
  });

  test("needs no __next for a step that turns out to be 1", () => {
    const text = after("constprop", "void f(int n) { int one = 1; for (int i = 0, n, one) f(i); }");
    expect(text).toContain("while (_i_1 < n) { f(_i_1); _i_1 = _i_1 + 1; }");
  });

  test("follows a variable that is assigned once, and no other", () => {
    expect(after("constprop", "int f() { int a = 2; int b = 3; b = b + 1; return a * b; }")).toContain("return 2 * b;");
  });
});

describe("staticdata", () => {
  test("needs no initialiser for constants, also at -O0", () => {
    const text = after("staticdata", "int n = 2; int[n + 1] a = [n, n * 4]; float[2] b = 0.5;", { optimize: 0 });
    expect(text).toContain("int[3] a = [2, 8];");
    expect(text).toContain("float[2] b = [0.5, 0.5];");
    expect(text).not.toContain("__init");
  });

  test("leaves for run time what needs input, or what a call could see too early", () => {
    const text = after(
      "staticdata",
      withLibrary("int a = scanInt(); int b = 4; int c = f(); int d = 5; int f() { return d; }"),
    );
    expect(text).toContain("int b = 4;");
    expect(text).toContain("void __init() { a = scanInt(); c = f(); d = 5; }");
  });
});
