/**
 * Moves an operation down to the branch that uses it, so that the other paths do not pay for it.
 *
 *     j = i + 1;  if (a[j] < least) best = j;     →     if (a[i + 1] < least) best = i + 1;
 */

import { tableFor } from "../flow/graph.js";
import { splitEdgesToPhis, unsplitEdge } from "../ssa/edit.js";
import { type Block, isOperation, mayFault, type SsaFunction, type Value } from "../ssa/ir.js";
import { analyzeFlow } from "../ssa/loops.js";

export function sink(fn: SsaFunction): void {
  if (fn.blocks.length === 1) return;
  const firstNewBlock = fn.blockCount;
  splitEdgesToPhis(fn);
  const loops = analyzeFlow(fn);
  const { dominators } = loops;
  // For each value, the lowest block that is above all its uses so far.
  const neededIn = new Array<Block | undefined>(fn.valueCount).fill(undefined);
  const need = ({ id }: Value, block: Block): void => {
    const known = neededIn[id];
    neededIn[id] = known && known !== block ? dominators.common(known, block) : block;
  };
  const needArgs = ({ args }: Value, block: Block): void => {
    for (const arg of args) if (arg.block) need(arg, block);
  };
  for (const { phis, predecessors } of fn.blocks) {
    for (const { args } of phis)
      for (const [index, arg] of args.entries()) if (arg.block) need(arg, predecessors[index]);
  }

  // Only the arm of an `if` runs less often. Changing loops would undo `licm`, or keep a counter alive for longer.
  const isArm = (block: Block): boolean =>
    block.predecessors.length === 1 &&
    block.predecessors[0].successors.every((arm) => loops.of(arm) === loops.of(block));
  // By id, the lowest arm that dominates each block, so that no value has to climb through all the blocks in between.
  const armsAbove = tableFor<Block | undefined>(fn.blocks, undefined);
  const armAbove = (block: Block | undefined): Block | undefined => block && armsAbove[block.id];
  for (const block of dominators.order) armsAbove[block.id] = isArm(block) ? block : armAbove(dominators.parent(block));
  const lowestArmBetween = (top: Block, bottom: Block): Block => {
    for (let arm = armAbove(bottom); arm && dominators.dominates(top, arm); arm = armAbove(dominators.parent(arm))) {
      if (loops.of(arm) === loops.of(top)) return arm;
    }
    return top;
  };

  // Going backwards, every use of a value has found its own place first.
  for (const block of fn.blocks.toReversed()) {
    needArgs(block.exit, block);
    for (const value of block.values.toReversed()) {
      const canMove = isOperation(value) && !mayFault(value);
      const home = canMove ? lowestArmBetween(block, neededIn[value.id] ?? block) : block;
      value.block = home;
      if (home !== block) home.values.unshift(value);
      needArgs(value, home);
    }
    block.values = block.values.filter((value) => value.block === block);
  }
  fn.blocks = fn.blocks.filter((block) => {
    const stayedEmpty = block.id >= firstNewBlock && block.values.length === 0;
    if (stayedEmpty) unsplitEdge(block);
    return !stayedEmpty;
  });
}
