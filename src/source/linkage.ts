/**
 * What a module stores and shares, and the symbols under which it does so. Modules compiled by one release link with
 * those of the next, so the shared names never change:
 *
 *     f          an exported function, under the o32 convention
 *     v.var      an exported scalar, or the word that points at an exported array's elements
 *     v.dim0     the array's first dimension
 *     f.init     for an exported function: the address of its module's initialiser. An importer declares it as a
 *     v.var.init common symbol, so it reads as 0 where the module needs none or is written in C.
 *     f.pub      the function instead, if the C library or the linker owns its name. Where that is a function of the
 *     f.entry    library, an importer calls the address in this common word, and the library's if the word is 0.
 *
 * A module that both imports and exports also has tables, from which the runtime orders the initialisers. An importer
 * declares the first kind as a common symbol, so it reads as zeros where a module has none.
 *
 *     f.uses, v.var.uses   the module's table; the `Progress` that the module needs before another's initialisers may
 *                          use the symbol; a mark; the `.uses` of the imports that the function may get to; 0
 *     the module's table   its `Progress`; the next in the queue; its initialiser, or 0; the `.uses` of the imports that
 *                          this may get to; 0; the `.uses` and `.init` of each import; 0
 */

import type { Span } from "./file.js";

/** A run of 32-bit words in the data segment. */
export interface DataItem {
  readonly symbol: string;
  /** A `weak` item is zero unless another module exports it. */
  readonly linkage: "private" | "export" | "extern" | "weak";
  readonly length: number;
  /** The leading words, as bit patterns or as the symbols whose addresses they hold. The rest are zero. */
  readonly words: readonly (number | string)[];
}

/** A function or variable that a module exports or imports, with its type as CiviC writes it: `int(float[,], bool)`. */
export interface SharedSymbol {
  readonly direction: "export" | "import";
  readonly symbol: string;
  readonly type: string;
  readonly span: Span;
}

/** The label of a routine of the runtime. No CiviC name starts with an underscore. */
export function runtimeSymbol(routine: string): string {
  return `__civic_${routine}`;
}

export function isRuntimeSymbol(symbol: string | undefined): boolean {
  return symbol?.startsWith(runtimeSymbol("")) ?? false;
}

/** A table may point at these without declaring them, since they are common symbols. */
export function isStartupSymbol(symbol: string): boolean {
  return /\.(init|uses)$/.test(symbol);
}

export function isVariableSymbol(symbol: string): boolean {
  return /\.(var|dim\d+)$/.test(symbol);
}

/** How far the initialisation of a module has come. */
export const Progress = { untouched: 0, walking: 1, waiting: 2, running: 3, done: 4 } as const;

/** This follows the name of an exported function that cannot have its own: on SPIM, of every one. */
export const publicSuffix = ".pub";
