/** Finds the name that a misspelt one was meant to be. */

/** A hint that names the nearest candidate, if one is near enough to be a slip of the fingers. */
export function suggest(written: string, candidates: Iterable<string>): string | undefined {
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
  return best && `did you mean '${best}'?`;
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
