/** What each lecture view gives, and the layout that they share. */

import { plural } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import type { Listing } from "../../source/listing.js";
import { digraph } from "../dot.js";
import { wrap } from "../facts.js";

/** Later phases edit the program in place, so these must be called at once. */
export interface View {
  listing(): Listing;
  /** Absent where a graph would not help. */
  dot?(): string;
  json(): unknown;
}

export function emptyView(reason: string): View {
  return {
    listing: () => [{ text: reason }],
    dot: () => digraph([`nothing [shape=plaintext label="${reason}"]`]),
    json: () => [],
  };
}

/** In columns. */
const SLIDE_WIDTH = 80;

export interface Row {
  /** A row of one cell is a heading, and is left as it is. */
  readonly cells: readonly string[];
  readonly span?: Span;
}

/** One long cell would push all rows off the slide, so a column grows no wider than this. */
const WIDEST_COLUMN = 38;
const GUTTER = "  ";
/** What the last column may take however far to the right it starts. */
const LEAST_ROOM = 20;

/** Lines up the cells. The last column is wrapped to fit a slide. */
export function table(rows: readonly Row[]): Listing {
  const widths: number[] = [];
  for (const { cells } of rows) {
    for (const [column, { length }] of cells.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, length > WIDEST_COLUMN ? 0 : length);
  }
  return rows.flatMap(({ cells, span }) => {
    if (cells.length === 1) return { text: cells[0], span };
    const padded = cells.slice(0, -1).map((cell, column) => cell.padEnd(widths[column]));
    const start = padded.filter(Boolean).join(GUTTER) + GUTTER;
    const [first = "", ...rest] = wrap(cells[cells.length - 1], Math.max(SLIDE_WIDTH - start.length, LEAST_ROOM) - 1);
    const lines = [start + first, ...rest.map((line) => " ".repeat(start.length) + line)];
    return lines.map((text) => ({ text: text.trimEnd().replaceAll(TIE, " "), span }));
  });
}

/** A space at which `table` does not wrap. */
const TIE = "\0";

export function unbroken(text: string): string {
  return text.replaceAll(" ", TIE);
}

/** With an empty line between each two. */
export function joinParts(parts: readonly Listing[]): Listing {
  return parts.flatMap((part, index) => (index > 0 ? [{ text: "" }, ...part] : part));
}

/** The first few, and how many more there are. */
export function atMost(count: number, items: readonly string[]): string[] {
  return items.length > count ? [...items.slice(0, count), unbroken(`and ${items.length - count} more`)] : [...items];
}

export function isInLibraryHeader({ file }: Span): boolean {
  return file.includedFrom !== undefined && /(^|[</\\])civic\.h>?$/.test(file.name);
}

/** In nodes and edges. Beyond this a picture is slow to lay out, and nobody could read it. */
const LARGEST_PICTURE = 600;

/** The parts that fit in one picture, and the DOT statement that says what was left out, if anything was. */
export function withinBudget<Part>(
  parts: readonly Part[],
  sizeOf: (part: Part) => number,
  noun: string,
): { kept: Part[]; note: string[] } {
  let room = LARGEST_PICTURE;
  const kept = parts.filter((part) => {
    if (sizeOf(part) > room) return false;
    room -= sizeOf(part);
    return true;
  });
  const missing = parts.length - kept.length;
  const text = `Too large to draw: ${plural(missing, noun)}.\\nTry one function, or the text.`;
  return { kept, note: missing > 0 ? [`missing [shape=plaintext style="" label="${text}"]`] : [] };
}
