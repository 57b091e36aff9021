/** Searches in a graph that is given by a function, such as a call graph. None of them recurses. */

type Successors<Node> = (node: Node) => Iterable<Node>;

/** The nodes that `root` leads to, itself among them, each after those that it leads to. Skips and adds to `seen`. */
export function reachedFrom<Node>(root: Node, successors: Successors<Node>, seen = new Set<Node>()): Node[] {
  const order: Node[] = [];
  const path: [Node, Iterator<Node>][] = [];
  const enter = (node: Node): void => {
    if (!seen.has(node)) path.push([node, successors(node)[Symbol.iterator]()]);
    seen.add(node);
  };
  enter(root);
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top[1].next();
    if (next.done) order.push(path.splice(-1)[0][0]);
    else enter(next.value);
  }
  return order;
}

/** The nodes that lead back to themselves, from the strongly connected components (Kosaraju). */
export function nodesOnCycles<Node>(nodes: readonly Node[], successors: Successors<Node>): Set<Node> {
  const finished = new Set<Node>();
  const order = nodes.flatMap((node) => reachedFrom(node, successors, finished));
  const predecessors = new Map<Node, Node[]>(order.map((node) => [node, []]));
  for (const node of order) for (const next of successors(node)) predecessors.get(next)?.push(node);
  const before = (node: Node): Node[] => predecessors.get(node) ?? [];
  const placed = new Set<Node>();
  const components = order.toReversed().map((node) => reachedFrom(node, before, placed));
  return new Set(components.filter(([first, second]) => second !== undefined || before(first).includes(first)).flat());
}
