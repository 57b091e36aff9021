/** What the functions of a module can name, and the declarations that read alike inside a function and outside. */

import { SourceError } from "../../source/diagnostics.js";
import type { SourceFile } from "../../source/file.js";
import { runtimeSymbol } from "../../source/linkage.js";
import { ARRAY_LENGTH_LIMIT } from "../../source/numbers.js";
import type { Call, Storage, ValueType } from "../ir.js";
import type { Place } from "../places.js";
import { type Line, Table } from "./line.js";

export interface Callable {
  readonly callee: Call["callee"];
  readonly returnType: ValueType;
}

const runtimeRoutines: Record<string, [ValueType, ...ValueType[]]> = {
  printInt: ["void", "int"],
  printFloat: ["void", "float"],
  printSpaces: ["void", "int"],
  printNewlines: ["void", "int"],
  scanInt: ["int"],
  scanFloat: ["float"],
  allocate: ["int", "int"],
  allocateZeroed: ["int", "int"],
  release: ["void", "int"],
};

export const placeNamePattern = /^&?[A-Za-z_][\w.]*$/;

export class ModuleScope {
  /** By `&symbol`. */
  readonly storage = new Table<Storage>("data or frame area");
  readonly places = new Table<Place>("place");
  /** Each table hides the one before it: a call to an exported name goes to a private function of that name. */
  private readonly runtime = new Table<Callable>("function");
  readonly sharedFunctions = new Table("function", this.runtime);
  readonly functions = new Table("function", this.sharedFunctions);
  /** Every array that other modules can pass in. */
  readonly outside: Place;
  private regionCount = 0;

  constructor(file: SourceFile) {
    const span = { file, start: 0, end: 0 };
    this.outside = this.newPlace("outside", "int", "globalArray");
    for (const [name, [returnType, ...parameters]] of Object.entries(runtimeRoutines)) {
      const symbol = runtimeSymbol(name);
      for (const text of [name, symbol])
        this.runtime.define({ text, span }, { callee: { kind: "runtime", symbol, parameters }, returnType });
    }
    const pointer: Callable = { callee: { kind: "pointer", symbol: "*", parameters: ["int"] }, returnType: "void" };
    // Unlike the other routines, this one runs the program's own code.
    const start = runtimeSymbol("start");
    this.runtime.define(
      { text: start, span },
      { callee: { kind: "extern", symbol: start, parameters: ["int"] }, returnType: "void" },
    );
    this.runtime.define({ text: "*", span }, pointer);
  }

  newPlace(name: string, type: Place["type"], kind: Place["kind"], isShared = false): Place {
    const regions = new Set(kind === "arrayParameter" ? [] : [this.regionCount++]);
    if (isShared && kind === "globalArray") for (const region of regions) this.outside.regions.add(region);
    return { name, type, kind, bytes: type === "bool" ? 1 : 4, isShared, regions };
  }

  /** The rest of `place int[] a`. */
  declarePlace(line: Line, table: Table<Place>, arrayKind: Place["kind"], isShared = false): void {
    const { type, isArray } = readType(line);
    const name = line.take("the name of a place", placeNamePattern);
    line.end();
    table.define(name, this.newPlace(name.text, type, isArray ? arrayKind : "variable", isShared));
  }
}

export function readType(line: Line): { type: Place["type"]; isArray: boolean } {
  if (line.peek() === "bool" && line.peek(1) !== "[") throw line.unexpected("'int', which a single bool is");
  const type = line.oneOf("'int', 'float' or an array type", ["int", "float", "bool"]);
  const isArray = line.accept("[");
  if (isArray) line.expect("]");
  return { type, isArray };
}

/** `[4]`, in words. */
export function readLength(line: Line, limit = ARRAY_LENGTH_LIMIT): number {
  line.expect("[");
  const { text, span } = line.take("a number of words", /^\d+$/);
  if (Number(text) >= limit) throw new SourceError(span, `this is too large: it must be under ${limit} words`);
  line.expect("]");
  return Number(text);
}
