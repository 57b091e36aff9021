/** What may never end must stay, and what is known of one loop must not be claimed for its copies. */

import { expect, test } from "vitest";
import { compile, run } from "../../src/index.js";

const program = (globals, body) => `#include "civic.h"\n${globals} export int main() { ${body} return 0; }`;

test.each([
  ["a counter that steps over its end", "", "int i = scanInt(); while (i != 0) i = i + 2;", "1"],
  [
    "a counter that cannot pass its bound",
    "",
    "int n = scanInt(); int i = n - 5; while (i <= n) i = i + 1;",
    "2147483647",
  ],
  ["a call whose loop never ends", "int f(int x) { while (x > 0) x = x / 1; return x; }", "f(scanInt());", "1"],
  [
    "an inner loop that hangs before the outer one leaves its array",
    "int[4] a = [1, 1, 1, 0];",
    "int x; int s = 0; for (int i = 0, scanInt()) { x = a[i]; while (x < 100) x = x * 2; s = s + x; } printInt(s);",
    "1073741826",
  ],
])("%s runs for ever", (_, globals, body, input) => {
  const { output, diagnostics } = run(program(globals, body), { input, instructionLimit: 100_000 });
  expect(output).toBe("");
  expect(diagnostics.at(-1).message).toMatch(/instructions/);
});

test("the counter of an unrolled loop is not taken never to wrap", () => {
  // Eight trips. In units of 2^16 the counter goes from -32768 to 24576.
  const body = `int sum = 0; int trips = 0; int limit = scanInt();
    for (int i = -2147483648, 2147483647, 536870912) {
      trips = trips + 1; if (trips == limit) return 1; sum = sum + i / 65536;
    }
    printInt(sum);`;
  expect(run(program("", body), { input: "100", passes: ["unroll", "gvn", "ranges"] }).output).toBe("-32768");
});

test("a chain of thousands of calls without effects compiles", () => {
  const chain = Array.from({ length: 4000 }, (_, k) => `int f${k}(int x) { return f${k + 1}(x) + 1; }`).join("\n");
  const source = program(`${chain} int f4000(int x) { return x; }`, "f0(scanInt());");
  expect(compile(source, { passes: ["purecalls"] }).diagnostics).toEqual([]);
});
