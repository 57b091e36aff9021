/**
 * List scheduling, in the manner of GCC's Haifa scheduler. An instruction whose predecessors are all placed is a
 * candidate: in the ready list if its operands arrive in time, and otherwise in the queue of stalled ones. Each cycle
 * takes the ready instructions with the longest paths to the end of the block.
 */

import type { MachineFunction } from "../../../mips/code.js";
import { instructionTable } from "../../../mips/instructions.js";
import { findDependences } from "../../../mips/timing/dependences.js";
import { Pipeline, type Timed } from "../../../mips/timing/machine.js";
import type { Pressure } from "./pressure.js";

/** An instruction of a later block, which may fill a slot that would stay empty. */
export interface Guest {
  readonly timed: Timed;
  /** An instruction that cannot move is still in the graph, to hold back those that depend on it. */
  readonly canMove: boolean;
  /** How likely its block is to run after this one. Below 1, moving it is speculation. */
  readonly likelihood: number;
}

interface Node extends Guest {
  readonly position: number;
  readonly isOwn: boolean;
  readonly dependants: Node[];
  unplacedPredecessors: number;
  /** The cycles from its start to the end of the block. */
  priority: number;
}

/** Gives the block's own instructions in their new order, with the guests that moved in. */
export function listSchedule(
  own: readonly Timed[],
  guests: readonly Guest[],
  fn: MachineFunction,
  pressure?: Pressure,
): Timed[] {
  const nodes = buildGraph(own, guests, fn);
  const { kind } = instructionTable[own[own.length - 1].instruction.op];
  const exit = kind === "branch" || kind === "jump" ? nodes[own.length - 1] : undefined;
  const pipeline = new Pipeline();
  const order: Timed[] = [];
  let candidates = nodes.filter((node) => node.unplacedPredecessors === 0 && node.canMove);
  let last: Node | undefined;

  const rank = (a: Node, b: Node): number =>
    (pressure ? pressure.excess(a.timed) - pressure.excess(b.timed) : 0) ||
    Number(b.isOwn) - Number(a.isOwn) ||
    b.likelihood - a.likelihood ||
    b.priority - a.priority ||
    Number(last?.dependants.includes(a) ?? 0) - Number(last?.dependants.includes(b) ?? 0) ||
    b.dependants.length - a.dependants.length ||
    a.position - b.position;
  const best = (among: readonly Node[]): Node | undefined =>
    among.reduce<Node | undefined>((leader, node) => (leader && rank(leader, node) <= 0 ? leader : node), undefined);
  const issueCycle = ({ timed }: Node): number =>
    Math.max(pipeline.cycle + 1, pipeline.operandsReady(timed), pipeline.unitReady(timed));
  const endsCycle = ({ timed }: Node): boolean =>
    timed.unit === "memory" || pipeline.operandsReady(timed) > pipeline.cycle;
  const overfills = ({ timed }: Node): boolean => pressure !== undefined && pressure.excess(timed) > 0;

  for (let ownLeft = own.length; ownLeft > 0; ) {
    const mine = candidates.filter((node) => node.isOwn && (node !== exit || ownLeft === 1));
    // When registers run out, the source order is the safest way on.
    const roomy = mine.filter((node) => !overfills(node));
    const allowed =
      roomy.length > 0 ? roomy : [mine.reduce((first, node) => (node.position < first.position ? node : first))];
    const soonest = Math.min(...allowed.map(issueCycle));
    let next = best(allowed.filter((node) => issueCycle(node) === soonest)) ?? allowed[0];

    // The slots before an instruction that ends its cycle are free, and a long stall even has room for a load.
    if (endsCycle(next)) {
      const stall = soonest - pipeline.cycle - 1;
      const fits = (node: Node): boolean =>
        issueCycle(node) === pipeline.cycle + 1 &&
        (endsCycle(node) ? stall >= 2 : pipeline.freeSlots > node.timed.slots || stall > 0);
      next = best(candidates.filter((node) => node !== exit && fits(node) && !overfills(node))) ?? next;
    }

    pipeline.start(next.timed);
    pressure?.step(next.timed);
    order.push(next.timed);
    last = next;
    if (next.isOwn) ownLeft--;
    candidates = candidates.filter((node) => node !== last);
    for (const dependant of next.dependants) {
      if (--dependant.unplacedPredecessors === 0 && dependant.canMove) candidates.push(dependant);
    }
  }
  return order;
}

function buildGraph(own: readonly Timed[], guests: readonly Guest[], fn: MachineFunction): Node[] {
  const nodes = [...own.map((timed) => ({ timed, canMove: true, likelihood: 1 })), ...guests].map(
    ({ timed, canMove, likelihood }, position): Node => ({
      timed,
      canMove,
      likelihood,
      position,
      isOwn: position < own.length,
      dependants: [],
      unplacedPredecessors: 0,
      priority: timed.latency,
    }),
  );
  const edges = findDependences(
    nodes.map(({ timed }) => timed),
    fn,
  );
  for (const { from, to, latency } of edges.reverse()) {
    nodes[from].dependants.push(nodes[to]);
    nodes[to].unplacedPredecessors++;
    if (nodes[from].isOwn === nodes[to].isOwn)
      nodes[from].priority = Math.max(nodes[from].priority, latency + nodes[to].priority);
  }
  return nodes;
}
