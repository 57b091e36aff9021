/**
 * A test of a loop's counter comes out the same for long stretches: at the border of an image, in the first column of a
 * table, off the diagonal of a matrix. This pass makes a copy of the loop without such tests, which runs for as long as
 * they keep their usual outcome (index-set splitting). The original loop is left with the unusual trips.
 *
 *     do { if (j == i) a(); else b();           do { if (j == i) { a();  j = j + 1; }
 *          j = j + 1;                     →          else { stop = nearer of i and n;
 *     } while (j != n);                                     do { b();  j = j + 1; } while (j != stop); }
 *                                               } while (j != n);
 */

import { INT_MAX, INT_MIN } from "../source/numbers.js";
import { Duplicator } from "../ssa/copy.js";
import { addEdge, addPhi, decideBranch, incomingValues, jump, moveExit, redirectEdge, setExit } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type CountedExit, Evolution } from "../ssa/evolution.js";
import { branchProbability } from "../ssa/frequency.js";
import { type Block, type Phi, type SsaFunction, sizeOf, type Value } from "../ssa/ir.js";
import { addMultiple, constantDifference } from "../ssa/linear.js";
import { findLoops, mayHaveLoops, preheaderOf } from "../ssa/loops.js";
import { containsCall, copyLoop } from "../ssa/unrolling.js";
import { cfg } from "./cfg.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";

/** In values, for each test that goes. In a longer loop, a well-predicted branch is not worth a copy. */
const SIZE_PER_TEST = 45;
/** In values, for one function. */
const MOST_GROWTH = 400;
/** With fewer trips than this, finding the stretch costs more than it saves. A border is narrower than this too. */
const LEAST_TRIPS = 16;

/** A branch on something that moves by one. */
interface Test {
  readonly block: Block;
  readonly counter: Value;
  readonly step: number;
  readonly bound: Value;
  readonly isCounterLeft: boolean;
  /** The outcome that the copy assumes. */
  readonly usually: boolean;
}

export function splitloop(fn: SsaFunction, { remark }: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const duplicator = new Duplicator(fn);
  let growth = 0;
  for (const loop of loops.innerFirst) {
    const { children, latches, blocks, header } = loop;
    if (children.length > 0 || latches.length > 1 || blocks.length === 1 || header.isRemainder) continue;
    const evolution = new Evolution(fn, loops, loop);
    const exit = evolution.countedExits().find(({ from }) => from === latches[0]);
    if (!exit || Math.abs(exit.step) !== 1 || containsCall(loop)) continue;
    if (exit.repeats.op === "const" && exit.repeats.constant < LEAST_TRIPS) continue;
    const counter = header.phis.find((phi) => evolution.stepOf(phi) === exit.step);
    const branches = blocks.flatMap((block) => asTest(evolution, exit, block) ?? []);
    const tests = [...new Map(branches.map((test) => [test.block.exit.args[0], test])).values()];
    const size = sizeOf(blocks);
    if (!counter || size > branches.length * SIZE_PER_TEST || growth + size > MOST_GROWTH) continue;
    for (const { block } of branches)
      remark(block.exit.span, "split the loop, so that most trips run without this test");
    split(evolution, duplicator, counter, exit, tests);
    growth += size;
  }
  if (!duplicator.finish()) return;
  dce(fn);
  cfg(fn);
}

function asTest(evolution: Evolution, exit: CountedExit, block: Block): Test | undefined {
  const { loops, loop } = evolution;
  const [condition] = block.exit.args;
  const staysInside = block.exit.op === "branch" && block.successors.every((next) => loops.contains(loop, next));
  const parts = staysInside && evolution.asCounterTest(condition);
  if (!parts || Math.abs(parts.step) !== 1) return undefined;
  if (condition.op !== "lt") return { ...parts, block, usually: condition.op !== "eq" };

  const chain = evolution.chainOf(parts.counter) ?? [];
  const isNear = (value: Value): boolean => Math.abs(constantDifference(parts.bound, value) ?? Infinity) < LEAST_TRIPS;
  const atFirst = parts.isCounterLeft === parts.step > 0;
  if (isNear(chain[0])) return { ...parts, block, usually: !atFirst };
  if (isNear(evolution.valueAfter(chain, exit.repeats))) return { ...parts, block, usually: atFirst };
  // Elsewhere than at a border, the way with more work in it is the one to be made fast.
  const [ifTrue, ifFalse] = block.successors.map((next) =>
    next.predecessors.length > 1 ? 0 : sizeOf(loop.blocks.filter((it) => loops.dominators.dominates(next, it))),
  );
  return { ...parts, block, usually: ifTrue === ifFalse ? branchProbability(loops, block) > 0.5 : ifTrue > ifFalse };
}

