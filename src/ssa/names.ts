/** What things are called in SSA text. Inlining can bring two of one name together, and then the second is `a.2`. */

import { floatText } from "../source/numbers.js";
import {
  type Block,
  type FrameArea,
  forEachValue,
  isInFrame,
  placesOf,
  type SsaFunction,
  type SsaModule,
  type Value,
} from "./ir.js";
import type { Place } from "./places.js";

export function blockName(block: Block): string {
  return `b${block.id}`;
}

export function valueName(value: Value): string {
  if (value.op === "const") return value.type === "float" ? floatName(value.constant) : `${value.constant}`;
  if (value.op === "address") return `&${isInFrame(value.storage) ? value.storage.name : value.storage.symbol}`;
  return value.op === "parameter" ? `%${value.name}` : `v${value.id}`;
}

function floatName(number: number): string {
  if (Number.isFinite(number)) return floatText(number);
  return Number.isNaN(number) ? "nan" : number > 0 ? "inf" : "-inf";
}

/** A bool that takes a whole word is an int like any other. */
export function placeType({ type, bytes, kind }: Place): string {
  return `${type === "bool" && bytes === 4 ? "int" : type}${kind === "variable" ? "" : "[]"}`;
}

/** The names that hold in one function. */
export interface LocalNames {
  /** Every place that it mentions, its own and the module's. */
  readonly places: ReadonlyMap<Place, string>;
  readonly frame: ReadonlyMap<FrameArea, string>;
  /** A function inside two of one name can be given the frames of both. */
  readonly parameters: ReadonlyMap<Value, string>;
}

export class ModuleNames {
  /** The places that are declared outside the functions. */
  readonly places = new Map<Place, string>();
  private readonly symbols: ReadonlySet<string>;

  constructor({ functions, data }: SsaModule) {
    this.symbols = new Set(data.map(({ symbol }) => symbol));
    const hiddenBy = new Map<Place, Set<string>>();
    for (const fn of functions) {
      const arrayParameters = fn.parameters.filter(({ place }) => place).map(({ name }) => name);
      for (const place of placesIn(fn)) {
        if (place.kind !== "variable" && place.kind !== "globalArray") continue;
        const hiding = hiddenBy.get(place) ?? new Set();
        for (const name of arrayParameters) hiding.add(name);
        hiddenBy.set(place, hiding);
      }
    }
    const taken = new Set<string>();
    for (const [place, hiding] of hiddenBy) this.places.set(place, claim(place.name, taken, hiding));
  }

  within(fn: SsaFunction): LocalNames {
    const places = new Map<Place, string>();
    for (const { place, name } of fn.parameters) if (place) places.set(place, name);
    const used = placesIn(fn);
    for (const place of used) {
      const name = this.places.get(place);
      if (name) places.set(place, name);
    }
    const takenByPlaces = new Set(places.values());
    for (const place of used) if (!places.has(place)) places.set(place, claim(place.name, takenByPlaces));

    const frame = new Map<FrameArea, string>();
    const takenByAreas = new Set<string>();
    forEachValue(fn, ({ args }) => {
      for (const arg of args) {
        if (arg.op === "address" && isInFrame(arg.storage) && !frame.has(arg.storage))
          frame.set(arg.storage, claim(arg.storage.name, takenByAreas, this.symbols));
      }
    });
    const takenByParameters = new Set<string>();
    const parameters = new Map(fn.parameters.map((it) => [it, claim(valueName(it), takenByParameters)]));
    return { places, frame, parameters };
  }
}

function placesIn(fn: SsaFunction): Set<Place> {
  return new Set(fn.blocks.flatMap(({ values }) => values.flatMap(placesOf)));
}

function claim(wanted: string, taken: Set<string>, reserved?: ReadonlySet<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name) || reserved?.has(name); count++) name = `${wanted}.${count}`;
  taken.add(name);
  return name;
}
