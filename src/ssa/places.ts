/**
 * Named memory. CiviC has no pointers, so every load and store knows the variable or array that it touches, and only
 * an array parameter can be another name for something else.
 */

export interface Place {
  readonly name: string;
  readonly type: "int" | "float" | "bool";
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

const MOST_REGIONS = 256;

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

  meets(other: Regions): boolean {
    return this.members && other.members ? intersect(this.members, other.members) : !this.isEmpty && !other.isEmpty;
  }

  private addAll(regions: ReadonlySet<number>): void {
    if (!this.members) return;
    for (const region of regions) this.members.add(region);
    if (this.members.size > MOST_REGIONS) this.addEverything();
  }
}

/** What some code may read and write. */
export interface Footprint {
  readonly reads: Regions;
  readonly writes: Regions;
}

export function intersect(first: ReadonlySet<number>, second: ReadonlySet<number>): boolean {
  if (first.size > second.size) return intersect(second, first);
  for (const region of first) if (second.has(region)) return true;
  return false;
}
