/**
 * C widens every `char` and `short` to an int, and unoptimised code does so at each step. This removes the masks and
 * extensions that change no bit which matters.
 *
 *     lhu   %r1,0(%r0)
 *     sll   %r2,%r1,16        →     lh    %r3,0(%r0)
 *     sra   %r3,%r2,16
 */

import { factOf, Known } from "../../mips/analysis/available.js";
import {
  type Instruction,
  immediate,
  instructionsOf,
  isRegister,
  type MachineFunction,
  type Operand,
} from "../../mips/code.js";
import { instructionTable, type Opcode } from "../../mips/instructions.js";
import { defsOf, usesOf } from "../../mips/operands.js";
import { isVirtual, type Register, ZERO } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { immediateValue, only } from "../peephole/rule.js";

const WORD = 32;

/** The low bits of the result depend only on the low bits of the operands. */
const carriesUpwards: readonly Opcode[] = ["move", "addu", "subu", "and", "or", "xor", "nor"];

const signedLoads: Partial<Record<Opcode, Opcode>> = { lbu: "lb", lhu: "lh" };

const bitsOf = (value: number): number => WORD - Math.clz32(value);

/** By virtual register, how many of its low bits anything reads. */
function findNeeded(code: readonly Instruction[]): (register: Operand) => number {
  const needs = new Map<Operand, number>();
  const needed = (register: Operand): number =>
    isRegister(register) && isVirtual(register) ? (needs.get(register) ?? 0) : WORD;
  const need = ({ op, operands: [to, , last] }: Instruction, position: number): number => {
    const constant = immediateValue(last);
    if (op === "sb" || op === "sh") return position === 0 && to !== ZERO ? 8 * instructionTable[op].bytes : WORD;
    if (constant !== undefined && op === "and") return Math.min(needed(to), bitsOf(constant));
    if (constant !== undefined && op === "sll") return needed(to) - constant;
    if (constant !== undefined && (op === "srl" || op === "sra")) return Math.min(needed(to) + constant, WORD);
    return carriesUpwards.includes(op) || op === "mul" ? needed(to) : WORD;
  };
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const at of code.toReversed()) {
      for (const [position, register] of usesOf(at).entries()) {
        if (need(at, position) <= needed(register)) continue;
        needs.set(register, need(at, position));
        isSettled = false;
      }
    }
  }
  return needed;
}

/** `(x >> 8 & 255) << 2`, which indexes a table by a byte, is `x >> 6 & 1020`. */
function maskAfterShift(to: Operand, from: Register, distance: number, known: Known): Instruction[] | undefined {
  const masking = known.definitionOf(from);
  const [, shifted, last] = masking?.op === "and" ? masking.operands : [];
  const shift = isRegister(shifted) ? known.definitionOf(shifted) : undefined;
  const [mask, down] = [(immediateValue(last) ?? -1) * 2 ** distance, immediateValue(shift?.operands[2]) ?? -1];
  if ((shift?.op !== "srl" && shift?.op !== "sra") || down < distance || mask < 0 || mask > 0xffff) return undefined;
  return [
    ...only(shift.op, to, shift.operands[1], immediate(down - distance)),
    ...only("and", to, to, immediate(mask)),
  ];
}

export function dropExtensions(fn: MachineFunction, changes: Changes): void {
  const code = instructionsOf(fn);
  const needed = findNeeded(code);
  // These are probably on their way to being extended with their sign.
  const shiftedLeft = new Set(code.flatMap(({ op, operands }) => (op === "sll" ? operands[1] : [])));
  const known = new Known(fn);
  const lastWriters = new Map<Operand, Opcode>();
  const loadedBits = (register: Operand, loads: readonly Opcode[]): number => {
    const load = loads.find((op) => op === lastWriters.get(register));
    return load ? 8 * instructionTable[load].bytes : WORD;
  };

  const rewrite = (at: Instruction): Instruction[] | undefined => {
    const [to, from, last] = at.operands;
    const [signed, constant] = [signedLoads[at.op], immediateValue(last)];
    if (signed && shiftedLeft.has(to) && needed(to) <= 8 * instructionTable[signed].bytes)
      return [{ ...at, op: signed }];
    if (constant === undefined || !isRegister(from)) return undefined;
    if (at.op === "and") {
      const bits = Math.min(needed(to), loadedBits(from, ["lbu", "lhu"]));
      return ~constant << (WORD - bits) === 0 ? only("move", to, from) : undefined;
    }
    if (at.op === "sll") return maskAfterShift(to, from, constant, known);
    // A shift right that undoes a shift left changes only the high bits.
    const shift = at.op === "sra" || at.op === "srl" ? known.definitionOf(from) : undefined;
    if (shift?.op !== "sll" || immediateValue(shift.operands[2]) !== constant) return undefined;
    const [, source] = shift.operands;
    const bits = Math.min(needed(to), at.op === "sra" ? loadedBits(source, ["lb", "lh"]) : WORD);
    return bits <= WORD - constant ? only("move", to, source) : undefined;
  };
  for (const block of fn.blocks) {
    known.startBlock([]);
    lastWriters.clear();
    block.instructions = block.instructions.flatMap((at) => {
      const better = rewrite(at);
      const replacement = better ? changes.replace("needless extension", [at], better) : [at];
      for (const each of replacement) {
        known.pass(each, factOf(each));
        for (const register of defsOf(each)) lastWriters.set(register, each.op);
      }
      return replacement;
    });
  }
}
