/**
 * Replaces a small branch by arithmetic, where that beats risking a misprediction. The machine has no conditional
 * move, so a choice is made with a mask of all ones or all zeros.
 *
 *     if (a[i] > x) n = n + 1;       →     n = n + (x < a[i]);
 *     y = c ? a : b;                 →     y = b + ((a - b) & -c);
 *
 * The question is which branches the machine will mispredict; `budgetFor` guesses that from what they test.
 */

import { append, decideBranch, incomingValues, removeUnreachableBlocks } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type Block, isConstant, isOperation, type SsaFunction, type Value } from "../ssa/ir.js";
import { analyzeFlow, isInvariant, mayHaveLoops, type SsaLoops } from "../ssa/loops.js";
import { cfg } from "./cfg.js";
import type { Compilation } from "./compilation.js";
import { followsCounter, mergeBounds } from "./ifconvert/bounds.js";
import { areOpposites, choose, isMirrored } from "./ifconvert/choice.js";

/** The operations that a branch is worth. A misprediction costs about ten cycles, and a good guess next to nothing. */
const budgets = { ordinary: 2, range: 4, recurring: 6, doubtful: 8, erratic: 12, invariant: 20 };

/** Each round can convert the branches around those of the round before. */
const MOST_ROUNDS = 3;

const cheapOperators = new Set(["add", "sub", "and", "or", "xor", "shl", "shr", "shru", "lt", "ltu", "eq", "ne"]);

/** A branch whose two ways meet again at once. A way is its block, or the head itself if it goes straight there. */
interface Hammock {
  readonly head: Block;
  readonly ways: readonly Block[];
  readonly join: Block;
}

export function ifconvert(fn: SsaFunction, { remark }: Compilation): void {
  mergeBounds(fn);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const loops = mayHaveLoops(fn) ? analyzeFlow(fn) : undefined;
    const converted: Block[] = [];
    for (const head of fn.blocks.toReversed()) {
      const hammock = findHammock(head);
      const { span } = head.exit;
      if (!hammock || !convert(fn, hammock, budgetFor(hammock, loops))) continue;
      remark(span, "replaced the branch by arithmetic");
      converted.push(head);
    }
    if (converted.length > 0) removeUnreachableBlocks(fn);
    if (!converted.some(({ predecessors }) => predecessors.length === 1)) return;
    cfg(fn);
  }
}

