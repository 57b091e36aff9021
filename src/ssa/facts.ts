/**
 * What is known about integers at one point of a function: an interval for each, and bounds of the form `a ≤ b + k`
 * between them. A walk down the dominator tree adds facts as it goes, and takes them back with `restore`.
 */

import { INT_MAX, INT_MIN } from "../source/numbers.js";
import { ANY_INT, type Interval } from "./intervals.js";
import type { SsaFunction, Value } from "./ir.js";
import { splitOffset } from "./memory.js";

/** `lesser ≤ greater + slack`, as whole numbers: nothing here wraps around. */
export interface Inequality {
  readonly lesser: Value;
  readonly greater: Value;
  readonly slack: number;
}

export type Belief = Inequality | { readonly value: Value; readonly interval: Interval };

interface Sum {
  readonly base: Value;
  readonly offset: number;
}

/** A proof looks this far, and no further, so that it takes constant time. */
const LONGEST_CHAIN = 3;
const MOST_BOUNDS_TRIED = 4;

export class Facts {
  /** Is told each new fact, so that a test can hold it against a run. */
  listener: ((belief: Belief) => void) | undefined;
  private readonly intervals: Interval[];
  private readonly upperBounds = new Map<Value, Inequality[]>();
  /** Sums `base + offset` that cannot wrap. What is learnt about one is kept as a fact about its base. */
  private readonly exactSums = new Map<Value, Sum>();
  private readonly undo: (() => void)[] = [];

  constructor(fn: SsaFunction) {
    this.intervals = new Array<Interval>(fn.valueCount).fill(ANY_INT);
  }

  checkpoint(): number {
    return this.undo.length;
  }

  restore(checkpoint: number): void {
    while (this.undo.length > checkpoint) this.undo.pop()?.();
  }

  interval(value: Value): Interval {
    if (value.op === "const") return [value.constant, value.constant];
    const { base, offset } = this.split(value);
    if (base === value) return this.intervals[value.id] ?? ANY_INT;
    const [low, high] = this.interval(base);
    return [low + offset, high + offset];
  }

  /** `(x + 1) + 2` is kept as `x + 3`, so that no question has to walk down a chain of sums. */
  markExact(sum: Value): void {
    const outer = splitOffset(sum);
    if (outer.base === sum) return;
    this.listener?.(atMost(sum, outer.base, outer.offset));
    this.listener?.(atMost(outer.base, sum, -outer.offset));
    const { base, offset } = this.split(outer.base);
    this.exactSums.set(sum, { base, offset: offset + outer.offset });
  }

  narrow(value: Value, low: number, high: number): void {
    const { base, offset } = this.split(value);
    const before = this.interval(base);
    const after: Interval = [Math.max(before[0], low - offset), Math.min(before[1], high - offset)];
    // An empty interval means that this code never runs, which is not for the facts to act on.
    if (base.op === "const" || after[0] > after[1] || (after[0] === before[0] && after[1] === before[1])) return;
    this.intervals[base.id] = after;
    this.listener?.({ value: base, interval: after });
    this.undo.push(() => {
      this.intervals[base.id] = before;
    });
  }

  assume(inequality: Inequality): void {
    const normal = this.normalize(inequality);
    const { lesser, greater, slack } = normal;
    this.narrow(lesser, INT_MIN, this.interval(greater)[1] + slack);
    this.narrow(greater, this.interval(lesser)[0] - slack, INT_MAX);
    if (lesser.op === "const" || greater.op === "const") return;
    const bounds = this.upperBounds.get(lesser) ?? [];
    this.upperBounds.set(lesser, bounds);
    bounds.push(normal);
    this.listener?.(normal);
    this.undo.push(() => bounds.pop());
  }

  proves(inequality: Inequality, chain = LONGEST_CHAIN): boolean {
    const { lesser, greater, slack } = this.normalize(inequality);
    if (lesser === greater) return slack >= 0;
    if (this.interval(lesser)[1] <= this.interval(greater)[0] + slack) return true;
    const bounds = chain > 0 ? this.upperBounds.get(lesser)?.slice(-MOST_BOUNDS_TRIED) : undefined;
    return (
      bounds?.some((bound) => this.proves({ lesser: bound.greater, greater, slack: slack - bound.slack }, chain - 1)) ??
      false
    );
  }

  private split(value: Value): Sum {
    return this.exactSums.get(value) ?? { base: value, offset: 0 };
  }

  private normalize({ lesser, greater, slack }: Inequality): Inequality {
    const [left, right] = [this.split(lesser), this.split(greater)];
    return { lesser: left.base, greater: right.base, slack: slack + right.offset - left.offset };
  }
}

export function atMost(lesser: Value, greater: Value, slack = 0): Inequality {
  return { lesser, greater, slack };
}

/** What `lt a, b` says if it has this outcome. */
export function inequalityOf({ args: [left, right] }: Value, outcome: boolean): Inequality {
  return outcome ? atMost(left, right, -1) : atMost(right, left);
}
