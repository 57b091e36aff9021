/**
 * Runs several trips of a small inner loop for each test. The machine stops fetching at a taken branch, so a short loop
 * leaves it half idle, and the copies can also share their address arithmetic. The original loop finishes the rest.
 *
 *     do { body(i);  i = i + 1; }            for (; i != last multiple of 4; i = i + 4) { body(i); … body(i + 3); }
 *     while (i != n);                  →     for (; i != n; i = i + 1) body(i);
 */

import { Duplicator } from "../../ssa/copy.js";
import { addEdge, addPhi, incomingValues, jump, moveExit, setExit, splitEdge } from "../../ssa/edit.js";
import { Emitter } from "../../ssa/emitter.js";
import { mayFault, type SsaFunction, sizeOf } from "../../ssa/ir.js";
import {
  asCounted,
  type CountedLoop,
  findLoops,
  mayHaveLoops,
  preheaderOf,
  type SsaLoop,
  spanOf,
} from "../../ssa/loops.js";
import { chainCopies, containsCall } from "../../ssa/unrolling.js";
import type { Compilation } from "../compilation.js";

/** How many copies a body gets, by its size in values. */
const factors = [
  { largestBody: 26, factor: 4 },
  { largestBody: 40, factor: 2 },
];
/** In values, for one function: about half of the instruction cache. */
const MOST_GROWTH = 1000;

export function unroll(fn: SsaFunction, { remark }: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const duplicator = new Duplicator(fn);
  let growth = 0;
  for (const loop of loops.innerFirst
    .filter(({ children }) => children.length === 0)
    .sort((a, b) => b.depth - a.depth)) {
    const size = sizeOf(loop.blocks);
    const factor = factors.find(({ largestBody }) => size <= largestBody)?.factor;
    const counted = asCounted(fn, loops, loop);
    const decline = (reason: string): void => remark(spanOf(loop), `did not unroll the loop: ${reason}`);
    if (!counted || Math.abs(counted.step) !== 1) decline("it does not count by one to a bound that is known on entry");
    else if (containsCall(loop) || loop.blocks.some(({ values }) => values.some(mayFault)))
      decline("a call or a division takes most of its time");
    else if (!factor || growth + size * factor > MOST_GROWTH) decline("the code would grow too large");
    else {
      addUnrolledLoop(fn, duplicator, loop, counted, factor);
      remark(spanOf(loop), `unrolled the loop ${factor} times`);
      growth += size * factor;
    }
  }
  duplicator.finish();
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
