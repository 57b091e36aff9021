/**
 * Gives each virtual register a real one, those that are used most densely first (priority-based colouring, after Chow
 * and Hennessy). `regalloc/assign.ts` makes one attempt. `regalloc/spill.ts` splits each register that got none into
 * shorter pieces, and the next attempt starts afresh.
 *
 *     lw    %r1,0(%r0)              lw    $3,0($4)
 *     addu  %r2,%r1,1        →      addu  $2,$3,1
 *     move  $2,%r2
 */

import type { MachineFunction } from "../mips/code.js";
import { findLiveRegisters } from "../mips/lifetimes.js";
import { defsOf, renameRegisters } from "../mips/operands.js";
import { AT, callerSaved, FIRST_VIRTUAL, type Register } from "../mips/registers.js";
import type { Compilation } from "./compilation.js";
import { assignRegisters } from "./regalloc/assign.js";
import { removeIdleCopies } from "./regalloc/rewrite.js";
import { Spiller } from "./regalloc/spill.js";

export function regalloc(fn: MachineFunction, compilation: Compilation): void {
  allocate(fn, compilation);
  fn.overwrites?.splice(0, Infinity, ...overwrittenRegisters(fn));
  removeIdleCopies(fn);
}

function allocate(fn: MachineFunction, { remark }: Compilation): void {
  const spiller = new Spiller(fn, (span) =>
    remark(span, "spilled a value to the stack: no register is free for all of its lifetime"),
  );
  for (;;) {
    const live = findLiveRegisters(fn);
    const { registers, failed } = assignRegisters(fn, live, spiller);
    if (failed.length > 0) {
      spiller.spill(failed, spiller.prepare() ? findLiveRegisters(fn) : live);
      continue;
    }
    const real = (register: Register): Register => registers[register];
    for (const { instructions } of fn.blocks)
      for (const instruction of instructions) {
        renameRegisters(instruction, real, real);
        // The scheduler's cycles no longer hold, with copies gone and spills added.
        instruction.note = undefined;
      }
    fn.nextVirtual = FIRST_VIRTUAL;
    return;
  }
}

function overwrittenRegisters({ blocks }: MachineFunction): Register[] {
  const written = new Uint8Array(FIRST_VIRTUAL);
  written[AT] = 1;
  for (const block of blocks) {
    for (const instruction of block.instructions) for (const register of defsOf(instruction)) written[register] = 1;
  }
  return callerSaved.filter((register) => written[register]);
}
