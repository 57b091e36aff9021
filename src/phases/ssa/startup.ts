/**
 * Makes a module initialise itself. xgcc's linker has no constructors, so every way into the module does it:
 *
 *     void __start() { if (!started) { started = true;  start each import;  __init(); } }
 *     export int f(int x) { if (!started) __start();  return f.fn(x); }
 *
 * An importer finds `__start` through the word `f.init`, so that this module is ready before its own initialisers run.
 *
 * A module that both imports and exports may be on a cycle, where the order depends on who uses whose variables. It
 * writes that down in tables, and its `__start` leaves the rest to the runtime.
 */

import type { FunctionDeclaration } from "../../ast/nodes.js";
import type { Span } from "../../source/file.js";
import { type DataItem, Progress, runtimeSymbol, type SharedSymbol } from "../../source/linkage.js";
import { removeUnreachableBlocks } from "../../ssa/edit.js";
import { SsaFunction } from "../../ssa/ir.js";
import { Cursor } from "./cursor.js";
import type { Symbols } from "./symbols.js";
import type { Uses } from "./uses.js";

export interface Definition {
  readonly declaration: FunctionDeclaration;
  readonly fn: SsaFunction;
}

const MODULE_TABLE = "__module.table";

/** Nothing imports `main` in order to have it initialised. */
function entrancesOf({ shared }: Symbols): SharedSymbol[] {
  return shared.filter(({ direction, symbol }) => direction === "export" && symbol !== "main");
}

function importsOf({ shared }: Symbols): string[] {
  return shared.filter(({ direction }) => direction === "import").map(({ symbol }) => symbol);
}

function define(symbols: Symbols, fn: SsaFunction, build: (cursor: Cursor) => void): void {
  build(new Cursor(fn));
  removeUnreachableBlocks(fn);
  symbols.module.functions.push(fn);
}

function procedure(name: string, span: Span, isPublic: boolean): SsaFunction {
  return new SsaFunction({ name, symbol: `${name}.fn`, span, returnType: "void", isPublic });
}

/** Left undefined, each of these words would take up small data. Defined, they share one. */
export function addNoStartup(symbols: Symbols): void {
  for (const { symbol } of entrancesOf(symbols)) symbols.addData(`${symbol}.init`, "export");
}

export function addStartup(
  symbols: Symbols,
  uses: Uses,
  initializer: Definition | undefined,
  exported: readonly Definition[],
  span: Span,
): void {
  const entrances = entrancesOf(symbols);
  const mayBeOnCycle = entrances.length > 0 && importsOf(symbols).length > 0;
  const started = mayBeOnCycle
    ? addTables(symbols, uses, initializer, exported)
    : symbols.addData("__started.var", "private");
  const startedPlace = symbols.newPlace("__started", "bool", "variable", mayBeOnCycle);
  const unlessStarted = (cursor: Cursor, build: () => void): void => {
    const { fn } = cursor;
    const flag = cursor.load(startedPlace, fn.address(started), fn.signature.span);
    cursor.when(cursor.operation("eq", fn.signature.span, flag, fn.int(0)), fn.signature.span, build);
  };

  const start = procedure("__start", span, entrances.length > 0);
  for (const { symbol } of entrances) symbols.addData(`${symbol}.init`, "export", [start.signature.symbol]);
  define(symbols, start, (cursor) => {
    if (mayBeOnCycle) {
      // Unlike the rest of the runtime, this routine runs the program's own code.
      cursor.call({ kind: "extern", symbol: runtimeSymbol("start") }, "void", [start.address(started)], span);
      return;
    }
    unlessStarted(cursor, () => {
      cursor.store(startedPlace, start.address(started), start.int(1), span);
      for (const symbol of importsOf(symbols)) {
        const { word, place } = symbols.weakWord(`${symbol}.init`);
        const theirStart = cursor.load(place, start.address(word), span);
        cursor.when(theirStart, span, () => cursor.call({ kind: "pointer", symbol: "*" }, "void", [theirStart], span));
      }
      if (initializer) cursor.call(initializer.fn, "void", [], span);
    });
  });

  for (const { fn: body } of exported) {
    const { name, returnType, span } = body.signature;
    const entrance = new SsaFunction({ ...body.signature, symbol: name, isPublic: true });
    entrance.parameters = body.parameters.map((parameter) => {
      const place = parameter.place && symbols.newPlace(parameter.name, parameter.place.type, "arrayParameter");
      return entrance.create("parameter", parameter.type, [], parameter.span, { name: parameter.name, place });
    });
    define(symbols, entrance, (cursor) => {
      unlessStarted(cursor, () => cursor.call(start, "void", [], span));
      const arrays = entrance.parameters.map(({ place }) => place);
      const result = cursor.call(body, returnType, [...entrance.parameters], span, arrays);
      cursor.return(returnType === "void" ? undefined : result, span);
    });
  }
}

/** Adds the tables that `source/linkage.ts` describes, and gives the module's own. */
function addTables(
  symbols: Symbols,
  uses: Uses,
  initializer: Definition | undefined,
  exported: readonly Definition[],
): DataItem {
  const tablesOf = (imports: readonly string[]): DataItem["words"] => [...imports.map((it) => `${it}.uses`), 0];
  const functions = new Map(exported.map(({ declaration }) => [declaration.name, declaration]));
  for (const { symbol } of entrancesOf(symbols)) {
    const fn = functions.get(symbol);
    const { imports, ownVariables } = fn ? uses.throughCalls(fn) : { imports: [], ownVariables: true };
    const needed = ownVariables ? Progress.done : imports.length > 0 ? Progress.waiting : Progress.untouched;
    const words = [MODULE_TABLE, needed, 0, ...tablesOf(imports)];
    symbols.addData(`${symbol}.uses`, "export", words, words.length);
  }
  const words = [
    Progress.untouched,
    0,
    initializer ? addInitialise(symbols, initializer.fn) : 0,
    ...tablesOf(initializer ? uses.throughCalls(initializer.declaration).imports : []),
    ...importsOf(symbols).flatMap((symbol) => [`${symbol}.uses`, `${symbol}.init`]),
    0,
  ];
  return symbols.addData(MODULE_TABLE, "private", words, words.length);
}

/** What the runtime calls when the module's turn has come, or when it is clear that it never will. */
function addInitialise(symbols: Symbols, initializer: SsaFunction): string {
  const { span } = initializer.signature;
  const fn = procedure("__initialise", span, true);
  const isStuck = fn.create("parameter", "int", [], span, { name: "isStuck" });
  fn.parameters = [isStuck];
  define(symbols, fn, (cursor) => {
    const message =
      "modules that import each other cannot be initialised: the initialisers of each use the variables of another";
    cursor.check(cursor.operation("eq", span, isStuck, fn.int(0)), message, span);
    cursor.call(initializer, "void", [], span);
  });
  return fn.signature.symbol;
}
