/**
 * Which real registers of one bank are taken at each position, as a bit for each. The positions are the leaves of a
 * binary tree in which each node has the bits of both its children (a segment tree), so that asking about a long
 * stretch takes only a few steps.
 */

import type { Lifetime } from "../../mips/lifetimes.js";
import type { Register } from "../../mips/registers.js";

/** A bank has 32 registers, and starts at a multiple of 32. */
export const bitOf = (register: Register): number => 1 << (register % 32);

export class Occupancy {
  /** Node `n` has the children `2n` and `2n + 1`. The leaves are the second half. */
  private readonly nodes: Int32Array;

  constructor(private readonly positions: number) {
    this.nodes = new Int32Array(2 * positions);
  }

  take(register: Register, lifetime: Lifetime): void {
    const { nodes, positions } = this;
    const bit = bitOf(register);
    for (let index = 0; index < lifetime.length; index += 2) {
      for (let position = lifetime[index]; position < lifetime[index + 1]; position++) {
        for (let node = positions + position; node > 0 && (nodes[node] & bit) === 0; node >>= 1) nodes[node] |= bit;
      }
    }
  }

  /** The bits of the registers that are taken anywhere in a lifetime. */
  takenDuring(lifetime: Lifetime): number {
    const { nodes, positions } = this;
    let taken = 0;
    for (let index = 0; index < lifetime.length; index += 2) {
      let start = positions + lifetime[index];
      let end = positions + lifetime[index + 1];
      // A node at either edge counts by itself if its sibling lies outside. Parents speak for the rest.
      for (; start < end; start >>= 1, end >>= 1) {
        if (start % 2 === 1) taken |= nodes[start++];
        if (end % 2 === 1) taken |= nodes[--end];
      }
    }
    return taken;
  }
}
