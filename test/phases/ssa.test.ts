import { describe, expect, test } from "vitest";
import { around, build, count } from "./support.js";

const main = (declarations, body) => `${declarations}\nexport int main() { int n = scanInt(); ${body} return 0; }`;

/**
 * For each pass: a program that reads 100, and what it prints. It must run fewer instructions with the pass than
 * without, unless `gains` says that it saves cycles. What each pass does to SSA text is tested in test/ssa/passes.
 */
const cases = {
  sccp: {
    source: main("", "float x = 1.0; while (n > 0) { if (x != 1.0) x = x + 2.0; n = n - 1; } printInt((int) x);"),
    output: "1",
  },
  gvn: {
    source: main("", "printInt((n + 3) * n - n * (3 + n) + n * 8);"),
    output: "800",
  },
  globals: {
    source: main("int[3] table = [5, 6, 7]; int unread;", "unread = n; printInt(table[1]);"),
    output: "6",
  },
  dce: {
    source: main("", "int unused; unused = n * n + 1; printInt(n);"),
    output: "100",
  },
  cfg: {
    source: main("export int g;", "int k; g = n; if (k == 0) g = n + 1; printInt(g);"),
    output: "101",
  },
  tailrec: {
    source: main("int sum(int n) { if (n == 0) return 0; return n + sum(n - 1); }", "printInt(sum(n));"),
    output: "5050",
  },
  inline: {
    source: main("int square(int x) { return x * x; }", "printInt(square(n) + square(n + 1));"),
    output: "20201",
  },
  mem2reg: {
    source: main("", "int s; void add(int x) { s = s + x; } if (n > 0) add(n); printInt(s);"),
    output: "100",
  },
  arguments: {
    source: main(
      "int f(int n, int k, int idle) { if (n < 2) return k; return f(n / 2, k, idle) - f(n / 3, k, idle) * k; }",
      "printInt(f(n - 97, 8, n));",
    ),
    output: "-56",
  },
  selfinline: {
    source: main("int fib(int n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); }", "printInt(fib(n / 10));"),
    output: "55",
  },
  fullunroll: {
    source: main("", "for (int i = 0, 3) n = n * 2 + i; printInt(n);"),
    output: "804",
  },
  loads: {
    source: main("int[200] a; int[200] b;", "a[n] = n; b[n] = 2; if (n > 3) a[n] = 7; printInt(a[n] + b[n]);"),
    output: "9",
  },
  jumpthread: {
    source: main(
      "bool isBig(int x) { if (x > 1000) return true; printInt(1); return false; }",
      "if (isBig(n)) printInt(2);",
    ),
    output: "1",
  },
  licm: {
    source: main("", "int s; int k = n + 1; for (int i = 0, n) s = s + k / n; printInt(s);"),
    output: "100",
  },
  loopvars: {
    source: main("int total;", "for (int i = 0, n) if (i % 3 == 1) total = total + i; printInt(total);"),
    output: "1617",
  },
  ranges: {
    source: main("", "int s; for (int i = 0, n) if (i >= 0 && i < n) s = s + i / 4; printInt(s);"),
    output: "1200",
  },
  muldiv: {
    source: main("", "printInt(n / 7 + n % 10 + n * 10);"),
    output: "1014",
    gains: "cycles",
  },
  ifconvert: {
    source: main("", "int s; while (n > 0) { if (n % 2 == 1) s = s + 1; n = n - 1; } printInt(s);"),
    output: "50",
  },
  loopreuse: {
    source: main("int[100] a;", "for (int i = 1, n) a[i] = a[i - 1] + i; printInt(a[99]);"),
    output: "4950",
  },
  unroll: {
    source: main("int[100] a;", "for (int i = 0, n) a[i] = i; printInt(a[99]);"),
    output: "99",
  },
  stores: {
    source: main("export int seed;", "seed = n; seed = seed * 3; seed = seed + 1; printInt(seed);"),
    output: "301",
  },
  strength: {
    source: main("", "int[n, n] a; for (int i = 0, n) a[i, 0] = 5; printInt(a[n - 1, 0]);"),
    output: "5",
  },
  sink: {
    source: main("", "int k = n * n; if (n < 0) printInt(k); printInt(n);"),
    output: "100",
  },
};

test.each(Object.entries(cases))("%s pays in its place in the table", (phase, { source, output, gains }) => {
  const [enabled, disabled] = [[], [phase]].map((disablePhases) => build(source, { disablePhases })("100"));
  expect([enabled.output, disabled.output]).toEqual([output, output]);
  if (!gains) expect(enabled.instructions).toBeLessThan(disabled.instructions);
});

