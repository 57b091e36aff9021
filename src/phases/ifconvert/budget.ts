/** How many operations a branch is worth. A misprediction costs about ten cycles, and a right guess next to nothing. */

import { incomingValues } from "../../ssa/edit.js";
import { isConstant, isOperation, type Value } from "../../ssa/ir.js";
import { isInvariant, type SsaLoops } from "../../ssa/loops.js";
import { followsCounter } from "./bounds.js";
import { areOpposites, isMirrored } from "./choice.js";
import { cheapOperators, type Hammock } from "./hammock.js";

const budgets = {
  /** No more than the branch and its arm. */
  ordinary: 2,
  /** A test of a range, or for a multiple. */
  range: 4,
  /** An erratic test whose outcome feeds its next run. */
  recurring: 6,
  /** A comparison of data that often goes either way. */
  doubtful: 8,
  /** A test that is as good as random. */
  erratic: 12,
  /** The operations will leave the loop. */
  invariant: 20,
};

export function budgetFor(hammock: Hammock, loops: SsaLoops | undefined): number {
  if (loops && isInvariantChoice(loops, hammock)) return budgets.invariant;
  const { head, ways, join } = hammock;
  const [condition] = head.exit.args;
  const [ifTrue, ifFalse] = ways.map((way) => incomingValues(way, join));
  const someChoice = (test: (first: Value, second: Value) => boolean): boolean =>
    ifTrue.some((value, index) => test(value, ifFalse[index]) || test(ifFalse[index], value));

  // Low bits are as good as random. Most of what a mirrored test needs is invariant, and will leave the loop.
  const tested = condition.op === "eq" || condition.op === "ne" ? condition.args[0] : condition;
  if (someChoice(isMirrored)) return budgets.erratic;
  if (tested.op === "and") {
    // If the choice decides the next trip's test, every trip waits for all of it.
    const steersItself = join.phis.some((phi) => tested.args[0].op === "phi" && tested.args[0].args.includes(phi));
    return steersItself ? budgets.recurring : budgets.erratic;
  }
  if (condition.op === "ltu") return budgets.range;
  if (condition.op !== "lt") return budgets.ordinary;

  // A maximum is predicted well enough, also in dynamic programming. The step of a merge is not.
  const steersBothWays = !ways.includes(head) && !condition.args.some((arg) => isSteady(arg, loops));
  const wrapsSum = (sum: Value, wrapped: Value): boolean =>
    condition.args.includes(sum) && isPlainSum(sum) && isOperation(wrapped) && wrapped.args.includes(sum);
  const isMaximum = someChoice((first, second) => first === condition.args[0] && second === condition.args[1]);
  const isTally =
    onlyAccumulates(condition, ifTrue, ifFalse) && !condition.args.some((arg) => followsCounter(arg, loops));
  const isDoubtful = (steersBothWays && !isMaximum) || isTally || someChoice(areOpposites) || someChoice(wrapsSum);
  return isDoubtful ? budgets.doubtful : budgets.ordinary;
}

/** A mask costs least in `if (x > limit) sum = sum + x`, where no later test waits for the result. */
function onlyAccumulates(condition: Value, ifTrue: readonly Value[], ifFalse: readonly Value[]): boolean {
  const addsTo = (total: Value, sum: Value): boolean =>
    total.op === "phi" && sum.op === "add" && sum.args.includes(total) && !condition.args.includes(total);
  return ifTrue.every((it, i) => it === ifFalse[i] || addsTo(it, ifFalse[i]) || addsTo(ifFalse[i], it));
}

/** In `s = a + b; if (s >= m) s = s - m`, the terms are remainders, and the test holds every other time. */
function isPlainSum({ op, args }: Value): boolean {
  if (op === "shl") return isConstant(args[1], 1);
  return (op === "add" || op === "sub") && args.every((term) => term.op !== "const" && term.op !== "mul");
}

/** A constant or a counter lies on the same side of nearly all that it is compared with. */
function isSteady(value: Value, loops: SsaLoops | undefined): boolean {
  return value.op === "const" || followsCounter(value, loops);
}

/** As arithmetic, a choice among invariants can leave its loop. */
function isInvariantChoice(loops: SsaLoops, { head, ways, join }: Hammock): boolean {
  const loop = loops.of(head);
  const known = new Map<Value, boolean>();
  const staysPut = (value: Value): boolean => {
    if (!loop || isInvariant(loops, loop, value)) return loop !== undefined;
    if (!known.has(value) && known.set(value, false).size < budgets.invariant)
      known.set(value, cheapOperators.has(value.op) && value.args.every(staysPut));
    return known.get(value) === true;
  };
  const [ifTrue, ifFalse] = ways.map((way) => incomingValues(way, join));
  return (
    staysPut(head.exit.args[0]) && ifTrue.every((it, i) => it === ifFalse[i] || (staysPut(it) && staysPut(ifFalse[i])))
  );
}
