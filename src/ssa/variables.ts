/**
 * Turns variables into SSA values, after Cytron, Ferrante, Rosen, Wegman and Zadeck. A variable needs a phi wherever
 * the dominance of one of its assignments ends; each read then takes the nearest definition that dominates it.
 *
 *     b1: set x, 1     b2: set x, 2     b3: v = get x     →     b3: v = phi [b1: 1, b2: 2]
 *
 * The `ssa` phase builds functions this way, and so does any pass that finds assignments easier than phis.
 */

import { Dominators } from "../flow/dominators.js";
import { addPhi, applyReplacements, markNeeded, removeUnreachableBlocks } from "./edit.js";
import type { Block, SsaFunction, Value, Variable } from "./ir.js";

export function getVariable(fn: SsaFunction, variable: Variable): Value {
  return fn.create("get", variable.type, [], undefined, { variable });
}

export function setVariable(fn: SsaFunction, variable: Variable, value: Value): Value {
  return fn.create("set", "void", [value], undefined, { variable });
}

/** Removes every `get` and `set`. A variable that is read before any assignment is zero. */
export function variablesToSsa(fn: SsaFunction): void {
  removeUnreachableBlocks(fn);
  const dominators = new Dominators(fn.entry);
  const firstNewValue = fn.valueCount;
  placePhis(fn, dominators);
  rename(fn, dominators, firstNewValue);
  applyReplacements(fn);
  const needed = markNeeded(fn, (value) => value.id < firstNewValue);
  for (const block of fn.blocks) if (block.phis.length > 0) block.phis = block.phis.filter((phi) => needed[phi.id]);
}

function placePhis(fn: SsaFunction, dominators: Dominators<Block>): void {
  const assigningBlocks = new Map<Variable, Block[]>();
  const readAcrossBlocks = new Set<Variable>();
  for (const block of fn.blocks) {
    for (const value of block.values) {
      if (value.op !== "get" && value.op !== "set") continue;
      const blocks = assigningBlocks.get(value.variable);
      if (blocks?.at(-1) === block) continue;
      if (value.op === "get") readAcrossBlocks.add(value.variable);
      else if (blocks) blocks.push(block);
      else assigningBlocks.set(value.variable, [block]);
    }
  }

  const frontiers = dominators.frontiers();
  for (const variable of readAcrossBlocks) {
    const pending = assigningBlocks.get(variable) ?? [];
    const hasPhi = new Set<Block>();
    for (let block = pending.pop(); block; block = pending.pop()) {
      for (const join of frontiers[block.id]) {
        if (hasPhi.has(join)) continue;
        hasPhi.add(join);
        addPhi(fn, join, [], variable).span = join.predecessors.at(-1)?.exit.span;
        pending.push(join);
      }
    }
  }
}

function rename(fn: SsaFunction, dominators: Dominators<Block>, firstNewValue: number): void {
  const definitions = new Map<Variable, { block: Block; value: Value }[]>();
  const define = (variable: Variable, block: Block, value: Value): void => {
    const stack = definitions.get(variable);
    if (stack) stack.push({ block, value });
    else definitions.set(variable, [{ block, value }]);
  };
  // In preorder, a definition that does not dominate this block will dominate no later one either.
  const current = (variable: Variable, block: Block): Value => {
    const stack = definitions.get(variable) ?? [];
    while (stack.length > 0 && !dominators.dominates(stack[stack.length - 1].block, block)) stack.pop();
    return stack.at(-1)?.value ?? fn.constant(variable.type, 0);
  };

  for (const block of dominators.preorder()) {
    for (const phi of block.phis) if (phi.id >= firstNewValue && phi.variable) define(phi.variable, block, phi);
    block.values = block.values.filter((value) => {
      if (value.op === "set") define(value.variable, block, value.args[0]);
      else if (value.op === "get") value.replacement = current(value.variable, block);
      else return true;
      return false;
    });
    for (const successor of block.successors) {
      const edge = successor.phis.length > 0 ? successor.predecessors.indexOf(block) : 0;
      for (const phi of successor.phis) {
        if (phi.id >= firstNewValue && phi.variable) phi.args[edge] = current(phi.variable, block);
      }
    }
  }
}
