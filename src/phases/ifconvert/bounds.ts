/**
 * Makes one test of two that bound a value from both sides. Read as unsigned, what lies below the lower bound is huge.
 *
 *     c >= 65 && c <= 90      →     c - 65 <u 26
 *     i >= 0 && i < n         →     i <u max(n, 0)
 */

import { INT_MAX } from "../../source/numbers.js";
import { decideBranch, incomingValues, setExit } from "../../ssa/edit.js";
import { Emitter } from "../../ssa/emitter.js";
import { type Block, isOperation, mayFault, type SsaFunction, type Value } from "../../ssa/ir.js";
import { analyzeFlow, isInvariant, type SsaLoops } from "../../ssa/loops.js";
import { cfg } from "../cfg.js";

/** A branch on `value < bound`, with the successors for either outcome. */
interface Comparison {
  readonly value: Value;
  readonly bound: Value;
  readonly below: Block;
  readonly notBelow: Block;
}

/** How many additions are searched for a counter. */
const DEEPEST_SUM = 3;

export function mergeBounds(fn: SsaFunction): void {
  const seconds = fn.blocks.filter(isSecondTest);
  if (seconds.length === 0) return;
  const loops = analyzeFlow(fn);
  if (seconds.filter((second) => isSecondTest(second) && merge(fn, second, loops)).length > 0) cfg(fn);
}

/** It only compares, and one of its ways leads where the test before it also does. */
function isSecondTest(block: Block): boolean {
  const { predecessors, phis, values, exit, successors } = block;
  if (predecessors.length !== 1 || phis.length > 0 || exit.op !== "branch" || values.length > 1) return false;
  const [first] = predecessors;
  const shared = first.successors.find((next) => successors.includes(next));
  if (!shared || values.some((value) => !isOperation(value) || mayFault(value))) return false;
  const incoming = incomingValues(block, shared);
  return incomingValues(first, shared).every((value, index) => value === incoming[index]);
}

function comparisonIn(fn: SsaFunction, { exit, successors: [yes, no] }: Block): Comparison | undefined {
  if (exit.args[0].op !== "lt") return undefined;
  const [left, right] = exit.args[0].args;
  if (left.op !== "const") return { value: left, bound: right, below: yes, notBelow: no };
  if (left.constant === INT_MAX) return undefined;
  return { value: right, bound: fn.int(left.constant + 1), below: no, notBelow: yes };
}

function merge(fn: SsaFunction, second: Block, loops: SsaLoops): boolean {
  const [first] = second.predecessors;
  const [one, other] = [first, second].map((block) => comparisonIn(fn, block));
  // `splitloop` does better with the tests of a counter.
  if (!one || !other || one.value !== other.value || followsCounter(one.value, loops)) return false;
  const [lower, upper] = one.notBelow === second ? [one, other] : [other, one];
  const [{ bound: least, below: outside }, { bound: limit }] = [lower, upper];
  if (outside !== upper.notBelow || least.op !== "const") return false;
  const loop = loops.of(second);
  const isFixed = loop !== undefined && isInvariant(loops, loop, limit);
  if (limit.op === "const" ? limit.constant <= least.constant : !isFixed) return false;

  const emitter = new Emitter(fn, second);
  const unlessEmpty = emitter.make("sub", fn.int(0), emitter.make("lt", least, limit));
  const length = emitter.make("and", emitter.make("sub", limit, least), unlessEmpty);
  setExit(fn, second, "branch", [emitter.make("ltu", emitter.make("sub", one.value, least), length)]);
  if (second.successors[0] === outside) second.successors.reverse();
  decideBranch(fn, first, second);
  return true;
}

/** Whether a value is a loop's variable, give or take some terms. */
export function followsCounter(value: Value, loops: SsaLoops | undefined, depth = DEEPEST_SUM): boolean {
  const { op, block, args } = value;
  if (op === "add" || op === "sub") return depth > 0 && args.some((term) => followsCounter(term, loops, depth - 1));
  return op === "phi" && block !== undefined && loops?.of(block)?.header === block;
}
