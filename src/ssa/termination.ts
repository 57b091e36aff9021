/** Which loops and recursions are sure to end. Only those may go when nothing needs their results. */

import { INT_MAX } from "../source/numbers.js";
import { incomingValues } from "./edit.js";
import { Evolution } from "./evolution.js";
import type { Block, Call, SsaFunction, Value } from "./ir.js";
import { analyzeFlow, type SsaLoop, type SsaLoops } from "./loops.js";
import { splitOffset } from "./memory.js";

/** The loops with a loop inside them, at any depth, that may never end. */
export function findLoopsThatMayHang(fn: SsaFunction, loops: SsaLoops): Set<SsaLoop> {
  const mayHang = new Set<SsaLoop>();
  for (const loop of loops.innerFirst) {
    if (!loop.parent || mayHang.has(loop.parent)) continue;
    if (mayHang.has(loop) || !surelyEnds(new Evolution(fn, loops, loop))) mayHang.add(loop.parent);
  }
  return mayHang;
}

/** Of the loop itself: the loops inside it are another question. */
export function surelyEnds(evolution: Evolution): boolean {
  const { loops, loop } = evolution;
  if (evolution.countedExits().some(({ isSure }) => isSure)) return true;
  return loops.exits(loop).some(({ from, to }) => evolution.isOnEveryTrip(from) && leavesAtZero(evolution, from, to));
}

/** As in `while (x > 0) x = x / 10`: the tested value dwindles, and the branch leaves when nothing is left of it. */
function leavesAtZero({ loop: { header, latches } }: Evolution, from: Block, to: Block): boolean {
  const [test] = from.exit.args;
  const dwindles = (value: Value): boolean =>
    latches.length === 1 &&
    incomingValues(latches[0], header).some((next, index) => {
      const [dividend, divisor] = next.args;
      const divides = (next.op === "div" || next.op === "divp") && divisor.op === "const" && divisor.constant > 1;
      return divides && dividend === header.phis[index] && (value === next || value === dividend);
    });
  const leavesIfTrue = from.successors[0] === to;
  if (test.op !== "lt") return dwindles(test) && !leavesIfTrue;
  const [left, right] = test.args;
  const holdsAtZero = right.op === "const" ? right.constant > 0 : left.op === "const" && left.constant < 0;
  const tested = right.op === "const" ? left : left.op === "const" ? right : undefined;
  return tested !== undefined && dwindles(tested) && holdsAtZero === leavesIfTrue;
}

/** A parameter that every call of a recursion moves the same way, and the bound at which it is sure to be stopped. */
export interface Measure {
  readonly index: number;
  readonly direction: number;
  readonly bound: Value;
}

/** A recursion that has a measure ends. `calls` are those of the function to itself, and there must be some. */
export function measureOf(fn: SsaFunction, calls: readonly Call[]): Measure | undefined {
  const isFixed = (value: Value): boolean =>
    value.op === "const" ||
    (value.op === "parameter" && calls.every(({ args }) => args[fn.parameters.indexOf(value)] === value));
  for (const [index, parameter] of fn.parameters.entries()) {
    const steps = calls
      .map(({ args }) => splitOffset(args[index]))
      .map((it) => (it.base === parameter ? it.offset : 0));
    const direction = Math.sign(steps[0]);
    if (direction === 0 || steps.some((step) => Math.sign(step) !== direction)) continue;
    for (const { test, outcome } of guardsOfAll(fn, calls)) {
      const [left, right] = test === parameter ? [parameter, fn.int(0)] : test.args;
      const bound = left === parameter ? right : right === parameter && left;
      if (!bound || !isFixed(bound)) continue;
      // Single steps meet every number, if only after wrapping around. Longer ones must not get that far.
      const areSingle = steps.every((step) => step === direction);
      const hasRoom = (step: number): boolean => bound.op === "const" && Math.abs(bound.constant + step) < INT_MAX;
      const goesOnWhileBelow = (left === parameter) === outcome;
      const stops =
        test.op === "lt"
          ? goesOnWhileBelow === direction > 0 && (steps.every(hasRoom) || (areSingle && outcome))
          : areSingle && (test === parameter ? outcome : test.op === "eq" && !outcome);
      if (stops) return { index, direction, bound };
    }
  }
  return undefined;
}

/** The branches that have to go one way for any of these calls to run. */
function guardsOfAll(fn: SsaFunction, calls: readonly Call[]): { test: Value; outcome: boolean }[] {
  const { dominators } = analyzeFlow(fn);
  const guards = [];
  const blocks = calls.flatMap(({ block }) => block ?? []);
  for (let to: Block | undefined = blocks.reduce((a, b) => dominators.common(a, b)); to; to = dominators.parent(to)) {
    const [from, other] = to.predecessors;
    if (from?.exit.op === "branch" && !other)
      guards.push({ test: from.exit.args[0], outcome: from.successors[0] === to });
  }
  return guards;
}
