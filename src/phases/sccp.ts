/**
 * Sparse conditional constant propagation, after Wegman and Zadeck. It assumes that no block runs and that every value
 * is a constant until shown otherwise, so it finds constants that only hold because a branch is never taken.
 *
 *     x = 1;  while (n > 0) { if (x != 1) x = 2;  … }  return x;     →     while (n > 0) { … }  return 1;
 */

import { applyReplacements, decideBranch, findUsers, removeUnreachableBlocks } from "../ssa/edit.js";
import { type Block, forEachIn, isOperation, type SsaFunction, type Value } from "../ssa/ir.js";
import { operators } from "../ssa/operators.js";

/** Knowledge only ever moves rightwards: nothing seen yet, then one constant, then anything. */
type Fact = "unseen" | number | "varies";

export function sccp(fn: SsaFunction): void {
  const solver = new Solver(fn);
  for (const block of fn.blocks) {
    forEachIn(block, (value) => {
      const fact = solver.factOf(value);
      if (typeof fact === "number") value.replacement = fn.constant(value.type, fact);
    });
    const condition = block.exit.op === "branch" && solver.factOf(block.exit.args[0]);
    if (typeof condition === "number") decideBranch(fn, block, block.successors[condition ? 0 : 1]);
  }
  removeUnreachableBlocks(fn);
  applyReplacements(fn);
}

class Solver {
  private readonly facts: Fact[];
  /** For each block's id: bit 0 or 1 is set once that successor can be reached from it. */
  private readonly edgesTaken: Uint8Array;
  private readonly reached: Uint8Array;
  private readonly changedValues: Value[] = [];
  private readonly enteredBlocks: Block[];

  constructor(fn: SsaFunction) {
    this.facts = new Array<Fact>(fn.valueCount).fill("unseen");
    this.edgesTaken = new Uint8Array(fn.blockCount);
    this.reached = new Uint8Array(fn.blockCount);
    this.enteredBlocks = [fn.entry];
    const users = findUsers(fn);
    const visit = (value: Value): void => this.visit(value);
    for (;;) {
      const value = this.changedValues.pop();
      const block = value ? undefined : this.enteredBlocks.pop();
      if (value) users[value.id]?.forEach(visit);
      else if (!block) break;
      else if (this.reached[block.id]) block.phis.forEach(visit);
      else {
        this.reached[block.id] = 1;
        forEachIn(block, visit);
      }
    }
  }

  factOf(value: Value): Fact {
    if (value.op === "const") return value.constant;
    return value.block ? this.facts[value.id] : "varies";
  }

  private visit(value: Value): void {
    const { block } = value;
    if (!block || !this.reached[block.id] || this.facts[value.id] === "varies") return;
    if (value === block.exit) {
      const condition = value.op === "branch" ? this.factOf(value.args[0]) : 1;
      if (value.op !== "return" && condition !== 0) this.takeEdge(block, 0);
      if (condition === 0 || condition === "varies") this.takeEdge(block, 1);
      return;
    }
    const fact = this.evaluate(value, block);
    if (Object.is(fact, this.facts[value.id])) return;
    this.facts[value.id] = fact;
    this.changedValues.push(value);
  }

  private takeEdge(from: Block, index: number): void {
    if (this.edgesTaken[from.id] & (1 << index)) return;
    this.edgesTaken[from.id] |= 1 << index;
    this.enteredBlocks.push(from.successors[index]);
  }

  private evaluate(value: Value, block: Block): Fact {
    if (value.op === "phi") {
      let merged: Fact = "unseen";
      for (const [index, from] of block.predecessors.entries()) {
        if (!(this.edgesTaken[from.id] & (1 << from.successors.indexOf(block)))) continue;
        const fact = this.factOf(value.args[index]);
        merged = merged === "unseen" || Object.is(merged, fact) ? fact : "varies";
      }
      return merged;
    }
    if (!isOperation(value)) return "varies";
    const left = this.factOf(value.args[0]);
    const right = value.args.length > 1 ? this.factOf(value.args[1]) : left;
    if (typeof left !== "number" || typeof right !== "number") return "varies";
    return operators[value.op].fold(left, right) ?? "varies";
  }
}
