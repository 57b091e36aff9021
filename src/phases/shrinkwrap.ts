/**
 * Lets the paths that make no call run without a stack frame (shrink wrapping, after Chow). A value that must survive
 * a call needs a preserved register, which has to be saved first. So all that is live gets a new name where the calls
 * begin, and its old name can stay in a scratch register. `frame` then puts the saves at that point.
 *
 *     if (n < 2) return n;              if (n < 2) return n;
 *     return f(n - 1) + n;        →     n' = n;  return f(n' - 1) + n';
 */

import { membersOf } from "../flow/sharedset.js";
import { findLiveSets } from "../mips/analysis/liveness.js";
import { type MachineFunction, newRegister } from "../mips/code.js";
import { copyInstruction, isCall } from "../mips/edit.js";
import { renameRegisters } from "../mips/operands.js";
import { isFloat, isVirtual, type Register } from "../mips/registers.js";
import { findSaveRegion } from "../mips/savepoint.js";

export function shrinkwrap(fn: MachineFunction): void {
  const callers = fn.blocks.filter((block) => block.instructions.some(isCall));
  if (callers.length === 0) return;
  const region = findSaveRegion(fn, callers);
  const [head] = region;
  if (head === fn.blocks[0]) return;

  const entering = membersOf(findLiveSets(fn).liveIn[head.id]).filter(isVirtual);
  const names = new Map(entering.map((register) => [register, newRegister(fn, isFloat(register))]));
  const rename = (register: Register): Register => names.get(register) ?? register;
  for (const block of region)
    for (const instruction of block.instructions) renameRegisters(instruction, rename, rename);
  head.instructions = [
    ...[...names].map(([old, renamed]) => copyInstruction(renamed, old, fn.span)),
    ...head.instructions,
  ];
}
