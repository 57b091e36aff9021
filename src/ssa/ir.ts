/**
 * Static single assignment form: a function is a graph of blocks, and every value in it is defined exactly once.
 * Where paths join, a phi picks the value that belongs to the edge that was taken.
 *
 * A bool is an int that is 0 or 1, and an address is an int. Constants, addresses of storage and parameters belong
 * to no block: they are available everywhere. Passes edit a function in place; `verify.ts` says what must hold.
 */

import type { Span } from "../source/file.js";
import type { DataItem, SharedSymbol } from "../source/linkage.js";
import { type Operator, operators } from "./operators.js";
import type { Footprint, Place } from "./places.js";

export type ValueType = "int" | "float" | "void";

interface Node<Op extends string> {
  id: number;
  readonly op: Op;
  readonly type: ValueType;
  args: Value[];
  block: Block | undefined;
  span: Span | undefined;
  /** Values have no lists of their uses. A pass sets this instead, and `applyReplacements` then updates the uses. */
  replacement: Value | undefined;
}

export interface Constant extends Node<"const"> {
  readonly constant: number;
}

/** Words in the function's stack frame. */
export interface FrameArea {
  readonly name: string;
  readonly length: number;
}

export type Storage = DataItem | FrameArea;

export interface StorageAddress extends Node<"address"> {
  readonly storage: Storage;
}

export interface Parameter extends Node<"parameter"> {
  readonly name: string;
  /** The elements, if this points at an array. */
  readonly place: Place | undefined;
}

/** Has one argument for each predecessor of its block, in the same order. */
export interface Phi extends Node<"phi"> {
  readonly variable: Variable | undefined;
}

export type Operation = Node<Operator>;

/** `load address` and `store address, value`. */
export interface MemoryAccess extends Node<"load" | "store"> {
  place: Place;
}

/** A `runtime` routine touches none of the program's memory. A `pointer` call has its target as the first argument. */
export interface External {
  readonly kind: "runtime" | "extern" | "pointer";
  readonly symbol: string;
  /** The types that the verifier holds its calls to, such as `float[]`. Calls that come from CiviC are checked already. */
  readonly parameters?: readonly string[];
}

export interface Call extends Node<"call"> {
  callee: SsaFunction | External;
  /** For each argument that points at an array, which one. */
  arrays: (Place | undefined)[];
}

/** Stops the program unless its first argument is true. The others fill in the message's `%d`s. */
export interface Check extends Node<"check"> {
  readonly message: string;
}

/** Something that is assigned many times. It exists only inside a pass, until `variablesToSsa` has run. */
export interface Variable {
  readonly name: string;
  readonly type: ValueType;
  /** A loop counter: stepping it never wraps around. */
  readonly isCounter?: boolean;
}

export interface VariableAccess extends Node<"get" | "set"> {
  readonly variable: Variable;
}

/** A `branch` goes to the first successor if its argument is not zero, and otherwise to the second. */
export type Exit = Node<"jump" | "branch" | "return">;

export type Value =
  Constant | StorageAddress | Parameter | Phi | Operation | MemoryAccess | Call | Check | VariableAccess | Exit;

export interface Block {
  id: number;
  phis: Phi[];
  values: Value[];
  exit: Exit;
  /** No block is in either list twice. */
  successors: Block[];
  predecessors: Block[];
  /** On a loop's header: the loop only finishes the few trips that an unrolled copy left. */
  isRemainder?: boolean;
}

export interface SsaModule {
  functions: SsaFunction[];
  data: DataItem[];
  shared: readonly SharedSymbol[];
}

/** The fields that only some kinds of value have. */
type Details = Partial<
  Omit<Constant, keyof Node<string>> &
    Omit<StorageAddress, keyof Node<string>> &
    Omit<Parameter, keyof Node<string>> &
    Omit<Phi, keyof Node<string>> &
    Omit<Call, keyof Node<string>> &
    Omit<Check, keyof Node<string>>
>;

const noDetails: Details = {};

export interface Signature {
  /** As in the source, with the functions around it: `outer.inner`. */
  readonly name: string;
  readonly symbol: string;
  span: Span;
  returnType: ValueType;
  /** Unknown code can call it, so it keeps its parameters and the o32 convention. */
  isPublic: boolean;
}

export class SsaFunction {
  readonly kind = "function";
  parameters: Parameter[] = [];
  /** The first is the entry, and has no predecessors. */
  blocks: Block[] = [];
  effects: Footprint | undefined;
  /** How many loops, or recursions, its calls can stand in. At 0 it probably runs just once. */
  heat = 0;
  /** Ids count up from 0, so that a pass can keep its facts in arrays of these sizes. */
  valueCount = 0;
  blockCount = 0;
  private readonly ints = new Map<number, Constant>();
  private readonly floats = new Map<number | "-0", Constant>();
  private readonly addresses = new Map<Storage, StorageAddress>();

  constructor(readonly signature: Signature) {}

  get entry(): Block {
    return this.blocks[0];
  }

