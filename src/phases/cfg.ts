/**
 * Tidies the control-flow graph: decides branches on constants, drops what cannot be reached, leads edges past empty
 * blocks, and joins a block to its only predecessor.
 *
 *     b0:  branch 1, b1, b2
 *     b1:  jump b3                 →     b0:  return %a
 *     b2:  …;  jump b3
 *     b3:  v1 = phi [b1: %a, b2: %b];  return v1
 */

import {
  append,
  applyReplacements,
  decideBranch,
  incomingValues,
  moveExit,
  redirectEdge,
  removeUnreachableBlocks,
  resolve,
  soleValue,
} from "../ssa/edit.js";
import type { Block, SsaFunction } from "../ssa/ir.js";

export function cfg(fn: SsaFunction): void {
  for (let changed = true; changed; ) {
    for (const block of fn.blocks) {
      const condition = block.exit.op === "branch" && block.exit.args[0];
      if (condition && condition.op === "const") decideBranch(fn, block, block.successors[condition.constant ? 0 : 1]);
    }
    removeUnreachableBlocks(fn);
    changed = false;
    for (const block of fn.blocks) changed = removeNeedlessPhis(block) || changed;
    for (const block of fn.blocks) {
      while (absorbSuccessor(fn, block)) changed = true;
    }
    for (const block of fn.blocks.toReversed()) changed = bypass(fn, block) || changed;
    if (changed) applyReplacements(fn);
  }
}

function removeNeedlessPhis(block: Block): boolean {
  const count = block.phis.length;
  if (count === 0) return false;
  for (const phi of block.phis) phi.replacement = soleValue(phi);
  block.phis = block.phis.filter((phi) => !phi.replacement);
  return block.phis.length < count;
}

function absorbSuccessor(fn: SsaFunction, block: Block): boolean {
  const [next] = block.successors;
  if (block.exit.op !== "jump" || next.predecessors.length > 1) return false;
  for (const value of next.values) append(block, value);
  next.values = [];
  next.predecessors = [];
  moveExit(fn, next, block);
  return true;
}

/** If a block only jumps on, its predecessors can go there themselves. */
function bypass(fn: SsaFunction, block: Block): boolean {
  const [next] = block.successors;
  if (block.exit.op !== "jump" || block.values.length + block.phis.length > 0 || next === block) return false;
  const incoming = incomingValues(block, next).map(resolve);
  let changed = false;
  for (const from of block.predecessors.slice()) {
    if (!from.successors.includes(next)) redirectEdge(from, block, next, incoming);
    else if (incomingValues(from, next).every((value, index) => resolve(value) === incoming[index]))
      decideBranch(fn, from, next);
    else continue;
    changed = true;
  }
  return changed;
}
