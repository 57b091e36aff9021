/**
 * Where a spilled value stays while it is in no register. Most get a stack slot. A constant needs none, as the
 * instruction that made it can make it again (rematerialisation).
 */

import { type Instruction, instruction, type MachineFunction } from "../../mips/code.js";
import { addressOf, defsOf } from "../../mips/operands.js";
import { isFloat, isVirtual, type Register, SP, ZERO } from "../../mips/registers.js";

/** Models of the instructions that fetch a value from its home and put it there. A constant has no store. */
export interface Home {
  readonly load: Instruction;
  readonly store?: Instruction;
}

/** The function's slot of this number, counting from 0. */
export function stackSlot(register: Register, number: number): Home {
  const name = `spill${number}`;
  const address = { kind: "address", base: SP, offset: 0, slot: { kind: "local", name, bytes: 4 } } as const;
  // Negative regions are the back end's own, so no array can be taken for a spill slot.
  const access = { name, regions: new Set([-1 - number]), offset: 0 };
  const [load, store] = isFloat(register) ? (["l.s", "s.s"] as const) : (["lw", "sw"] as const);
  return {
    load: { ...instruction(load, [register, address]), access },
    store: { ...instruction(store, [register, address]), access },
  };
}

/** The virtual registers whose only definition makes a constant, each with that instruction. */
export function findConstants({ blocks, nextVirtual }: MachineFunction): Map<Register, Instruction> {
  const constants = new Map<Register, Instruction>();
  const defined = new Uint8Array(nextVirtual);
  for (const block of blocks) {
    for (const candidate of block.instructions) {
      for (const register of defsOf(candidate)) {
        if (defined[register]) constants.delete(register);
        else if (isVirtual(register) && makesConstant(candidate)) constants.set(register, candidate);
        defined[register] = 1;
      }
    }
  }
  return constants;
}

/** Whether an instruction gives the same result wherever it stands. */
function makesConstant(candidate: Instruction): boolean {
  const { op, operands, access } = candidate;
  // A literal lies in no region. Nor does an array parameter of a function that is never called, but that has a base.
  const readsLiteral = op === "l.s" && access?.regions.size === 0 && addressOf(candidate)?.base === undefined;
  return op === "li" || op === "la" || (op === "mtc1" && operands[0] === ZERO) || readsLiteral;
}
