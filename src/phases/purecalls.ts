/**
 * Treats calls without effects as the expressions that they are. One with constant arguments is worked out now, equal
 * ones share a result, an invariant one leaves its loop, and one whose result is unused goes if it is sure to return.
 *
 *     x = power(2, 10);                                      x = 1024;
 *     a[digit(n)] = a[digit(n)] + 1;                 →       d = digit(n);  a[d] = a[d] + 1;
 *     while (i < length(s)) …                                m = length(s);  while (i < m) …
 */

import { callsIn } from "../ssa/calls.js";
import { append, applyReplacements, markNeeded, resolveArgs } from "../ssa/edit.js";
import { Evaluator } from "../ssa/evaluate.js";
import { type Block, type Call, hasEffect, type SsaFunction, type SsaModule, type Value } from "../ssa/ir.js";
import { analyzeFlow, effectsOfLoop, findLoops, isInvariant, mayHaveLoops, preheaderOf } from "../ssa/loops.js";
import { Effects, effectsOf } from "../ssa/memory.js";
import { certainValues } from "../ssa/motion.js";
import { Purity } from "../ssa/purity.js";
import type { Compilation } from "./compilation.js";

/** Between two calls that read memory. Looking through more would take quadratic time. */
const MOST_VALUES_BETWEEN = 400;

export function purecalls(module: SsaModule, { remark }: Compilation): SsaModule {
  const purity = new Purity(module);
  const evaluator = new Evaluator();
  for (const fn of module.functions) {
    const calls = callsIn(fn).filter((call) => purity.isPure(call));
    if (calls.length === 0) continue;
    if (mayHaveLoops(fn)) hoistInvariant(fn, purity, remark);
    replaceKnown(fn, new Set(calls), evaluator, remark);
    const needed = markNeeded(fn, (value) => (value.op === "call" ? !purity.isPure(value) : hasEffect(value)));
    const isUnused = (call: Call): boolean => !needed[call.id] && !call.replacement;
    if (calls.some((call) => isUnused(call) && purity.isTotal(call))) removeUnused(fn, purity, remark);
  }
  return module;
}

function hoistInvariant(fn: SsaFunction, purity: Purity, remark: Compilation["remark"]): void {
  const loops = findLoops(fn);
  for (const loop of loops.innerFirst) {
    const { writes } = effectsOfLoop(loop);
    for (const call of certainValues(loops, loop)) {
      if (call.op !== "call" || !purity.isPure(call) || !call.args.every((arg) => isInvariant(loops, loop, arg)))
        continue;
      if (writes.meets(effectsOf(call).reads)) continue;
      append(preheaderOf(loop), call);
      remark(call.span, "hoisted a call without effects out of the loop");
    }
    for (const block of loop.blocks) block.values = block.values.filter((value) => value.block === block);
  }
}

function replaceKnown(
  fn: SsaFunction,
  calls: ReadonlySet<Value>,
  evaluator: Evaluator,
  remark: Compilation["remark"],
): void {
  const { dominators } = analyzeFlow(fn);
  const latest = new Map<string, Call>();
  for (const block of dominators.preorder()) {
    for (const call of block.values) {
      if (call.op !== "call" || call.callee.kind !== "function" || !calls.has(call) || call.type === "void") continue;
      resolveArgs(call);
      const { name } = call.callee.signature;
      const constants = call.args.flatMap((arg) => (arg.op === "const" ? arg.constant : []));
      const result = constants.length === call.args.length ? evaluator.resultOf(call.callee, constants) : undefined;
      const key = `${call.callee.signature.symbol} ${call.args.map(({ id }) => id)}`;
      const twin = latest.get(key);
      if (result !== undefined) {
        call.replacement = fn.constant(call.type, result);
        remark(call.span, `worked out this call to ${name}`);
      } else if (
        twin?.block &&
        dominators.dominates(twin.block, block) &&
        staysTheSame(twin, twin.block, call, block)
      ) {
        call.replacement = twin;
        remark(call.span, `reused the result of an equal call to ${name}`);
      } else {
        latest.set(key, call);
      }
    }
  }
  applyReplacements(fn);
}

/** Whether nothing on any way from the first call to the second writes what they read. */
function staysTheSame(first: Call, from: Block, second: Call, to: Block): boolean {
  if (effectsOf(first).reads.isEmpty) return true;
  const [start, end] = [from.values.indexOf(first) + 1, to.values.indexOf(second)];
  if ((from === to ? end - start : from.values.length - start + end) > MOST_VALUES_BETWEEN) return false;
  if (from === to) return !mayChangeResult(from.values.slice(start, end), first);
  const between = [...from.values.slice(start), ...to.values.slice(0, end)];
  const crossed = new Set(to.predecessors);
  for (const block of crossed) {
    if (block === from) continue;
    if (between.length + block.values.length + crossed.size > MOST_VALUES_BETWEEN) return false;
    between.push(...block.values);
    for (const earlier of block.predecessors) crossed.add(earlier);
  }
  return !mayChangeResult(between, first);
}

function mayChangeResult(code: readonly Value[], call: Call): boolean {
  const effects = new Effects();
  for (const value of code) effects.add(value);
  return effects.writes.meets(effectsOf(call).reads);
}

function removeUnused(fn: SsaFunction, purity: Purity, remark: Compilation["remark"]): void {
  const needed = markNeeded(fn, (value) => hasEffect(value) && !purity.isTotal(value));
  for (const { id, span } of callsIn(fn))
    if (!needed[id]) remark(span, "removed a call that has no effect, as its result is unused");
  for (const block of fn.blocks) {
    block.phis = block.phis.filter(({ id }) => needed[id]);
    block.values = block.values.filter(({ id }) => needed[id]);
  }
}
