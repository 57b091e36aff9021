/**
 * Carries a result from one trip of a loop to the next, if the next would only work it out or load it again. This is
 * partial redundancy elimination along the back edge; for array elements it is also called predictive commoning.
 *
 *     do { a[i] = a[i - 1] + x;  i = i + 1; } …    →    t = a[i - 1];  do { t = t + x;  a[i] = t;  i = i + 1; } …
 */

import { withOffsetLast } from "../ssa/addresses.js";
import { addPhi, append, applyReplacements, incomingValues } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type Block, isOperation, type MemoryAccess, mayFault, type SsaFunction, type Value } from "../ssa/ir.js";
import { findLoops, isInvariant, mayHaveLoops, preheaderOf, type SsaLoop, type SsaLoops } from "../ssa/loops.js";
import { effectsOf, mayOverlap } from "../ssa/memory.js";
import { certainValues } from "../ssa/motion.js";
import type { Compilation } from "./compilation.js";

/** Each carried value takes a register, and often a copy, so it must save more than one plain instruction. */
const worthCarrying = new Set(["load", "mul", "fadd", "fsub", "fmul", "fdiv", "itof"]);
const MOST_PER_LOOP = 4;
const LONGEST_LOOP = 400;

export function loopreuse(fn: SsaFunction, { remark }: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  for (const loop of loops.innerFirst.filter(
    ({ latches, children }) => latches.length === 1 && children.length === 0,
  )) {
    const body = loop.blocks.flatMap(({ values }) => values);
    if (body.length > LONGEST_LOOP) continue;
    const [onEntry, onRepeat] = [preheaderOf(loop), loop.latches[0]].map((from) => new EdgeView(fn, loops, loop, from));
    const atLatch = body.filter(({ block }) => block && loops.dominators.dominates(block, loop.latches[0]));
    for (const value of atLatch) if (isOperation(value)) onRepeat.emitter.remember(value);

    let carried = 0;
    for (const value of [...certainValues(loops, loop)].filter(({ op }) => worthCarrying.has(op))) {
      const again = value.op === "load" ? loadedAgain(value, onRepeat, body, atLatch) : onRepeat.translate(value);
      if (!again || again === value || !(value.op === "load" || atLatch.includes(again))) continue;
      const first = value.op === "load" ? onEntry.load(value) : onEntry.translate(value);
      if (!first) continue;
      const args = loop.header.predecessors.map((from) => (from === loop.latches[0] ? again : first));
      value.replacement = addPhi(fn, loop.header, args);
      remark(value.span, "reused this value from the previous trip of the loop");
      if (++carried === MOST_PER_LOOP) break;
    }
    onRepeat.discard();
  }
  applyReplacements(fn);
}

/** The value that the previous trip left in the word that `load` reads, if nothing can change it in between. */
function loadedAgain(
  load: MemoryAccess,
  onRepeat: EdgeView,
  body: readonly Value[],
  atLatch: readonly Value[],
): Value | undefined {
  const address = onRepeat.address(load);
  const source = atLatch.findLast(
    (it): it is MemoryAccess => (it.op === "load" || it.op === "store") && it.args[0] === address,
  );
  const isOverwritten = (access: MemoryAccess, between: readonly Value[]): boolean =>
    between.some(
      (it) =>
        (it.op === "store" && mayOverlap(it, access)) ||
        (it.op === "call" && effectsOf(it).writes.touches(access.place)),
    );
  if (
    !source ||
    isOverwritten(source, body.slice(body.indexOf(source) + 1)) ||
    isOverwritten(load, body.slice(0, body.indexOf(load)))
  )
    return undefined;
  return source.args[1] ?? source;
}

/** Says what a value of the loop will be on the trip that an edge to the header starts. */
class EdgeView {
  readonly emitter: Emitter;
  private readonly translations: Map<Value, Value | undefined>;
  private readonly originalLength: number;

  constructor(
    private readonly fn: SsaFunction,
    private readonly loops: SsaLoops,
    private readonly loop: SsaLoop,
    private readonly from: Block,
  ) {
    this.emitter = new Emitter(fn, from, loops.dominators);
    this.translations = new Map(
      incomingValues(from, loop.header).map((value, index) => [loop.header.phis[index], value]),
    );
    this.originalLength = from.values.length;
  }

  translate(value: Value): Value | undefined {
    if (isInvariant(this.loops, this.loop, value)) return value;
    if (this.translations.has(value) || !isOperation(value) || mayFault(value)) return this.translations.get(value);
    const args = value.args.flatMap((arg) => this.translate(arg) ?? []);
    const translation = args.length === value.args.length ? this.emitter.make(value.op, ...args) : undefined;
    this.translations.set(value, translation);
    return translation;
  }

  address({ args }: MemoryAccess): Value | undefined {
    const address = this.translate(args[0]);
    return address && withOffsetLast(address, this.emitter);
  }

  load(original: MemoryAccess): Value | undefined {
    const address = this.address(original);
    return address && append(this.from, this.fn.copy(original, [address]));
  }

  /** Takes back what translating added to the block, where it only served to find equal values. */
  discard(): void {
    this.from.values.length = this.originalLength;
  }
}
