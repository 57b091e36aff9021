/**
 * Runs several trips of a small inner loop for each test. The machine stops fetching at a taken branch, so a short loop
 * leaves it half idle, and the copies can also share their address arithmetic. The original loop finishes the rest.
 *
 *     do { body(i);  i = i + 1; }            for (; i != last multiple of 4; i = i + 4) { body(i); … body(i + 3); }
 *     while (i != n);                  →     for (; i != n; i = i + 1) body(i);
 */

import { Duplicator } from "../ssa/copy.js";
import { addEdge, addPhi, incomingValues, jump, moveExit, setExit, splitEdge } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { mayFault, type SsaFunction, type SsaModule, sizeOf, type Value } from "../ssa/ir.js";
import {
  asCounted,
  type CountedLoop,
  findLoops,
  mayHaveLoops,
  preheaderOf,
  type SsaLoop,
  spanOf,
} from "../ssa/loops.js";
import { chainCopies, containsCall } from "../ssa/unrolling.js";
import type { Compilation } from "./compilation.js";

/** How many copies a body gets, by its size in values. */
const factors = [
  { largestBody: 26, factor: 4 },
  { largestBody: 40, factor: 2 },
];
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
    return innermost.map((loop) => ({ fn, loop, duplicator, counted: asCounted(fn, loops, loop) }));
  });
  let growth = 0;
  const changed = new Set<Duplicator>();
  for (const { fn, loop, duplicator, counted } of candidates.sort(
    (a, b) => b.fn.heat + b.loop.depth - a.fn.heat - a.loop.depth,
  )) {
    const size = sizeOf(loop.blocks);
    const factor = factors.find(({ largestBody }) => size <= largestBody)?.factor;
    const decline = (reason: string): void => remark(spanOf(loop), `did not unroll the loop: ${reason}`);
    if (!counted || Math.abs(counted.step) !== 1) {
      decline("it does not count by one to a bound that is known on entry");
    } else if (!factor || growth + size * factor > MOST_GROWTH) {
      decline("the code would grow too large");
    } else if (knownTrips(counted) < 2 * factor) {
      decline("it has too few trips");
    } else if (containsCall(loop) || loop.blocks.some(({ values }) => values.some(mayFault))) {
      decline("a call or a division takes most of its time");
    } else if (longestRecurrence(loop) >= LONG_RECURRENCE) {
      decline("each trip has to wait for the result of the one before");
    } else {
      addUnrolledLoop(fn, duplicator, loop, counted, factor);
      remark(spanOf(loop), `unrolled the loop ${factor} times`);
      growth += size * factor;
      changed.add(duplicator);
    }
  }
  for (const duplicator of changed) duplicator.finish();
  return module;
}

function knownTrips({ counter: { start }, end }: CountedLoop): number {
  return start.op === "const" && end.op === "const" ? Math.abs(end.constant - start.constant) : Infinity;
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

function addUnrolledLoop(
  fn: SsaFunction,
  duplicator: Duplicator,
  loop: SsaLoop,
  counted: CountedLoop,
  factor: number,
): void {
  const { header } = loop;
  const { counter, step, end } = counted;
  const span = spanOf(loop);
  const entrance = splitEdge(fn, preheaderOf(loop), header);
  const starts = incomingValues(entrance, header);
  const emitter = new Emitter(fn, entrance);
  emitter.span = span;
  const trips = step > 0 ? emitter.make("sub", end, counter.start) : emitter.make("sub", counter.start, end);
  const leftOver = emitter.make("and", trips, fn.int(factor - 1));
  const bulkEnd = emitter.make(step > 0 ? "sub" : "add", end, leftOver);

  const top = fn.newBlock();
  const phis = header.phis.map(({ variable, type }) => addPhi(fn, top, [], variable ?? { name: "", type }));
  setExit(fn, entrance, "branch", [emitter.make("eq", bulkEnd, counter.start)], span);
  addEdge(entrance, top, starts);
  const copies = chainCopies(fn, duplicator, loop, phis, factor);
  jump(fn, top, copies[0].head);

  // The last copy's own test moves out of the new loop, where it decides whether any trips are left.
  const last = copies[factor - 1];
  const bottom = last.block(counted.latch);
  const nexts = incomingValues(bottom, header);
  const after = fn.newBlock();
  moveExit(fn, bottom, after);
  after.exit.args[0] = leftOver;
  if (after.successors[0] !== header) after.successors.reverse();
  counter.phi.args[header.predecessors.indexOf(after)] = bulkEnd;
  emitter.block = bottom;
  setExit(fn, bottom, "branch", [emitter.make("eq", last.value(counter.next), bulkEnd)], span);
  addEdge(bottom, after);
  addEdge(bottom, top, nexts);
  header.isRemainder = true;
}
