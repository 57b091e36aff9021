/** Lays out a listing, or the differences between two, as rows. */

import type { Change } from "../views/diff.js";
import type { Language } from "../views/dump.js";
import { codeRow, differingTokens } from "./listing.js";
import type { Row } from "./pane.js";
import type { Line } from "./workers/jobs.js";

export function plainRows(lines: readonly Line[], language: Language): Row[] {
  return lines.map((line) => ({ source: line.source, make: () => codeRow(line, language) }));
}

/** The rows that were removed, and those that were added in their place. */
export function replacedRows({ before, after }: Change<Line>, language: Language): Row[][] {
  const stressed = (index: number): Set<number>[] =>
    before[index] && after[index] ? differingTokens(before[index], after[index]) : [];
  return [before, after].map((lines, side) =>
    lines.map((line, index) => ({
      source: line.source,
      make: () => codeRow(line, language, side === 0 ? "removed" : "added", stressed(index)[side]),
    })),
  );
}

/** One column, with what was removed above what was added. */
export function mergedRows(change: Change<Line>, language: Language): Row[] {
  return change.same ? plainRows(change.after, language) : replacedRows(change, language).flat();
}
