/**
 * Gives both ends of a copy the same virtual register if they are never live at once, so that the copy disappears.
 * Most copies come from phis, and the ones that run most often go first.
 *
 *     addu  %r2,%r1,1
 *     move  %r1,%r2       →     addu  %r1,%r1,1
 */

import { findLiveSets } from "../mips/analysis/liveness.js";
import type { MachineFunction } from "../mips/code.js";
import { findLifetimes, type Lifetime } from "../mips/lifetimes.js";
import { asCopy, renameRegisters } from "../mips/operands.js";
import { isVirtual, type Register } from "../mips/registers.js";
import { removeIdleCopies } from "./regalloc/rewrite.js";

export function coalesce(fn: MachineFunction): void {
  const copies: { to: Register; from: Register; frequency: number }[] = [];
  for (const { instructions, frequency } of fn.blocks) {
    for (const instruction of instructions) {
      const copy = asCopy(instruction);
      if (copy && isVirtual(copy.to) && isVirtual(copy.from)) copies.push({ to: copy.to, from: copy.from, frequency });
    }
  }
  if (copies.length === 0) return;

  const { lifetimes } = findLifetimes(fn, findLiveSets(fn));
  const mergedInto = new Int32Array(fn.nextVirtual);
  const find = (register: Register): Register => (mergedInto[register] ? find(mergedInto[register]) : register);
  const sizes = new Int32Array(fn.nextVirtual).fill(1);
  for (const { to, from } of copies.sort((a, b) => b.frequency - a.frequency)) {
    const [small, large] = [find(to), find(from)].sort((a, b) => sizes[a] - sizes[b]);
    const [added, lifetime] = [lifetimes[small] ?? [], lifetimes[large] ?? []];
    if (small === large || overlap(added, lifetime)) continue;
    for (let index = 0; index < added.length; index += 2) insert(lifetime, added[index], added[index + 1]);
    mergedInto[small] = large;
    sizes[large] += sizes[small];
  }
  for (const block of fn.blocks) for (const instruction of block.instructions) renameRegisters(instruction, find, find);
  removeIdleCopies(fn);
}

/** How many of a lifetime's starts and ends lie at or before a position. The number is odd where it is live. */
function boundsUpTo(lifetime: Lifetime, position: number): number {
  let [low, high] = [0, lifetime.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (lifetime[middle] <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function overlap(first: Lifetime, second: Lifetime): boolean {
  for (let index = 0; index < first.length; index += 2) {
    const bounds = boundsUpTo(second, first[index]);
    if (bounds % 2 === 1 || second[bounds] < first[index + 1]) return true;
  }
  return false;
}

function insert(lifetime: Lifetime, start: number, end: number): void {
  const index = boundsUpTo(lifetime, start);
  if (lifetime[index - 1] === start) lifetime[index - 1] = end;
  else if (lifetime[index] === end) lifetime[index] = start;
  else lifetime.splice(index, 0, start, end);
}
