/**
 * Jump threading. If a small block's branch is already decided by the edge that leads in, that edge gets a copy of the
 * block that goes straight to the outcome. Inlining a function that returns a bool leaves this shape all the time.
 *
 *     b1:  jump b3        b2:  jump b3                 b1:  jump yes
 *     b3:  v1 = phi [b1: 1, b2: v0]              →     b2:  branch v0, yes, no
 *          branch v1, yes, no
 */

import { Duplicator } from "../ssa/copy.js";
import { decideBranch, incomingValues, redirectEdge, removeUnreachableBlocks } from "../ssa/edit.js";
import { type Block, isOperation, type SsaFunction, type Value } from "../ssa/ir.js";
import { operators } from "../ssa/operators.js";

const LARGEST_BLOCK = 4;
const MOST_PREDECESSORS = 16;

export function thread(fn: SsaFunction): void {
  removeUnreachableBlocks(fn);
  const duplicator = new Duplicator(fn);
  const earlier = new Set<Block>();
  for (const block of fn.blocks.slice()) {
    const { predecessors, successors } = block;
    const isSmallJoin =
      block.phis.length > 0 && block.values.length <= LARGEST_BLOCK && predecessors.length <= MOST_PREDECESSORS;
    // Copying a loop's header or latch would give the loop a second entrance or a second back edge.
    const isInLine = predecessors.every((from) => earlier.has(from)) && !successors.some((to) => earlier.has(to));
    earlier.add(block);
    if (block.exit.op !== "branch" || !isSmallJoin || !isInLine) continue;
    const region = [block];
    for (const from of predecessors.slice()) {
      const incoming = incomingValues(from, block);
      const outcome = outcomeOf(block, incoming);
      if (outcome === undefined) continue;
      const { head } = duplicator.copy(region, incoming);
      earlier.add(head);
      redirectEdge(from, block, head);
      decideBranch(fn, head, successors[outcome ? 0 : 1]);
    }
  }
  duplicator.finish();
}

/** The block's condition, if it follows from these values of its phis. */
function outcomeOf(block: Block, incoming: readonly Value[]): number | undefined {
  const onThisEdge = (value: Value): Value =>
    value.op === "phi" && value.block === block ? incoming[block.phis.indexOf(value)] : value;
  const evaluate = (original: Value): number | undefined => {
    const value = onThisEdge(original);
    if (value.op === "const") return value.constant;
    if (value.block !== block || !isOperation(value)) return undefined;
    const [x, y = x] = value.args;
    if ((value.op === "eq" || value.op === "lt") && onThisEdge(x) === onThisEdge(y)) return Number(value.op === "eq");
    const [left, right] = [evaluate(x), evaluate(y)];
    return left === undefined || right === undefined ? undefined : operators[value.op].fold(left, right);
  };
  return evaluate(block.exit.args[0]);
}
