/** Seeded random choices, by the Mulberry32 generator. */

export type Weighted<T> = readonly [weight: number, make: () => T];

export class Random {
  private state: number;

  constructor(seed: number) {
    // Without this, the streams of some seeds would be shifted copies of each other.
    this.state = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d);
  }

  private fraction(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  /** Favours the end of the list, where the innermost names are. */
  pickLate<T>(items: readonly T[]): T {
    return items[items.length - 1 - Math.floor(this.fraction() ** 2 * items.length)];
  }

  /** Makes one of the options, each as often as its weight says. */
  choose<T>(...options: Weighted<T>[]): T {
    let rest = this.fraction() * options.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, make] of options) {
      rest -= weight;
      if (rest < 0) return make();
    }
    throw new Error("no option has any weight");
  }

  repeat<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }
}

/** The weight of an option that is not always possible. */
export function when(possible: unknown, weight: number): number {
  return possible ? weight : 0;
}
