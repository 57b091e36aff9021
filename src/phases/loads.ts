/**
 * Removes a load whose word is already in a value, because every path to it loads or stores that word and nothing in
 * between may overwrite it. Where the paths know different values, a phi joins them. `loads/chosen.ts` goes on to
 * the words whose address differs from path to path. A store of what its word holds already goes too.
 *
 *     store [a] v1, v2                      store [a] v1, v2
 *     store [b] v3, 0               →       store [b] v3, 0
 *     v4 = load [a] v1;  return v4          return v2
 */

import { addPhi, applyReplacements, resolveArgs } from "../ssa/edit.js";
import type { Block, MemoryAccess, SsaFunction, Value } from "../ssa/ir.js";
import { effectsOfLoop, findLoops } from "../ssa/loops.js";
import { effectsOf, mayOverlap } from "../ssa/memory.js";
import { reuseChosenElements } from "./loads/chosen.js";

/** The word that an access touched still holds this value. */
interface Known {
  readonly access: MemoryAccess;
  readonly value: Value;
}

/** Remembering more would take quadratic time, and keep more values alive than there are registers. */
const MOST_KNOWN = 24;

export function loads(fn: SsaFunction): void {
  if (!fn.blocks.some(({ values }) => values.some(({ op }) => op === "load"))) return;
  const loops = findLoops(fn);
  const knownAtEnd = new Map<Block, Known[]>();
  for (const block of loops.dominators.order) {
    const loop = loops.of(block);
    const entrances = block.predecessors.map((from) => knownAtEnd.get(from)).filter((known) => known !== undefined);
    let known = entrances[0] ?? [];
    if (loop?.header === block) {
      const writes = known.length > 0 && entrances.length === 1 && effectsOfLoop(loop).writes;
      known = writes ? known.filter(({ access }) => !writes.touches(access.place)) : [];
    } else if (entrances.length > 1) {
      known = join(fn, block, entrances);
    }
    for (const value of block.values) known = step(known, value);
    knownAtEnd.set(block, known);
  }
  applyReplacements(fn);
  if (reuseChosenElements(fn, loops)) applyReplacements(fn);
}

function find(known: readonly Known[], { args }: MemoryAccess): Value | undefined {
  return known.find(({ access }) => access.args[0] === args[0])?.value;
}

function join(fn: SsaFunction, block: Block, entrances: readonly Known[][]): Known[] {
  return entrances[0].flatMap(({ access, value }) => {
    const values = entrances.flatMap((known) => find(known, access) ?? []);
    if (values.length < entrances.length) return [];
    if (values.every((other) => other === value)) return { access, value };
    return { access, value: addPhi(fn, block, values, { name: access.place.name, type: value.type }) };
  });
}

function step(known: Known[], value: Value): Known[] {
  resolveArgs(value);
  if (value.op === "call") {
    // Keeping a value across a call takes a preserved register, which costs more than loading it again.
    return effectsOf(value).writes.isEmpty && value.callee.kind === "function" ? known : [];
  }
  if (value.op !== "load" && value.op !== "store") return known;
  const recent = known.length < MOST_KNOWN ? known : known.slice(1);
  if (value.op === "store") {
    const [, stored] = value.args;
    // A store has no uses, so any replacement just removes it.
    if (find(known, value) === stored) value.replacement = stored;
    // A word that holds this very value holds it still, whether the store meets it or not.
    const stays = (it: Known): boolean => it.value === stored || !mayOverlap(it.access, value);
    return value.replacement ? known : [...recent.filter(stays), { access: value, value: stored }];
  }
  value.replacement = find(known, value);
  return value.replacement ? known : [...recent, { access: value, value }];
}
