/** SSA text holds no source positions. A module that was printed, edited and read back takes them from the original. */

import type { Span } from "../source/file.js";
import { forEachValue, type SsaFunction, type SsaModule, type Value } from "./ir.js";
import { valueName } from "./names.js";

/** What is new gets the position of what stands before it. */
export function inheritPositions(edited: SsaModule, original: SsaModule): void {
  const functions = new Map(original.functions.map((fn) => [fn.signature.symbol, fn]));
  for (const fn of edited.functions) {
    const before = functions.get(fn.signature.symbol);
    if (before) inheritInFunction(fn, before);
  }
  const spans = new Map(original.shared.map(({ symbol, span }) => [symbol, span]));
  edited.shared = edited.shared.map((shared) => ({ ...shared, span: spans.get(shared.symbol) ?? shared.span }));
}

/** The ways to recognise a value, the surest first. */
function keysOf(value: Value): string[] {
  const instruction = `${value.op} ${value.args.map(valueName)}`;
  if (value.type !== "void") return [valueName(value), instruction];
  return [`${value.block?.id} ${instruction}`, instruction, `${value.block?.id} ${value.op}`];
}

function inheritInFunction(fn: SsaFunction, before: SsaFunction): void {
  const candidates = new Map<string, Value[]>();
  const originals: Value[] = [...before.parameters];
  forEachValue(before, (value) => originals.push(value));
  for (const value of originals.reverse()) {
    for (const key of keysOf(value)) {
      const known = candidates.get(key);
      if (known) known.push(value);
      else candidates.set(key, [value]);
    }
  }

  let latest: Span = before.signature.span;
  const inherit = (value: Value): void => {
    const alike = keysOf(value)
      .map((key) => candidates.get(key))
      .find(Boolean);
    // Lines that look the same are matched in order, and the last stands for any copies.
    const match = alike && (alike.length > 1 ? alike.pop() : alike[0]);
    value.span = match ? match.span : latest;
    latest = value.span ?? latest;
  };
  fn.signature.span = before.signature.span;
  fn.parameters.forEach(inherit);
  forEachValue(fn, inherit);
}
