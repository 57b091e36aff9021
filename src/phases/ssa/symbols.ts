/** What the declarations of a module become: data, places in memory, and functions that have no body yet. */

import { isLibraryFunction } from "../../ast/library.js";
import type { FunctionDeclaration, ScalarType, Type, VariableDeclaration } from "../../ast/nodes.js";
import { type DataItem, runtimeSymbol, type SharedSymbol } from "../../source/linkage.js";
import { floatBits } from "../../source/numbers.js";
import { type External, SsaFunction, type SsaModule, type ValueType } from "../../ssa/ir.js";
import type { Place } from "../../ssa/memory.js";
import type { Capture, Closure } from "./captures.js";

export interface Global {
  /** The word that holds a scalar, or that points at an array's elements. */
  readonly word: DataItem;
  readonly place: Place;
  readonly elements?: Place;
  /** The elements, if they are static data. */
  readonly storage?: DataItem;
}

export interface Callable {
  readonly target: SsaFunction | External;
  readonly captures: readonly Capture[];
}

export function valueType(type: Type): ValueType {
  return type === "float" || type === "void" ? type : "int";
}

export function runtime(routine: string): External {
  return { kind: "runtime", symbol: runtimeSymbol(routine) };
}

export function variableSymbol({ name, dimensionOf }: VariableDeclaration): string {
  return dimensionOf ? `${dimensionOf.array}.dim${dimensionOf.index}` : `${name}.var`;
}

export function wordsFor(length: number, { bytes }: Place): number {
  return Math.ceil((length * bytes) / 4);
}

function pack(values: readonly number[], place: Place): readonly number[] {
  if (place.bytes === 4) return values;
  const words = new Array<number>(wordsFor(values.length, place)).fill(0);
  for (const [index, value] of values.entries()) words[index >> 2] |= value << (8 * (index & 3));
  return words;
}

function variableType({ type, rank }: VariableDeclaration): string {
  return rank === 0 ? type : `${type}[${",".repeat(rank - 1)}]`;
}

/** The type as the user wrote it, without the dimensions that `dimreduce` added. */
function functionType({ returnType, parameters }: FunctionDeclaration): string {
  const written: string[] = [];
  for (const parameter of parameters) {
    written.length -= parameter.rank;
    written.push(variableType(parameter));
  }
  return `${returnType}(${written.join(", ")})`;
}

export class Symbols {
  readonly shared: SharedSymbol[] = [];
  readonly module: SsaModule = { functions: [], data: [], shared: this.shared };
  readonly globals = new Map<VariableDeclaration, Global>();
  /** The locals that nested functions assign, and where in their owner's frame each is. */
  readonly inFrames = new Map<VariableDeclaration, { owner: FunctionDeclaration; offset: number; place: Place }>();
  private readonly callables = new Map<FunctionDeclaration, Callable>();
  private regionCount = 0;
  /** Every array that other modules can pass in. */
  readonly outside: Place;

  /** Other modules expect a word for each bool. If no array of them is shared, a byte will do, and spares the cache. */
  constructor(private readonly sharesBoolArrays: boolean) {
    this.outside = this.newPlace("outside", "int", "globalArray");
  }

  newPlace(name: string, type: ScalarType, kind: Place["kind"], isShared = false): Place {
    const bytes = type === "bool" && kind !== "variable" && !this.sharesBoolArrays ? 1 : 4;
    return {
      name,
      type,
      kind,
      bytes,
      isShared,
      regions: new Set(kind === "arrayParameter" ? [] : [this.regionCount++]),
    };
  }

  addData(symbol: string, linkage: DataItem["linkage"], words: DataItem["words"] = [], length = 1): DataItem {
    const item = { symbol, linkage, length, words };
    this.module.data.push(item);
    return item;
  }

  /** A word that is zero unless another module exports it. */
  weakWord(symbol: string): Global {
    return { word: this.addData(symbol, "weak"), place: this.newPlace(symbol, "int", "variable", true) };
  }

  addGlobal(variable: VariableDeclaration): void {
    const { name, type, linkage, rank, data } = variable;
    const symbol = variableSymbol(variable);
    const isShared = linkage !== "private";
    if (!variable.dimensionOf) this.share(variable, symbol, variableType(variable));
    const words = data?.values.map((value) => (type === "float" ? floatBits(value) : value));
    if (rank === 0) {
      const place = this.newPlace(name, type, "variable", isShared);
      this.globals.set(variable, { word: this.addData(symbol, linkage, words), place });
      return;
    }
    const elements = this.newPlace(name, type, "globalArray", isShared);
    if (isShared) for (const region of elements.regions) this.outside.regions.add(region);
    const storage =
      data && this.addData(`${name}.data`, "private", pack(words ?? [], elements), wordsFor(data.length, elements));
    const word = storage && !isShared ? storage : this.addData(symbol, linkage, storage && [storage.symbol]);
    this.globals.set(variable, {
      word,
      place: this.newPlace(`&${name}`, "int", "variable", isShared),
      elements,
      storage,
    });
  }

  addExtern(declaration: FunctionDeclaration): void {
    const { name } = declaration;
    const inLibrary = isLibraryFunction(declaration);
    if (!inLibrary) this.share(declaration, name, functionType(declaration));
    this.callables.set(declaration, {
      target: inLibrary ? runtime(name) : { kind: "extern", symbol: name },
      captures: [],
    });
  }

  /** A private function's label ends in `.fn`, so it can clash with no instruction, register or C function. */
  addFunction({ declaration, path, captures, inMemory }: Closure, isPublic: boolean): SsaFunction {
    const { span, returnType, parameters } = declaration;
    const symbol = isPublic ? path : `${path}.fn`;
    const fn = new SsaFunction({ name: path, symbol, span, returnType: valueType(returnType), isPublic });
    fn.parameters = [...parameters, ...captures].map((it) => {
      if (it.kind === "function") return fn.create("parameter", "int", [], span, { name: `${it.name}.frame` });
      const place = it.rank > 0 ? this.newPlace(it.name, it.type, "arrayParameter") : undefined;
      return fn.create("parameter", place ? "int" : valueType(it.type), [], it.span, { name: it.name, place });
    });
    for (const [index, variable] of inMemory.entries()) {
      const place = this.newPlace(variable.name, variable.type, "variable");
      this.inFrames.set(variable, { owner: declaration, offset: index * 4, place });
    }
    this.share(declaration, path, functionType(declaration));
    this.callables.set(declaration, { target: fn, captures: [...captures] });
    this.module.functions.push(fn);
    return fn;
  }

  callable(declaration: FunctionDeclaration): Callable {
    const callable = this.callables.get(declaration);
    if (!callable) throw new Error(`${declaration.name} is called before it is declared`);
    return callable;
  }

  private share({ linkage, span }: Capture, symbol: string, type: string): void {
    if (linkage !== "private")
      this.shared.push({ direction: linkage === "export" ? "export" : "import", symbol, type, span });
  }
}
