/** The operators of SSA form. Each computes its result from its arguments alone, exactly as `fold` does. */

import { arithmetic32, comparisons, type Fold } from "../source/arithmetic.js";

export interface OperatorInfo {
  readonly type: "int" | "float";
  readonly fold: Fold;
  readonly commutes?: boolean;
  /** The result is 0 or 1. */
  readonly compares?: boolean;
}

const { int, float } = arithmetic32;

function highWord(left: number, right: number): number {
  return Number(BigInt.asIntN(32, (BigInt(left) * BigInt(right)) >> 32n));
}

const table = {
  add: { type: "int", commutes: true, fold: int.add },
  sub: { type: "int", fold: int.subtract },
  mul: { type: "int", commutes: true, fold: int.multiply },
  /** The upper half of the 64-bit product, signed and unsigned. */
  mulhi: { type: "int", commutes: true, fold: highWord },
  mulhiu: { type: "int", commutes: true, fold: (a, b) => highWord(a >>> 0, b >>> 0) },
  div: { type: "int", fold: int.divide },
  rem: { type: "int", fold: int.remainder },
  /** The same, where the dividend is known not to be negative. */
  divp: { type: "int", fold: int.divide },
  remp: { type: "int", fold: int.remainder },
  and: { type: "int", commutes: true, fold: (a, b) => a & b },
  or: { type: "int", commutes: true, fold: (a, b) => a | b },
  xor: { type: "int", commutes: true, fold: (a, b) => a ^ b },
  shl: { type: "int", fold: (a, b) => a << b },
  shr: { type: "int", fold: (a, b) => a >> b },
  shru: { type: "int", fold: (a, b) => (a >>> b) | 0 },
  eq: { type: "int", compares: true, commutes: true, fold: comparisons["=="] },
  ne: { type: "int", compares: true, commutes: true, fold: comparisons["!="] },
  lt: { type: "int", compares: true, fold: comparisons["<"] },
  ltu: { type: "int", compares: true, fold: (a, b) => Number(a >>> 0 < b >>> 0) },
  fadd: { type: "float", commutes: true, fold: float.add },
  fsub: { type: "float", fold: float.subtract },
  fmul: { type: "float", commutes: true, fold: float.multiply },
  fdiv: { type: "float", fold: float.divide },
  fneg: { type: "float", fold: float.negate },
  feq: { type: "int", compares: true, commutes: true, fold: comparisons["=="] },
  flt: { type: "int", compares: true, fold: comparisons["<"] },
  fle: { type: "int", compares: true, fold: comparisons["<="] },
  itof: { type: "float", fold: float.convert },
  ftoi: { type: "int", fold: int.convert },
} satisfies Record<string, OperatorInfo>;

export type Operator = keyof typeof table;

export const operators: Readonly<Record<Operator, OperatorInfo>> = table;
