/** The call graph, and what flows along it: which arrays reach a parameter, what a function touches, how often it runs. */

import type { Call, SsaFunction, SsaModule, Value } from "./ir.js";
import { analyzeFlow, mayHaveLoops } from "./loops.js";
import { Effects } from "./memory.js";
import type { Place } from "./places.js";

export function callsIn(fn: SsaFunction): Call[] {
  const calls: Call[] = [];
  const collect = (value: Value): void => {
    if (value.op === "call") calls.push(value);
  };
  for (const { values } of fn.blocks) values.forEach(collect);
  return calls;
}

/** The functions that `roots` lead to, each after those that it calls, except around a cycle. */
export function calleesFirst(roots: readonly SsaFunction[]): SsaFunction[] {
  const order: SsaFunction[] = [];
  const seen = new Set<SsaFunction>();
  const path: { fn: SsaFunction; calls: Call[] }[] = [];
  const enter = (fn: SsaFunction): void => {
    if (!seen.has(fn)) path.push({ fn, calls: callsIn(fn) });
    seen.add(fn);
  };
  for (const root of roots) {
    enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const call = top.calls.pop();
      if (call?.callee.kind === "function") enter(call.callee);
      if (call) continue;
      order.push(top.fn);
      path.pop();
    }
  }
  return order;
}

/** The calls to each function of the module. */
export function findCallSites(module: SsaModule): Map<SsaFunction, { caller: SsaFunction; call: Call }[]> {
  const sites = new Map<SsaFunction, { caller: SsaFunction; call: Call }[]>(module.functions.map((fn) => [fn, []]));
  for (const caller of module.functions) {
    for (const call of callsIn(caller)) {
      if (call.callee.kind === "function") sites.get(call.callee)?.push({ caller, call });
    }
  }
  return sites;
}

export function removeUncalledFunctions(module: SsaModule): void {
  const reachable = new Set(calleesFirst(module.functions.filter((fn) => fn.signature.isPublic)));
  module.functions = module.functions.filter((fn) => reachable.has(fn));
}

/**
 * Gives each array parameter the regions of its arguments. `outside` stands for the arrays that other modules can
 * pass in: their own, the shared ones, and whatever this module has handed to them.
 */
export function findAliases(module: SsaModule, outside: Place): void {
  const flows = new Map<Place, Set<Place>>();
  const addFlow = (from: Place | undefined, to: Place | undefined): void => {
    if (from && to) flows.set(from, (flows.get(from) ?? new Set<Place>()).add(to));
  };
  for (const fn of module.functions) {
    if (fn.signature.isPublic) for (const parameter of fn.parameters) addFlow(outside, parameter.place);
    for (const { callee, arrays } of callsIn(fn)) {
      for (const [index, array] of arrays.entries()) {
        addFlow(array, callee.kind === "function" ? callee.parameters[index].place : outside);
      }
    }
  }
  const pending = new Set(flows.keys());
  for (const from of pending) {
    pending.delete(from);
    for (const to of flows.get(from) ?? []) {
      const before = to.regions.size;
      for (const region of from.regions) to.regions.add(region);
      if (to.regions.size > before) pending.add(to);
    }
  }
}

/** Works out what a call to each function may read and write. Its own local arrays are nothing to its caller. */
export function findEffects(module: SsaModule): void {
  const summaries = calleesFirst(module.functions).map((fn) => {
    const effects = new Effects();
    fn.effects = effects;
    for (const block of fn.blocks) {
      for (const value of block.values) {
        if ((value.op === "load" || value.op === "store") && value.place.kind !== "localArray") {
          effects.add(value);
          // Keeping a word in a register makes a function read what it otherwise only writes.
          effects.reads.addPlace(value.place);
        }
      }
    }
    return { effects, calls: callsIn(fn) };
  });
  for (let changed = true; changed; ) {
    changed = false;
    for (const { effects, calls } of summaries) {
      const [reads, writes] = [effects.reads.size, effects.writes.size];
      for (const call of calls) effects.add(call);
      changed ||= effects.reads.size > reads || effects.writes.size > writes;
    }
  }
}

export function findHeat(module: SsaModule): void {
  const done = new Set<SsaFunction>();
  for (const fn of calleesFirst(module.functions).reverse()) {
    const calls = callsIn(fn).flatMap(({ callee, block }) =>
      callee.kind === "function" && block ? { callee, block } : [],
    );
    done.add(fn);
    const hasUnknownCallers = fn.signature.isPublic && fn.signature.name !== "main" && fn.signature.name !== "__start";
    if (hasUnknownCallers || calls.some(({ callee }) => done.has(callee))) fn.heat++;
    const loops = calls.length > 0 && mayHaveLoops(fn) ? analyzeFlow(fn) : undefined;
    for (const { callee, block } of calls)
      callee.heat = Math.max(callee.heat, fn.heat + (done.has(callee) ? 0 : (loops?.depth(block) ?? 0)));
  }
}
