/**
 * Global value numbering. Walking down the dominator tree, each operation is simplified (`ssa/rules.ts`), and then
 * replaced if an equal one dominates it. Constants in an address move to its end, where a load adds them for free.
 *
 *     v1 = add %a, %b                      v1 = add %a, %b
 *     v2 = add %b, %a               →      v3 = shl v1, 3
 *     v3 = mul v2, 8
 *
 *     a[i + 1]                      →      load (a + 4i) + 4
 */

import { withOffsetLast } from "../ssa/addresses.js";
import { append, applyReplacements, resolveArgs, soleValue } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type Block, isConstant, isOperation, mayFault, type Phi, type SsaFunction, type Value } from "../ssa/ir.js";
import { analyzeFlow } from "../ssa/loops.js";
import { exponentOf } from "../ssa/simplify.js";
import type { Compilation } from "./compilation.js";
import { RuleReport } from "./gvn/report.js";

export function gvn(fn: SsaFunction, compilation: Compilation): void {
  const { dominators } = analyzeFlow(fn);
  const emitter = new Emitter(fn, fn.entry, dominators);
  const report = new RuleReport(compilation);
  // Taking an address apart adds zeros and constants that are not in the source, so that work earns no remark.
  let isSplittingAddress = false;
  emitter.onRule = (name) => report.add(name, isSplittingAddress ? undefined : emitter.span);
  for (const block of dominators.preorder()) {
    const { values } = block;
    block.values = [];
    emitter.block = block;
    numberPhis(block.phis, emitter);
    for (const value of values) {
      resolveArgs(value);
      if (isOperation(value)) {
        const number = emitter.offer(value);
        if (number !== value) value.replacement = number;
        continue;
      }
      emitter.span = value.span;
      if (value.op === "load" || value.op === "store") {
        isSplittingAddress = true;
        value.args[0] = withOffsetLast(value.args[0], emitter);
        isSplittingAddress = false;
      }
      const alwaysPasses = value.op === "check" && value.args[0].op === "const" && value.args[0].constant !== 0;
      if (!alwaysPasses) append(block, value);
    }
    if (block.exit.op === "branch") simplifyBranch(block, emitter);
  }
  applyReplacements(fn);
  report.finish();
}

function numberPhis(phis: readonly Phi[], emitter: Emitter): void {
  const seen = phis.length > 1 ? new Map<string, Phi>() : undefined;
  for (const phi of phis) {
    phi.replacement = soleValue(phi) ?? sharedOperation(phi, emitter);
    if (phi.replacement || !seen) continue;
    const key = phi.args.map(({ id }) => id).join();
    phi.replacement = seen.get(key);
    if (!phi.replacement) seen.set(key, phi);
  }
}

/** Where every arm ends with `j = j + 1`, the join does that instead, and `j` is seen to be a counter. */
function sharedOperation({ args: [first, ...others], block }: Phi, emitter: Emitter): Value | undefined {
  if (!isOperation(first) || mayFault(first) || first.args.some((arg) => arg.replacement || arg.block === block))
    return undefined;
  const isTwin = ({ op, args }: Value): boolean => op === first.op && args.every((arg, i) => arg === first.args[i]);
  emitter.span = first.span;
  return others.every(isTwin) ? emitter.make(first.op, ...first.args) : undefined;
}

/** A branch tests for nonzero and can swap its targets, so it never needs `ne` or a comparison with zero. */
function simplifyBranch({ exit, successors }: Block, emitter: Emitter): void {
  resolveArgs(exit);
  emitter.span = exit.span;
  if (exit.args[0].op === "rem" && exponentOf(exit.args[0].args[1]))
    exit.args[0] = emitter.make("ne", exit.args[0], emitter.fn.int(0));
  for (let [test] = exit.args; test.op === "eq" || test.op === "ne"; [test] = exit.args) {
    const isZeroTest = isConstant(test.args[1], 0);
    if (test.op === "eq" && !isZeroTest) return;
    if (test.op === "eq" || !isZeroTest) successors.reverse();
    emitter.span = test.span;
    exit.args[0] = isZeroTest ? test.args[0] : emitter.make("eq", ...test.args);
  }
}