  /** Makes a value that is in no block yet. All kinds get the same fields, which keeps JavaScript engines fast. */
  create<Op extends Value["op"]>(
    op: Op,
    type: ValueType,
    args: Value[],
    span: Span | undefined,
    details: Details = noDetails,
  ): Value & { op: Op } {
    return {
      id: this.valueCount++,
      op,
      type,
      args,
      block: undefined,
      span,
      replacement: undefined,
      constant: details.constant,
      storage: details.storage,
      name: details.name,
      place: details.place,
      variable: details.variable,
      callee: details.callee,
      arrays: details.arrays,
      message: details.message,
    } as Value & { op: Op };
  }

  /** Makes a value like `original`, which may belong to another function. */
  copy<V extends Value>(original: V, args: Value[]): V {
    return this.create(original.op, original.type, args, original.span, original as Details) as V;
  }

  operation(op: Operator, args: Value[], span: Span | undefined): Operation {
    return this.create(op, operators[op].type, args, span);
  }

  /** Equal constants are the same value, so `===` compares them. */
  int(number: number): Constant {
    const constant = number | 0;
    return (
      this.ints.get(constant) ?? remember(this.ints, constant, this.create("const", "int", [], undefined, { constant }))
    );
  }

  float(constant: number): Constant {
    const key = Object.is(constant, -0) ? "-0" : constant;
    return (
      this.floats.get(key) ?? remember(this.floats, key, this.create("const", "float", [], undefined, { constant }))
    );
  }

  constant(type: ValueType, constant: number): Constant {
    return type === "float" ? this.float(constant) : this.int(constant);
  }

  address(storage: Storage): StorageAddress {
    return (
      this.addresses.get(storage) ??
      remember(this.addresses, storage, this.create("address", "int", [], undefined, { storage }))
    );
  }

  /** Adds an empty block that returns. */
  newBlock(): Block {
    const exit = this.create("return", "void", [], undefined);
    const block: Block = {
      id: this.blockCount++,
      phis: [],
      values: [],
      exit,
      successors: [],
      predecessors: [],
      isRemainder: false,
    };
    exit.block = block;
    this.blocks.push(block);
    return block;
  }

  /** Closes the gaps in the ids, and makes them follow the order of the blocks. */
  renumber(): void {
    this.valueCount = 0;
    this.blockCount = 0;
    const number = (value: Value): void => {
      value.id = this.valueCount++;
    };
    for (const block of this.blocks) block.id = this.blockCount++;
    forEachValue(this, (value) => value.type !== "void" && number(value));
    forEachValue(this, (value) => value.type === "void" && number(value));
    for (const unplaced of [this.parameters, this.ints, this.floats, this.addresses]) unplaced.forEach(number);
  }
}

function remember<K, V>(table: Map<K, V>, key: K, value: V): V {
  table.set(key, value);
  return value;
}

const operatorNames: ReadonlySet<string> = new Set(Object.keys(operators));

export function isOperation(value: Value): value is Operation {
  return operatorNames.has(value.op);
}

export function isConstant(value: Value, constant: number): boolean {
  return value.op === "const" && Object.is(value.constant, constant);
}

export function isInFrame(storage: Storage): storage is FrameArea {
  return !("symbol" in storage);
}

/** Ends the label of a function that is not exported. */
export const privateSuffix = ".fn";

export function isExported({ signature }: SsaFunction): boolean {
  return signature.isPublic && !signature.symbol.endsWith(privateSuffix);
}

export function isDivision(value: Value): value is Operation {
  return value.op === "div" || value.op === "rem" || value.op === "divp" || value.op === "remp";
}

/** A division faults if its divisor is zero. The machine's can also fault on -1, with the least int above it. */
export function mayFault(value: Value): boolean {
  if (!isDivision(value)) return false;
  const divisor = value.args[1];
  return divisor.op !== "const" || divisor.constant === 0 || divisor.constant === -1;
}

/** Whether a value must run even if nothing uses its result. */
export function hasEffect(value: Value): boolean {
  return value.type === "void" || value.op === "call" || mayFault(value);
}

/** Calls `visit` on everything in a block that has arguments: its phis, its values and its exit. */
export function forEachIn({ phis, values, exit }: Block, visit: (value: Value) => void): void {
  phis.forEach(visit);
  values.forEach(visit);
  visit(exit);
}

export function forEachValue(fn: SsaFunction, visit: (value: Value) => void): void {
  for (const block of fn.blocks) forEachIn(block, visit);
}

/** The places that a value names: the one that it accesses, or the arrays that it passes. */
export function placesOf(value: Value): Place[] {
  if (value.op === "call") return value.arrays.filter((array) => array !== undefined);
  return value.op === "load" || value.op === "store" ? [value.place] : [];
}

export function sizeOf(blocks: readonly Block[]): number {
  return blocks.reduce((size, block) => size + block.values.length + (block.exit.op === "branch" ? 1 : 0), 0);
}
