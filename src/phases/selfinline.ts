/**
 * Inlines a small recursive function into itself. Most calls in a tree of recursion are at its leaves, and those no
 * longer cost a call at all.
 *
 *     return f(n - 1) + f(n - 2);     →     return (n - 1 < 2 ? n - 1 : f(n - 2) + f(n - 3)) + …
 */

import { callsIn } from "../ssa/calls.js";
import { frameWordsOf, inlineCalls, snapshotOf } from "../ssa/inlining.js";
import { type SsaFunction, sizeOf } from "../ssa/ir.js";
import { mayHaveLoops } from "../ssa/loops.js";
import type { Compilation } from "./compilation.js";

const LARGEST_RESULT = 120;
const MOST_LEVELS = 3;

export function selfinline(fn: SsaFunction, { remark, target }: Compilation): void {
  const selfCalls = (): number => callsIn(fn).filter(({ callee }) => callee === fn).length;
  // Loops inside copies of themselves need more registers than a call saves.
  if (selfCalls() === 0 || mayHaveLoops(fn) || frameWordsOf(fn) > 0) return;
  // The larger frame stands for several calls, but a recursion through another function would have as many as before.
  if (target.tightStack && callsIn(fn).some(({ callee }) => callee !== fn && callee.kind !== "runtime")) return;
  const body = snapshotOf(fn);
  for (let level = 0; level < MOST_LEVELS; level++) {
    if (sizeOf(fn.blocks) + selfCalls() * sizeOf(body.blocks) > LARGEST_RESULT) return;
    inlineCalls(fn, (call) => {
      if (call.callee !== fn) return undefined;
      remark(call.span, `inlined ${fn.signature.name} into itself`);
      return body;
    });
  }
}
