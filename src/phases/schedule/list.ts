/**
 * List scheduling. An instruction whose predecessors are all placed is a candidate. Of those that leave enough
 * registers, the one that can start soonest goes next, and among equals the one with the longest path to the end of the
 * block. Guests from later blocks only fill slots that would stay empty.
 */

import type { MachineFunction } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { findDependences } from "../../mips/timing/dependences.js";
import { Pipeline, type Timed } from "../../mips/timing/machine.js";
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
  /** Once it is a candidate: when its operands arrive, when it could reach its unit, and how far it overfills the registers. */
  operandsReady: number;
  issueCycle: number;
  excess: number;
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
  const candidates = nodes.filter((node) => node.unplacedPredecessors === 0 && node.canMove);
  let last: Node | undefined;
  for (let ownLeft = own.length; ownLeft > 0; ) {
    for (const node of candidates) {
      node.issueCycle = Math.max(pipeline.cycle + 1, node.operandsReady, pipeline.unitReady(node.timed));
      node.excess = pressure?.excess(node.timed) ?? 0;
    }
    const urgent = mostUrgent(candidates, ownLeft > 1 ? exit : undefined, last);
    last = fillerBefore(urgent, candidates, exit, pipeline, last) ?? urgent;
    pipeline.start(last.timed);
    pressure?.step(last.timed);
    order.push(last.timed);
    if (last.isOwn) ownLeft--;
    candidates.splice(candidates.indexOf(last), 1);
    for (const dependant of last.dependants) {
      if (--dependant.unplacedPredecessors > 0 || !dependant.canMove) continue;
      dependant.operandsReady = pipeline.operandsReady(dependant.timed);
      candidates.push(dependant);
    }
  }
  return order;
}

/** Negative if `a` should go first. */
function compare(a: Node, b: Node, last: Node | undefined): number {
  return (
    a.excess - b.excess ||
    Number(b.isOwn) - Number(a.isOwn) ||
    b.likelihood - a.likelihood ||
    b.priority - a.priority ||
    (last ? Number(last.dependants.includes(a)) - Number(last.dependants.includes(b)) : 0) ||
    b.dependants.length - a.dependants.length ||
    a.position - b.position
  );
}

/** The block's own instruction that stalls least. When the registers run out, the source order is the safest way on. */
function mostUrgent(candidates: readonly Node[], notYet: Node | undefined, last: Node | undefined): Node {
  let best: Node | undefined;
  let first: Node | undefined;
  for (const node of candidates) {
    if (!node.isOwn || node === notYet) continue;
    if (!first || node.position < first.position) first = node;
    if (node.excess <= 0 && (!best || (node.issueCycle - best.issueCycle || compare(node, best, last)) < 0))
      best = node;
  }
  return best ?? first ?? candidates[0];
}

function endsCycle({ timed, operandsReady }: Node, { cycle }: Pipeline): boolean {
  return timed.unit === "memory" || operandsReady > cycle;
}

/** The slots before an instruction that ends its cycle are free, and a long stall even has room for a load. */
function fillerBefore(
  urgent: Node,
  candidates: readonly Node[],
  exit: Node | undefined,
  pipeline: Pipeline,
  last: Node | undefined,
): Node | undefined {
  if (!endsCycle(urgent, pipeline)) return undefined;
  const stall = urgent.issueCycle - pipeline.cycle - 1;
  let best: Node | undefined;
  for (const node of candidates) {
    if (node === exit || node.excess > 0 || node.issueCycle > pipeline.cycle + 1) continue;
    const fits = endsCycle(node, pipeline) ? stall >= 2 : stall > 0 || pipeline.freeSlots > node.timed.slots;
    if (fits && (!best || compare(node, best, last) < 0)) best = node;
  }
  return best;
}

function buildGraph(own: readonly Timed[], guests: readonly Guest[], fn: MachineFunction): Node[] {
  const nodes: Node[] = [];
  const add = (timed: Timed, canMove: boolean, likelihood: number): void => {
    const position = nodes.length;
    const isOwn = position < own.length;
    nodes.push({
      timed,
      canMove,
      likelihood,
      position,
      isOwn,
      dependants: [],
      unplacedPredecessors: 0,
      priority: timed.latency,
      operandsReady: 0,
      issueCycle: 0,
      excess: 0,
    });
  };
  for (const timed of own) add(timed, true, 1);
  for (const { timed, canMove, likelihood } of guests) add(timed, canMove, likelihood);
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
