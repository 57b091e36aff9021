/** The VM's numbers: how its constants are written, and what may be folded for it. */

import type { Arithmetic } from "../source/arithmetic.js";
import { floatText, truncate } from "../source/numbers.js";
import type { Scalar } from "./code.js";

export function constantText(type: Scalar, value: number): string {
  if (type === "bool") return value ? "true" : "false";
  if (type === "int") return `${value}`;
  return Number.isFinite(value) ? floatText(value) : `${value}`.slice(0, value < 0 ? 4 : 3).toLowerCase();
}

/** Reads as C does, so `010` is 8. Gives `undefined` if the text is no value of that type. */
export function parseValue(type: Scalar, text: string): number | undefined {
  if (type === "bool") return text === "true" ? 1 : text === "false" ? 0 : undefined;
  const digits = text.replace(/^[+-]/, "").toLowerCase();
  const size = type === "int" ? parseInteger(digits) : parseReal(digits);
  if (size === undefined || !text.startsWith("-")) return size;
  return type === "int" ? 0 - size : -size;
}

function parseInteger(digits: string): number | undefined {
  if (/^0[0-7]*$/.test(digits)) return Number.parseInt(digits, 8);
  return /^(0x[\da-f]+|[1-9]\d*)$/.test(digits) ? Number(digits) : undefined;
}

function parseReal(digits: string): number | undefined {
  if (/^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$|^nan$/.test(digits)) return Number(digits);
  if (/^inf(inity)?$/.test(digits)) return Infinity;
  const hex = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/.exec(digits);
  if (!hex) return undefined;
  const [, whole, fraction = "", exponent = "0"] = hex;
  return Number.parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}

const single = (value: number): number | undefined => (Math.fround(value) === value ? value : undefined);

/** The VM computes in 64 bits, but its constants have 32. So a result is folded only if a constant holds it exactly. */
export const vmArithmetic: Arithmetic = {
  int: {
    add: (a, b) => truncate(a + b),
    subtract: (a, b) => truncate(a - b),
    multiply: (a, b) => truncate(a * b),
    divide: (a, b) => truncate(a / b),
    remainder: (a, b) => truncate(a % b),
    negate: (a) => truncate(-a),
    convert: truncate,
  },
  float: {
    add: (a, b) => single(a + b),
    subtract: (a, b) => single(a - b),
    multiply: (a, b) => single(a * b),
    divide: (a, b) => single(a / b),
    negate: (a) => single(-a),
    convert: single,
  },
};
