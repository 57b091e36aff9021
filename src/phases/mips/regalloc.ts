/**
 * Gives each virtual register a real one, by priority, after Chow and Hennessy. The registers that are used most for
 * the length of their lifetime choose first, with each use weighted by how often its block runs, so loops win. One that
 * finds nothing free is split (`regalloc/spill.ts`), and the attempt starts over.
 *
 *     move  %r0,$4
 *     addu  %r1,%r0,1     →     addu  $2,$4,1
 *     move  $2,%r1
 *
 * Callees are allocated first, so a call only has to give up the registers that its callee really overwrites.
 */

import { targetOf } from "../../mips/cfg.js";
import { functionsOf, type MachineFunction, type MachineModule } from "../../mips/code.js";
import { findLiveRegisters } from "../../mips/lifetimes.js";
import { defsOf, renameRegisters } from "../../mips/operands.js";
import { AT, callerSaved, FIRST_VIRTUAL, type Register } from "../../mips/registers.js";
import type { Compilation } from "../compilation.js";
import { assignRegisters } from "./regalloc/assign.js";
import { removeIdleCopies } from "./regalloc/rewrite.js";
import { Spiller } from "./regalloc/spill.js";

export function regalloc(module: MachineModule, compilation: Compilation): MachineModule {
  const overwrittenBy = new Map<string | undefined, readonly Register[]>();
  for (const fn of functionsOf(module)) {
    for (const block of fn.blocks) {
      for (const call of block.instructions) {
        if (call.op === "jal") call.extraDefs = overwrittenBy.get(targetOf(call)) ?? call.extraDefs;
      }
    }
    allocate(fn, compilation);
    overwrittenBy.set(fn.name, overwrittenRegisters(fn));
    removeIdleCopies(fn);
  }
  return module;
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
    for (const block of fn.blocks)
      for (const instruction of block.instructions) renameRegisters(instruction, real, real);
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
