/** Where the variables that one function sees are kept, and how to read and write them there. */

import type { Allocate, FunctionDeclaration, VariableDeclaration } from "../../ast/nodes.js";
import type { Span } from "../../source/file.js";
import { ARRAY_LENGTH_LIMIT } from "../../source/numbers.js";
import type { Value, Variable } from "../../ssa/ir.js";
import type { Place } from "../../ssa/memory.js";
import type { Capture, Closure } from "./captures.js";
import type { Cursor } from "./cursor.js";
import type { ArrayPlacement } from "./placement.js";
import { runtime, type Symbols, valueType, wordsFor } from "./symbols.js";

export class Environment {
  private readonly variables = new Map<Capture, Variable>();
  private readonly arrays = new Map<Capture, Place>();
  /** The local arrays that came from the runtime, in order. */
  private readonly allocated: Value[] = [];
  /** The dimensions that are known, also where no phase has propagated them. */
  private readonly constants = new Map<Variable, number>();
  private readonly owner: FunctionDeclaration;

  constructor(
    private readonly cursor: Cursor,
    private readonly symbols: Symbols,
    private readonly placement: ArrayPlacement,
    { declaration, captures, inMemory }: Closure,
  ) {
    this.owner = declaration;
    const { fn } = cursor;
    if (inMemory.length > 0) {
      const frame = fn.address({ name: `${declaration.name}.frame`, length: inMemory.length });
      cursor.set(this.variable(declaration), frame);
    }
    for (const local of declaration.variables) {
      if (local.rank > 0) this.arrays.set(local, symbols.newPlace(local.name, local.type, "localArray"));
      if (symbols.inFrames.has(local)) this.write(local, fn.constant(valueType(local.type), 0), local.span);
    }
    for (const [index, received] of [...declaration.parameters, ...captures].entries()) {
      const parameter = fn.parameters[index];
      if (parameter.place) this.arrays.set(received, parameter.place);
      this.write(received, parameter, received.span);
    }
  }

  /** The value of a scalar, the address of an array, or the address of a function's variables in memory. */
  read(subject: Capture, span: Span): Value {
    const storage = subject.kind === "variable" && this.symbols.globals.get(subject)?.storage;
    if (storage) return this.cursor.fn.address(storage);
    const home = this.homeInMemory(subject, span);
    return home ? this.cursor.load(home.place, home.address, span) : this.cursor.get(this.variable(subject));
  }

  write(subject: Capture, value: Value, span: Span): void {
    const home = this.homeInMemory(subject, span);
    if (value.op === "const" && subject.kind === "variable" && subject.assignedOnce)
      this.constants.set(this.variable(subject), value.constant);
    if (home) this.cursor.store(home.place, home.address, value, span);
    else this.cursor.set(this.variable(subject), value);
  }

  /** The place of an array's elements. */
  elementsOf(subject: Capture): Place | undefined {
    return subject.kind === "variable"
      ? (this.arrays.get(subject) ?? this.symbols.globals.get(subject)?.elements)
      : undefined;
  }

  elementsOfArray(array: VariableDeclaration): Place {
    const place = this.elementsOf(array);
    if (!place) throw new Error(`${array.name} is no array`);
    return place;
  }

  /** A small local array of known size goes in the frame. The runtime provides all others. */
  allocate(array: VariableDeclaration, node: Allocate, sizes: Value[]): void {
    const { cursor } = this;
    const isGlobal = this.symbols.globals.has(array);
    const place = this.elementsOfArray(array);
    const [size] = sizes;
    const isKnown = sizes.length === 1 && size.op === "const" && size.constant >= node.minimums[0];
    if (isKnown && !isGlobal && this.placement.claimFrame(this.owner, size.constant * place.bytes)) {
      this.write(array, cursor.fn.address({ name: array.name, length: wordsFor(size.constant, place) }), node.span);
      return;
    }
    const known = (it: Value): number =>
      it.op === "const" ? it.constant : it.op === "get" ? (this.constants.get(it.variable) ?? 0) : 0;
    this.placement.checkHeap(
      sizes.reduce<number>((bytes, it) => bytes * known(it), place.bytes),
      array.span,
    );
    let words = this.checkedLength(node, sizes);
    if (place.bytes === 1) {
      words = cursor.operation(
        "shr",
        node.span,
        cursor.operation("add", node.span, words, cursor.fn.int(3)),
        cursor.fn.int(2),
      );
    }
    const address = cursor.call(runtime(isGlobal ? "allocateZeroed" : "allocate"), "int", [words], node.span);
    if (!isGlobal) this.allocated.push(address);
    this.write(array, address, node.span);
  }

  releaseArrays(span: Span): void {
    for (const address of this.allocated.toReversed()) this.cursor.call(runtime("release"), "void", [address], span);
  }

  private checkedLength({ minimums, span }: Allocate, sizes: Value[]): Value {
    const { cursor } = this;
    const { fn } = cursor;
    const atLeast = (size: Value, minimum: number): Value => cursor.operation("lt", span, fn.int(minimum - 1), size);
    for (const [index, size] of sizes.entries()) {
      const minimum = minimums[index];
      cursor.check(atLeast(size, 0), "an array dimension is negative: %d", span, size);
      if (minimum === 0) continue;
      cursor.check(atLeast(size, minimum), "too many elements: %d for a dimension of %d", span, fn.int(minimum), size);
    }
    const tooLarge = "the array is too large to allocate";
    const length = sizes.reduce((product, size) => {
      cursor.check(
        cursor.operation("eq", span, cursor.operation("mulhiu", span, product, size), fn.int(0)),
        tooLarge,
        span,
      );
      return cursor.operation("mul", span, product, size);
    });
    cursor.check(cursor.operation("ltu", span, length, fn.int(ARRAY_LENGTH_LIMIT)), tooLarge, span);
    return length;
  }

  private homeInMemory(subject: Capture, span: Span): { place: Place; address: Value } | undefined {
    if (subject.kind === "function") return undefined;
    const { cursor } = this;
    const global = this.symbols.globals.get(subject);
    if (global) return { place: global.place, address: cursor.fn.address(global.word) };
    const inFrame = this.symbols.inFrames.get(subject);
    if (!inFrame) return undefined;
    const frame = this.read(inFrame.owner, span);
    return { place: inFrame.place, address: cursor.operation("add", span, frame, cursor.fn.int(inFrame.offset)) };
  }

  private variable(subject: Capture): Variable {
    let variable = this.variables.get(subject);
    if (!variable) {
      const isScalar = subject.kind === "variable" && subject.rank === 0;
      variable = {
        name: subject.name,
        type: isScalar ? valueType(subject.type) : "int",
        isCounter: isScalar && subject.isCounter,
      };
      this.variables.set(subject, variable);
    }
    return variable;
  }
}
