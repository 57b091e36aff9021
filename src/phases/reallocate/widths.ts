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

class Narrower {
  private readonly definitions = new Map<Operand, Instruction[]>();
  private readonly needed: (register: Operand) => number;
  /** Probably on their way to being extended with their sign. */
  private readonly shiftedLeft: Set<Operand>;
  readonly known: Known;

  constructor(fn: MachineFunction) {
    const code = instructionsOf(fn);
    this.needed = findNeeded(code);
    this.shiftedLeft = new Set(code.flatMap(({ op, operands }) => (op === "sll" ? operands[1] : [])));
    this.known = new Known(fn);
    for (const at of code) {
      for (const to of defsOf(at).filter(isVirtual))
        if (!this.definitions.get(to)?.push(at)) this.definitions.set(to, [at]);
    }
  }

  /** For a shift right: the register that was shifted left by as much just before. */
  private extended({ operands: [, from, distance] }: Instruction): Operand | undefined {
    const shift = isRegister(from) ? this.known.definitionOf(from) : undefined;
    const isSame = shift?.op === "sll" && immediateValue(shift.operands[2]) === (immediateValue(distance) ?? -1);
    return isSame ? shift.operands[1] : undefined;
  }

  /** Changes that rely on the bits which nothing needs. */
  dropUnneeded(at: Instruction): Instruction[] | undefined {
    const [to, from, last] = at.operands;
    const signed = signedLoads[at.op];
    if (signed && this.shiftedLeft.has(to) && this.needed(to) <= 8 * instructionTable[signed].bytes)
      return [{ ...at, op: signed }];
    const constant = immediateValue(last);
    if (constant === undefined) return undefined;
    if (at.op === "and") return ~constant << (WORD - this.needed(to)) === 0 ? only("move", to, from) : undefined;
    const source = at.op === "sra" || at.op === "srl" ? this.extended(at) : undefined;
    return source !== undefined && this.needed(to) <= WORD - constant ? only("move", to, source) : undefined;
  }

  /** Whether every value of a register is the extension of its low bits. */
  private fits(register: Operand, bits: number, isSigned: boolean, seen = new Set<Operand>()): boolean {
    if (register === ZERO || seen.has(register)) return true;
    seen.add(register);
    const holdsUnsigned = (width: number): boolean => width <= bits - Number(isSigned);
    const gives = ({ op, operands: [, from, last] }: Instruction): boolean => {
      const constant = immediateValue(op === "li" ? from : last);
      const loaded = 8 * instructionTable[op].bytes;
      if (op === "move") return this.fits(from, bits, isSigned, seen);
      if (op === "lbu" || op === "lhu") return holdsUnsigned(loaded);
      if (op === "lb" || op === "lh") return isSigned && loaded <= bits;
      if (op === "slt" || op === "sltu") return holdsUnsigned(1);
      if (constant === undefined) return false;
      if (op === "li" && constant < 0) return isSigned && bitsOf(~constant) < bits;
      if (op === "li" || op === "and") return holdsUnsigned(bitsOf(constant));
      return op === "srl" ? holdsUnsigned(WORD - constant) : op === "sra" && isSigned && WORD - constant <= bits;
    };
    return this.definitions.get(register)?.every(gives) ?? false;
  }

  /** Changes that leave every value as it is. */
  dropRepeated(at: Instruction): Instruction[] | undefined {
    const [to, from, last] = at.operands;
    const constant = immediateValue(last);
    if (constant === undefined || !isRegister(from)) return undefined;
    if (at.op === "and" && (constant & (constant + 1)) === 0 && this.fits(from, bitsOf(constant), false))
      return only("move", to, from);
    if (at.op === "sll") return this.maskAfterShift(to, from, constant);
    const source = at.op === "sra" ? this.extended(at) : undefined;
    return source !== undefined && this.fits(source, WORD - constant, true) ? only("move", to, source) : undefined;
  }

  /** `(x >> 8 & 255) << 2`, which indexes a table by a byte, is `x >> 6 & 1020`. */
  private maskAfterShift(to: Operand, from: Register, distance: number): Instruction[] | undefined {
    const masking = this.known.definitionOf(from);
    const [, shifted, last] = masking?.op === "and" ? masking.operands : [];
    const shift = isRegister(shifted) ? this.known.definitionOf(shifted) : undefined;
    const [mask, down] = [(immediateValue(last) ?? -1) * 2 ** distance, immediateValue(shift?.operands[2]) ?? -1];
    if ((shift?.op !== "srl" && shift?.op !== "sra") || down < distance || mask < 0 || mask > 0xffff) return undefined;
    return [
      ...only(shift.op, to, shift.operands[1], immediate(down - distance)),
      ...only("and", to, to, immediate(mask)),
    ];
  }
}

/** The two kinds of change each spoil what the other relies on, so each has an analysis of its own. */
export function dropExtensions(fn: MachineFunction, changes: Changes): void {
  for (const rule of ["dropUnneeded", "dropRepeated"] as const) {
    const narrower = new Narrower(fn);
    for (const block of fn.blocks) {
      narrower.known.startBlock([]);
      block.instructions = block.instructions.flatMap((at) => {
        const better = narrower[rule](at);
        const code = better ? changes.replace("needless extension", [at], better) : [at];
        for (const each of code) narrower.known.pass(each, factOf(each));
        return code;
      });
    }
  }
}
