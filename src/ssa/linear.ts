/** An integer as a sum of multiples of other values: `(i + 1) * 4 + a` is `4·i + a + 4`. It all wraps at 32 bits. */

import type { Value } from "./ir.js";
import type { Maker } from "./simplify.js";

/** Looking no further than this keeps each question short, even in a sum of thousands of terms. */
const MOST_OPENED = 48;

export class LinearSum {
  constant = 0;
  /** The factor of each term. None is 0. */
  readonly terms = new Map<Value, number>();
  /** The operations that were looked through, outermost first. */
  readonly opened: Value[] = [];

  /** An operation that `mayOpen` refuses stays one term. */
  constructor(private readonly mayOpen: (value: Value) => boolean = () => true) {}

  add(value: Value, factor = 1): this {
    const { op, args } = value;
    if (value.op === "const") {
      this.constant = (this.constant + Math.imul(factor, value.constant)) | 0;
    } else if (isLinear(value) && this.opened.length < MOST_OPENED && this.mayOpen(value)) {
      this.opened.push(value);
      const [left, right] = args;
      if (op === "add" || op === "sub") this.add(left, factor).add(right, op === "add" ? factor : -factor | 0);
      else if (right.op === "const")
        this.add(left, Math.imul(factor, op === "mul" ? right.constant : 1 << right.constant));
    } else {
      const total = ((this.terms.get(value) ?? 0) + factor) | 0;
      if (total === 0) this.terms.delete(value);
      else this.terms.set(value, total);
    }
    return this;
  }
}

export function isLinear({ op, args }: Value): boolean {
  return op === "add" || op === "sub" || ((op === "mul" || op === "shl") && args[1].op === "const");
}

/** `first - second`, if that is the same number whatever the variables hold. */
export function constantDifference(first: Value, second: Value): number | undefined {
  const { terms, constant } = new LinearSum().add(first).add(second, -1);
  return terms.size === 0 ? constant : undefined;
}

/** `sum + factor * term` */
export function addMultiple(sum: Value, term: Value, factor: number, maker: Maker): Value {
  return maker.make(factor < 0 ? "sub" : "add", sum, maker.make("mul", term, maker.fn.int(Math.abs(factor))));
}
