/**
 * Runs several trips of a small inner loop for each test. The machine stops fetching at a taken branch, so a short loop
 * leaves it half idle, and the copies can also share their address arithmetic. The original loop finishes the rest.
 *
 *     do { body(i);  i = i + 1; }            for (; i != last multiple of 4; i = i + 4) { body(i); … body(i + 3); }
 *     while (i != n);                  →     for (; i != n; i = i + 1) body(i);
 */

import { Duplicator } from "../ssa/copy.js";
import { addEdge, incomingValues, jump, moveExit, setExit, splitEdge } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type CountedExit, Evolution } from "../ssa/evolution.js";
import { mayFault, type SsaModule, sizeOf, type Value } from "../ssa/ir.js";
import { findLoops, mayHaveLoops, preheaderOf, type SsaLoop, spanOf } from "../ssa/loops.js";
import { chainCopies, containsCall, copyPhis, stayInLoop } from "../ssa/unrolling.js";
import type { Compilation } from "./compilation.js";

/** How many copies a body gets, by its size in values. */
const factors = [
  { largestBody: 26, factor: 4 },
  { largestBody: 40, factor: 2 },
];
const SHORT_BODY = 14;
/** In values, for the module: a few times the instruction cache. The loops that are nested deepest come first. */
const MOST_GROWTH = 3000;
/** A trip that waits this many cycles for the one before has time to spare for its test. */
const LONG_RECURRENCE = 9;

const latencies: Partial<Record<Value["op"], number>> = {
  mul: 4,
  mulhi: 4,
  mulhiu: 4,
  fmul: 4,
  fdiv: 12,
  fadd: 2,
  fsub: 2,
  load: 2,
};

export function unroll(module: SsaModule, { remark }: Compilation): SsaModule {
  const candidates = module.functions.filter(mayHaveLoops).flatMap((fn) => {
    const loops = findLoops(fn);
    const duplicator = new Duplicator(fn);
    const innermost = loops.innerFirst.filter(({ children, header }) => children.length === 0 && !header.isRemainder);
    return innermost.map((loop) => ({
      evolution: new Evolution(fn, loops, loop),
      duplicator,
      heat: fn.heat + loop.depth,
    }));
  });
  const hottest = candidates.reduce((most, { heat }) => Math.max(most, heat), 0);
  let growth = 0;
  const chosen = candidates
    .sort((a, b) => b.heat - a.heat)
    .flatMap(({ evolution, duplicator, heat }) => {
      const { loop } = evolution;
      const size = sizeOf(loop.blocks);
      const factor = factorFor(loop, heat, hottest);
      const decline = (reason: string): [] => {
        remark(spanOf(loop), `did not unroll the loop: ${reason}`);
        return [];
      };
      if (!factor || growth + size * factor > MOST_GROWTH) return decline("the code would grow too large");
      const [exit] = loop.latches.length === 1 ? evolution.countedExits() : [];
      if (!exit) return decline("its trips cannot be counted on entry");
      if (exit.repeats.op === "const" && exit.repeats.constant >>> 0 < 2 * factor - 1)
        return decline("it has too few trips");
      if (containsCall(loop) || loop.blocks.some(({ values }) => values.some(mayFault)))
        return decline("a call or a division takes most of its time");
      if (longestRecurrence(loop) >= LONG_RECURRENCE)
        return decline("each trip has to wait for the result of the one before");
      remark(spanOf(loop), `unrolled the loop ${factor} times`);
      growth += size * factor;
      return { evolution, duplicator, exit, factor };
    });
  // Inner loops share no block, so unrolling one leaves true what is known of the others.
  for (const { evolution, duplicator, exit, factor } of chosen) addUnrolledLoop(evolution, duplicator, exit, factor);
  for (const duplicator of new Set(chosen.map((it) => it.duplicator))) duplicator.finish();
  return module;
}

function factorFor({ blocks }: SsaLoop, heat: number, hottest: number): number | undefined {
  const size = sizeOf(blocks);
  const factor = factors.find(({ largestBody }) => size <= largestBody)?.factor;
  // A loop that runs once, in a program that has nested ones, seldom matters enough for more than one copy.
  if (factor && heat === 1 && hottest > 1) return 2;
  // `modulo` cannot help a body that branches, and in a short one the test is a large part of the work.
  return factor && heat > 1 && blocks.length > 1 && size <= SHORT_BODY ? 2 * factor : factor;
}

/** The most cycles that any variable takes to get from one trip to the next. */
function longestRecurrence({ header, latches, blocks }: SsaLoop): number {
  const body = blocks.flatMap((block) => (block === header ? block.values : [...block.phis, ...block.values]));
  const lengths = incomingValues(latches[0], header).map((next, index) => {
    const delays = new Map<Value, number>([[header.phis[index], 0]]);
    for (const value of body) {
      const longest = Math.max(...value.args.map((arg) => delays.get(arg) ?? -Infinity));
      delays.set(value, longest + (value.op === "phi" ? 0 : (latencies[value.op] ?? 1)));
    }
    return delays.get(next) ?? 0;
  });
  return Math.max(...lengths);
}

function addUnrolledLoop(evolution: Evolution, duplicator: Duplicator, exit: CountedExit, factor: number): void {
  const { fn, loop, aside } = evolution;
  const { header, latches } = loop;
  const span = spanOf(loop);
  aside.span = span;
  // Only a test at the very end lets the last trip run whole, and so be part of the bulk.
  const endsOnTest = exit.from === latches[0];
  const trips = evolution.tidy(aside.make("add", exit.repeats, fn.int(Number(endsOnTest))));
  const leftOver = evolution.keep(aside.make("and", trips, fn.int(factor - 1)));
  const bulk = evolution.keep(aside.make("sub", trips, leftOver));
  const after = (value: Value, count: Value): Value =>
    evolution.keep(evolution.valueAfter(evolution.chainOf(value) ?? [], count));
  const stop = after(exit.counter, aside.make("add", bulk, fn.int(-1)));
  const counters = header.phis.map((phi) => (evolution.stepOf(phi) ? after(phi, bulk) : undefined));
  const hasBulk = evolution.keep(aside.make("and", bulk, aside.make("sub", fn.int(0), exit.proviso)));

  const entrance = splitEdge(fn, preheaderOf(loop), header);
  const top = fn.newBlock();
  const phis = copyPhis(fn, header, top);
  setExit(fn, entrance, "branch", [hasBulk], span);
  addEdge(entrance, top, incomingValues(entrance, header));
  entrance.successors.reverse();
  const copies = chainCopies(evolution, duplicator, exit, phis, factor);
  jump(fn, top, copies[0].head);

  const last = copies[factor - 1];
  if (!endsOnTest) stayInLoop(fn, last, exit);
  const latch = last.block(latches[0]);
  const nexts = incomingValues(latch, header);
  const bottom = endsOnTest ? latch : splitEdge(fn, latch, header);
  const rest = fn.newBlock();
  moveExit(fn, bottom, rest);
  if (endsOnTest) {
    // The last copy's own test has moved out of the new loop, where it decides whether any trips are left.
    rest.exit.args[0] = leftOver;
    if (rest.successors[0] !== header) rest.successors.reverse();
  }
  for (const [index, { args }] of header.phis.entries())
    args[header.predecessors.indexOf(rest)] = counters[index] ?? nexts[index];
  setExit(fn, bottom, "branch", [new Emitter(fn, bottom).make("eq", last.value(exit.counter), stop)], span);
  addEdge(bottom, rest);
  addEdge(bottom, top, nexts);
  header.isRemainder = true;
}
