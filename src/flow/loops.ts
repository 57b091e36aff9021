/** Natural loops: a header, and the nodes that can come back to it along an edge from a node that it dominates. */

import type { Dominators } from "./dominators.js";
import { type FlowNode, tableFor } from "./graph.js";

export interface Loop<N> {
  readonly header: N;
  /** The nodes with an edge back to the header. */
  readonly latches: N[];
  /** In reverse postorder, those of inner loops included. */
  readonly blocks: N[];
  readonly children: Loop<N>[];
  parent: Loop<N> | undefined;
  /** 1 for an outermost loop. */
  depth: number;
  /** The levels of the nest that it heads: 1 for an innermost loop. */
  height: number;
}

export class Loops<N extends FlowNode<N>> {
  /** Each loop comes before the one around it. */
  readonly innerFirst: Loop<N>[] = [];
  private readonly innermost: (Loop<N> | undefined)[];

  constructor(readonly dominators: Dominators<N>) {
    this.innermost = tableFor<Loop<N> | undefined>(dominators.order, undefined);
    for (const header of dominators.order.toReversed()) {
      const latches = header.predecessors.filter((node) => dominators.dominates(header, node));
      if (latches.length > 0)
        this.collect({ header, latches, blocks: [], children: [], parent: undefined, depth: 1, height: 1 });
    }
    for (const loop of this.innerFirst.toReversed()) loop.depth = (loop.parent?.depth ?? 0) + 1;
    for (const node of dominators.order) {
      for (let loop = this.of(node); loop; loop = loop.parent) loop.blocks.push(node);
    }
  }

  /** The innermost loop around a node. */
  of(node: N): Loop<N> | undefined {
    return this.innermost[node.id];
  }

  depth(node: N): number {
    return this.of(node)?.depth ?? 0;
  }

  contains(loop: Loop<N>, node: N): boolean {
    let around = this.of(node);
    while (around && around.depth > loop.depth) around = around.parent;
    return around === loop;
  }

  /** The edges that leave a loop. */
  exits(loop: Loop<N>): { from: N; to: N }[] {
    const edges: { from: N; to: N }[] = [];
    for (const from of loop.blocks) {
      for (const to of from.successors) if (!this.contains(loop, to)) edges.push({ from, to });
    }
    return edges;
  }

  /** Walks backwards from the latches, stepping over the inner loops, which are known already. */
  private collect(loop: Loop<N>): void {
    this.innerFirst.push(loop);
    this.innermost[loop.header.id] = loop;
    const pending = [...loop.latches];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (this.dominators.position(node) < 0) continue;
      let inner = this.of(node);
      while (inner?.parent) inner = inner.parent;
      if (inner === loop) continue;
      if (inner) {
        inner.parent = loop;
        loop.height = Math.max(loop.height, inner.height + 1);
        loop.children.push(inner);
      } else {
        this.innermost[node.id] = loop;
      }
      for (const predecessor of (inner?.header ?? node).predecessors) pending.push(predecessor);
    }
  }
}
