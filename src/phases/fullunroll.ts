/**
 * Replaces a short loop with a known number of trips by that many copies of its body. The counter becomes a constant
 * in each, and the branch that would be mispredicted at every exit is gone.
 *
 *     for (int k = 0, 3) s = s + v[k];     →     s = s + v[0];  s = s + v[1];  s = s + v[2];
 */

import { Duplicator } from "../ssa/copy.js";
import { decideBranch, incomingValues, redirectEdge } from "../ssa/edit.js";
import { isOperation, type SsaFunction, sizeOf, type Value } from "../ssa/ir.js";
import {
  analyzeFlow,
  asInduction,
  findLoops,
  mayHaveLoops,
  preheaderOf,
  type SsaLoop,
  type SsaLoops,
  spanOf,
} from "../ssa/loops.js";
import { splitOffset } from "../ssa/memory.js";
import { operators } from "../ssa/operators.js";
import { chainCopies, containsCall } from "../ssa/unrolling.js";
import type { Compilation } from "./compilation.js";

const MOST_TRIPS = 16;
/** In values, for one loop. Code that runs once is fetched from memory as it runs, so there a loop is the faster. */
const budgets = { repeated: 260, once: 30 };
/** In values, for one function: about half of the instruction cache. */
const MOST_GROWTH = 1000;

export function fullunroll(fn: SsaFunction, { remark }: Compilation): void {
  let growth = 0;
  const choose = (loops: SsaLoops): { loop: SsaLoop; trips: number; size: number }[] =>
    loops.innerFirst.flatMap((loop) => {
      const trips = loop.children.length === 0 ? countTrips(loops, loop) : undefined;
      const size = (trips ?? 0) * sizeOf(loop.blocks);
      const gainsLittle = loop.depth + fn.heat === 1 || containsCall(loop);
      const isTooLarge = size > (gainsLittle ? budgets.once : budgets.repeated) || growth + size > MOST_GROWTH;
      return trips && (trips === 1 || !isTooLarge) ? { loop, trips, size } : [];
    });

  // Unrolling a loop can make the one around it innermost.
  while (mayHaveLoops(fn) && choose(analyzeFlow(fn)).length > 0) {
    const duplicator = new Duplicator(fn);
    for (const { loop, trips, size } of choose(findLoops(fn))) {
      if (trips > 1 && growth + size > MOST_GROWTH) continue;
      unrollFully(fn, duplicator, loop, trips);
      remark(spanOf(loop), `unrolled all ${trips} trips of the loop`);
      growth += size;
    }
    if (!duplicator.finish()) return;
  }
}

/** Runs the latch's test, if that compares a counter of constant start and step with a constant. */
function countTrips(loops: SsaLoops, loop: SsaLoop): number | undefined {
  const [latch] = loop.latches;
  if (loop.latches.length > 1 || latch.successors.every((successor) => loops.contains(loop, successor)))
    return undefined;
  const onTrip = (value: Value, trip: number): number | undefined => {
    if (value.op === "const") return value.constant;
    const { base, offset } = splitOffset(value);
    const { start, step } = asInduction(loops, loop, base) ?? {};
    return start?.op === "const" && step?.op === "const"
      ? (start.constant + trip * step.constant + offset) | 0
      : undefined;
  };
  const [test] = latch.exit.args;
  if (!isOperation(test) || test.args.length < 2) return undefined;
  for (let trip = 0; trip < MOST_TRIPS; trip++) {
    const [left, right] = test.args.map((arg) => onTrip(arg, trip));
    const outcome = left === undefined || right === undefined ? undefined : operators[test.op].fold(left, right);
    if (outcome === undefined) return undefined;
    if (latch.successors[outcome ? 0 : 1] !== loop.header) return trip + 1;
  }
  return undefined;
}

function unrollFully(fn: SsaFunction, duplicator: Duplicator, loop: SsaLoop, trips: number): void {
  const { header, latches } = loop;
  const preheader = preheaderOf(loop);
  const copies = chainCopies(fn, duplicator, loop, incomingValues(preheader, header), trips);
  redirectEdge(preheader, header, copies[0].head);
  const last = copies[trips - 1].block(latches[0]);
  decideBranch(fn, last, last.successors[last.successors[0] === header ? 1 : 0]);
}
