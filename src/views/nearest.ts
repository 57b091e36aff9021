import { diffChars } from "diff";

export function nearestName(name: string, known: readonly string[]): string | undefined {
  const distance = (other: string): number =>
    diffChars(name, other).reduce((sum, part) => sum + (part.added || part.removed ? part.count : 0), 0);
  return known.filter((other) => distance(other) <= 2).sort((a, b) => distance(a) - distance(b))[0];
}
