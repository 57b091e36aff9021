/** The chains in a dependence graph that no schedule can shorten. */

import type { Dependence } from "./dependences.js";

export interface Path {
  readonly nodes: readonly number[];
  /** From the start of the first until the result of the last. */
  readonly cycles: number;
  /** For every node of the graph: the cycle at which its dependences let it start, counted from 0. */
  readonly starts: readonly number[];
}

/** The longest path within one trip. Edges within a trip point forwards, so one pass in order finds it. */
export function criticalPath(latencies: readonly number[], edges: readonly Dependence[]): Path {
  const starts = latencies.map(() => 0);
  const causes: (number | undefined)[] = [];
  for (const { from, to, latency } of edges.filter(({ distance }) => distance === 0).sort((a, b) => a.to - b.to)) {
    if (starts[from] + latency <= starts[to]) continue;
    starts[to] = starts[from] + latency;
    causes[to] = from;
  }
  const ends = starts.map((start, node) => start + latencies[node]);
  const cycles = Math.max(0, ...ends);
  const nodes: number[] = [];
  for (let node = ends.lastIndexOf(cycles); node >= 0; node = causes[node] ?? -1) nodes.unshift(node);
  return { nodes, cycles, starts };
}

/**
 * A cycle of dependences that needs `interval` cycles a trip, the least that all of them allow. With one less, its
 * nodes push each other later without end, which is how Bellman and Ford's algorithm finds it. Empty if there is none.
 */
export function criticalRecurrence(nodeCount: number, edges: readonly Dependence[], interval: number): Dependence[] {
  const starts = new Array<number>(nodeCount).fill(0);
  const causes: Dependence[] = [];
  let moved: number | undefined;
  for (let round = 0; round <= nodeCount; round++) {
    moved = undefined;
    for (const edge of edges) {
      const start = starts[edge.from] + edge.latency - edge.distance * (interval - 1);
      if (start > starts[edge.to]) [starts[edge.to], causes[edge.to], moved] = [start, edge, edge.to];
    }
  }
  if (moved === undefined) return [];
  // What moved last may only hang on the cycle. This many steps back are sure to be on it.
  for (let step = 0; step < nodeCount; step++) moved = causes[moved].from;
  const cycle = [causes[moved]];
  while (cycle[0].from !== moved) cycle.unshift(causes[cycle[0].from]);
  const first = cycle.findIndex(({ from }) => cycle.every((edge) => from <= edge.from));
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}
