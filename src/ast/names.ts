/** The names that `context` makes up, and the way back from them, since a message shows only what the user wrote. */

import type { Span } from "../source/file.js";

export function uniqueName(name: string, serial: number): string {
  return `_${name}_${serial}`;
}

export function importedDimensionName(array: string, index: number): string {
  return `__${array}_${index}`;
}

export function writtenName({ name, span }: { readonly name: string; readonly span: Span }): string {
  if (name.startsWith("__")) return span.file.text.slice(span.start, span.end).split(/\W/)[0];
  return name.startsWith("_") ? name.slice(1, name.lastIndexOf("_")) : name;
}

/** Whether a phase made the variable up, as `desugar` does with `_stop_2_` and `_i`, rather than renamed the user's. */
export function isMadeUp(name: string): boolean {
  return name.startsWith("_") && !/^_.+_\d+$/.test(name);
}