function findHammock(head: Block): Hammock | undefined {
  // A float comparison sets a flag that only a branch can read.
  if (head.exit.op !== "branch" || head.exit.args[0].op.startsWith("f")) return undefined;
  const isArm = ({ predecessors, exit, values, phis }: Block): boolean =>
    predecessors.length === 1 &&
    exit.op === "jump" &&
    phis.length === 0 &&
    values.every(({ op }) => cheapOperators.has(op) || op === "store");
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

function budgetFor(hammock: Hammock, loops: SsaLoops | undefined): number {
  if (loops && isInvariantChoice(loops, hammock)) return budgets.invariant;
  const { head, ways, join } = hammock;
  const [condition] = head.exit.args;
  const [ifTrue, ifFalse] = ways.map((way) => incomingValues(way, join));
  const someChoice = (test: (first: Value, second: Value) => boolean): boolean =>
    ifTrue.some((value, index) => test(value, ifFalse[index]) || test(ifFalse[index], value));

  // Low bits are as good as random. Most of what a mirrored test needs is invariant, and will leave the loop.
  const tested = condition.op === "eq" || condition.op === "ne" ? condition.args[0] : condition;
  if (someChoice(isMirrored)) return budgets.erratic;
  if (tested.op === "and") {
    // If the choice decides the next trip's test, every trip waits for all of it.
    const steersItself = join.phis.some((phi) => tested.args[0].op === "phi" && tested.args[0].args.includes(phi));
    return steersItself ? budgets.recurring : budgets.erratic;
  }
  if (condition.op === "ltu") return budgets.range;
  if (condition.op !== "lt") return budgets.ordinary;

  // A maximum is predicted well enough, also in dynamic programming. A comparison that steers two ways, as in a merge, is not.
  const steersBothWays = !ways.includes(head) && !condition.args.some((arg) => isSteady(arg, loops));
  const wrapsSum = (sum: Value, wrapped: Value): boolean =>
    condition.args.includes(sum) && isPlainSum(sum) && isOperation(wrapped) && wrapped.args.includes(sum);
  const isMaximum = someChoice((first, second) => first === condition.args[0] && second === condition.args[1]);
  const isTally =
    onlyAccumulates(condition, ifTrue, ifFalse) && !condition.args.some((arg) => followsCounter(arg, loops));
  const isDoubtful = (steersBothWays && !isMaximum) || isTally || someChoice(areOpposites) || someChoice(wrapsSum);
  return isDoubtful ? budgets.doubtful : budgets.ordinary;
}

/** A mask costs least in `if (x > limit) sum = sum + x`, where no later test waits for the result. */
function onlyAccumulates(condition: Value, ifTrue: readonly Value[], ifFalse: readonly Value[]): boolean {
  const addsTo = (total: Value, sum: Value): boolean =>
    total.op === "phi" && sum.op === "add" && sum.args.includes(total) && !condition.args.includes(total);
  return ifTrue.every((it, i) => it === ifFalse[i] || addsTo(it, ifFalse[i]) || addsTo(ifFalse[i], it));
}

/** In `s = a + b; if (s >= m) s = s - m`, the terms are remainders, and the test holds every other time. */
function isPlainSum({ op, args }: Value): boolean {
  if (op === "shl") return isConstant(args[1], 1);
  return (op === "add" || op === "sub") && args.every((term) => term.op !== "const" && term.op !== "mul");
}

/** A constant or a counter lies on the same side of nearly all that it is compared with. */
function isSteady(value: Value, loops: SsaLoops | undefined): boolean {
  return value.op === "const" || followsCounter(value, loops);
}

/** What a way stores and what it brings to the join, computed afresh so that the two ways share their equal parts. */
function speculate({ head, join }: Hammock, way: Block, emitter: Emitter): { stores: Value[]; results: Value[] } {
  const copies = new Map<Value, Value>();
  const copyOf = (value: Value): Value => copies.get(value) ?? value;
  const stores: Value[] = [];
  for (const value of way === head ? [] : way.values) {
    const args = value.args.map(copyOf);
    emitter.span = value.span;
    if (isOperation(value)) copies.set(value, emitter.make(value.op, ...args));
    else stores.push(emitter.fn.copy(value, args));
  }
  return { stores, results: incomingValues(way, join).map(copyOf) };
}

function storeAlike(first: Value, second: Value): boolean {
  const isSamePlace = first.op === "store" && second.op === "store" && first.place === second.place;
  return isSamePlace && first.args[0] === second.args[0] && first.args[1].type === "int";
}

/** Builds the arithmetic aside, and moves it in if it is within the budget. */
function convert(fn: SsaFunction, hammock: Hammock, budget: number): boolean {
  const { head, ways, join } = hammock;
  const [storeCount, otherCount] = ways.map((way) => (way === head ? 0 : way.values.filter(isStore).length));
  if (storeCount !== otherCount) return false;
  const aside: Block = { ...head, values: [] };
  const emitter = new Emitter(fn, aside);
  const [yes, no] = ways.map((way) => speculate(hammock, way, emitter));
  if (yes.results.some((value, index) => value.type === "float" && value !== no.results[index])) return false;
  if (!yes.stores.every((store, index) => storeAlike(store, no.stores[index]))) return false;

  emitter.span = head.exit.span;
  const pick = (ifTrue: Value, ifFalse: Value): Value => choose(head.exit.args[0], ifTrue, ifFalse, emitter);
  const results = yes.results.map((value, index) => pick(value, no.results[index]));
  for (const [index, { args }] of yes.stores.entries()) args[1] = pick(args[1], no.stores[index].args[1]);

  const needed = new Set([...results, ...yes.stores.flatMap(({ args }) => args)]);
  for (const value of aside.values.toReversed()) if (needed.has(value)) for (const arg of value.args) needed.add(arg);
  const added = aside.values.filter((value) => needed.has(value));
  // Either way worked out the address of each store, with a shift and an addition.
  if (added.length > budget + 2 * storeCount) return false;

  for (const value of [...added, ...yes.stores]) append(head, value);
  const kept = ways[0];
  for (const way of ways) if (way !== head) way.values = [];
  for (const [index, phi] of join.phis.entries()) phi.args[join.predecessors.indexOf(kept)] = results[index];
  decideBranch(fn, head, head.successors[0]);
  return true;
}

function isStore({ op }: Value): boolean {
  return op === "store";
}
