/** Turns the stack slots that only their own loads and stores can reach into virtual registers. */

import {
  type Instruction,
  immediate,
  instruction,
  isRegister,
  type MachineFunction,
  newRegister,
} from "../../mips/code.js";
import { copyInstruction } from "../../mips/edit.js";
import { instructionTable, isUnaligned } from "../../mips/instructions.js";
import { calleeSaved, isFloat, RA, type Register, ZERO } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { only } from "../peephole/rule.js";
import { type Frame, FreeWords, slotOffset } from "./frame.js";

interface Slot {
  readonly offset: number;
  readonly bytes: number;
  readonly accesses: Instruction[];
}

/** Leaves out the slots that overlap another, as the members of a union or of a copied struct do. */
function findSlots({ blocks }: MachineFunction, base: Register): Slot[] {
  const slots = new Map<string, Slot>();
  for (const at of blocks.flatMap((block) => block.instructions)) {
    const start = slotOffset(at, base);
    if (start === undefined) continue;
    const [offset, bytes] = isUnaligned(at.op) ? [start - 3, 7] : [start, instructionTable[at.op].bytes];
    const key = `${offset} ${bytes}`;
    if (!slots.get(key)?.accesses.push(at)) slots.set(key, { offset, bytes, accesses: [at] });
  }
  const sorted = [...slots.values()].sort((a, b) => a.offset - b.offset);
  let end = -Infinity;
  return sorted.filter(({ offset, bytes, accesses }, index) => {
    const isApart = offset >= end && offset + bytes <= (sorted[index + 1]?.offset ?? Infinity);
    end = Math.max(end, offset + bytes);
    return isApart && !isUnaligned(accesses[0].op);
  });
}

function isPromotable({ offset, accesses }: Slot, frame: Frame): boolean {
  if (offset < frame.localsStart || accesses.some((at) => at.volatile || at.operands[0] === RA)) return false;
  if (!frame.escapes) return true;
  // No pointer leads to a saved register.
  const isSave = ({ operands: [register] }: Instruction): boolean =>
    isRegister(register) && calleeSaved.includes(register);
  return offset >= frame.localsEnd && offset < frame.size && accesses.every(isSave);
}

/** What does the work of a load or store once its slot is the register `home`. */
function asMoves({ op, operands: [register] }: Instruction, home: Register): Instruction[] {
  if (!isRegister(register)) return [instruction("mtc1", [ZERO, home]), instruction("cvt.d.w", [home, home])];
  const spare = immediate(32 - 8 * instructionTable[op].bytes);
  switch (op) {
    case "l.d":
      return only("mov.d", register, home);
    case "s.d":
      return only("mov.d", home, register);
    case "dlw":
      return only("dmfc1", register, home);
    case "dsw":
      return only("dmtc1", register, home);
    case "lbu":
    case "lhu":
      return only("and", register, home, immediate(-1 >>> spare.value));
    case "lb":
    case "lh":
      return [...only("sll", register, home, spare), ...only("sra", register, register, spare)];
    default:
      return [instructionTable[op].kind === "load" ? copyInstruction(register, home) : copyInstruction(home, register)];
  }
}

export function promoteSlots(fn: MachineFunction, frame: Frame, changes: Changes): FreeWords {
  const replacements = new Map<Instruction, Instruction[]>();
  const argumentLoads: Instruction[] = [];
  const freed: number[] = [];
  for (const { offset, bytes, accesses } of findSlots(fn, frame.base).filter((slot) => isPromotable(slot, frame))) {
    const floats = accesses.filter(({ operands: [register] }) => isRegister(register) && isFloat(register));
    const home = newRegister(fn, bytes === 8 || 2 * floats.length > accesses.length);
    for (const at of accesses)
      replacements.set(at, changes.replace("stack slot into register", [at], asMoves(at, home)));

    // The caller may have put an argument there. If it did not, this load is dead code.
    if (offset >= frame.size) {
      const op = bytes === 8 ? "l.d" : isFloat(home) ? "l.s" : bytes === 4 ? "lw" : bytes === 2 ? "lhu" : "lbu";
      argumentLoads.push(instruction(op, [home, { kind: "address", base: frame.base, offset }]));
    }
    for (let word = offset; word + 4 <= offset + bytes; word += 4) freed.push(word);
  }
  for (const block of fn.blocks) block.instructions = block.instructions.flatMap((at) => replacements.get(at) ?? at);
  fn.blocks[0].instructions.unshift(...argumentLoads);
  return new FreeWords(frame.base, freed);
}
