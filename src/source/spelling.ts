/** Finds the name that a misspelt one was meant to be. */

import type { Details } from "./diagnostics.js";
import type { Span } from "./file.js";
import { type Changes, fix, quietly, replace } from "./fixes.js";

/** A hint that names the nearest candidate. */
export function suggest(written: string, candidates: Iterable<string>): string | undefined {
  const meant = nearest(written, candidates);
  return meant && didYouMean(meant);
}

/** The same hint, with the fix that writes the name in all these places. */
export function respell(places: readonly Span[], meant: string | undefined, further: Changes = []): Details {
  if (meant === undefined) return {};
  const changes = [...further, ...places.map((span) => replace(span, meant))];
  return { hint: didYouMean(meant), ...quietly(fix(`write '${meant}'`, changes)) };
}

function didYouMean(name: string): string {
  return `did you mean '${name}'?`;
}

/** The nearest candidate, if one is near enough to be a slip of the fingers. */
export function nearest(written: string, candidates: Iterable<string>): string | undefined {
  if (written.length > longestWord) return undefined;
  let best: string | undefined;
  // One slip in every three letters is allowed, so that `x` does not suggest `y`.
  let bestDistance = Math.floor(written.length / 3) + 1;
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > mostCandidates) break;
    if (candidate === written || Math.abs(candidate.length - written.length) >= bestDistance) continue;
    const distance = editDistance(written.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

// These two keep a hint cheap in a generated program with many long names.
const longestWord = 40;
const mostCandidates = 1000;

/** Insertions, deletions, replacements and swaps of neighbours: the optimal string alignment distance. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : replaced;
      row.push(Math.min(replaced, swapped, rows[i - 1][j] + 1, row[j - 1] + 1));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
