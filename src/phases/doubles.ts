/**
 * Lets doubles through an allocator that knows only single floats. It hands out even registers, so each value has room
 * for a double already, and only its copies and spills have to move both halves.
 *
 *     mov.s  $f2,$f4                  mov.d  $f2,$f4
 *     s.s    $f2,<spill0>       →     s.d    $f2,<spill0>
 */

import { type FrameSlot, instructionsOf, type MachineFunction } from "../mips/code.js";
import { addressOf, namedRegisters } from "../mips/operands.js";
import { isFloat, isVirtual, type Register } from "../mips/registers.js";
import type { WideSlot } from "./frame.js";

/** Whether it deals in the halves of doubles. Otherwise a float register can stand for its whole pair. */
export function splitsPairs({ blocks }: MachineFunction): boolean {
  const isHalf = (register: Register): boolean => isFloat(register) && !isVirtual(register) && register % 2 === 1;
  return blocks.some((block) => block.instructions.some((at) => namedRegisters(at).some(isHalf)));
}

/** Before allocation: every copy of a float takes the form that the allocator knows. */
export function narrowCopies(fn: MachineFunction): void {
  if (splitsPairs(fn)) return;
  for (const { instructions } of fn.blocks) for (const at of instructions) if (at.op === "mov.d") at.op = "mov.s";
}

export function doubles(fn: MachineFunction): void {
  if (splitsPairs(fn)) return;
  const wider = new Map<FrameSlot, WideSlot>();
  for (const at of instructionsOf(fn)) {
    if (at.op === "mov.s") at.op = "mov.d";
    const address = addressOf(at);
    const slot = address?.slot;
    const isSpill = slot?.kind === "local" && slot.bytes === 4;
    if (!isSpill || (at.op !== "l.s" && at.op !== "s.s")) continue;
    wider.set(slot, wider.get(slot) ?? { ...slot, bytes: 8, holdsDoubles: true });
    at.op = at.op === "l.s" ? "l.d" : "s.d";
    at.operands[1] = { kind: "address", offset: 0, ...address, slot: wider.get(slot) };
  }
}
