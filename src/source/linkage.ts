/**
 * What a module stores and shares, and the symbols under which it does so. Modules compiled by one release link with
 * those of the next, so the shared names never change:
 *
 *     f          an exported function, under the o32 convention
 *     v.var      an exported scalar, or the word that points at an exported array's elements
 *     v.dim0     the array's first dimension
 *     f.init     for an exported function: the address of its module's initialiser. An importer declares it as a
 *     v.var.init common symbol, so it reads as 0 where the module needs none or is written in C.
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

/** On SPIM this follows the name of an exported function. */
export const publicSuffix = ".pub";
