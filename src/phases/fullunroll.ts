/**
 * Replaces a short loop with a known number of trips by that many copies of its body. The counter becomes a constant
 * in each, and the branch that would be mispredicted at every exit is gone.
 *
 *     for (int k = 0, 3) s = s + v[k];     →     s = s + v[0];  s = s + v[1];  s = s + v[2];
 */

import { Duplicator } from "../ssa/copy.js";
import { decideBranch, incomingValues, redirectEdge } from "../ssa/edit.js";
import { type CountedExit, Evolution } from "../ssa/evolution.js";
import { isConstant, type SsaFunction, sizeOf } from "../ssa/ir.js";
import { findLoops, mayHaveLoops, preheaderOf, spanOf } from "../ssa/loops.js";
import { chainCopies, containsCall } from "../ssa/unrolling.js";
import { cfg } from "./cfg.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";
import { gvn } from "./gvn.js";

const MOST_TRIPS = 16;
/** In values, for one loop. Code that runs once is fetched from memory as it runs, so there a loop is the faster. */
const budgets = { repeated: 260, once: 30 };
/** In values, for one function: about half of the instruction cache. */
const MOST_GROWTH = 1000;

interface Choice {
  readonly evolution: Evolution;
  readonly exit: CountedExit;
  readonly trips: number;
}

export function fullunroll(fn: SsaFunction, compilation: Compilation): void {
  let growth = 0;
  // Unrolling a loop can make the one around it innermost.
  while (mayHaveLoops(fn)) {
    const loops = findLoops(fn);
    const duplicator = new Duplicator(fn);
    const innermost = loops.innerFirst.filter(({ children, latches }) => children.length === 0 && latches.length === 1);
    for (const choice of innermost.flatMap((loop) => countTrips(new Evolution(fn, loops, loop)) ?? [])) {
      const {
        evolution: { loop },
        trips,
      } = choice;
      const size = trips * sizeOf(loop.blocks);
      const gainsLittle = loop.depth + fn.heat === 1 || containsCall(loop);
      const isTooLarge = size > (gainsLittle ? budgets.once : budgets.repeated) || growth + size > MOST_GROWTH;
      if (trips > 1 && isTooLarge) continue;
      compilation.remark(spanOf(loop), `unrolled all ${trips} trips of the loop`);
      unrollFully(duplicator, choice);
      growth += size;
    }
    if (!duplicator.finish()) return;
    // The copies' counters must be constants before the loop around them is measured.
    gvn(fn, compilation);
    dce(fn);
    cfg(fn);
  }
}

function countTrips(evolution: Evolution): Choice | undefined {
  for (const exit of evolution.countedExits()) {
    const { repeats, proviso } = exit;
    if (repeats.op === "const" && repeats.constant >>> 0 < MOST_TRIPS && isConstant(proviso, 1))
      return { evolution, exit, trips: repeats.constant + 1 };
  }
  return undefined;
}

function unrollFully(duplicator: Duplicator, { evolution, exit, trips }: Choice): void {
  const { fn, loop } = evolution;
  const preheader = preheaderOf(loop);
  const copies = chainCopies(evolution, duplicator, exit, incomingValues(preheader, loop.header), trips);
  redirectEdge(preheader, loop.header, copies[0].head);
  decideBranch(fn, copies[trips - 1].block(exit.from), exit.to);
}
