/** The quick ways to divide agree with JavaScript's arithmetic, above all where a guess is wrong. */

import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { build, count } from "./support.js";

const [MIN, MAX] = [-(2 ** 31), 2 ** 31 - 1];
const near = (number) => [number - 1, number, number + 1];
const edges = [0, 2, 7, 30, 10007, 65536, 1000000007, 2000000014, 2 ** 30, MAX - 1].flatMap(near);
const numbers = [...new Set([...edges, ...edges.map((it) => -it | 0), MIN])];
const divisors = numbers.filter((it) => it !== 0 && it !== -1);
const lines = (results) => results.map((it) => `${it | 0}\n`).join("");

/** A program that reads a divisor `d` and then runs `body` for each `x`. */
function forEachNumber(body) {
  const program = build(`void show(int v) { printInt(v); printNewlines(1); }
    export int main() { int d = scanInt(); int r = 0; int x;
      for (int i = 0, scanInt()) { x = scanInt(); ${body} } return 0; }`);
  return Object.assign((d, xs = numbers) => program(`${d} ${xs.length} ${xs.join(" ")}`), { remarks: program.remarks });
}

describe("a guess", () => {
  const cases = [
    ["reciprocal", "show(x / d); show(x % d);", (x, d) => [x / d, x % d]],
    ["reciprocal", "if (x >= 0) show(x % d);", (x, d) => (x >= 0 ? [x % d] : [])],
    ["subtracts", "r = x % d; show((r + r) % d);", (x, d) => [((2 * (x % d)) | 0) % d]],
    ["subtracts", "show((x + d) % 1000000007);", (x, d) => [((x + d) | 0) % 1000000007]],
  ];

  test.each(cases)("that says '%s' is right in %s", (remark, body, expected) => {
    const program = forEachNumber(body);
    expect(program.remarks.join()).toContain(remark);
    for (const d of divisors) expect(program(d).output, `${d}`).toBe(lines(numbers.flatMap((x) => expected(x, d))));
  });

  test.each(cases.slice(0, 3))("that says '%s' faults on zero only where %s does", (_, body) => {
    const program = forEachNumber(body);
    expect([program(0, []).exitStatus, program(0, [0]).exitStatus === 0]).toEqual([0, false]);
  });

  test("needs no reciprocal for a loop that divides until nothing is left", () => {
    const { remarks } = build("export int f(int n, int p) { while (n % p == 0) n = n / p; return n; }");
    expect(remarks.join()).not.toContain("reciprocal");
  });
});

describe("a test of a remainder", () => {
  const tests = [3, 6, 7, 30, 10007, 1000000007, 3 * 2 ** 29, MAX].map((c) => [c, 0]);
  tests.push([2, 1], [8, 7], [8, 8], [65536, 1], [2 ** 30, 1]);

  test("is right on both sides of each multiple", () => {
    const xs = [...numbers, ...tests.flatMap(([c]) => [...near(MAX - (MAX % c)), ...near((MAX % c) - MAX)])].map(
      (x) => x | 0,
    );
    const body = tests.map(([c, r]) => `show((int) (x % ${c} == ${r}));`).join(" ");
    expect(forEachNumber(body)(1, xs).output).toBe(lines(xs.flatMap((x) => tests.map(([c, r]) => x % c === r))));
  });

  test("takes one multiplication, and none for a power of two", () => {
    const code = (condition) => compile(`export bool f(int x) { return ${condition}; }`).assembly;
    expect(count(code("x % 1001 == 0"), /\tmult/)).toBe(1);
    expect(code("x % 2 == 1")).not.toMatch(/\t(mult|sr[al])/);
  });

  test("lets an even number be halved by a shift", () => {
    const body = "if (x % 2 == 0) show(x / 2); else show(x / 2 + 1);";
    expect(forEachNumber(body)(1).output).toBe(lines(numbers.map((x) => Math.trunc(x / 2) + Math.abs(x % 2))));
    const source = "extern void g(int x); export void f(int x) { if (x % 2 == 0) g(x / 2); }";
    expect(compile(source).assembly).not.toContain("srl");
  });
});
