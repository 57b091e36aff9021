import { expect, test } from "vitest";
import { combine, ruleCounter } from "../../src/cli/watchers.js";

test("a hook that no watcher has stays absent", () => {
  expect(combine([])).toMatchObject({ afterPhase: undefined, remark: undefined, countRule: undefined });
  expect(combine([ruleCounter()]).remark).toBeUndefined();
});

test("a hook reaches each watcher that has it, as a method", () => {
  const counter = () => ({
    removed: 0,
    countRule(_rule, removed) {
      this.removed += removed;
    },
    finish() {},
  });
  const [first, second] = [counter(), counter()];
  combine([first, { finish() {} }, second]).countRule("dead code", 3);
  expect([first.removed, second.removed]).toEqual([3, 3]);
});
