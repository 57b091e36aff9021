/**
 * Removes a store that a later one in its block overwrites before anything can read it.
 *
 *     store [seed] &seed.var, v1
 *     v2 = add v1, 7                    →      v2 = add v1, 7
 *     store [seed] &seed.var, v2               store [seed] &seed.var, v2
 */

import type { MemoryAccess, SsaFunction, Value } from "../ssa/ir.js";
import { effectsOf, mayOverlap } from "../ssa/memory.js";

/** Keeps the time linear in a block of thousands of stores. */
const MOST_REMEMBERED = 24;

export function stores(fn: SsaFunction): void {
  for (const block of fn.blocks) {
    let later: MemoryAccess[] = [];
    const dead = new Set<Value>();
    for (const value of block.values.toReversed()) {
      if (value.op === "call") later = later.filter(({ place }) => !effectsOf(value).reads.touches(place));
      if (value.op === "load") later = later.filter((store) => !mayOverlap(store, value));
      if (value.op !== "store") continue;
      if (later.some(({ args }) => args[0] === value.args[0])) dead.add(value);
      else later = [value, ...later.slice(0, MOST_REMEMBERED)];
    }
    if (dead.size > 0) block.values = block.values.filter((value) => !dead.has(value));
  }
}
