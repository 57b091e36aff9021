/** The operators of SSA form. Each computes its result from its arguments alone, exactly as `fold` does. */

import { truncate } from "../source/numbers.js";

export interface OperatorInfo {
  readonly type: "int" | "float";
  /** Gives `undefined` where the result is a fault, or is the machine's business. */
  readonly fold: (left: number, right: number) => number | undefined;
  readonly commutes?: boolean;
  /** The result is 0 or 1. */
  readonly compares?: boolean;
}

const { fround, imul } = Math;

function highWord(left: number, right: number): number {
  return Number(BigInt.asIntN(32, (BigInt(left) * BigInt(right)) >> 32n));
}

const quotient: OperatorInfo = { type: "int", fold: (a, b) => (b === 0 ? undefined : (a / b) | 0) };
const remainder: OperatorInfo = { type: "int", fold: (a, b) => (b === 0 ? undefined : (a % b) | 0) };

const table = {
  add: { type: "int", commutes: true, fold: (a, b) => (a + b) | 0 },
  sub: { type: "int", fold: (a, b) => (a - b) | 0 },
  mul: { type: "int", commutes: true, fold: imul },
  /** The upper half of the 64-bit product, signed and unsigned. */
  mulhi: { type: "int", commutes: true, fold: highWord },
  mulhiu: { type: "int", commutes: true, fold: (a, b) => highWord(a >>> 0, b >>> 0) },
  div: quotient,
  rem: remainder,
  /** The same, where the dividend is known not to be negative. */
  divp: quotient,
  remp: remainder,
  and: { type: "int", commutes: true, fold: (a, b) => a & b },
  or: { type: "int", commutes: true, fold: (a, b) => a | b },
  xor: { type: "int", commutes: true, fold: (a, b) => a ^ b },
  shl: { type: "int", fold: (a, b) => a << b },
  shr: { type: "int", fold: (a, b) => a >> b },
  shru: { type: "int", fold: (a, b) => (a >>> b) | 0 },
  eq: { type: "int", compares: true, commutes: true, fold: (a, b) => Number(a === b) },
  ne: { type: "int", compares: true, commutes: true, fold: (a, b) => Number(a !== b) },
  lt: { type: "int", compares: true, fold: (a, b) => Number(a < b) },
  ltu: { type: "int", compares: true, fold: (a, b) => Number(a >>> 0 < b >>> 0) },
  fadd: { type: "float", commutes: true, fold: (a, b) => fround(a + b) },
  fsub: { type: "float", fold: (a, b) => fround(a - b) },
  fmul: { type: "float", commutes: true, fold: (a, b) => fround(a * b) },
  fdiv: { type: "float", fold: (a, b) => fround(a / b) },
  fneg: { type: "float", fold: (a) => -a },
  feq: { type: "int", compares: true, commutes: true, fold: (a, b) => Number(a === b) },
  flt: { type: "int", compares: true, fold: (a, b) => Number(a < b) },
  fle: { type: "int", compares: true, fold: (a, b) => Number(a <= b) },
  itof: { type: "float", fold: fround },
  ftoi: { type: "int", fold: truncate },
} satisfies Record<string, OperatorInfo>;

export type Operator = keyof typeof table;

export const operators: Readonly<Record<Operator, OperatorInfo>> = table;
