/** Lays out a listing, or the differences between two, as rows. */

import { type Change, compare } from "../views/diff.js";
import type { Language } from "../views/dump.js";
import { codeRow, differingTokens } from "./listing.js";
import type { Row } from "./pane.js";
import type { Line } from "./trace.js";

export function plainRows(lines: readonly Line[], language: Language): Row[] {
  return lines.map((line) => ({ sources: [line.source], make: () => codeRow(line, language) }));
}

/** The changes, cut up so that a line faces the one that replaced it: one from the same source that starts alike. */
export function pairedChanges(before: readonly Line[], after: readonly Line[]): Change<Line>[] {
  const keyed = (lines: readonly Line[]) =>
    lines.map((line) => ({ line, text: `${line.source} ${/\S+/.exec(line.text)}` }));
  return compare(before, after).flatMap((change) =>
    change.same
      ? change
      : compare(keyed(change.before), keyed(change.after)).map((part) => ({
          same: false,
          before: part.before.map(({ line }) => line),
          after: part.after.map(({ line }) => line),
        })),
  );
}

/** The rows that were removed, and those that were added in their place. */
export function replacedRows({ before, after }: Change<Line>, language: Language): Row[][] {
  const stressed = (index: number): Set<number>[] =>
    before.length === after.length ? differingTokens(before[index], after[index]) : [];
  return [before, after].map((lines, side) =>
    lines.map((line, index) => ({
      sources: [line.source],
      make: () => codeRow(line, language, side === 0 ? "removed" : "added", stressed(index)[side]),
    })),
  );
}

/** One column, with what was removed above what was added. */
export function mergedRows(change: Change<Line>, language: Language): Row[] {
  return change.same ? plainRows(change.after, language) : replacedRows(change, language).flat();
}
