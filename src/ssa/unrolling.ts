/** What full and partial unrolling share. */

import type { Copy, Duplicator } from "./copy.js";
import { decideBranch, incomingValues, redirectEdge } from "./edit.js";
import type { SsaFunction, Value } from "./ir.js";
import type { SsaLoop } from "./loops.js";

/**
 * Makes `count` copies of a loop's body, each of which runs straight on into the next. `starts` stand for the header's
 * phis in the first. The last keeps its test, and goes back to the original loop or leaves it.
 */
export function chainCopies(
  fn: SsaFunction,
  duplicator: Duplicator,
  loop: SsaLoop,
  starts: readonly Value[],
  count: number,
): Copy[] {
  const { header, blocks, latches } = loop;
  const copies = [duplicator.copy(blocks, starts)];
  while (copies.length < count) {
    const latch = copies[copies.length - 1].block(latches[0]);
    const next = duplicator.copy(blocks, incomingValues(latch, header));
    decideBranch(fn, latch, header);
    redirectEdge(latch, header, next.head);
    copies.push(next);
  }
  return copies;
}

export function containsCall({ blocks }: SsaLoop): boolean {
  return blocks.some(({ values }) => values.some(({ op }) => op === "call"));
}
