/**
 * What the private globals of a module can hold: whatever they start with, and whatever is stored in them. All the
 * elements of an array count as one. A local array starts with anything, and other modules can store anything.
 */

import { runtimeSymbol } from "../../source/linkage.js";
import { originOf } from "../../ssa/addresses.js";
import { ANY_INT, hull, type Interval } from "../../ssa/intervals.js";
import { isInFrame, type MemoryAccess, type Storage, type Value } from "../../ssa/ir.js";
import { initialContent, type Place } from "../../ssa/memory.js";
import { anything, Cell } from "./cells.js";

const zero = Cell.fixed([0, 0]);
/** A local array of bools that was never assigned can hold more than 0 and 1. */
const anyByte = Cell.fixed([0, 0xff]);

export class Contents {
  private readonly loaded = new Map<Place, Cell>();
  private readonly stored = new Map<Place, Cell>();
  private readonly origins = new Map<Place, Set<Storage | Value | undefined>>();
  /** The variables that are given anything other than the address of a new array of zeros. */
  private readonly reassigned = new Set<Place>();

  load({ place, args }: MemoryAccess): Cell {
    this.mention(place, args[0]);
    if (place.bytes === 1) return anyByte;
    return place.isShared || place.kind === "localArray" ? anything : cellFor(this.loaded, place);
  }

  store({ place, args }: MemoryAccess, content: Cell): void {
    this.mention(place, args[0]);
    cellFor(this.stored, place).include(content);
    if (!isNewZeros(args[1])) this.reassigned.add(place);
  }

  pass(array: Place, address: Value, isToOutside: boolean): void {
    this.mention(array, address);
    if (isToOutside) cellFor(this.stored, array).include(anything);
  }

  /** Once the whole module has been seen: leads the stores to the loads, by way of the regions that they share. */
  connect(): void {
    const regions = new Map<number, Cell>();
    for (const [place, origins] of this.origins) {
      for (const origin of origins) {
        const content = this.initially(origin);
        for (const region of place.regions) cellFor(regions, region).include(content);
      }
    }
    for (const [place, cell] of this.stored) for (const region of place.regions) regions.get(region)?.include(cell);
    for (const [place, cell] of this.loaded)
      for (const region of place.regions) cell.include(regions.get(region) ?? anything);
  }

  private mention(place: Place, address: Value): void {
    if (place.isShared || place.kind === "localArray" || place.kind === "arrayParameter") return;
    const origin = originOf(address);
    const origins = this.origins.get(place) ?? new Set();
    this.origins.set(place, origins.add(origin?.op === "address" ? origin.storage : origin));
  }

  private initially(origin: Storage | Value | undefined): Cell {
    if (!origin) return anything;
    if (!("op" in origin)) return Cell.fixed(intervalOfData(origin));
    // An array whose size is found at run time is reached through a variable.
    const pointsAtZeros = origin.op === "load" && initialContent(origin) === 0 && !this.reassigned.has(origin.place);
    return pointsAtZeros || isNewZeros(origin) ? zero : anything;
  }
}

export function cellFor<Key>(cells: Map<Key, Cell>, key: Key): Cell {
  const cell = cells.get(key) ?? new Cell();
  cells.set(key, cell);
  return cell;
}

function isNewZeros(value: Value): boolean {
  return (
    value.op === "call" && value.callee.kind === "runtime" && value.callee.symbol === runtimeSymbol("allocateZeroed")
  );
}

function intervalOfData(storage: Storage): Interval {
  if (isInFrame(storage)) return ANY_INT;
  const words = storage.words.length < storage.length ? [...storage.words, 0] : storage.words;
  const intervals = words.map((word): Interval => (typeof word === "number" ? [word | 0, word | 0] : ANY_INT));
  return intervals.length > 0 ? intervals.reduce(hull) : ANY_INT;
}
