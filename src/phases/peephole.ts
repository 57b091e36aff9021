/**
 * Rewrites short runs of instructions by the rules in `peephole/`, which are data: a name, the instructions that it
 * applies to, and a function. The same rules serve compiled code and assembly that was read from a file.
 *
 *     addu  $2,$4,8
 *     lw    $3,0($2)        →     lw    $5,8($4)
 *     move  $5,$3
 *
 * No rule writes a register that the function did not write before, so its callers can rely on what they knew.
 */

import type { MachineFunction } from "../mips/code.js";
import type { Compilation } from "./compilation.js";
import { Changes } from "./peephole/changes.js";
import { simplify } from "./peephole/simplify.js";

/** Real code settles in two or three. */
const MOST_ROUNDS = 16;

/** Compiled code leaves little to find across blocks or in a second round. */
export function peephole(fn: MachineFunction, compilation: Compilation): void {
  const changes = new Changes(fn, compilation);
  simplify(fn, compilation.target, changes, "leftovers");
  changes.commit();
}

export function peepholeThoroughly(fn: MachineFunction, compilation: Compilation): void {
  const changes = new Changes(fn, compilation);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (simplify(fn, compilation.target, changes, "global") === 0) break;
  }
  changes.commit();
}
