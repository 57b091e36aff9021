/** Values and their operators, written straight from the language's rules. */

import type { BinaryOperator, ScalarType } from "../../../src/ast/nodes.js";
import type { Span } from "../../../src/source/file.js";

/** A bool is 0 or 1. */
export interface Scalar {
  readonly type: ScalarType;
  readonly value: number;
}

/** The program must fail here. An index out of bounds must only do so under `--checks`. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

/** The rules do not say what happens here, or the program runs too long to find out. */
export class Unspecified extends Error {}

export const int = (value: number): Scalar => ({ type: "int", value: value | 0 });
export const bool = (value: boolean): Scalar => ({ type: "bool", value: Number(value) });
/** A double is wide enough that rounding twice gives the right single for `+`, `-`, `*` and `/`. */
export const float = (value: number): Scalar => ({ type: "float", value: Math.fround(value) });

export function negate({ type, value }: Scalar): Scalar {
  return type === "int" ? int(-value) : float(-value);
}

export function cast(type: ScalarType, { value }: Scalar): Scalar {
  if (type === "bool") return bool(value !== 0);
  if (type === "float") return float(value);
  if (!(value >= -(2 ** 31) && value < 2 ** 31)) throw new Unspecified("a float out of the range of int");
  return int(Math.trunc(value));
}

export type StrictOperator = Exclude<BinaryOperator, "&&" | "||">;

export function operate(
  operator: StrictOperator,
  { type, value: a }: Scalar,
  { value: b }: Scalar,
  span?: Span,
): Scalar {
  const number = type === "int" ? int : float;
  if (type === "int" && b === 0 && (operator === "/" || operator === "%")) throw new Fault("division by zero", span);
  switch (operator) {
    case "==":
      return bool(a === b);
    case "!=":
      return bool(a !== b);
    case "<":
      return bool(a < b);
    case "<=":
      return bool(a <= b);
    case ">":
      return bool(a > b);
    case ">=":
      return bool(a >= b);
    case "+":
      return type === "bool" ? bool(a + b > 0) : number(a + b);
    case "-":
      return number(a - b);
    case "*":
      return type === "float" ? float(a * b) : { type, value: Math.imul(a, b) };
    case "/":
      return number(a / b);
    case "%":
      return int(a % b);
  }
}

/** Whether this is the one division whose result does not fit. */
export function divisionOverflows(operator: StrictOperator, left: Scalar, right: Scalar): boolean {
  return (
    (operator === "/" || operator === "%") && left.type === "int" && left.value === -(2 ** 31) && right.value === -1
  );
}
