/**
 * Where each register is live, as stretches of numbered positions. Instruction number `n` reads at position `2n` and
 * writes at `2n + 1`. Two registers can share a real one if their lifetimes do not overlap.
 *
 *     0  1    li    %r1,5             %r1: [1, 5)
 *     2  3    addu  %r2,%r1,1         %r2: [3, 5)
 *     4  5    addu  %r3,%r1,%r2       %r3: [5, 6)
 */

import { EMPTY, forEachDifference, sizeOf } from "../flow/sharedset.js";
import type { LiveSets } from "./analysis/liveness.js";
import type { MachineBlock, MachineFunction } from "./code.js";
import { defsOf, usesOf } from "./operands.js";
import type { Register } from "./registers.js";

/** `start, end, start, end, …` in rising order, with each end excluded. */
export type Lifetime = number[];

/** By register. Also gives the number of positions. */
export function findLifetimes(
  { blocks, nextVirtual }: MachineFunction,
  { liveIn, liveOut }: LiveSets,
): { lifetimes: (Lifetime | undefined)[]; positions: number } {
  // The walk goes backwards, and notes only where a register starts or stops being live. Until it is over each list
  // is reversed, and has an odd length while its register is live.
  const lifetimes = new Array<Lifetime | undefined>(nextVirtual).fill(undefined);
  const positions = 2 * blocks.reduce((count, block) => count + block.instructions.length, 0);
  let position = positions;
  const toggle = (register: Register): void => {
    const bounds = lifetimes[register];
    if (!bounds) lifetimes[register] = [position];
    else if (bounds[bounds.length - 1] === position) bounds.pop();
    else bounds.push(position);
  };
  const isLive = (register: Register): boolean => (lifetimes[register]?.length ?? 0) % 2 === 1;

  let live = EMPTY;
  for (const { id, instructions } of likeWithLike(blocks, liveIn).reverse()) {
    forEachDifference(live, liveOut[id], toggle);
    for (let index = instructions.length - 1; index >= 0; index--) {
      const defs = defsOf(instructions[index]);
      // Even a result that nothing reads needs a register to land in.
      for (const register of defs) if (!isLive(register)) toggle(register);
      position--;
      for (const register of defs) if (isLive(register)) toggle(register);
      for (const register of usesOf(instructions[index])) if (!isLive(register)) toggle(register);
      position--;
    }
    live = liveIn[id];
  }
  forEachDifference(live, EMPTY, toggle);
  for (const lifetime of lifetimes) lifetime?.reverse();
  return { lifetimes, positions };
}

/** Live registers. With fewer than this in every block, the holes in lifetimes are too few to matter. */
const CROWD = 32;

/**
 * Any order of the blocks gives the same overlaps. But an early return between two crowded blocks would cut a hole in
 * every lifetime, so the blocks are grouped by the order of magnitude of what is live in them.
 */
function likeWithLike(blocks: readonly MachineBlock[], liveIn: LiveSets["liveIn"]): MachineBlock[] {
  const group = ({ id }: MachineBlock): number => Math.clz32(sizeOf(liveIn[id]) / CROWD);
  return blocks.toSorted((a, b) => group(a) - group(b));
}
