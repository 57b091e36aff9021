/** What loads, stores and calls do to memory, and whether two of them can meet. */

import { type Call, isInFrame, type MemoryAccess, type Value } from "./ir.js";
import { type Footprint, intersect, type Place, Regions } from "./places.js";

export type { Place };

/** Gathers the footprint of some code. */
export class Effects implements Footprint {
  readonly reads = new Regions();
  readonly writes = new Regions();

  add(value: Value): void {
    if (value.op === "load") this.reads.addPlace(value.place);
    else if (value.op === "store") this.writes.addPlace(value.place);
    else if (value.op === "call") {
      const { reads, writes } = effectsOf(value);
      this.reads.addRegions(reads);
      this.writes.addRegions(writes);
    }
  }
}

const noEffects = new Effects();
const unknownEffects = new Effects();
unknownEffects.reads.addEverything();
unknownEffects.writes.addEverything();

export function effectsOf({ callee }: Call): Footprint {
  if (callee.kind === "function") return callee.effects ?? unknownEffects;
  return callee.kind === "runtime" ? noEffects : unknownEffects;
}

/** Splits `base + 8` into `base` and 8. */
export function splitOffset(value: Value): { base: Value; offset: number } {
  const last = value.args[1];
  if (value.op === "add" && last.op === "const") return { base: value.args[0], offset: last.constant };
  return { base: value, offset: 0 };
}

/** Whether two accesses, in the same trip of every loop around them, may touch the same word. */
export function mayOverlap(first: MemoryAccess, second: MemoryAccess): boolean {
  if (!intersect(first.place.regions, second.place.regions)) return false;
  const one = splitOffset(first.args[0]);
  const other = splitOffset(second.args[0]);
  return one.base !== other.base || one.offset === other.offset;
}

/** Whether the address is good even where the program would not have used it. */
export function isAlwaysValid({ place, args }: MemoryAccess): boolean {
  if (place.kind === "variable") return true;
  const { base, offset } = splitOffset(args[0]);
  return base.op === "address" && offset >= 0 && offset < base.storage.length * 4;
}

/** What an access reads from data that this module defines, as the program starts. */
export function initialContent({ args, place }: MemoryAccess): number | string | undefined {
  const { base, offset } = splitOffset(args[0]);
  if (base.op !== "address" || isInFrame(base.storage) || base.storage.linkage !== "private") return undefined;
  if (offset < 0 || offset >= base.storage.length * 4) return undefined;
  const word = base.storage.words[offset >> 2] ?? 0;
  return place.bytes === 1 && typeof word === "number" ? (word >> (8 * (offset & 3))) & 0xff : word;
}
