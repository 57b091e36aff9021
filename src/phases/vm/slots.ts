/**
 * Gives each parameter and local its slot in the function's frame, in the order of declaration.
 *
 *     int f(int a) { int b; … }     →     int f(int a @0) { int b @1; … }
 *
 * Only if they do not all fit do variables share a slot, one after the other: Poletto and Sarkar's linear scan.
 */

import type { Block, FunctionDeclaration, Program } from "../../ast/nodes.js";
import { mapBlocks } from "../../ast/traverse.js";
import { MOST_SLOTS } from "../../vm/limits.js";
import type { Compilation } from "../compilation.js";
import { mapFunctions, mentionsOf, nestedMentions } from "./mentions.js";

export function slots(program: Program, { reporter, checks }: Compilation): Program {
  // The code for `--checks` keeps a value in one more.
  const available = MOST_SLOTS - Number(checks);
  return mapFunctions(program, (fn) => {
    const first = fn.parameters.length;
    const places = first + fn.variables.length <= available ? [...fn.variables.keys()] : sharedPlaces(fn);
    const needed = first + new Set(places).size;
    if (needed > available) {
      const message = `'${fn.name}' needs ${needed} slots for its variables, but the VM's limit is ${available}`;
      reporter.error(fn.span, message, { hint: "split the function, or keep some of them in an array" });
    }
    return {
      ...fn,
      parameters: fn.parameters.map((parameter, slot) => ({ ...parameter, slot })),
      variables: fn.variables.map((variable, index) => ({ ...variable, slot: first + places[index] })),
    };
  });
}

/** From one statement to another, numbered as they are written. */
interface Lifetime {
  readonly first: number;
  last: number;
}

/** For each local, a number from 0 up that no other local has during its lifetime. */
function sharedPlaces(fn: FunctionDeclaration): number[] {
  const lifetimes = lifetimesIn(fn);
  const locals = fn.variables.map(({ name }, index) => ({ index, first: -1, last: -1, ...lifetimes.get(name) }));
  const places: number[] = [];
  const takenUntil: number[] = [];
  for (const { index, first, last } of locals.sort((a, b) => a.first - b.first)) {
    const free = takenUntil.findIndex((end) => end < Math.max(first, 0));
    places[index] = free < 0 ? takenUntil.length : free;
    takenUntil[places[index]] = last;
  }
  return places;
}

/** After `zeros` every read follows a write, so no value lives from a loop's end to a first write inside it. */
function lifetimesIn(fn: FunctionDeclaration): Map<string, Lifetime> {
  const shared = nestedMentions(fn, "reads", nestedMentions(fn, "writes"));
  const lifetimes = new Map<string, Lifetime>([...shared].map((name) => [name, { first: 0, last: Infinity }]));
  let now = 0;
  const follow = (block: Block): Block => {
    for (const node of block) {
      const start = ++now;
      const { reads, writes } = mentionsOf(node);
      for (const name of [...reads, ...writes])
        if (!shared.has(name)) lifetimes.set(name, { first: lifetimes.get(name)?.first ?? now, last: now });
      mapBlocks(node, follow);
      if (node.kind !== "while" && node.kind !== "doWhile") continue;
      // What enters a loop and is used in it is needed on the next trip too.
      for (const life of lifetimes.values())
        if (life.first <= start && life.last >= start) life.last = Math.max(life.last, now);
    }
    return block;
  };
  follow(fn.body);
  return lifetimes;
}
