/**
 * Gives each virtual register a real one, those that are used most densely first (priority-based colouring, after Chow
 * and Hennessy).
 *
 *     lw    %r1,0(%r0)              lw    $3,0($4)
 *     addu  %r2,%r1,1        →      addu  $2,$3,1
 *     move  $2,%r2
 *
 * 1. `mips/lifetimes.ts` finds where each register is live.
 * 2. `regalloc/assign.ts` lets each in turn take a real register that is free there, as `occupancy.ts` records.
 * 3. If some got none, `regalloc/spill.ts` splits them into shorter pieces, and all starts afresh from step 1.
 * 4. The registers are renamed, and the copies that now do nothing are removed.
 */

import { findLiveSets } from "../mips/analysis/liveness.js";
import type { MachineFunction } from "../mips/code.js";
import { defsOf, renameRegisters } from "../mips/operands.js";
import { AT, callerSaved, FIRST_VIRTUAL, type Register } from "../mips/registers.js";
import type { Compilation } from "./compilation.js";
import { assignRegisters } from "./regalloc/assign.js";
import { removeIdleCopies } from "./regalloc/rewrite.js";
import { Spiller } from "./regalloc/spill.js";

export function regalloc(fn: MachineFunction, compilation: Compilation): void {
  rename(fn, assignOrSpill(fn, compilation));
  // In place: every call to this function holds this very array as its `extraDefs`.
  fn.overwrites?.splice(0, Infinity, ...overwrittenRegisters(fn));
  removeIdleCopies(fn);
}

/** By register, the real one that it gets. */
function assignOrSpill(fn: MachineFunction, { remark }: Compilation): Int32Array {
  const spiller = new Spiller(fn, (span) =>
    remark(span, "spilled a value to the stack: no register is free for all of its lifetime"),
  );
  for (;;) {
    const live = findLiveSets(fn);
    const { registers, failed } = assignRegisters(fn, live, spiller);
    if (failed.length === 0) return registers;
    spiller.spill(failed, live);
  }
}

function rename(fn: MachineFunction, registers: Int32Array): void {
  const real = (register: Register): Register => registers[register];
  for (const { instructions } of fn.blocks) {
    for (const instruction of instructions) {
      renameRegisters(instruction, real, real);
      // The scheduler's cycles no longer hold, with copies gone and spills added.
      instruction.note = undefined;
    }
  }
  fn.nextVirtual = FIRST_VIRTUAL;
}

/** A caller that knows these can keep values in the other scratch registers. */
function overwrittenRegisters({ blocks }: MachineFunction): Register[] {
  const written = new Uint8Array(FIRST_VIRTUAL);
  written[AT] = 1;
  for (const block of blocks) {
    for (const instruction of block.instructions) for (const register of defsOf(instruction)) written[register] = 1;
  }
  return callerSaved.filter((register) => written[register]);
}
