import { expect, test } from "vitest";
import { workspace } from "./support.js";

test("--stats counts the SSA rules apart from the instructions", () => {
  const { civicc } = workspace({ "a.cvc": "export int f(int a, int b) { return a * 8 + b * 4; }\n" });
  const { stderr } = civicc("a.cvc --stats");
  expect(stderr).toMatch(/^SSA rule +applied\nmultiply by a power of two +2\n/);
  const totalOf = (word) => Number(stderr.match(new RegExp(`instructions ${word}: (\\d+)`))[1]);
  const removed = [...stderr.matchAll(/ \d+ +(-?\d+)$/gm)].reduce((sum, [, count]) => sum + Number(count), 0);
  expect(totalOf("before") - removed).toBe(totalOf("after"));
});
