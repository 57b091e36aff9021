/**
 * Takes a test that comes out the same on every trip out of its loop, by making a loop for each outcome.
 *
 *     do { if (c) a(); else b(); } while (…);     →     if (c) do a(); while (…);  else do b(); while (…);
 */

import { Duplicator } from "../ssa/copy.js";
import { addEdge, decideBranch, incomingValues, setExit } from "../ssa/edit.js";
import { type CountedExit, Evolution } from "../ssa/evolution.js";
import { estimateFrequencies } from "../ssa/frequency.js";
import { type Block, type SsaFunction, sizeOf } from "../ssa/ir.js";
import { findLoops, isInvariant, mayHaveLoops, preheaderOf, type SsaLoop } from "../ssa/loops.js";
import { copyLoop } from "../ssa/unrolling.js";
import { cfg } from "./cfg.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";

/** In values. In a longer loop, one well-predicted branch is not worth a copy. */
const LARGEST_LOOP = 60;
/** Each round takes one test out of a loop, and so may double it. */
const MOST_ROUNDS = 3;
/** In values, for one function. */
const MOST_GROWTH = 300;
/** A shorter loop saves too few tests. */
const LEAST_TRIPS = 8;
/** The part of the trips that the test must be likely to run on. */
const LEAST_SHARE = 0.3;

export function unswitch(fn: SsaFunction, { remark }: Compilation): void {
  let growth = 0;
  for (let round = 0; round < MOST_ROUNDS && mayHaveLoops(fn); round++) {
    const loops = findLoops(fn);
    const duplicator = new Duplicator(fn);
    let frequencies: number[] | undefined;
    for (const loop of loops.innerFirst.filter(
      ({ children, header }) => children.length === 0 && !header.isRemainder,
    )) {
      const isWorthIt = ({ id, exit }: Block): boolean => {
        if (exit.op !== "branch" || exit.args[0].op === "const" || !isInvariant(loops, loop, exit.args[0]))
          return false;
        frequencies ??= estimateFrequencies(loops);
        return frequencies[id] >= LEAST_SHARE * frequencies[loop.header.id];
      };
      const size = sizeOf(loop.blocks);
      const tester = size <= LARGEST_LOOP && growth + size <= MOST_GROWTH && loop.blocks.find(isWorthIt);
      const isShort = ({ repeats }: CountedExit): boolean =>
        repeats.op === "const" && repeats.constant >>> 0 < LEAST_TRIPS;
      if (!tester || new Evolution(fn, loops, loop).countedExits().some(isShort)) continue;
      remark(tester.exit.span, "took this test out of the loop, which now exists once for each outcome");
      separate(fn, duplicator, loop, tester);
      growth += size;
    }
    if (!duplicator.finish()) return;
    dce(fn);
    cfg(fn);
  }
}

function separate(fn: SsaFunction, duplicator: Duplicator, loop: SsaLoop, { exit }: Block): void {
  const [condition] = exit.args;
  const preheader = preheaderOf(loop);
  const { top, copy } = copyLoop(fn, duplicator, loop);
  setExit(fn, preheader, "branch", [condition], exit.span);
  addEdge(preheader, top, incomingValues(preheader, loop.header));
  for (const block of loop.blocks.filter((it) => it.exit.op === "branch" && it.exit.args[0] === condition)) {
    const twin = copy.block(block);
    decideBranch(fn, twin, twin.successors[1]);
    decideBranch(fn, block, block.successors[0]);
  }
}
