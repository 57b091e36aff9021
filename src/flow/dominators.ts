/**
 * A node dominates another if every path from the entry to the other passes through it.
 * The algorithm is from Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".
 */

import { type FlowNode, reversePostorder, tableFor } from "./graph.js";

export class Dominators<N extends FlowNode<N>> {
  /** The reachable nodes in reverse postorder. The arrays below are indexed by position in it. */
  readonly order: readonly N[];
  private readonly positions: number[];
  private readonly parents: number[];
  /** Numbering the tree in preorder makes each subtree one interval. */
  private readonly subtreeStarts: number[];
  private readonly subtreeSizes: number[];

  constructor(entry: N) {
    this.order = reversePostorder(entry);
    this.positions = tableFor(this.order, -1);
    this.order.forEach((node, position) => {
      this.positions[node.id] = position;
    });
    this.parents = this.order.map(() => -1);
    this.subtreeStarts = this.order.map(() => 0);
    this.subtreeSizes = this.order.map(() => 1);
    this.findParents();
    this.numberTree();
  }

  /** The node's index in `order`, or -1 if it is unreachable. */
  position(node: N): number {
    return this.positions[node.id] ?? -1;
  }

  /** The immediate dominator. The entry has none. */
  parent(node: N): N | undefined {
    const position = this.position(node);
    return position > 0 ? this.order[this.parents[position]] : undefined;
  }

  /** A node dominates itself. */
  dominates(above: N, below: N): boolean {
    const top = this.position(above);
    const distance = this.subtreeStarts[this.position(below)] - this.subtreeStarts[top];
    return distance >= 0 && distance < this.subtreeSizes[top];
  }

  /** The nearest node that dominates both. */
  common(first: N, second: N): N {
    // The earlier of the two is mostly close below it, however far down the other lies.
    const isFirstEarlier = this.position(first) < this.position(second);
    const later = isFirstEarlier ? second : first;
    let above = isFirstEarlier ? first : second;
    while (!this.dominates(above, later)) above = this.order[this.parents[this.position(above)]];
    return above;
  }

  /** The nodes in preorder of the dominator tree: each is followed by all that it dominates. */
  preorder(): N[] {
    const nodes = this.order.slice();
    for (const [position, node] of this.order.entries()) nodes[this.subtreeStarts[position]] = node;
    return nodes;
  }

  /** For each node's id, where its dominance ends: the joins that it reaches but does not strictly dominate. */
  frontiers(): N[][] {
    const frontiers: N[][] = this.positions.map(() => []);
    for (const join of this.order) {
      if (join.predecessors.length < 2) continue;
      const stop = this.parent(join);
      for (const predecessor of join.predecessors) {
        if (this.position(predecessor) < 0) continue;
        for (let node: N | undefined = predecessor; node && node !== stop; node = this.parent(node)) {
          if (frontiers[node.id].at(-1) === join) break;
          frontiers[node.id].push(join);
        }
      }
    }
    return frontiers;
  }

  private findParents(): void {
    this.parents[0] = 0;
    for (let changed = true; changed; ) {
      changed = false;
      for (let position = 1; position < this.order.length; position++) {
        let parent = -1;
        for (const predecessor of this.order[position].predecessors) {
          const other = this.position(predecessor);
          if (other >= 0 && this.parents[other] >= 0) parent = parent < 0 ? other : this.meet(parent, other);
        }
        changed ||= this.parents[position] !== parent;
        this.parents[position] = parent;
      }
    }
  }

  private meet(first: number, second: number): number {
    while (first !== second) {
      if (first > second) first = this.parents[first];
      else second = this.parents[second];
    }
    return first;
  }

  private numberTree(): void {
    const { parents, subtreeStarts, subtreeSizes } = this;
    for (let position = parents.length - 1; position > 0; position--) {
      subtreeSizes[parents[position]] += subtreeSizes[position];
    }
    const numbered = parents.map(() => 1);
    for (let position = 1; position < parents.length; position++) {
      const parent = parents[position];
      subtreeStarts[position] = subtreeStarts[parent] + numbered[parent];
      numbered[parent] += subtreeSizes[position];
    }
  }
}
