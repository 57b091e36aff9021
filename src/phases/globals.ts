/**
 * Looks at how the whole module uses its private globals. One that nothing writes is a constant, a store to one that
 * nothing reads is useless, and functions and data that nothing refers to are dropped.
 *
 *     int[3] table = [5, 6, 7];
 *     … table[1] …                     →     … 6 …
 */

import { floatFromBits } from "../source/numbers.js";
import { removeUncalledFunctions } from "../ssa/calls.js";
import { applyReplacements } from "../ssa/edit.js";
import { forEachValue, isInFrame, type SsaFunction, type SsaModule, type Value } from "../ssa/ir.js";
import { initialContent } from "../ssa/memory.js";
import type { Place } from "../ssa/places.js";

export function globals(module: SsaModule): SsaModule {
  removeUncalledFunctions(module);
  const read = new Set<number>();
  const written = new Set<number>();
  const note = (regions: Set<number>, place: Place | undefined): void => {
    for (const region of place?.regions ?? []) regions.add(region);
  };
  for (const fn of module.functions) {
    forEachValue(fn, (value) => {
      if (value.op === "load" || value.op === "store") note(value.op === "load" ? read : written, value.place);
      if (value.op !== "call" || value.callee.kind === "function") return;
      for (const array of value.arrays) for (const regions of [read, written]) note(regions, array);
    });
  }
  const isNever = (regions: Set<number>, place: Place): boolean =>
    place.kind !== "arrayParameter" && !place.isShared && ![...place.regions].some((region) => regions.has(region));

  for (const fn of module.functions) {
    for (const block of fn.blocks) {
      block.values = block.values.filter((value) => value.op !== "store" || !isNever(read, value.place));
      for (const value of block.values) {
        if (value.op === "load" && isNever(written, value.place))
          value.replacement = asConstant(fn, value, initialContent(value));
      }
    }
    applyReplacements(fn);
  }
  removeUnusedData(module);
  return module;
}

function asConstant(fn: SsaFunction, { type }: Value, word: number | string | undefined): Value | undefined {
  if (typeof word !== "number") return undefined;
  return type === "float" ? fn.float(floatFromBits(word)) : fn.int(word);
}

function removeUnusedData(module: SsaModule): void {
  const used = new Set<string>();
  for (const { linkage, symbol } of module.data) if (linkage === "export") used.add(symbol);
  for (const fn of module.functions) {
    forEachValue(fn, ({ args }) => {
      for (const arg of args) if (arg.op === "address" && !isInFrame(arg.storage)) used.add(arg.storage.symbol);
    });
  }
  const contents = new Map(module.data.map(({ symbol, words }) => [symbol, words]));
  for (const symbol of used)
    for (const word of contents.get(symbol) ?? []) if (typeof word === "string") used.add(word);
  module.data = module.data.filter(({ symbol }) => used.has(symbol));
}
