/** The instructions that only people write, and seldom. They are kept out of the interpreter's loop, which stays small. */

import type { Opcode } from "../mips/instructions.js";
import { HI, LO } from "../mips/registers.js";
import { type Cpu, truncate } from "./cpu.js";

/** Takes the registers that are its two operands. */
type Action = (cpu: Cpu, first: number, second: number) => void;

function accumulate(sign: bigint, isSigned: boolean): Action {
  return ({ registers }, first, second) => {
    const [left, right] = [registers[first], registers[second]].map((word) => BigInt(isSigned ? word : word >>> 0));
    const sum = (BigInt(registers[HI]) << 32n) + BigInt(registers[LO] >>> 0) + sign * left * right;
    registers[HI] = Number(BigInt.asIntN(32, sum >> 32n));
    registers[LO] = Number(BigInt.asIntN(32, sum));
  };
}

function toWord(round: (value: number) => number, isDouble: boolean): Action {
  return ({ registers, singles, doubles }, to, from) => {
    registers[to] = truncate(round(isDouble ? doubles[from >> 1] : singles[from]));
  };
}

function roundToEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

export const seldomUsed: Readonly<Partial<Record<Opcode, Action>>> = {
  clz: ({ registers }, to, from) => {
    registers[to] = Math.clz32(registers[from]);
  },
  madd: accumulate(1n, true),
  maddu: accumulate(1n, false),
  msub: accumulate(-1n, true),
  msubu: accumulate(-1n, false),
  "round.w.s": toWord(roundToEven, false),
  "round.w.d": toWord(roundToEven, true),
  "floor.w.s": toWord(Math.floor, false),
  "floor.w.d": toWord(Math.floor, true),
  "ceil.w.s": toWord(Math.ceil, false),
  "ceil.w.d": toWord(Math.ceil, true),
};
