/**
 * Puts a function's body in place of a call to it, callees first. That saves the call, but above all it lets the other
 * passes see both sides: constant arguments, which arrays are meant, and captured variables.
 *
 *     int square(int x) { return x * x; }
 *     … square(a + 1) …                        →     … (a + 1) * (a + 1) …
 *
 * Code that grows can overflow the 16 KiB instruction cache, so a call is allowed more the more often it runs.
 */

import { nodesOnCycles } from "../flow/cycles.js";
import { calleesFirst, callsIn, findCallSites, removeUncalledFunctions } from "../ssa/calls.js";
import { frameWordsOf, inlineCalls } from "../ssa/inlining.js";
import { type Call, type SsaFunction, type SsaModule, sizeOf } from "../ssa/ir.js";
import { analyzeFlow } from "../ssa/loops.js";
import type { Compilation } from "./compilation.js";

/** The largest callee, in values, for each kind of call. */
const budgets = { anywhere: 10, inFunction: 30, inLoop: 100, onlyCall: 250 };
const BONUS_PER_CONSTANT = 6;
/** Past this size, a function takes in only callees that are about as small as the call. */
const LARGE_CALLER = 1500;
/** An inlined array holds its stack space for the whole of the caller, which may be recursive. */
const MOST_FRAME_WORDS = 64;

interface Summary {
  readonly size: number;
  readonly frameWords: number;
  readonly callsItself: boolean;
}

export function inline(module: SsaModule, { remark, target }: Compilation): SsaModule {
  removeUncalledFunctions(module);
  const sites = findCallSites(module);
  const recursive = target.tightStack ? findRecursive(module) : new Set();
  const summaries = new Map<SsaFunction, Summary>();
  for (const fn of calleesFirst(module.functions)) {
    let size = sizeOf(fn.blocks);
    const calls = callsIn(fn).filter(({ callee }) => callee.kind === "function");
    const loops = calls.length > 0 ? analyzeFlow(fn) : undefined;
    // A recursion repeats its body as a loop does.
    const recurs = calls.some(({ callee }) => callee === fn);
    const inLoop = new Set(calls.filter(({ block }) => recurs || (block && loops?.of(block))));

    const budgetFor = (call: Call, callee: SsaFunction): number => {
      // What the callee keeps in its frame would be there at every level of the recursion, not only at the last.
      if (recursive.has(fn) && !recursive.has(callee)) return summaries.get(callee)?.frameWords ? 0 : budgets.anywhere;
      if (size > LARGE_CALLER) return budgets.anywhere;
      if (!callee.signature.isPublic && sites.get(callee)?.length === 1) return budgets.onlyCall;
      const bonus = BONUS_PER_CONSTANT * call.args.filter(({ op }) => op === "const").length;
      if (inLoop.has(call)) return budgets.inLoop + bonus;
      return fn.heat === 0 ? budgets.anywhere : budgets.inFunction + bonus;
    };
    inlineCalls(fn, (call) => {
      const { callee } = call;
      if (callee.kind !== "function") return undefined;
      const summary = summaries.get(callee);
      const objection = objectionTo(summary, budgetFor(call, callee));
      const { name } = callee.signature;
      if (!name.startsWith("_") && name !== "main")
        remark(call.span, objection ? `did not inline ${name}: ${objection}` : `inlined ${name}`);
      if (objection) return undefined;
      size += summary?.size ?? 0;
      return callee;
    });
    summaries.set(fn, {
      size,
      frameWords: frameWordsOf(fn),
      callsItself: callsIn(fn).some(({ callee }) => callee === fn),
    });
  }
  removeUncalledFunctions(module);
  return module;
}

/** Another module may call back whatever this one exports. */
function findRecursive({ functions }: SsaModule): Set<unknown> {
  const entrances = functions.filter(({ signature }) => signature.isPublic && signature.name !== "main");
  return nodesOnCycles<SsaFunction | "outside">(functions, (node) => {
    if (node === "outside") return entrances;
    return callsIn(node).flatMap(({ callee }) =>
      callee.kind === "function" ? callee : callee.kind === "runtime" ? [] : "outside",
    );
  });
}

/** A callee that has no summary yet is further up a cycle of calls. */
function objectionTo(callee: Summary | undefined, budget: number): string | undefined {
  if (!callee || callee.callsItself) return "it is recursive";
  if (callee.frameWords > MOST_FRAME_WORDS) return "its arrays would stay on the stack for too long";
  return callee.size > budget
    ? `it has ${callee.size} operations, and a call here justifies at most ${budget}`
    : undefined;
}
