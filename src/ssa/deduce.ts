/** Draws facts from operations and from the outcome of conditions. */

import { INT_MAX } from "../source/numbers.js";
import { atMost, type Facts, inequalityOf } from "./facts.js";
import { fitsInt, intervalOf, without } from "./intervals.js";
import type { Operation, Value } from "./ir.js";
import { operators } from "./operators.js";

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

function exclude(facts: Facts, value: Value, excluded: number): void {
  const rest = without(facts.interval(value), excluded);
  if (rest) facts.narrow(value, ...rest);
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
  const result = intervalOf(value.op, left, right);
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
