/** The VM's values, and what its instructions compute: ints of 64 bits that wrap, and doubles. */

import type { Kind } from "../../vm/instructions.js";

/** Ends the run. The machine is left at the instruction that failed. */
export class VmFault extends Error {}

/** `printFloat` shows a NaN's sign, which JavaScript does not keep. As a number, this text is NaN too. */
export const NEGATIVE_NAN = "-nan";

/** A bool is 0 or 1. An int is a `bigint` only if a `number` cannot hold it exactly. */
export type Value = number | bigint | typeof NEGATIVE_NAN;

/** What `civvm` leaves in the elements of a new int array. */
const JUNK = 2 ** 32 + 1;

/** A gibibyte's worth. */
const MOST_ELEMENTS = 2 ** 27;

export class VmArray {
  private readonly numbers: Float64Array;
  /** The values that are no `number`, by index. A NaN stands in their place. */
  private others: Map<number, Value> | undefined;

  constructor(
    readonly type: Kind,
    readonly length: number,
  ) {
    if (length < 1) throw new VmFault(`an array needs at least one element, but its size is ${length}`);
    try {
      this.numbers = new Float64Array(length > MOST_ELEMENTS ? Infinity : length).fill(type === "int" ? JUNK : 0);
    } catch {
      throw new VmFault(`there is no memory for an array of ${length} elements`);
    }
  }

  get(index: number): Value {
    const value = this.numbers[index];
    return Number.isNaN(value) ? (this.others?.get(index) ?? value) : value;
  }

  set(index: number, value: Value): void {
    if (typeof value === "number") {
      this.numbers[index] = value;
      this.others?.delete(index);
    } else {
      this.numbers[index] = NaN;
      this.others ??= new Map();
      this.others.set(index, value);
    }
  }
}

export const LEAST_INT = -(2n ** 63n);

export function toInt(value: bigint): Value {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

/** A unary operation ignores its second operand. */
export type Operation = (left: Value, right: Value) => Value;

function onInts(small: (a: number, b: number) => number, large: (a: bigint, b: bigint) => bigint): Operation {
  return (a, b) => {
    const result = typeof a === "number" && typeof b === "number" ? small(a, b) : NaN;
    // Adding 0 turns -0 into 0.
    return Number.isSafeInteger(result) ? result + 0 : toInt(large(BigInt(a), BigInt(b)));
  };
}

function dividing(operation: Operation): Operation {
  return (a, b) => {
    if (b === 0) throw new VmFault("division by zero");
    if (b === -1 && a === LEAST_INT) throw new VmFault(`the division of ${a} by -1 overflows`);
    return operation(a, b);
  };
}

/** As on x86, a NaN operand is passed on, and a new NaN is negative. */
function onFloats(operation: (a: number, b: number) => number): Operation {
  return (a, b) => {
    const result = operation(Number(a), Number(b));
    return Number.isNaN(result) ? ([a, b].find((value) => Number.isNaN(Number(value))) ?? NEGATIVE_NAN) : result;
  };
}

const comparisons: Readonly<Record<string, Operation>> = {
  eq: (a, b) => Number(a === b && a !== NEGATIVE_NAN),
  ne: (a, b) => Number(a !== b || a === NEGATIVE_NAN),
  lt: (a, b) => Number(a !== b && a < b),
  le: (a, b) => Number(a <= b && a !== NEGATIVE_NAN),
  gt: (a, b) => Number(a !== b && a > b),
  ge: (a, b) => Number(a >= b && a !== NEGATIVE_NAN),
};

const subtract = onInts(
  (a, b) => a - b,
  (a, b) => a - b,
);

/** By mnemonic. */
export const operations: Readonly<Record<string, Operation>> = {
  iadd: onInts(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  isub: subtract,
  imul: onInts(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  idiv: dividing(
    onInts(
      (a, b) => Math.trunc(a / b),
      (a, b) => a / b,
    ),
  ),
  irem: dividing(
    onInts(
      (a, b) => a % b,
      (a, b) => a % b,
    ),
  ),
  ineg: (a) => subtract(0, a),
  fadd: onFloats((a, b) => a + b),
  fsub: onFloats((a, b) => a - b),
  fmul: onFloats((a, b) => a * b),
  fdiv: onFloats((a, b) => a / b),
  fneg: (a) => (Number.isNaN(a) ? NEGATIVE_NAN : -Number(a)),
  badd: (a, b) => a || b,
  bmul: (a, b) => a && b,
  bnot: (a) => Number(!a),
  i2f: (a) => Number(a),
  f2i: (a) => (Math.abs(Number(a)) < 2 ** 63 ? toInt(BigInt(Math.trunc(Number(a)))) : LEAST_INT),
  ...Object.fromEntries(
    Object.entries(comparisons).flatMap(([name, compare]) => [..."ifb"].map((prefix) => [prefix + name, compare])),
  ),
};
