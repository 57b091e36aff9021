/** Arithmetic on intervals: where the result of an integer operator lies, given where its operands do. */

import { INT_MAX, INT_MIN } from "../source/numbers.js";
import { type Operator, operators } from "./operators.js";

export type Interval = readonly [low: number, high: number];

export const ANY_INT: Interval = [INT_MIN, INT_MAX];
const BOOLEAN: Interval = [0, 1];

export function fitsInt(interval: Interval): boolean {
  return interval[0] >= INT_MIN && interval[1] <= INT_MAX;
}

/** The least interval that holds both. */
export function hull(first: Interval, second: Interval): Interval {
  if (first[0] <= second[0] && first[1] >= second[1]) return first;
  return [Math.min(first[0], second[0]), Math.max(first[1], second[1])];
}

/** The part of an interval from `low` to `high`, if there is one. */
export function clip(interval: Interval, low: number, high: number): Interval | undefined {
  if (low <= interval[0] && high >= interval[1]) return interval;
  const part: Interval = [Math.max(interval[0], low), Math.min(interval[1], high)];
  return part[0] <= part[1] ? part : undefined;
}

/** An interval has no holes, so only its ends can go. */
export function without(interval: Interval, excluded: number): Interval | undefined {
  const [low, high] = interval;
  return clip(interval, low === excluded ? low + 1 : low, high === excluded ? high - 1 : high);
}

/** The result as a whole number, before any wrapping. */
export function intervalOf(op: Operator, left: Interval, right: Interval): Interval {
  switch (op) {
    case "add":
      return [left[0] + right[0], left[1] + right[1]];
    case "sub":
      return [left[0] - right[1], left[1] - right[0]];
    case "mul":
      return corners(left, right, (x, y) => x * y);
    case "shl":
      return corners(left, shiftAmount(right), (x, y) => x * 2 ** y);
    case "shr":
      return corners(left, shiftAmount(right), (x, y) => x >> y);
    case "shru": {
      const result = corners(left[0] < 0 ? [0, 2 ** 32 - 1] : left, shiftAmount(right), (x, y) => x >>> y);
      return fitsInt(result) ? result : ANY_INT;
    }
    case "divp":
    case "remp":
      return left[0] >= 0 ? intervalOf(op === "divp" ? "div" : "rem", left, right) : ANY_INT;
    case "div":
      return quotient(left, right);
    case "rem": {
      const largest = Math.max(-right[0], right[1], 1) - 1;
      return [Math.max(Math.min(left[0], 0), 0 - largest), Math.min(Math.max(left[1], 0), largest)];
    }
    case "and":
      if (left[0] < 0 && right[0] < 0) return ANY_INT;
      return [0, Math.min(left[0] < 0 ? INT_MAX : left[1], right[0] < 0 ? INT_MAX : right[1])];
    case "or":
    case "xor":
      return left[0] < 0 || right[0] < 0 ? ANY_INT : [0, 2 ** (32 - Math.clz32(left[1] | right[1])) - 1];
    default:
      return operators[op].compares ? BOOLEAN : ANY_INT;
  }
}

/** For an operator whose result only rises or only falls with each operand. */
function corners(left: Interval, right: Interval, apply: (x: number, y: number) => number): Interval {
  const a = apply(left[0], right[0]);
  const b = apply(left[0], right[1]);
  const c = apply(left[1], right[0]);
  const d = apply(left[1], right[1]);
  return [Math.min(a, b, c, d) + 0, Math.max(a, b, c, d) + 0];
}

/** Only the low five bits count. */
function shiftAmount(amount: Interval): Interval {
  return amount[0] >= 0 && amount[1] < 32 ? amount : [0, 31];
}

/** A divisor of zero gives no result, and those on each side of it are taken apart. */
function quotient(dividend: Interval, divisor: Interval): Interval {
  const by = (part: Interval | undefined): Interval | undefined =>
    part && corners(dividend, part, (x, y) => Math.trunc(x / y));
  const [positive, negative] = [by(clip(divisor, 1, INT_MAX)), by(clip(divisor, INT_MIN, -1))];
  return positive && negative ? hull(positive, negative) : (positive ?? negative ?? [0, 0]);
}
