/** Which branches become arithmetic or one test, and which jumps `layout` does away with. */

import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { around, build, count } from "./support.js";

const branchesIn = (source) => count(compile(source).assembly, /\tb\w+\t/);
const numbers = [-(2 ** 31), -91, -1, 0, 1, 64, 65, 90, 91, 999, 1000, 2 ** 31 - 1];
const pairs = numbers.flatMap((a) => numbers.map((b) => [a, b]));

/** Runs `body` as a function of every pair of the numbers. */
function expectMeaning(body, meaning) {
  const program = build(`int[4] t; int f(int a, int b) { int s = a + b; ${body} }
    export int main() { for (int i = 0, scanInt()) { printInt(f(scanInt(), scanInt())); printSpaces(1); } return 0; }`);
  expect(program(`${pairs.length} ${pairs.flat().join(" ")}`).output).toBe(
    pairs.map(([a, b]) => `${meaning(a, b, (a + b) | 0) | 0} `).join(""),
  );
}

describe("ifconvert", () => {
  test.each([
    ["if (s >= 1000) s = s - 1000; return s;", (_a, _b, s) => (s >= 1000 ? s - 1000 : s)],
    ["if (s < 0) s = s + 1000; return s;", (_a, _b, s) => (s < 0 ? s + 1000 : s)],
    ["if (a < 0) a = -a; return a;", (a) => Math.abs(a)],
    ["if (a > b) s = a - b; else s = b - a; return s;", (a, b) => Math.abs(a - b)],
    ["if (a < b) s = 0; return s;", (a, b, s) => (a < b ? 0 : s)],
    ["if (a >= 65 && a <= 90) a = a + 32; return a;", (a) => (a >= 65 && a <= 90 ? a + 32 : a)],
    ["if (a < 65 || a > 90) b = b + 1; return b;", (a, b) => (a < 65 || a > 90 ? b + 1 : b)],
    [
      "if (a % 2 == 0) { if (s >= 1000) s = s - 1000; b = s; } return b;",
      (a, b, s) => (a % 2 === 0 ? (s >= 1000 ? s - 1000 : s) : b),
    ],
  ])("leaves no branch in %s", (body, meaning) => {
    expect(branchesIn(`export int f(int a, int b) { int s = a + b; ${body} }`)).toBe(0);
    expectMeaning(body, meaning);
  });

  test("stores once where both ways store to one element", () => {
    const step = "if (a < b) { t[i] = a; s = s + 1; } else t[i] = b;";
    expect(branchesIn(`export int f(int[n] t, int i, int a, int b, int s) { ${step} return s; }`)).toBe(0);
    expectMeaning(`int i = (int) (a > 0); ${step} return s + t[i];`, (a, b, s) => s + (a < b ? a + 1 : b));
  });

  test("adds up what passes a limit without a branch, but not the rare hits of an equality", () => {
    const remarks = (condition) =>
      build(`export int f(int[n] a, int x) { int s; int c;
        for (int i = 0, n) if (${condition}) { s = s + a[i]; c = c + 1; } return s / c; }`).remarks.join();
    expect(remarks("a[i] > x")).toContain("by arithmetic");
    expect(remarks("a[i] == x")).not.toContain("by arithmetic");
  });

  test("leaves a maximum, and stores to different elements", () => {
    expect(branchesIn("export int f(int a, int b) { if (a < b) return b; return a; }")).toBe(1);
    expect(branchesIn("export void f(int[n] t, int a, int b) { if (a < b) t[a] = 1; else t[b] = 2; }")).toBe(1);
  });

  test("tests both bounds at once, also of a range that turns out empty", () => {
    const program = build(`export int main() { int n = scanInt(); int x;
      for (int i = 0, scanInt()) { x = scanInt(); if (x >= 1 && x < n) printInt(1); else printSpaces(1); } return 0; }`);
    for (const n of numbers) {
      const { output } = program(`${n} ${numbers.length} ${numbers.join(" ")}`);
      expect(output).toBe(numbers.map((x) => (x >= 1 && x < n ? "1" : " ")).join(""));
    }
    expect(branchesIn("export void f(int[n] t, int c) { if (c >= 48 && c <= 57) t[c] = 1; }")).toBe(1);
  });
});

describe("layout, on real registers", () => {
  const jumpsIn = (dump) => count(dump, /\tj\t/);

  test("sets a register above the branch rather than in an arm that jumps back", () => {
    const source = `extern int g(int x); export int f(int[n] a, int i) { int v = 7; if (i != n) v = a[i] * a[n]; return g(v) + 1; }`;
    const { before, after } = around("layout2", source);
    expect([jumpsIn(before), jumpsIn(after)]).toEqual([1, 0]);
  });

  test("ends both ways through a loop with its test", () => {
    const source = `export void f(int[n] a, int i, int j) {
      do { if (a[i] < a[j]) i = a[i + 2]; else j = a[j + 3]; } while (i != j); }`;
    const { before, after } = around("layout2", source);
    const backEdges = (dump) => count(dump, /\tbne\t\$[1-9]\d*,\$[1-9]/);
    expect([backEdges(before), backEdges(after)]).toEqual([1, 2]);
  });
});
