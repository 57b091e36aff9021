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
import { addEdge, decideBranch, incomingValues, jump, moveExit, redirectEdge, setExit } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { type CountedExit, Evolution } from "../ssa/evolution.js";
import { branchProbability } from "../ssa/frequency.js";
import { type Block, isConstant, type Phi, type SsaFunction, sizeOf, type Value } from "../ssa/ir.js";
import { addMultiple, constantDifference } from "../ssa/linear.js";
import { findLoops, mayHaveLoops, preheaderOf } from "../ssa/loops.js";
import { containsCall, copyLoop, copyPhis } from "../ssa/unrolling.js";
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
  /** It turns once, and not at a border. */
  readonly isAnywhere?: boolean;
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
    const [only] = tests;
    // A lone test that turns somewhere in the middle gets a copy for either side.
    const isCut = tests.length === 1 && only.isAnywhere && isConstant(exit.proviso, 1);
    split(evolution, duplicator, counter, exit, isCut ? [tests, [{ ...only, usually: !only.usually }]] : [tests]);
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
  const usually = ifTrue === ifFalse ? branchProbability(loops, block) > 0.5 : ifTrue > ifFalse;
  return { ...parts, block, usually, isAnywhere: true };
}

/** The tested value at which the usual outcome ends. Once past its bound, a counter keeps it until it wraps around. */
function endOfStretch({ block, step, bound, isCounterLeft, usually }: Test, emitter: Emitter): Value {
  const { fn } = emitter;
  if (block.exit.args[0].op !== "lt") return bound;
  const isBelowBound = isCounterLeft === usually;
  const isApproaching = isBelowBound === step > 0;
  if (!isApproaching) return fn.int(step > 0 ? INT_MIN : INT_MAX);
  return usually ? bound : emitter.make("add", bound, fn.int(step));
}

/** Makes a copy for each of `versions`. If there are two, one or the other applies to every trip. */
function split(
  evolution: Evolution,
  duplicator: Duplicator,
  counter: Phi,
  exit: CountedExit,
  versions: Test[][],
): void {
  const { fn, loop } = evolution;
  const { header } = loop;
  const splitter = new Splitter(evolution, counter, exit, versions.flat());
  const copies = versions.map(() => copyLoop(fn, duplicator, loop));
  const { gate, phis } = splitter;
  for (const from of [preheaderOf(loop), exit.from]) redirectEdge(from, header, gate, incomingValues(from, header));
  const otherwise = fn.newBlock();
  splitter.addStretch(splitter.admit(versions[0], otherwise), versions[0], copies[0]);
  if (versions.length > 1) splitter.addStretch(otherwise, versions[1], copies[1]);
  else jump(fn, otherwise, header, phis);
}

class Splitter {
  /** Every stretch, and every trip of the original loop, starts here. */
  readonly gate: Block;
  readonly phis: Phi[];
  private readonly emitter: Emitter;
  /** The counter: at the gate, and on the loop's last trip. */
  private readonly now: Value;
  private readonly last: Value;
  private readonly proviso: Value;
  /** For each test: its bound, and the tested value at which its stretch ends. */
  private readonly limits = new Map<Test, Value[]>();
  /** What each value that moves by a constant would be if the counter were 0, and how it follows the counter. */
  private readonly lines = new Map<Value, { origin: Value; factor: number }>();
  private readonly innerBlocks: Block[];

  constructor(
    private readonly evolution: Evolution,
    counter: Phi,
    private readonly exit: CountedExit,
    tests: readonly Test[],
  ) {
    const { fn, loops, loop, aside } = evolution;
    const [start] = evolution.chainOf(counter) ?? [];
    this.last = evolution.keep(addMultiple(start, exit.repeats, exit.step, aside));
    this.proviso = evolution.keep(exit.proviso);
    for (const test of tests)
      this.limits.set(
        test,
        [test.bound, endOfStretch(test, aside)].map((it) => evolution.keep(it)),
      );
    for (const value of [...loop.header.phis, exit.counter, ...tests.map((test) => test.counter)]) {
      const [factor, [first] = []] = [(evolution.stepOf(value) ?? 0) * exit.step, evolution.chainOf(value)];
      if (factor) this.lines.set(value, { origin: evolution.keep(addMultiple(first, start, -factor, aside)), factor });
    }
    this.innerBlocks = loop.blocks.filter(({ successors }) => successors.every((to) => loops.contains(loop, to)));
    this.gate = Object.assign(fn.newBlock(), { isRemainder: true });
    this.phis = copyPhis(fn, loop.header, this.gate);
    this.now = this.phis[loop.header.phis.indexOf(counter)];
    this.emitter = new Emitter(fn, this.gate);
    this.emitter.span = exit.from.exit.span;
  }

