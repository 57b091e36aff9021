/**
 * Works out the range of every integer from its operands, the branches above it and the way that loops count, much as
 * Go's `prove` pass does. It then drops the checks and branches whose outcome is certain, marks the divisions that
 * need no care for signs, and lets a loop that counts by one test for equality, which is a single instruction.
 * `ranges/remainders.ts` does away with the remainders that only wrap an index around.
 * What comes from around a loop, from other functions or from memory is bounded first, in `ranges/bounds.ts`.
 *
 *     for (int i = 0, n)                     i = 0;
 *         if (i >= 0) a[i] = i / 4;    →     if (0 < n) do { a[i] = i >> 2;  i = i + 1; } while (i != n);
 */

import { INT_MAX } from "../source/numbers.js";
import { assumeOutcome, decide, define } from "../ssa/deduce.js";
import {
  append,
  applyReplacements,
  decideBranch,
  incomingValues,
  redefine,
  removeUnreachableBlocks,
} from "../ssa/edit.js";
import { atMost, type Belief, Facts, type Inequality, inequalityOf } from "../ssa/facts.js";
import { ANY_INT, fitsInt, type Interval, intervalOf } from "../ssa/intervals.js";
import {
  type Block,
  isOperation,
  mayFault,
  type Phi,
  type SsaFunction,
  type SsaModule,
  type Value,
} from "../ssa/ir.js";
import { asInduction, findLoops, isInvariant, preheaderOf, type SsaLoop, type SsaLoops } from "../ssa/loops.js";
import type { Compilation } from "./compilation.js";
import { type Bounds, findBounds } from "./ranges/bounds.js";
import { cheaperRemainder, rewriteRemainder } from "./ranges/remainders.js";

export function ranges(module: SsaModule, compilation: Compilation): SsaModule {
  const bounds = findBounds(module);
  for (const fn of module.functions) simplifyFunction(fn, bounds, compilation);
  return module;
}

function simplifyFunction(fn: SsaFunction, bounds: Bounds, { checks, remark }: Compilation): void {
  const walk = new RangeWalk(fn, bounds);
  walk.run();
  for (const edit of walk.edits) edit();
  for (const [block, taken] of walk.decided) decideBranch(fn, block, taken);
  for (const block of fn.blocks) block.values = block.values.filter((value) => !walk.certainChecks.has(value));
  if (checks) for (const { span } of walk.certainChecks) remark(span, "removed a check that cannot fail");
  // From the last to the first, each split moves only the values that no other has moved.
  for (const edit of walk.lastEdits.toReversed()) edit();
  removeUnreachableBlocks(fn);
  applyReplacements(fn);
}

/** What `ranges` holds to be true at the start of each block, and after each value. */
export function findBeliefs(module: SsaModule): Map<Block | Value, Belief[]> {
  const beliefs = new Map<Block | Value, Belief[]>();
  const bounds = findBounds(module);
  for (const fn of module.functions) {
    const walk = new RangeWalk(fn, bounds);
    walk.facts.listener = (belief) => walk.at && beliefs.set(walk.at, [...(beliefs.get(walk.at) ?? []), belief]);
    walk.run();
  }
  return beliefs;
}

/** How many of the conditions ahead of a back edge are looked at. */
const MOST_LOOP_CONDITIONS = 4;

class RangeWalk {
  private readonly loops: SsaLoops;
  readonly facts: Facts;
  /** Where the walk is. On an edge it is nowhere. */
  at: Block | Value | undefined;
  /** For a phi: the interval of all that the edges seen so far bring to it. */
  private readonly arriving = new Map<Phi, Interval>();
  /** The changes wait until the walk is over, so that the facts describe one unchanging function. */
  readonly edits: (() => void)[] = [];
  /** These may split a block, so they come after all others. */
  readonly lastEdits: (() => void)[] = [];
  readonly decided = new Map<Block, Block>();
  readonly certainChecks = new Set<Value>();

  constructor(
    private readonly fn: SsaFunction,
    private readonly bounds: Bounds,
  ) {
    this.loops = findLoops(fn);
    this.facts = new Facts(fn);
  }

  run(): void {
    const { facts } = this;
    const { dominators } = this.loops;
    const checkpoints = new Map<Block | undefined, number>();
    for (const block of dominators.preorder()) {
      facts.restore(checkpoints.get(dominators.parent(block)) ?? 0);
      this.at = block;
      if (block === this.fn.entry) for (const parameter of this.fn.parameters) this.bound(parameter);
      if (block.predecessors.length === 1) this.assumeEdge(block.predecessors[0], block);
      const loop = this.loops.of(block);
      if (loop?.header === block) this.enterLoop(loop);
      else if (block.predecessors.every((from) => checkpoints.has(from))) {
        for (const phi of block.phis) facts.narrow(phi, ...(this.arriving.get(phi) ?? ANY_INT));
      }
      for (this.at of block.values) this.visit(this.at);
      this.at = undefined;
      checkpoints.set(block, facts.checkpoint());
      this.leave(block);
    }
  }

  private bound(value: Value): void {
    const interval = value.type === "int" ? this.bounds(value) : ANY_INT;
    if (interval !== ANY_INT) this.facts.narrow(value, ...interval);
  }

  private assumeEdge(from: Block, to: Block): void {
    if (from.exit.op === "branch") assumeOutcome(this.facts, from.exit.args[0], from.successors[0] === to);
  }

