/**
 * Keeps a global, a captured variable or an array element in a register throughout a loop that assigns to it (scalar
 * promotion). It is loaded ahead of the loop, and stored on each way out.
 *
 *     do { sum = sum + a[i];  … } while (…);     →     s = sum;  do { s = s + a[i];  … } while (…);  sum = s;
 */

import { append, splitEdge } from "../ssa/edit.js";
import type { Block, MemoryAccess, SsaFunction, Value, Variable } from "../ssa/ir.js";
import { findLoops, isInvariant, mayHaveLoops, preheaderOf, type SsaLoop, type SsaLoops } from "../ssa/loops.js";
import { isAlwaysValid } from "../ssa/memory.js";
import { certainValues, LoopMemory } from "../ssa/motion.js";
import { getVariable, setVariable, variablesToSsa } from "../ssa/variables.js";
import type { Compilation } from "./compilation.js";

/** More than this in one loop would only be spilled again. */
const MOST_PER_LOOP = 10;

interface Promotion {
  /** One of the loop's stores to the word. */
  readonly store: MemoryAccess;
  readonly variable: Variable;
}

export function loopvars(fn: SsaFunction, { remark }: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const exitStores: { from: Block; to: Block; promotions: Promotion[] }[] = [];
  // Outer loops go first, so that a word stays in its register for as long as it can.
  for (const loop of loops.innerFirst.toReversed()) {
    const promotions = choose(loops, loop);
    if (promotions.size === 0) continue;
    const preheader = preheaderOf(loop);
    for (const { store, variable } of promotions.values()) {
      const load = append(preheader, fn.create("load", variable.type, [store.args[0]], store.span, store));
      append(preheader, setVariable(fn, variable, load));
      remark(store.span, `kept ${variable.name} in a register throughout the loop`);
    }
    for (const block of loop.blocks) block.values = block.values.map((value) => redirect(fn, value, promotions));
    for (const edge of loops.exits(loop)) exitStores.push({ ...edge, promotions: [...promotions.values()] });
  }
  if (exitStores.length === 0 && !fn.blocks.some(({ values }) => values.some(({ op }) => op === "set"))) return;

  // One edge can leave several loops.
  const exitBlocks = new Map<string, Block>();
  for (const { from, to, promotions } of exitStores) {
    const key = `${from.id} ${to.id}`;
    const block = exitBlocks.get(key) ?? splitEdge(fn, from, to);
    exitBlocks.set(key, block);
    for (const { store, variable } of promotions) {
      append(block, fn.copy(store, [store.args[0], append(block, getVariable(fn, variable))]));
    }
  }
  variablesToSsa(fn);
}

/** By address. */
function choose(loops: SsaLoops, loop: SsaLoop): Map<Value, Promotion> {
  const memory = new LoopMemory(loop);
  const certain = new Set(certainValues(loops, loop));
  const promotions = new Map<Value, Promotion>();
  for (const store of memory.accesses) {
    const [address, stored] = store.args;
    if (!stored || promotions.has(address) || promotions.size === MOST_PER_LOOP || !isInvariant(loops, loop, address))
      continue;
    if (!(isAlwaysValid(store) || certain.has(store)) || !memory.isOnlyWayTo(store)) continue;
    promotions.set(address, { store, variable: { name: store.place.name, type: stored.type } });
  }
  return promotions;
}

function redirect(fn: SsaFunction, value: Value, promotions: ReadonlyMap<Value, Promotion>): Value {
  const variable = (value.op === "load" || value.op === "store") && promotions.get(value.args[0])?.variable;
  if (!variable) return value;
  if (value.op === "store") return setVariable(fn, variable, value.args[1]);
  value.replacement = getVariable(fn, variable);
  return value.replacement;
}