  /** Gives the block that is reached from the gate if all tests have their usual outcomes now. */
  admit(tests: readonly Test[], otherwise: Block): Block {
    const { emitter } = this;
    const requires = (condition: Value, outcome: boolean): void => {
      const [from, next] = [emitter.block, emitter.fn.newBlock()];
      setExit(emitter.fn, from, "branch", [condition], emitter.span);
      for (const to of outcome ? [next, otherwise] : [otherwise, next]) addEdge(from, to);
      emitter.block = next;
    };
    requires(this.proviso, true);
    for (const test of tests) {
      const isLess = test.block.exit.args[0].op === "lt";
      const sides = [this.valueAt(this.now, test.counter), this.limits.get(test)?.[0] ?? test.bound];
      requires(
        emitter.make(isLess ? "lt" : "eq", ...(test.isCounterLeft ? sides : sides.toReversed())),
        isLess && test.usually,
      );
    }
    return emitter.block;
  }

  /** Leads from `entrance` into a copy of the loop, which runs until the first of its tests would turn. */
  addStretch(entrance: Block, tests: readonly Test[], { top, copy }: ReturnType<typeof copyLoop>): void {
    const { emitter, exit, now, last } = this;
    const { fn, loop } = this.evolution;
    emitter.block = entrance;
    let repeats = this.distance(now, last, exit.step);
    for (const test of tests) {
      const [, end] = this.limits.get(test) ?? [];
      const trips = this.distance(this.valueAt(now, test.counter), end, test.step);
      repeats = this.unsignedMinimum(repeats, emitter.make("add", trips, fn.int(-1)));
      const twins = this.innerBlocks.filter(
        (it) => it.exit.op === "branch" && it.exit.args[0] === test.block.exit.args[0],
      );
      for (const twin of twins.map(copy.block)) decideBranch(fn, twin, twin.successors[test.usually ? 0 : 1]);
    }
    const lastOfStretch = addMultiple(now, repeats, exit.step, emitter);
    const stop = this.valueAt(lastOfStretch, exit.counter);
    jump(fn, entrance, top, this.phis);

    // The loop's own test moves out of the copy, where it decides whether any trips are left.
    const [bottom, after] = [copy.block(exit.from), fn.newBlock()];
    const nexts = incomingValues(bottom, top);
    moveExit(fn, bottom, after);
    emitter.block = after;
    after.exit.args[0] = emitter.make("eq", lastOfStretch, last);
    if (after.successors[0] === top) after.successors.reverse();
    // If the gate took the copy's counters, `strength` could not replace them.
    const beyond = emitter.make("add", lastOfStretch, fn.int(exit.step));
    const results = loop.header.phis.map((phi, index) =>
      this.lines.has(phi) ? this.valueAt(beyond, phi) : nexts[index],
    );
    redirectEdge(after, top, this.gate, results);
    emitter.block = bottom;
    setExit(fn, bottom, "branch", [emitter.make("eq", copy.value(exit.counter), stop)], emitter.span);
    addEdge(bottom, after);
    addEdge(bottom, top, nexts);
  }

  /** What a value is on the trip that has this counter. */
  private valueAt(counter: Value, value: Value): Value {
    const line = this.lines.get(value);
    return line ? addMultiple(line.origin, counter, line.factor, this.emitter) : value;
  }

  private distance(from: Value, to: Value, step: number): Value {
    return step > 0 ? this.emitter.make("sub", to, from) : this.emitter.make("sub", from, to);
  }

  private unsignedMinimum(first: Value, second: Value): Value {
    const { emitter } = this;
    const mask = emitter.make("sub", emitter.fn.int(0), emitter.make("ltu", second, first));
    return emitter.make("add", first, emitter.make("and", emitter.make("sub", second, first), mask));
  }
}
