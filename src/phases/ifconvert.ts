/**
 * Replaces a small branch by arithmetic, where that beats risking a misprediction. The machine has no conditional
 * move, so a choice is made with a mask of all ones or all zeros.
 *
 *     if (a[i] > x) n = n + 1;       →     n = n + (x < a[i]);
 *     y = c ? a : b;                 →     y = b + ((a - b) & -c);
 */

import { append, decideBranch, incomingValues, removeUnreachableBlocks } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type Block, isOperation, type SsaFunction, type Value } from "../ssa/ir.js";
import { analyzeFlow, isInvariant, mayHaveLoops, type SsaLoops } from "../ssa/loops.js";
import { exponentOf, isBoolean } from "../ssa/simplify.js";
import type { Compilation } from "./compilation.js";

/**
 * The operations that a branch is worth. A test of low bits goes either way at random. Most other branches are
 * predicted well enough that a full mask costs more than it saves, even for a maximum of two array elements.
 */
const budgets = { ordinary: 2, erratic: 10, invariant: 20 };

const cheapOperators = new Set(["add", "sub", "and", "or", "xor", "shl", "shr", "shru", "lt", "ltu", "eq", "ne"]);

/** A branch whose two ways meet again at once. A way is its block, or the head itself if it goes straight there. */
interface Hammock {
  readonly head: Block;
  readonly ways: readonly Block[];
  readonly join: Block;
}

export function ifconvert(fn: SsaFunction, { remark }: Compilation): void {
  let changed = false;
  const loops = mayHaveLoops(fn) ? analyzeFlow(fn) : undefined;
  for (const head of fn.blocks.toReversed()) {
    const hammock = findHammock(head);
    const { span } = head.exit;
    if (
      !hammock ||
      !convert(fn, hammock, loops && isInvariantChoice(loops, hammock) ? budgets.invariant : budgetFor(hammock))
    )
      continue;
    remark(span, "replaced the branch by arithmetic");
    changed = true;
  }
  if (changed) removeUnreachableBlocks(fn);
}

function findHammock(head: Block): Hammock | undefined {
  // A float comparison sets a flag that only a branch can read.
  if (head.exit.op !== "branch" || head.exit.args[0].op.startsWith("f")) return undefined;
  const isArm = ({ predecessors, exit, values, phis }: Block): boolean =>
    predecessors.length === 1 &&
    exit.op === "jump" &&
    phis.length === 0 &&
    values.every(({ op }) => cheapOperators.has(op));
  const [join, otherJoin] = head.successors.map((next) => (isArm(next) ? next.successors[0] : next));
  const ways = head.successors.map((next) => (isArm(next) ? next : head));
  return join === otherJoin ? { head, ways, join } : undefined;
}

/** As arithmetic, a choice among invariants can leave its loop. */
function isInvariantChoice(loops: SsaLoops, { head, ways, join }: Hammock): boolean {
  const loop = loops.of(head);
  const known = new Map<Value, boolean>();
  const staysPut = (value: Value): boolean => {
    if (!loop || isInvariant(loops, loop, value)) return loop !== undefined;
    if (!known.has(value) && known.set(value, false).size < budgets.invariant)
      known.set(value, cheapOperators.has(value.op) && value.args.every(staysPut));
    return known.get(value) === true;
  };
  const [ifTrue, ifFalse] = ways.map((way) => incomingValues(way, join));
  return (
    staysPut(head.exit.args[0]) && ifTrue.every((it, i) => it === ifFalse[i] || (staysPut(it) && staysPut(ifFalse[i])))
  );
}

function budgetFor({ head, ways, join }: Hammock): number {
  const [condition] = head.exit.args;
  const testsBits = (condition.op === "eq" ? condition.args[0] : condition).op === "and";
  const [ifTrue, ifFalse] = ways.map((way) => incomingValues(way, join));
  // Most of what a mirrored test needs is invariant, and will leave the loop.
  return testsBits || ifTrue.some((value, index) => isMirrored(value, ifFalse[index]))
    ? budgets.erratic
    : budgets.ordinary;
}

/** Builds the arithmetic aside, and moves it in if it is within the budget. */
function convert(fn: SsaFunction, { head, ways, join }: Hammock, budget: number): boolean {
  const [ifTrue, ifFalse] = ways.map((way) => incomingValues(way, join));
  if (ifTrue.some((value, index) => value.type === "float" && value !== ifFalse[index])) return false;
  const aside: Block = { ...head, values: [] };
  const emitter = new Emitter(fn, aside);
  const [condition] = head.exit.args;
  const truth = isBoolean(condition) ? condition : emitter.make("ne", condition, fn.int(0));
  const results = ifTrue.map((value, index) => choose(truth, value, ifFalse[index], emitter));

  const speculated = [...ways.flatMap((way) => (way === head ? [] : way.values)), ...aside.values];
  const needed = new Set(results);
  for (const value of speculated.toReversed()) if (needed.has(value)) for (const arg of value.args) needed.add(arg);
  const added = speculated.filter((value) => needed.has(value));
  if (added.length > budget) return false;

  for (const value of added) append(head, value);
  const kept = ways[0];
  for (const way of ways) if (way !== head) way.values = [];
  for (const [index, phi] of join.phis.entries()) phi.args[join.predecessors.indexOf(kept)] = results[index];
  decideBranch(fn, head, head.successors[0]);
  return true;
}

function choose(truth: Value, ifTrue: Value, ifFalse: Value, emitter: Emitter): Value {
  const { fn } = emitter;
  if (ifTrue === ifFalse) return ifTrue;
  const maskUnless = (): Value => emitter.make("add", truth, fn.int(-1));
  if (isMirrored(ifTrue, ifFalse)) {
    // Flipping every bit of both sides reverses their order. This is the test of a loop whose step has either sign.
    return emitter.make("lt", ...ifTrue.args.map((arg) => emitter.make("xor", arg, maskUnless())));
  }
  if (ifFalse.op === "add" && ifFalse.args.includes(ifTrue)) {
    if (ifFalse.args[1].op === "const") return choose(emitter.make("eq", truth, fn.int(0)), ifFalse, ifTrue, emitter);
    return emitter.make("add", ifTrue, emitter.make("and", emitter.make("sub", ifFalse, ifTrue), maskUnless()));
  }
  const gain = emitter.make("sub", ifTrue, ifFalse);
  if (exponentOf(gain) !== undefined || gain === fn.int(-1))
    return emitter.make("add", ifFalse, emitter.make("mul", truth, gain));
  return emitter.make("add", ifFalse, emitter.make("and", gain, emitter.make("sub", fn.int(0), truth)));
}

function isMirrored(first: Value, second: Value): boolean {
  return (
    isOperation(first) &&
    first.op === "lt" &&
    second.op === "lt" &&
    first.args.every((arg, index) => arg === second.args[1 - index])
  );
}