/** The tested value at which the usual outcome ends. Once past its bound, a counter keeps it until it wraps around. */
function endOfStretch({ block, step, bound, isCounterLeft, usually }: Test, emitter: Emitter): Value {
  const { fn } = emitter;
  if (block.exit.args[0].op !== "lt") return bound;
  if ((isCounterLeft === usually) !== step > 0) return fn.int(step > 0 ? INT_MIN : INT_MAX);
  return usually ? bound : emitter.make("add", bound, fn.int(step));
}

function split(evolution: Evolution, duplicator: Duplicator, counter: Phi, exit: CountedExit, tests: Test[]): void {
  const { fn, loop, aside } = evolution;
  const { header } = loop;
  const { span } = exit.from.exit;
  const [start] = evolution.chainOf(counter) ?? [];
  const forwards = exit.step > 0 ? "add" : "sub";
  const last = evolution.keep(aside.make(forwards, start, exit.repeats));
  const proviso = evolution.keep(exit.proviso);
  const bounds = tests.map((test) => [test.bound, endOfStretch(test, aside)].map((it) => evolution.keep(it)));
  // What each value that moves by a constant would be if the counter were 0.
  const origins = new Map<Value, { origin: Value; factor: number }>();
  for (const value of [...header.phis, exit.counter, ...tests.map((test) => test.counter)]) {
    const [factor, [first] = []] = [(evolution.stepOf(value) ?? 0) * exit.step, evolution.chainOf(value)];
    if (factor) origins.set(value, { origin: evolution.keep(addMultiple(first, start, -factor, aside)), factor });
  }

  const innerBlocks = loop.blocks.filter(({ successors }) =>
    successors.every((to) => evolution.loops.contains(loop, to)),
  );

  // Every trip of the original now starts at a gate.
  const preheader = preheaderOf(loop);
  const { top, copy } = copyLoop(fn, duplicator, loop);
  const [gate, unusual] = [fn.newBlock(), fn.newBlock()];
  const phis = header.phis.map(({ variable, type }) => addPhi(fn, gate, [], variable ?? { name: "", type }));
  for (const from of [preheader, exit.from]) redirectEdge(from, header, gate, incomingValues(from, header));
  gate.isRemainder = true;
  jump(fn, unusual, header, phis);

  const emitter = new Emitter(fn, gate);
  emitter.span = span;
  const valueAt = (position: Value, value: Value): Value | undefined => {
    const known = origins.get(value);
    return known && addMultiple(known.origin, position, known.factor, emitter);
  };
  const requires = (condition: Value, outcome: boolean): void => {
    const [from, next] = [emitter.block, fn.newBlock()];
    setExit(fn, from, "branch", [condition], span);
    for (const to of outcome ? [next, unusual] : [unusual, next]) addEdge(from, to);
    emitter.block = next;
  };
  const now = phis[header.phis.indexOf(counter)];
  requires(proviso, true);
  const tested = tests.map(({ block, counter: value, isCounterLeft, usually }, index) => {
    const isLess = block.exit.args[0].op === "lt";
    const sides = [valueAt(now, value) ?? value, bounds[index][0]];
    requires(emitter.make(isLess ? "lt" : "eq", ...(isCounterLeft ? sides : sides.toReversed())), isLess && usually);
    const twins = innerBlocks.filter(({ exit }) => exit.op === "branch" && exit.args[0] === block.exit.args[0]);
    for (const twin of twins.map(copy.block)) decideBranch(fn, twin, twin.successors[usually ? 0 : 1]);
    return sides[0];
  });

  // The stretch ends where the first of its tests turns, or the loop ends. These distances are unsigned.
  const distance = (from: Value, to: Value, step: number): Value =>
    emitter.make("sub", ...(step > 0 ? [to, from] : [from, to]));
  const repeats = tests.reduce(
    (least, { step }, index) => {
      const own = emitter.make("add", distance(tested[index], bounds[index][1], step), fn.int(-1));
      const mask = emitter.make("sub", fn.int(0), emitter.make("ltu", own, least));
      return emitter.make("add", least, emitter.make("and", emitter.make("sub", own, least), mask));
    },
    distance(now, last, exit.step),
  );
  const lastOfStretch = emitter.make(forwards, now, repeats);
  const stop = valueAt(lastOfStretch, exit.counter) ?? lastOfStretch;
  jump(fn, emitter.block, top, phis);

  const bottom = copy.block(exit.from);
  const nexts = incomingValues(bottom, top);
  const after = fn.newBlock();
  moveExit(fn, bottom, after);
  emitter.block = after;
  after.exit.args[0] = emitter.make("eq", lastOfStretch, last);
  if (after.successors[0] === top) after.successors.reverse();
  // If the gate took the copy's counters, `strength` could not replace them.
  const beyond = emitter.make("add", lastOfStretch, fn.int(exit.step));
  redirectEdge(
    after,
    top,
    gate,
    header.phis.map((phi, index) => valueAt(beyond, phi) ?? nexts[index]),
  );
  emitter.block = bottom;
  setExit(fn, bottom, "branch", [emitter.make("eq", copy.value(exit.counter), stop)], span);
  addEdge(bottom, after);
  addEdge(bottom, top, nexts);
}
