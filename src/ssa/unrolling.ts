/** Copies of loops, for the passes that unroll, unswitch and split them. */

import type { Copy, Duplicator } from "./copy.js";
import { addPhi, decideBranch, incomingValues, jump, redirectEdge } from "./edit.js";
import type { CountedExit, Evolution } from "./evolution.js";
import type { Block, Phi, SsaFunction, Value } from "./ir.js";
import type { SsaLoop } from "./loops.js";

/**
 * Makes `count` copies of a loop's body, each of which leads on to the next. `starts` stand for the header's phis in the
 * first. In all but the last, the branch at `exit` is gone, and the last goes back to the original loop.
 */
export function chainCopies(
  { fn, loop: { header, blocks, latches } }: Evolution,
  duplicator: Duplicator,
  exit: CountedExit,
  starts: readonly Value[],
  count: number,
): Copy[] {
  const copies = [duplicator.copy(blocks, starts)];
  while (copies.length < count) {
    const previous = copies[copies.length - 1];
    const latch = previous.block(latches[0]);
    const next = duplicator.copy(blocks, incomingValues(latch, header));
    stayInLoop(fn, previous, exit);
    redirectEdge(latch, header, next.head);
    copies.push(next);
  }
  return copies;
}

export function stayInLoop(fn: SsaFunction, copy: Copy, { from, to }: CountedExit): void {
  const block = copy.block(from);
  decideBranch(fn, block, block.successors[block.successors[0] === to ? 1 : 0]);
}

export function containsCall({ blocks }: SsaLoop): boolean {
  return blocks.some(({ values }) => values.some(({ op }) => op === "call"));
}

/** Gives a new header a phi for each of the old one's. Its steps may be longer, so none is promised not to wrap. */
export function copyPhis(fn: SsaFunction, header: Block, to: Block): Phi[] {
  return header.phis.map(({ variable, type }) => addPhi(fn, to, [], { name: variable?.name ?? "", type }));
}

/** A second loop like this one, with the same ways out. Nothing leads to its header, `top`, yet but its own latches. */
export function copyLoop(fn: SsaFunction, duplicator: Duplicator, loop: SsaLoop): { top: Block; copy: Copy } {
  const { header, blocks, latches } = loop;
  const top = fn.newBlock();
  const phis = copyPhis(fn, header, top);
  const copy = duplicator.copy(blocks, phis);
  jump(fn, top, copy.head);
  for (const latch of latches.map(copy.block)) redirectEdge(latch, header, top, incomingValues(latch, header));
  return { top, copy };
}
