/** Control-flow graphs as the analyses see them. SSA blocks and MIPS blocks both fit. */

export interface FlowNode<N> {
  /** Small and unique in the graph, so that facts can be kept in arrays. */
  readonly id: number;
  readonly successors: readonly N[];
  readonly predecessors: readonly N[];
}

/** The reachable nodes, each before its successors except along a loop's back edge. */
export function reversePostorder<N extends FlowNode<N>>(entry: N): N[] {
  const order: N[] = [];
  const unvisitedSuccessors: number[] = [];
  unvisitedSuccessors[entry.id] = entry.successors.length;
  const path = [entry];
  while (path.length > 0) {
    const node = path[path.length - 1];
    if (unvisitedSuccessors[node.id] === 0) {
      order.push(node);
      path.pop();
      continue;
    }
    // Visiting the last successor first leaves the first one first in the reversed order.
    const next = node.successors[--unvisitedSuccessors[node.id]];
    if (unvisitedSuccessors[next.id] === undefined) {
      unvisitedSuccessors[next.id] = next.successors.length;
      path.push(next);
    }
  }
  return order.reverse();
}

/** An array with room for every node's id. */
export function tableFor<T>(nodes: readonly { readonly id: number }[], initial: T): T[] {
  let size = 0;
  for (const node of nodes) if (node.id >= size) size = node.id + 1;
  return new Array<T>(size).fill(initial);
}
