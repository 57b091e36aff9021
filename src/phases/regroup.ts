/**
 * Regroups integer sums, which wrap and so may be added in any order. Equal terms are gathered. Those that do not
 * change in a loop come first, for `licm` to take out, and what the previous trip delivers comes last, so that the next
 * trip waits for one addition only.
 *
 *     x + y + x + x + y + x        →        2 * y + 4 * x
 *     a + (i * 100 + j) * 4        →        (a + i * 400) + j * 4
 */

import { append, applyReplacements, resolveArgs } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { forEachValue, type SsaFunction, type Value } from "../ssa/ir.js";
import { addMultiple, isLinear, LinearSum } from "../ssa/linear.js";
import { analyzeFlow, type SsaLoops } from "../ssa/loops.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";

/** An operation counts this many times as much for each loop that it has to stay in. */
const TRIPS_PER_LOOP = 8;
/** In operations. A longer sum is regrouped a part at a time. */
const LARGEST_TREE = 32;
/** In plain operations: what a product with a constant costs, and each addition that the next trip has to wait for. */
const costs = { product: 3, wait: 2 };

export function regroup(fn: SsaFunction, { remark }: Compilation): void {
  // By id: the user of a value that has just one.
  const soleUsers = new Array<Value | null | undefined>(fn.valueCount).fill(undefined);
  const addresses = new Set<Value>();
  forEachValue(fn, (user) => {
    if (user.op === "load" || user.op === "store") addresses.add(user.args[0]);
    for (const { id } of user.args)
      soleUsers[id] = (soleUsers[id] ?? user) === user && soleUsers[id] !== null ? user : null;
  });
  const isInner = (value: Value): boolean => {
    const user = soleUsers[value.id];
    return !!user && isLinear(user) && user.block === value.block;
  };
  const loops = analyzeFlow(fn);
  const sizes = new Map<Value, number>();
  let changed = false;
  for (const block of loops.dominators.order) {
    const { values } = block;
    block.values = [];
    for (const value of values) {
      if (changed) resolveArgs(value);
      if (isLinear(value))
        sizes.set(
          value,
          value.args.reduce((size, arg) => size + (isInner(arg) ? (sizes.get(arg) ?? 0) : 0), 1),
        );
      const size = sizes.get(value) ?? 0;
      const isRoot = size > 1 && (!isInner(value) || size >= LARGEST_TREE);
      if (isRoot) sizes.set(value, 1);
      const sum = isRoot && new LinearSum((it) => it === value || isInner(it)).add(value);
      const better = sum && rebuild(fn, loops, value, sum, addresses.has(value));
      if (!better) {
        append(block, value);
        continue;
      }
      for (const added of better.added) soleUsers[append(block, added).id] = isInner(value) ? value : null;
      value.replacement = better.result;
      changed = true;
      remark(value.span, "regrouped a sum");
    }
  }
  if (!changed) return;
  applyReplacements(fn);
  dce(fn);
}

/** Gives the sum in its new order, if that is cheaper. */
function rebuild(
  fn: SsaFunction,
  loops: SsaLoops,
  root: Value,
  { terms, constant, opened }: LinearSum,
  isAddress: boolean,
): { result: Value; added: Value[] } | undefined {
  const { block } = root;
  if (!block) return undefined;
  const header = loops.of(block)?.header;
  const isCarried = (term: Value): boolean => term.op === "phi" && term.block === header && term.args.includes(root);
  const depthOf = ({ block: home }: Value): number => (home ? Math.min(loops.depth(home), loops.depth(block)) : 0);
  const rank = (term: Value): number => 2 * depthOf(term) + Number(isCarried(term));

  const emitter = new Emitter(fn, { ...block, values: [] });
  emitter.span = root.span;
  const levels = [...new Set([...terms.keys()].map(rank))].sort((a, b) => a - b);
  // A load adds a constant for free. Elsewhere it joins the other invariants.
  const leading = isAddress || levels[0] >= 2 * loops.depth(block) ? 0 : constant;
  let result: Value = fn.int(leading);
  for (const level of levels) {
    const peers = [...terms].filter(([term]) => rank(term) === level);
    for (const [factor, sum] of sumsByFactor(peers, emitter)) result = addMultiple(result, sum, factor, emitter);
  }
  result = emitter.make("add", result, fn.int(constant - leading));

  const costOf = (operations: readonly Value[], last: Value): number => {
    const depths = new Map<Value, number>();
    const waits = new Map<Value, number>([...terms.keys()].filter(isCarried).map((term) => [term, 0]));
    let cost = 0;
    for (const value of operations) {
      const depth = Math.max(...value.args.map((arg) => depths.get(arg) ?? depthOf(arg)));
      const size = value.op === "mul" ? costs.product : 1;
      depths.set(value, depth);
      waits.set(value, Math.max(...value.args.map((arg) => waits.get(arg) ?? -Infinity)) + size);
      cost += size * TRIPS_PER_LOOP ** (depth - loops.depth(block));
    }
    return cost + costs.wait * Math.max(waits.get(last) ?? 0, 0);
  };
  const added = emitter.block.values;
  const before = costOf([...new Set(opened.toReversed())], root);
  return costOf(added, result) <= before - 1 / 2 ? { result, added } : undefined;
}

/** `4a - 4b + c` takes one product, as `4(a - b) + c`. A positive factor comes first, since it needs no negation. */
function sumsByFactor(terms: readonly [Value, number][], emitter: Emitter): Map<number, Value> {
  const sums = new Map<number, Value>();
  for (const [term, factor] of terms.toSorted(([, a], [, b]) => b - a)) {
    const key = sums.has(-factor) ? -factor : factor;
    const known = sums.get(key);
    sums.set(key, known ? emitter.make(key === factor ? "add" : "sub", known, term) : term);
  }
  return sums;
}
