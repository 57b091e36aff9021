/** Which functions do nothing but give a result, and which of those are sure to give it. */

import { calleesFirst, callsIn } from "./calls.js";
import { Evolution } from "./evolution.js";
import { mayFault, type SsaFunction, type SsaModule, type Value } from "./ir.js";
import { findLoops, mayHaveLoops } from "./loops.js";
import { measureOf, surelyEnds } from "./termination.js";

export class Purity {
  private readonly pure: Set<SsaFunction>;
  private readonly total = new Set<SsaFunction>();

  constructor(module: SsaModule) {
    const functions = calleesFirst(module.functions);
    this.pure = new Set(functions.filter((fn) => fn.effects?.writes.isEmpty));
    for (let changed = true; changed; ) {
      changed = false;
      for (const fn of this.pure) {
        if (!callsIn(fn).every((call) => this.isPure(call))) changed = this.pure.delete(fn);
      }
    }
    // Callees come first, except around a cycle through several functions, which so counts as endless.
    for (const fn of this.pure) if (this.returnsSurely(fn)) this.total.add(fn);
  }

  /** Whether this is a call that neither writes memory nor prints nor scans. It may read memory, fault or never end. */
  isPure(call: Value): boolean {
    return call.op === "call" && call.callee.kind === "function" && this.pure.has(call.callee);
  }

  /** Whether this is a pure call that is sure to return, so that nobody can tell if it is left out. */
  isTotal(call: Value): boolean {
    return call.op === "call" && call.callee.kind === "function" && this.total.has(call.callee);
  }

  private returnsSurely(fn: SsaFunction): boolean {
    if (fn.blocks.some(({ values }) => values.some((value) => value.op === "check" || mayFault(value)))) return false;
    const calls = callsIn(fn);
    const selfCalls = calls.filter(({ callee }) => callee === fn);
    if (!calls.every((call) => call.callee === fn || this.isTotal(call))) return false;
    if (selfCalls.length > 0 && !measureOf(fn, selfCalls)) return false;
    const loops = mayHaveLoops(fn) ? findLoops(fn) : undefined;
    return loops?.innerFirst.every((loop) => surelyEnds(new Evolution(fn, loops, loop))) ?? true;
  }
}