describe("ssa", () => {
  test("joins the assignments of a variable with a phi, and tests a loop at the bottom", () => {
    const { after } = around("ssa", "export int f(int i, int n) { while (i < n) i = i + 1; return i; }");
    expect(after).toMatch(
      /(v\d+) = phi \[b0: %i, b1: (v\d+)\].*\n.*\2 = add \1, 1\n.*(v\d+) = lt \2, %n\n.*branch \3, b1, b2/,
    );
  });

  test("passes a capture by value, unless a nested function assigns it", () => {
    const { after } = around("ssa", "export int f(int k) { int s; void add() { s = s + k; } add(); return s; }");
    expect(after).toContain("void f.add(int %f.frame, int %k)");
    expect(after).toContain("call f.add(&f.frame, %k)");
  });
});

describe("what the passes must leave alone", () => {
  test.each([
    [
      "a division that the loop never reaches",
      "int z = n - 100; for (int i = 0, n) if (i > n) printInt(n / z); printInt(1);",
      "1",
    ],
    [
      "a load that the loop never reaches",
      "int[2] a; int far = n * 5000000; for (int i = 0, n) if (i == far) printInt(a[far]); printInt(1);",
      "1",
    ],
    [
      "a load after a store through an alias",
      "int[n] a = 1; void f(int[p] x, int[q] y) { x[3] = 5; y[3] = 6; printInt(x[3]); } f(a, a);",
      "6",
    ],
    ["a sum that wraps", "int big = n + 2147483547; if (big + 1 > big) printInt(1); else printInt(2);", "2"],
    [
      "a search whose bound is far beyond its array",
      "int[n] a = 0; a[7] = 1; for (int i = 0, n + 1073741725) if (a[i] == 1) { printInt(7); return 0; }",
      "7",
    ],
  ])("%s", (_, body, output) => {
    expect(build(main("", body))("100")).toMatchObject({ output, exitStatus: 0 });
  });

  test("a recursion without end still overflows the stack", () => {
    const { diagnostics } = build(main("int f(int n) { return 1 + f(n + 1); }", "printInt(f(n));"))("100");
    expect(diagnostics[0].message).toContain("stack overflow");
  });
});

test("inline takes as much into a recursion as into a loop", () => {
  const helper = `int mix(int x) { ${"x = x * x + 7;".repeat(25)} return x; }`;
  const callsLeft = (body) => count(around("inline", `${helper} export int f(int n) { ${body} }`).after, /call mix/);
  expect(callsLeft("return mix(n) + mix(n + 1);")).toBe(2);
  expect(callsLeft("if (n < 2) return n; return mix(f(n - 1)) / mix(f(n - 2));")).toBe(0);
});

describe("ranges with --checks", () => {
  const checksLeft = (body) =>
    count(around("ranges", `export void f(int[n, m] a, int k) { ${body} }`, { checks: true }).after, /check /);

  test.each([
    ["for (int i = 0, n) for (int j = 0, m) a[i, j] = 0;", 0],
    ["for (int i = 1, n) for (int j = m, 0, -1) a[i - 1, j - 1] = 0;", 0],
    ["for (int i = 0, n) for (int j = 0, m) a[i, j + 1] = 0;", 1],
    ["for (int i = 0, n) for (int j = 0, m) a[j, i] = 0;", 2],
    ["a[k, k] = a[k, k] + 1;", 2],
  ])("%s keeps %i", (body, expected) => {
    expect(checksLeft(body)).toBe(expected);
  });
});

describe("arithmetic with constants", () => {
  const edges = [0, 1, 2, 6, 7, 99, 100, 101, 65535, 65536, 715827882, 1073741824, 2147483646, 2147483647];
  const dividends = [...edges, ...edges.map((x) => -x), -2147483648];
  const constants = [2, 3, 4, 5, 6, 7, 9, 10, 11, 14, 25, 100, 641, 1024, 65537, 1000000007, 1073741824, 2147483647];

  test.each([...constants, ...constants.map((d) => -d), -2147483648])("by %i agrees with JavaScript", (d) => {
    const show = (expression) => `printInt(${expression}); printSpaces(1);`;
    const each = `x = scanInt(); ${show(`x / ${d}`)} ${show(`x % ${d}`)} ${show(`x * ${d}`)} y = scanInt(); if (y >= 0) { ${show(`y / ${d}`)} ${show(`y % ${d}`)} }`;
    const { output } = build(main("int x; int y;", `for (int i = 0, n) { ${each} }`))(
      `${dividends.length} ${dividends.map((x) => `${x} ${x}`).join(" ")}`,
    );
    const expected = dividends.flatMap((x) => [
      (x / d) | 0,
      (x % d) | 0,
      Math.imul(x, d),
      ...(x >= 0 ? [(x / d) | 0, (x % d) | 0] : []),
    ]);
    expect(output.trim().split(" ").map(Number)).toEqual(expected);
  });
});
