/**
 * Keeps a global, a captured variable or an array element in a register throughout a loop that assigns to it (scalar
 * promotion). It is loaded ahead of the loop, and stored on each way out.
 *
 *     do { sum = sum + a[i];  … } while (…);     →     s = sum;  do { s = s + a[i];  … } while (…);  sum = s;
 *
 * A call that touches it is a way out and back in, so this pays only if such calls are rarer than the accesses.
 */

import { append, splitEdge } from "../ssa/edit.js";
import { estimateFrequencies } from "../ssa/frequency.js";
import type { Block, Call, MemoryAccess, SsaFunction, Value, Variable } from "../ssa/ir.js";
import { findLoops, isInvariant, mayHaveLoops, preheaderOf, type SsaLoop, type SsaLoops } from "../ssa/loops.js";
import { effectsOf, type Place } from "../ssa/memory.js";
import { certainValues, LoopMemory } from "../ssa/motion.js";
import { getVariable, setVariable, variablesToSsa } from "../ssa/variables.js";
import type { Compilation } from "./compilation.js";

/** More than this in one loop would only be spilled again. */
const MOST_PER_LOOP = 10;
/** The accesses that go must be this many times as frequent as those that calls then need, since both are guesses. */
const LEAST_GAIN = 2;

interface Promotion {
  /** One of the loop's stores to the word. */
  readonly store: MemoryAccess;
  readonly variable: Variable;
}

export function loopvars(fn: SsaFunction, { remark }: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const exitStores: { from: Block; to: Block; promotions: Promotion[] }[] = [];
  const aroundCalls = new Map<Value, Promotion[]>();
  let frequencies: readonly number[] | undefined;
  const frequencyOf = ({ block }: Value): number => {
    frequencies ??= estimateFrequencies(loops);
    return block ? frequencies[block.id] : 0;
  };
  // Outer loops go first, so that a word stays in its register for as long as it can.
  for (const loop of loops.innerFirst.toReversed()) {
    const memory = new LoopMemory(fn, loops, loop);
    const promotions = choose(loops, loop, memory, frequencyOf);
    if (promotions.size === 0) continue;
    const preheader = preheaderOf(loop);
    for (const promotion of promotions.values()) {
      const { store, variable } = promotion;
      fetch(fn, preheader, promotion);
      for (const call of memory.calls.filter((it) => touches(it, store.place)))
        aroundCalls.set(call, [...(aroundCalls.get(call) ?? []), promotion]);
      remark(store.span, `kept ${variable.name} in a register throughout the loop`);
    }
    for (const block of loop.blocks) block.values = block.values.map((value) => redirect(fn, value, promotions));
    for (const edge of loops.exits(loop)) exitStores.push({ ...edge, promotions: [...promotions.values()] });
  }
  if (exitStores.length === 0 && !fn.blocks.some(({ values }) => values.some(({ op }) => op === "set"))) return;

  for (const block of aroundCalls.size > 0 ? fn.blocks : []) {
    for (const value of block.values.splice(0)) {
      for (const promotion of aroundCalls.get(value) ?? []) putBack(fn, block, promotion);
      append(block, value);
      for (const promotion of aroundCalls.get(value) ?? []) fetch(fn, block, promotion);
    }
  }
  // One edge can leave several loops.
  const exitBlocks = new Map<string, Block>();
  for (const { from, to, promotions } of exitStores) {
    const key = `${from.id} ${to.id}`;
    const block = exitBlocks.get(key) ?? splitEdge(fn, from, to);
    exitBlocks.set(key, block);
    for (const promotion of promotions) putBack(fn, block, promotion);
  }
  variablesToSsa(fn);
}

function fetch(fn: SsaFunction, block: Block, { store, variable }: Promotion): void {
  const load = append(block, fn.create("load", variable.type, [store.args[0]], store.span, store));
  append(block, setVariable(fn, variable, load));
}

function putBack(fn: SsaFunction, block: Block, { store, variable }: Promotion): void {
  append(block, fn.copy(store, [store.args[0], append(block, getVariable(fn, variable))]));
}

function touches(call: Call, place: Place): boolean {
  const { reads, writes } = effectsOf(call);
  return reads.touches(place) || writes.touches(place);
}

/** By address. */
function choose(
  loops: SsaLoops,
  loop: SsaLoop,
  memory: LoopMemory,
  frequencyOf: (value: Value) => number,
): Map<Value, Promotion> {
  const certainlyUsed = new Set<Value>();
  for (const { op, args } of certainValues(loops, loop))
    if (op === "load" || op === "store") certainlyUsed.add(args[0]);
  const promotions = new Map<Value, Promotion>();
  const total = (values: readonly Value[]): number => values.reduce((sum, value) => sum + frequencyOf(value), 0);
  const pays = ({ place, args }: MemoryAccess): boolean => {
    const calls = memory.calls.filter((call) => touches(call, place));
    const accesses = memory.accesses.filter((other) => other.args[0] === args[0]);
    // Each such call takes a store and a load.
    return calls.length === 0 || (calls.length < accesses.length && total(accesses) >= LEAST_GAIN * 2 * total(calls));
  };
  for (const store of memory.accesses) {
    const [address, stored] = store.args;
    if (!stored || promotions.has(address) || promotions.size === MOST_PER_LOOP || !isInvariant(loops, loop, address))
      continue;
    const isValid = certainlyUsed.has(address) || memory.isValidOnEntry(store);
    if (!isValid || !memory.isOnlyWayTo(store) || !pays(store)) continue;
    promotions.set(address, { store, variable: { name: store.place.name, type: stored.type } });
  }
  return promotions;
}

function redirect(fn: SsaFunction, value: Value, promotions: ReadonlyMap<Value, Promotion>): Value {
  const variable = (value.op === "load" || value.op === "store") && promotions.get(value.args[0])?.variable;
  if (!variable) return value;
  if (value.op === "store") return setVariable(fn, variable, value.args[1]);
  value.replacement = getVariable(fn, variable);
  value.replacement.block = value.block;
  return value.replacement;
}
