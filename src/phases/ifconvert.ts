/**
 * Replaces a small branch by arithmetic, where that beats risking a misprediction. The machine has no conditional
 * move, so a choice is made with a mask of all ones or all zeros.
 *
 *     if (a[i] > x) n = n + 1;       →     n = n + (x < a[i]);
 *     y = c ? a : b;                 →     y = b + ((a - b) & -c);
 *
 * The question is which branches the machine will mispredict; `ifconvert/budget.ts` guesses that from what they test.
 * First, `ifconvert/bounds.ts` makes one branch of the two that test a range.
 */

import { append, decideBranch, incomingValues, removeUnreachableBlocks } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type Block, isOperation, type SsaFunction, type Value } from "../ssa/ir.js";
import { analyzeFlow, mayHaveLoops } from "../ssa/loops.js";
import { cfg } from "./cfg.js";
import type { Compilation } from "./compilation.js";
import { mergeBounds } from "./ifconvert/bounds.js";
import { budgetFor } from "./ifconvert/budget.js";
import { choose } from "./ifconvert/choice.js";
import { findHammock, type Hammock } from "./ifconvert/hammock.js";

/** Each round can convert the branches around those of the round before. */
const MOST_ROUNDS = 3;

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
