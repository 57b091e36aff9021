/** What the machine computes. The tree and SSA form both fold their constants with this, and so cannot disagree. */

import { truncate } from "./numbers.js";

/** Gives `undefined` where the operation has to wait for run time: it faults, or its result is the machine's business. */
export type Fold = (left: number, right: number) => number | undefined;

interface Operations {
  readonly add: Fold;
  readonly subtract: Fold;
  readonly multiply: Fold;
  readonly divide: Fold;
  readonly negate: (operand: number) => number | undefined;
  /** From the other type of number. */
  readonly convert: (operand: number) => number | undefined;
}

/** All that depends on how wide a machine's numbers are. */
export interface Arithmetic {
  readonly int: Operations & { readonly remainder: Fold };
  readonly float: Operations;
}

const { fround, imul } = Math;

/** Integers of 32 bits that wrap, and floats of single precision. */
export const arithmetic32: Arithmetic = {
  int: {
    add: (a, b) => (a + b) | 0,
    subtract: (a, b) => (a - b) | 0,
    multiply: imul,
    divide: (a, b) => (b === 0 ? undefined : (a / b) | 0),
    remainder: (a, b) => (b === 0 ? undefined : (a % b) | 0),
    negate: (a) => -a | 0,
    convert: truncate,
  },
  float: {
    add: (a, b) => fround(a + b),
    subtract: (a, b) => fround(a - b),
    multiply: (a, b) => fround(a * b),
    divide: (a, b) => fround(a / b),
    negate: (a) => -a,
    convert: fround,
  },
};

/** These are the same for ints and floats of any width, and give 0 or 1. */
export const comparisons = {
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
} satisfies Record<string, Fold>;
