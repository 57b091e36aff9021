/**
 * A set of numbers that never changes: each operation gives a new set, which shares all that it can with the old.
 * Neighbouring blocks have nearly the same facts, so their sets cost time and memory only where they differ, however
 * many members they have.
 *
 * It is a bit vector kept in a binary tree (after Braun): word 0 is at the root, the odd words are in the `odd`
 * subtree and the other even ones in `even`, each arranged in the same way.
 */

interface Tree {
  readonly word: number;
  readonly odd: SharedSet;
  readonly even: SharedSet;
  /** The number of members, in the subtrees too. */
  readonly size: number;
}

export type SharedSet = Tree | undefined;

export const EMPTY: SharedSet = undefined;

export function sizeOf(set: SharedSet): number {
  return set ? set.size : 0;
}

export function has(set: SharedSet, member: number): boolean {
  for (let index = member >> 5; set && index > 0; index = (index - 1) >> 1) set = index & 1 ? set.odd : set.even;
  return set !== undefined && (set.word & (1 << member)) !== 0;
}

export function including(set: SharedSet, member: number): SharedSet {
  return has(set, member) ? set : flip(set, member >> 5, 1 << member);
}

export function excluding(set: SharedSet, member: number): SharedSet {
  return has(set, member) ? flip(set, member >> 5, 1 << member) : set;
}

export function union(first: SharedSet, second: SharedSet): SharedSet {
  if (!first || first === second) return second;
  if (!second) return first;
  const both = tree(first.word | second.word, union(first.odd, second.odd), union(first.even, second.even));
  if (sizeOf(both) === first.size) return first;
  return sizeOf(both) === second.size ? second : both;
}

/** Visits the numbers that are in just one of the sets, in no particular order. */
export function forEachDifference(first: SharedSet, second: SharedSet, visit: (member: number) => void): void {
  // These two subtrees hold the words `index`, `index + stride`, `index + 2 * stride` and so on.
  const compare = (one: SharedSet, other: SharedSet, index: number, stride: number): void => {
    if (one === other) return;
    for (let word = (one?.word ?? 0) ^ (other?.word ?? 0); word !== 0; word &= word - 1) {
      visit(32 * index + 31 - Math.clz32(word & -word));
    }
    compare(one?.odd, other?.odd, index + stride, 2 * stride);
    compare(one?.even, other?.even, index + 2 * stride, 2 * stride);
  };
  compare(first, second, 0, 1);
}

/** In increasing order. */
export function membersOf(set: SharedSet): number[] {
  const members: number[] = [];
  forEachDifference(set, EMPTY, (member) => members.push(member));
  return members.sort((a, b) => a - b);
}

/** Copies the path to one word, and changes a bit of it. */
function flip(set: SharedSet, index: number, bit: number): SharedSet {
  const word = set?.word ?? 0;
  if (index === 0) return tree(word ^ bit, set?.odd, set?.even);
  const below = (index - 1) >> 1;
  return index & 1
    ? tree(word, flip(set?.odd, below, bit), set?.even)
    : tree(word, set?.odd, flip(set?.even, below, bit));
}

function tree(word: number, odd: SharedSet, even: SharedSet): SharedSet {
  const size = countBits(word) + sizeOf(odd) + sizeOf(even);
  return size === 0 ? EMPTY : { word, odd, even, size };
}

/** Adds up the bits in pairs, then in fours, then in bytes. */
function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
