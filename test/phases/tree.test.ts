import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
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

  test("turns for into while, with the guard against wrapping only for a longer step", () => {
    const [unit, longer] = ["-1", "2"].map((step) =>
      after("desugar", `void f(int n) { for (int i = 0, n, ${step}) f(i); }`),
    );
    expect(unit).toMatch(/while \(_step_ > 0 \? (_i_\d+) < _stop_ : \1 > _stop_\) { f\(\1\); \1 = \1 \+ _step_; }/);
    expect(unit).not.toContain("_limit_");
    expect(longer).toMatch(/while \(_more_\) { f\((_i_\d+)\); _more_ = _step_ > 0 \? \1 < _limit_ : \1 > _limit_;/);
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
    expect(count(dumps.before, /int _\w+_;/)).toBe(7);
    expect(count(plain(dumps.before), /while \(_step_ > 0 \? /)).toBe(2);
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
