/**
 * Loop-invariant code motion: what gives the same result on every trip is done once, ahead of the loop. A load, a
 * division or a check can fault, so it moves only if the first trip was sure to run it, or if it is known to be safe.
 *
 *     do { a[i] = x * y + b[0];  … } while (…);     →     t = x * y + b[0];  do { a[i] = t;  … } while (…);
 */

import { append } from "../ssa/edit.js";
import { estimateFrequencies } from "../ssa/frequency.js";
import { isOperation, mayFault, type SsaFunction, type Value } from "../ssa/ir.js";
import { findLoops, isInvariant, mayHaveLoops, preheaderOf, type SsaLoop, type SsaLoops } from "../ssa/loops.js";
import { certainValues, LoopMemory } from "../ssa/motion.js";
import type { Compilation } from "./compilation.js";

export function licm(fn: SsaFunction, compilation: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const frequencies = estimateFrequencies(loops);
  for (const loop of loops.innerFirst) hoistFrom(fn, loop, loops, frequencies, compilation);
}

function hoistFrom(
  fn: SsaFunction,
  loop: SsaLoop,
  loops: SsaLoops,
  frequencies: readonly number[],
  { remark }: Compilation,
): void {
  const preheader = preheaderOf(loop);
  const memory = new LoopMemory(fn, loops, loop);
  const canMove = (value: Value): boolean => {
    if (!isOperation(value) && value.op !== "load" && value.op !== "check") return false;
    if (!value.args.every((arg) => isInvariant(loops, loop, arg))) return false;
    return value.op !== "load" || !memory.mayOverwrite(value);
  };
  const hoist = (value: Value): void => {
    append(preheader, value);
    remark(value.span, `hoisted ${describe(value)} out of the loop`);
  };

  for (const value of certainValues(loops, loop)) if (canMove(value)) hoist(value);
  for (const block of loop.blocks.filter((member) => loops.of(member) === loop)) {
    const isWorthIt = frequencies[block.id] >= frequencies[preheader.id];
    for (const value of block.values) {
      if (value.block !== block || !isWorthIt || !canMove(value)) continue;
      const isSafe = value.op === "load" ? memory.isValidOnEntry(value) : value.op !== "check" && !mayFault(value);
      if (isSafe) hoist(value);
      else remark(value.span, `did not hoist ${describe(value)}: it could fault, and the loop may never reach it`);
    }
    block.values = block.values.filter((value) => value.block === block);
  }
}

function describe(value: Value): string {
  if (value.op === "load") return `the load of ${value.place.name}`;
  return value.op === "check" ? "a check" : "a computation";
}
