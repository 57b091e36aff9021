/**
 * Inlines a small recursive function into itself. Most calls in a tree of recursion are at its leaves, and those no
 * longer cost a call at all. Ahead of each call that is left goes a copy of the tests that may end it at once.
 *
 *     return f(n - 1) + f(n - 2);     →     return (n - 1 < 2 ? n - 1 : f(n - 2) + f(n - 3)) + …
 */

import { callsIn } from "../ssa/calls.js";
import { append, jump, redirectEdge, removeUnreachableBlocks, setExit } from "../ssa/edit.js";
import { copyOf, frameWordsOf, inlineCalls } from "../ssa/inlining.js";
import { type Block, hasEffect, isInFrame, placesOf, type SsaFunction, sizeOf, type Value } from "../ssa/ir.js";
import { analyzeFlow, mayHaveLoops } from "../ssa/loops.js";
import { cfg } from "./cfg.js";
import { closedform } from "./closedform.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";

/** In values. */
const LARGEST_RESULT = 120;
const LARGEST_GUARD = 12;
/** A larger loop inside copies of itself needs more registers than a call saves. */
const LARGEST_WITH_LOOP = 20;
/** Each level keeps values of its own in the few registers that survive a call. */
const MOST_LEVELS = 4;

export function selfinline(fn: SsaFunction, compilation: Compilation): void {
  const { remark, target } = compilation;
  const selfCalls = (): number => callsIn(fn).filter(({ callee }) => callee === fn).length;
  if (selfCalls() === 0) return;
  // The larger frame stands for several calls, but a recursion through another function would have as many as before.
  if (target.tightStack && callsIn(fn).some(({ callee }) => callee !== fn && callee.kind !== "runtime")) return;
  const inlineEverywhere = (copy: SsaFunction, what: string): void =>
    inlineCalls(fn, (call) => {
      if (call.callee !== fn) return undefined;
      remark(call.span, `inlined ${what} into itself`);
      return copy;
    });

  const { name } = fn.signature;
  const [body, guard] = [copyOf(fn, name), guardOf(fn, compilation)];
  const isLight = frameWordsOf(body) === 0 && (!mayHaveLoops(body) || sizeOf(body.blocks) <= LARGEST_WITH_LOOP);
  for (let level = 0; level < MOST_LEVELS && isLight; level++) {
    if (sizeOf(fn.blocks) + selfCalls() * sizeOf(body.blocks) > LARGEST_RESULT) break;
    inlineEverywhere(body, name);
  }
  if (guard) inlineEverywhere(guard, `the first tests of ${name}`);
  cfg(fn);
}

/** A function that returns at once where `fn` soon does without having done anything, and that otherwise calls it. */
function guardOf(fn: SsaFunction, compilation: Compilation): SsaFunction | undefined {
  const guard = copyOf(fn, fn.signature.name);
  // A call that returns before it has read its local arrays need not fill them.
  const isLocal = (value: Value): boolean => placesOf(value).some(({ kind }) => kind === "localArray");
  const needsFrame = (value: Value): boolean =>
    isLocal(value) || value.args.some((arg) => arg.op === "address" && isInFrame(arg.storage));
  for (const block of guard.blocks) block.values = block.values.filter((it) => it.op !== "store" || !isLocal(it));
  dce(guard);
  closedform(guard, { ...compilation, remark() {} });
  const loops = analyzeFlow(guard);
  const kept = new Set<Block>();
  let size = 0;
  for (const pending = [guard.entry]; pending.length > 0; ) {
    const [block] = pending.splice(0, 1);
    if (
      kept.has(block) ||
      loops.of(block) ||
      block.values.some((it) => hasEffect(it) || needsFrame(it)) ||
      size + sizeOf([block]) > LARGEST_GUARD
    )
      continue;
    kept.add(block);
    size += sizeOf([block]);
    pending.push(...block.successors);
  }
  if (![...kept].some(({ exit }) => exit.op === "return")) return undefined;

  const { returnType, span } = fn.signature;
  const onward = guard.newBlock();
  const arrays = guard.parameters.map(({ place }) => place);
  const call = append(onward, guard.create("call", returnType, [...guard.parameters], span, { callee: fn, arrays }));
  setExit(guard, onward, "return", returnType === "void" ? [] : [call], span);
  for (const block of kept) {
    for (const next of block.successors.filter((it) => !kept.has(it))) {
      const step = guard.newBlock();
      redirectEdge(block, next, step);
      jump(guard, step, onward);
    }
  }
  removeUnreachableBlocks(guard);
  for (const cleanUp of [dce, cfg, dce]) cleanUp(guard);
  return guard;
}
