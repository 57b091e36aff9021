/**
 * Lets doubles through an allocator that knows only single floats. It hands out even registers, so each value has room
 * for a double already, and only its copies and spills have to move both halves.
 *
 *     mov.s  $f2,$f4                  mov.d  $f2,$f4
 *     s.s    $f2,<spill0>       →     s.d    $f2,<spill0>
 */

import { type FrameSlot, instructionsOf, type MachineFunction } from "../mips/code.js";
import { addressOf } from "../mips/operands.js";
import { isFloat, isUpperHalf } from "../mips/registers.js";

export function doubles(fn: MachineFunction): void {
  if (fn.splitsPairs) return;
  fn.overwrites?.push(...fn.overwrites.filter((it) => isFloat(it) && !isUpperHalf(it)).map((even) => even + 1));
  const wider = new Map<FrameSlot, FrameSlot>();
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
