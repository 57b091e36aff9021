/**
 * The iterative solver for bit-vector dataflow problems, after Kildall. A block turns the facts on one side of it into
 * those on the other,
 *
 *     after = gen ∪ (before − kill)
 *
 * and where paths meet, a fact holds if it does on `any` of them, or on `all`.
 */

import { BitSet } from "./bitset.js";
import { type FlowNode, reversePostorder, tableFor } from "./graph.js";

export interface Effect {
  readonly gen: BitSet;
  readonly kill: BitSet;
}

/** `in` is at the top of the block and `out` at the bottom, whichever way the facts flow. */
export interface BlockFacts extends Effect {
  readonly in: BitSet;
  readonly out: BitSet;
}

type Direction = "forward" | "backward";

export interface Problem<N> {
  readonly direction: Direction;
  readonly paths: "any" | "all";
  /** Facts are the numbers below this. */
  readonly size: number;
  effect(node: N): Effect;
  /** The facts that flow into a node from outside the graph, if any path does. */
  boundary(node: N): BitSet | undefined;
}

/** The first node is the entry. The result is indexed by id. */
export function solve<N extends FlowNode<N>>(nodes: readonly N[], problem: Problem<N>): BlockFacts[] {
  const { size, paths } = problem;
  const forward = problem.direction === "forward";
  const facts: BlockFacts[] = [];
  const before = (node: N): Int32Array => (forward ? facts[node.id].in : facts[node.id].out).words;
  const after = (node: N): Int32Array => (forward ? facts[node.id].out : facts[node.id].in).words;
  const everything = new BitSet(size).fill().words;
  for (const node of nodes) {
    const { gen, kill } = problem.effect(node);
    facts[node.id] = { gen, kill, in: new BitSet(size), out: new BitSet(size) };
    if (paths === "all") after(node).set(everything);
  }

  settle(nodes, problem.direction, (node) => {
    const sources = (forward ? node.predecessors : node.successors).map(after);
    const boundary = problem.boundary(node);
    if (boundary) sources.push(boundary.words);
    meet(before(node), sources, paths);
    return transfer(after(node), before(node), facts[node.id]);
  });
  return facts;
}

/** Updates every node, and again those that a change flows into, until nothing changes. `update` says if it did. */
export function settle<N extends FlowNode<N>>(
  nodes: readonly N[],
  direction: Direction,
  update: (node: N) => boolean,
): void {
  const order = [...new Set([...reversePostorder(nodes[0]), ...nodes])];
  if (direction === "backward") order.reverse();
  const stale = tableFor(order, true);
  for (let changed = true; changed; ) {
    changed = false;
    for (const node of order) {
      if (!stale[node.id]) continue;
      stale[node.id] = false;
      if (!update(node)) continue;
      for (const next of direction === "forward" ? node.successors : node.predecessors) stale[next.id] = true;
      changed = true;
    }
  }
}

function meet(result: Int32Array, sources: readonly Int32Array[], paths: "any" | "all"): void {
  result.fill(paths === "all" && sources.length > 0 ? -1 : 0);
  for (const source of sources) {
    if (paths === "any") for (let index = 0; index < result.length; index++) result[index] |= source[index];
    else for (let index = 0; index < result.length; index++) result[index] &= source[index];
  }
}

/** Gives whether the result changed. */
function transfer(result: Int32Array, input: Int32Array, { gen, kill }: Effect): boolean {
  let changed = false;
  for (let index = 0; index < result.length; index++) {
    const word = gen.words[index] | (input[index] & ~kill.words[index]);
    changed ||= word !== result[index];
    result[index] = word;
  }
  return changed;
}
