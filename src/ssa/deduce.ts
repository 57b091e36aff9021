/** Draws facts from operations and from the outcome of conditions. */

import { INT_MAX, INT_MIN } from "../source/numbers.js";
import { ANY_INT, atMost, type Facts, type Interval, inequalityOf } from "./facts.js";
import type { Operation, Value } from "./ir.js";
import { operators } from "./operators.js";

export function fitsInt([low, high]: Interval): boolean {
  return low >= INT_MIN && high <= INT_MAX;
}

/** Whether a value is nonzero, if the facts tell. */
export function decide(facts: Facts, condition: Value): boolean | undefined {
  const [low, high] = facts.interval(condition);
  if (low > 0 || high < 0 || low === high) return low !== 0;
  const [a, b] = condition.args;
  const isLess = (): boolean | undefined =>
    facts.proves(atMost(a, b, -1)) || (facts.proves(atMost(b, a)) ? false : undefined);
  if (condition.op === "lt") return isLess();
  if (condition.op === "ltu") return facts.interval(a)[0] >= 0 && isLess() ? true : undefined;
  if (condition.op !== "eq" && condition.op !== "ne") return undefined;
  if (facts.proves(atMost(a, b, -1)) || facts.proves(atMost(b, a, -1))) return condition.op === "ne";
  return facts.proves(atMost(a, b)) && facts.proves(atMost(b, a)) ? condition.op === "eq" : undefined;
}

export function assumeOutcome(facts: Facts, condition: Value, outcome: boolean): void {
  if (outcome) exclude(facts, condition, 0);
  else facts.narrow(condition, 0, 0);
  const [a, b] = condition.args;
  if (condition.op === "lt") facts.assume(inequalityOf(condition, outcome));
  if (condition.op === "ltu" && outcome && facts.interval(b)[0] >= 0) {
    facts.narrow(a, 0, INT_MAX);
    facts.assume(atMost(a, b, -1));
  }
  if (condition.op !== "eq" && condition.op !== "ne") return;
  if (outcome === (condition.op === "eq")) {
    facts.assume(atMost(a, b));
    facts.assume(atMost(b, a));
  } else if (b.op === "const") {
    exclude(facts, a, b.constant);
  }
}

/** An interval has no holes, so only its ends can go. */
function exclude(facts: Facts, value: Value, excluded: number): void {
  const [low, high] = facts.interval(value);
  facts.narrow(value, low === excluded ? low + 1 : low, high === excluded ? high - 1 : high);
}

/** Records what an integer operation's operands imply for its result. */
export function define(facts: Facts, value: Operation): void {
  if (operators[value.op].compares) {
    const outcome = decide(facts, value);
    facts.narrow(value, outcome ? 1 : 0, outcome === false ? 0 : 1);
    return;
  }
  const [a, b = a] = value.args;
  const [left, right] = [facts.interval(a), facts.interval(b)];
  const result = intervalOf(value, left, right);
  if (!fitsInt(result)) return;
  facts.markExact(value);
  facts.narrow(value, ...result);
  if (value.op === "sub") {
    facts.assume(atMost(value, a, -right[0]));
    if (facts.proves(atMost(b, a))) facts.narrow(value, facts.proves(atMost(b, a, -1)) ? 1 : 0, INT_MAX);
  }
  if (value.op === "add" && b.op !== "const") {
    facts.assume(atMost(a, value, -right[0]));
    facts.assume(atMost(b, value, -left[0]));
  }
  if (value.op === "rem" && right[0] >= 0) facts.assume(atMost(value, b, -1));
  if ((value.op === "div" || value.op === "rem") && left[0] >= 0 && right[0] >= 0) facts.assume(atMost(value, a));
}

function corners([a, b]: Interval, [c, d]: Interval, apply: (x: number, y: number) => number): Interval {
  const results = [apply(a, c), apply(a, d), apply(b, c), apply(b, d)];
  return [Math.min(...results) + 0, Math.max(...results) + 0];
}

/** The result as a whole number, before any wrapping. */
function intervalOf({ op }: Operation, left: Interval, right: Interval): Interval {
  switch (op) {
    case "add":
      return [left[0] + right[0], left[1] + right[1]];
    case "sub":
      return [left[0] - right[1], left[1] - right[0]];
    case "mul":
      return corners(left, right, (x, y) => x * y);
    case "shl":
      // Only the low five bits of the amount count.
      return right[0] >= 0 && right[1] < 32 ? corners(left, right, (x, y) => x * 2 ** y) : ANY_INT;
    case "div":
      return right[0] >= 0
        ? corners(left, [Math.max(right[0], 1), Math.max(right[1], 1)], (x, y) => Math.trunc(x / y))
        : ANY_INT;
    case "rem": {
      const largest = Math.max(-right[0], right[1], 1) - 1;
      return [Math.max(Math.min(left[0], 0), -largest), Math.min(Math.max(left[1], 0), largest)];
    }
    case "and":
      return right[0] >= 0 ? [0, right[1]] : ANY_INT;
    default:
      return ANY_INT;
  }
}
