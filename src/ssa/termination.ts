/** Which loops are sure to end. Only those may go when nothing needs their results. */

import { incomingValues } from "./edit.js";
import type { Evolution } from "./evolution.js";
import type { Block, Value } from "./ir.js";

/** Of the loop itself: the loops inside it are another question. */
export function surelyEnds(evolution: Evolution): boolean {
  const { loops, loop } = evolution;
  if (evolution.countedExits().some(({ isSure }) => isSure)) return true;
  return loops.exits(loop).some(({ from, to }) => evolution.isOnEveryTrip(from) && leavesAtZero(evolution, from, to));
}

/** As in `while (x > 0) x = x / 10`: the tested value dwindles, and the branch leaves when nothing is left of it. */
function leavesAtZero({ loop: { header, latches } }: Evolution, from: Block, to: Block): boolean {
  const [test] = from.exit.args;
  const dwindles = (value: Value): boolean =>
    latches.length === 1 &&
    incomingValues(latches[0], header).some((next, index) => {
      const [dividend, divisor] = next.args;
      const divides = (next.op === "div" || next.op === "divp") && divisor.op === "const" && divisor.constant > 1;
      return divides && dividend === header.phis[index] && (value === next || value === dividend);
    });
  const leavesIfTrue = from.successors[0] === to;
  if (test.op !== "lt") return dwindles(test) && !leavesIfTrue;
  const [left, right] = test.args;
  if (right.op === "const") return dwindles(left) && 0 < right.constant === leavesIfTrue;
  return left.op === "const" && dwindles(right) && left.constant < 0 === leavesIfTrue;
}