  private visit(value: Value): void {
    const { facts, fn } = this;
    const [first, , bound] = value.args;
    if (value.op === "check") {
      if (decide(facts, first) === true) this.certainChecks.add(value);
      // An index is checked against a dimension, and no dimension is negative.
      if (first.op === "ltu" && first.args[1] === bound) facts.narrow(bound, 0, INT_MAX);
      assumeOutcome(facts, first, true);
    }
    if (value.op === "load" || value.op === "call") this.bound(value);
    if (!isOperation(value) || value.type !== "int") return;
    define(facts, value);
    const [low, high] = facts.interval(value);
    if (low === high && !mayFault(value)) {
      this.edits.push(() => {
        value.replacement = fn.int(low);
      });
    } else if (value.op === "div" || value.op === "rem") {
      const op = value.op === "div" ? "divp" : "remp";
      const isHot = fn.heat > 0 || (value.block !== undefined && this.loops.depth(value.block) > 0);
      const rewrite = value.op === "rem" && cheaperRemainder(facts, value, isHot);
      if (rewrite) this.lastEdits.push(() => rewriteRemainder(fn, value, rewrite));
      if (facts.interval(first)[0] >= 0) this.edits.push(() => redefine(value, op, value.args));
    }
  }

  private leave(block: Block): void {
    const { facts } = this;
    const outcome = block.exit.op === "branch" ? decide(facts, block.exit.args[0]) : undefined;
    if (outcome !== undefined) this.decided.set(block, block.successors[outcome ? 0 : 1]);
    for (const successor of block.successors.filter(({ phis }) => phis.length > 0)) {
      const checkpoint = facts.checkpoint();
      this.assumeEdge(block, successor);
      for (const [index, value] of incomingValues(block, successor).entries()) {
        const phi = successor.phis[index];
        const [low, high] = value.type === "int" ? facts.interval(value) : ANY_INT;
        const [lowest, highest] = this.arriving.get(phi) ?? [low, high];
        this.arriving.set(phi, [Math.min(low, lowest), Math.max(high, highest)]);
      }
      facts.restore(checkpoint);
    }
  }

  /** By induction: what holds for a phi on entry, and is tested again before every further trip, holds throughout. */
  private enterLoop(loop: SsaLoop): void {
    const { facts, loops } = this;
    const { header, latches } = loop;
    for (const phi of header.phis) this.bound(phi);
    if (latches.length > 1) return;
    const starts = incomingValues(preheaderOf(loop), header);
    const nexts = incomingValues(latches[0], header);
    for (const edge of edgesToRepeat(loop)) {
      const [test] = edge.from.exit.args;
      if (test?.op !== "lt") continue;
      const condition = inequalityOf(test, edge.from.successors[0] === edge.to);
      const side = isInvariant(loops, loop, condition.greater) ? "lesser" : "greater";
      const position = nexts.indexOf(condition[side]);
      if (position < 0 || !isInvariant(loops, loop, condition[side === "lesser" ? "greater" : "lesser"])) continue;
      if (!facts.proves({ ...condition, [side]: starts[position] })) continue;
      facts.assume({ ...condition, [side]: header.phis[position] });
      this.testForEquality(loop, header.phis[position], condition, edge);
    }

    for (const phi of header.phis) {
      const induction = asInduction(loops, loop, phi);
      if (!induction) continue;
      const [[low, high], [least, most]] = [facts.interval(phi), facts.interval(induction.step)];
      const neverWraps = phi.variable?.isCounter || fitsInt([low + least, high + most]);
      if (neverWraps && least >= 0) facts.assume(atMost(induction.start, phi));
      if (neverWraps && most <= 0) facts.assume(atMost(phi, induction.start));
    }
  }

  /** A counter that starts short of its bound and moves towards it by one cannot step over it. */
  private testForEquality(loop: SsaLoop, phi: Phi, { lesser, greater, slack }: Inequality, { from, to }: Edge): void {
    const { fn } = this;
    const induction = asInduction(this.loops, loop, phi);
    const direction = induction?.next === lesser ? 1 : -1;
    if (induction?.step !== fn.int(direction)) return;
    const bound = direction > 0 ? greater : lesser;
    const beyond = direction * (slack + 1);
    const staysInt = (value: Value, step: number): boolean =>
      fitsInt(intervalOf("add", this.facts.interval(value), [step, step]));
    // An end that wraps around is harmless if the counter never does, since then it meets neither that nor the bound.
    if (!staysInt(bound, beyond) && !staysInt(phi, direction)) return;
    this.edits.push(() => {
      const { span } = from.exit;
      const end = beyond === 0 ? bound : append(preheaderOf(loop), fn.operation("add", [bound, fn.int(beyond)], span));
      from.exit.args[0] = append(from, fn.operation("eq", [induction.next, end], span));
      if (from.successors[0] === to) from.successors.reverse();
    });
  }
}

interface Edge {
  readonly from: Block;
  readonly to: Block;
}

/** The back edge, and the last few edges that every path to it takes. */
function edgesToRepeat({ header, latches }: SsaLoop): Edge[] {
  const edges = [{ from: latches[0], to: header }];
  for (
    let to = latches[0];
    to.predecessors.length === 1 && edges.length < MOST_LOOP_CONDITIONS;
    to = to.predecessors[0]
  ) {
    edges.push({ from: to.predecessors[0], to });
  }
  return edges;
}
