/**
 * Functions whose names the linker or the C library owns. One that a module exports gets another label. An importer
 * cannot know whether a module exports `free` or the library's is meant, so it asks the word `free.entry` at run time.
 */

import { linkName, type Target } from "../../mips/targets.js";
import type { DataItem } from "../../source/linkage.js";
import { callsIn } from "../../ssa/calls.js";
import type { Call, SsaModule } from "../../ssa/ir.js";

export function labelOf(callee: Call["callee"], target: Target): string {
  if (callee.kind === "function") return linkName(callee.signature.symbol, target);
  const { symbol } = callee;
  return target.ownedNames.functions.includes(symbol) ? `${symbol}.import` : linkName(symbol, target);
}

/** The `.entry` words of a module, and the code that its calls of such imports go to. */
export function ownedFunctions(module: SsaModule, target: Target): { data: DataItem[]; code: string[] } {
  const owned = target.ownedNames.functions.filter((name) => module.shared.some(({ symbol }) => symbol === name));
  const calls = owned.length > 0 ? module.functions.flatMap(callsIn) : [];
  const imported = owned.filter((name) =>
    calls.some(({ callee }) => callee.kind === "extern" && callee.symbol === name),
  );
  const exported = owned.filter((name) => module.functions.some(({ signature }) => signature.symbol === name));
  return {
    data: [
      ...exported.map((name): DataItem => ({ symbol: `${name}.entry`, linkage: "export", length: 1, words: [name] })),
      ...imported.map((name): DataItem => ({ symbol: `${name}.entry`, linkage: "weak", length: 1, words: [] })),
    ],
    code: imported.flatMap((name) => [
      `${name}.import:`,
      `\tlw\t$25,${name}.entry`,
      `\tbeq\t$25,$0,${name}.library`,
      "\tjr\t$25",
      `${name}.library:`,
      `\tj\t${name}`,
    ]),
  };
}
