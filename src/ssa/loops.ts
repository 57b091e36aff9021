/** Loops in the shape that the loop passes want: entered from one block, the preheader, that leads nowhere else. */

import { Dominators } from "../flow/dominators.js";
import { type Loop, Loops } from "../flow/loops.js";
import { addPhi, incomingValues, jump, redirectEdge, splitEdge } from "./edit.js";
import type { Block, Phi, SsaFunction, Value } from "./ir.js";
import { Effects } from "./memory.js";

export type SsaLoop = Loop<Block>;
export type SsaLoops = Loops<Block>;

const analyses = new WeakMap<SsaFunction, { edges: (Block | undefined)[]; loops: SsaLoops }>();

/** A function's loops and dominators. Most passes leave the graph alone, so the last result is kept while it holds. */
export function analyzeFlow(fn: SsaFunction): SsaLoops {
  const known = analyses.get(fn);
  const isCurrent = ({ edges, loops }: NonNullable<typeof known>): boolean => {
    const { order } = loops.dominators;
    return (
      order[0] === fn.entry &&
      order.every(
        ({ successors }, index) => successors[0] === edges[2 * index] && successors[1] === edges[2 * index + 1],
      )
    );
  };
  if (known && isCurrent(known)) return known.loops;
  const loops = new Loops(new Dominators(fn.entry));
  const edges: (Block | undefined)[] = [];
  for (const { successors } of loops.dominators.order) edges.push(successors[0], successors[1]);
  analyses.set(fn, { edges, loops });
  return loops;
}

/** Adds the missing preheaders, and leaves the blocks in reverse postorder. */
export function findLoops(fn: SsaFunction): SsaLoops {
  let loops = analyzeFlow(fn);
  const blockCount = fn.blockCount;
  for (const { header, latches } of loops.innerFirst) {
    const entrances = header.predecessors.filter((block) => !latches.includes(block));
    if (entrances.length > 1) gatherEdges(fn, entrances, header);
    else if (entrances[0].successors.length > 1) splitEdge(fn, entrances[0], header);
  }
  if (fn.blockCount > blockCount) loops = analyzeFlow(fn);
  fn.blocks = loops.dominators.order.slice();
  return loops;
}

/** A quick test that spares straight-line functions the analysis. It may say yes where there is no loop. */
export function mayHaveLoops({ blocks, blockCount }: SsaFunction): boolean {
  const seen = new Uint8Array(blockCount);
  return blocks.some((block) => {
    seen[block.id] = 1;
    return block.successors.some((successor) => seen[successor.id]);
  });
}

/** Leads several edges to `target` through one new block. */
function gatherEdges(fn: SsaFunction, sources: readonly Block[], target: Block): void {
  const gate = fn.newBlock();
  const phis = target.phis.map(({ variable, type }) => addPhi(fn, gate, [], { name: variable?.name ?? "", type }));
  for (const source of sources) redirectEdge(source, target, gate, incomingValues(source, target));
  jump(fn, gate, target, phis);
}

export function preheaderOf({ header, latches }: SsaLoop): Block {
  return header.predecessors.find((block) => !latches.includes(block)) ?? header;
}

/** The source of the loop, for remarks. */
export function spanOf({ latches }: SsaLoop): Value["span"] {
  return latches[0].exit.span;
}

export function isInvariant(loops: SsaLoops, loop: SsaLoop, value: Value): boolean {
  return !value.block || !loops.contains(loop, value.block);
}

export function effectsOfLoop(loop: SsaLoop): Effects {
  const effects = new Effects();
  for (const block of loop.blocks) for (const value of block.values) effects.add(value);
  return effects;
}

/** A phi of the header that grows by the same amount on every trip. */
export interface Induction {
  readonly phi: Phi;
  readonly start: Value;
  readonly step: Value;
  /** `phi + step` */
  readonly next: Value;
}

export function asInduction(loops: SsaLoops, loop: SsaLoop, phi: Value): Induction | undefined {
  if (phi.op !== "phi" || phi.block !== loop.header || loop.latches.length !== 1 || phi.args.length !== 2)
    return undefined;
  const backEdge = loop.header.predecessors.indexOf(loop.latches[0]);
  const next = phi.args[backEdge];
  if (next.op !== "add" || !next.args.includes(phi)) return undefined;
  const step = next.args[next.args[0] === phi ? 1 : 0];
  return isInvariant(loops, loop, step) ? { phi, start: phi.args[1 - backEdge], step, next } : undefined;
}
