/**
 * Named memory. CiviC has no pointers, so every load and store knows the variable or array that it touches, and only
 * an array parameter can be another name for something else.
 */

import type { ScalarType } from "../ast/nodes.js";
import { type Call, isInFrame, type MemoryAccess, type Value } from "./ir.js";

export interface Place {
  readonly name: string;
  readonly type: ScalarType;
  /**
   * A `variable` is a global, or a local that nested functions assign to. The other three are the elements of an
   * array. A `localArray` is made anew for each call of its function.
   */
  readonly kind: "variable" | "globalArray" | "localArray" | "arrayParameter";
  /** The size of one element. */
  readonly bytes: 1 | 4;
  /** Other modules can reach it. */
  readonly isShared: boolean;
  /** Each variable and array is one numbered region. A parameter has the regions of all that is ever passed to it. */
  readonly regions: Set<number>;
}

/** A set of regions that gives up, and stands for all of them, when it gets too large to be worth copying. */
export class Regions {
  private members: Set<number> | undefined = new Set();

  get isEmpty(): boolean {
    return this.members?.size === 0;
  }

  /** Grows whenever the set does. */
  get size(): number {
    return this.members?.size ?? Infinity;
  }

  addEverything(): void {
    this.members = undefined;
  }

  addPlace(place: Place): void {
    this.addAll(place.regions);
  }

  addRegions(other: Regions): void {
    if (other.members) this.addAll(other.members);
    else this.addEverything();
  }

  touches(place: Place): boolean {
    return !this.members || intersect(this.members, place.regions);
  }

  private addAll(regions: ReadonlySet<number>): void {
    if (!this.members) return;
    for (const region of regions) this.members.add(region);
    if (this.members.size > 256) this.addEverything();
  }
}

/** What some code may read and write. */
export class Effects {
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

export function effectsOf({ callee }: Call): Effects {
  if (callee.kind === "function") return callee.effects ?? unknownEffects;
  return callee.kind === "runtime" ? noEffects : unknownEffects;
}

function intersect(first: ReadonlySet<number>, second: ReadonlySet<number>): boolean {
  if (first.size > second.size) return intersect(second, first);
  for (const region of first) if (second.has(region)) return true;
  return false;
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
