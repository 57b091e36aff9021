/**
 * Makes a module initialise itself. xgcc's linker has no constructors, so every way into the module does it:
 *
 *     void __start() { if (!started) { started = true;  start each import;  __init(); } }
 *     export int f(int x) { if (!started) __start();  return f.fn(x); }
 *
 * An importer finds `__start` through the word `f.init`, so that this module is ready before its own initialisers run.
 */

import type { Span } from "../../source/file.js";
import { removeUnreachableBlocks } from "../../ssa/edit.js";
import { SsaFunction } from "../../ssa/ir.js";
import { Cursor } from "./cursor.js";
import type { Symbols } from "./symbols.js";

export function addStartup(
  symbols: Symbols,
  initializer: SsaFunction | undefined,
  exported: SsaFunction[],
  span: Span,
): void {
  const started = symbols.addData("__started.var", "private");
  const startedPlace = symbols.newPlace("__started", "bool", "variable");
  const unlessStarted = (cursor: Cursor, build: () => void): void => {
    const { fn } = cursor;
    const flag = cursor.load(startedPlace, fn.address(started), fn.signature.span);
    cursor.when(cursor.operation("eq", fn.signature.span, flag, fn.int(0)), fn.signature.span, build);
  };
  const define = (fn: SsaFunction, build: (cursor: Cursor) => void): void => {
    build(new Cursor(fn));
    removeUnreachableBlocks(fn);
    symbols.module.functions.push(fn);
  };

  // Nothing imports `main` in order to have it initialised.
  const entrances = symbols.shared.filter(({ direction, symbol }) => direction === "export" && symbol !== "main");
  const start = new SsaFunction({
    name: "__start",
    symbol: "__start.fn",
    span,
    returnType: "void",
    isPublic: entrances.length > 0,
  });
  for (const { symbol } of entrances) symbols.addData(`${symbol}.init`, "export", [start.signature.symbol]);
  define(start, (cursor) => {
    unlessStarted(cursor, () => {
      cursor.store(startedPlace, start.address(started), start.int(1), span);
      for (const { direction, symbol } of symbols.shared) {
        if (direction !== "import") continue;
        const word = symbols.addData(`${symbol}.init`, "weak");
        const theirStart = cursor.load(
          symbols.newPlace(word.symbol, "int", "variable", true),
          start.address(word),
          span,
        );
        cursor.when(theirStart, span, () => cursor.call({ kind: "pointer", symbol: "*" }, "void", [theirStart], span));
      }
      if (initializer) cursor.call(initializer, "void", [], span);
    });
  });

  for (const body of exported) {
    const { name, returnType, span } = body.signature;
    const entrance = new SsaFunction({ ...body.signature, symbol: name, isPublic: true });
    entrance.parameters = body.parameters.map((parameter) => {
      const place = parameter.place && symbols.newPlace(parameter.name, parameter.place.type, "arrayParameter");
      return entrance.create("parameter", parameter.type, [], parameter.span, { name: parameter.name, place });
    });
    define(entrance, (cursor) => {
      unlessStarted(cursor, () => cursor.call(start, "void", [], span));
      const arrays = entrance.parameters.map(({ place }) => place);
      const result = cursor.call(body, returnType, [...entrance.parameters], span, arrays);
      cursor.return(returnType === "void" ? undefined : result, span);
    });
  }
}

/** Left undefined, each of these words would take up small data. Defined, they share one. */
export function addNoStartup(symbols: Symbols): void {
  for (const { direction, symbol } of symbols.shared)
    if (direction === "export" && symbol !== "main") symbols.addData(`${symbol}.init`, "export");
}
