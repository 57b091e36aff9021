/**
 * Removes a loop that has no effect and surely ends, if its results are unused or follow from a formula.
 *
 *     for (int i = 0, n) s = s + i;       →       s = s + n * (n - 1) / 2;
 *
 * Where the formula holds only if the counter does not wrap around, the loop stays for the runs in which it would. A
 * loop that has to stay at least no longer delivers its counters, so that `strength` can replace them.
 */

import {
  addEdge,
  addPhi,
  incomingValues,
  redirectEdge,
  removeUnreachableBlocks,
  setExit,
  splitEdge,
} from "../ssa/edit.js";
import { Evolution } from "../ssa/evolution.js";
import { forEachValue, hasEffect, isConstant, type SsaFunction, type Value } from "../ssa/ir.js";
import { findLoops, mayHaveLoops, preheaderOf, type SsaLoop, type SsaLoops, spanOf } from "../ssa/loops.js";
import { exponentOf } from "../ssa/simplify.js";
import { findLoopsThatMayHang, surelyEnds } from "../ssa/termination.js";
import { cfg } from "./cfg.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";

/** Each round can remove one level of a nest. */
const MOST_ROUNDS = 4;
const WORD_BITS = 32;

/** A use of one of a loop's values after the loop. */
interface Result {
  readonly user: Value;
  readonly index: number;
}

export function closedform(fn: SsaFunction, { remark }: Compilation): void {
  for (let round = 0; round < MOST_ROUNDS && mayHaveLoops(fn); round++) {
    const loops = findLoops(fn);
    const results = findResults(fn, loops);
    const mayHang = findLoopsThatMayHang(fn, loops);
    // The analysis no longer holds for a loop around one that has changed, so that waits for the next round.
    const touched = new Set<SsaLoop>();
    for (const loop of inProgramOrder(
      loops,
      loops.innerFirst.filter(({ parent }) => !parent),
    )) {
      if (loop.children.some((child) => touched.has(child))) touched.add(loop);
      if (loop.header.isRemainder || touched.has(loop)) continue;
      const own = results.get(loop) ?? [];
      const isIdle = !loop.blocks.some(({ values }) => values.some(hasEffect));
      if (!isIdle && own.length === 0) continue;
      const evolution = new Evolution(fn, loops, loop);
      const span = spanOf(loop);
      const outcome = isIdle && !mayHang.has(loop) && (skipUnused(evolution, own) || skipByFormula(evolution, own));
      if (!outcome) {
        replaceCounters(evolution, own);
        continue;
      }
      remark(span, outcome);
      touched.add(loop);
    }
    if (touched.size === 0) return;
    removeUnreachableBlocks(fn);
    dce(fn);
    cfg(fn);
  }
}

/** A formula is a new use of what earlier loops deliver, so those go first. Inner loops go before outer ones. */
function inProgramOrder(loops: SsaLoops, siblings: readonly SsaLoop[]): SsaLoop[] {
  return siblings
    .toSorted((a, b) => loops.dominators.position(a.header) - loops.dominators.position(b.header))
    .flatMap((loop) => [...inProgramOrder(loops, loop.children), loop]);
}

function findResults(fn: SsaFunction, loops: SsaLoops): Map<SsaLoop, Result[]> {
  const results = new Map<SsaLoop, Result[]>(loops.innerFirst.map((loop) => [loop, []]));
  forEachValue(fn, (user) => {
    for (let index = 0; index < user.args.length; index++) {
      const { block } = user.args[index];
      if (!block || block === user.block) continue;
      for (let loop = loops.of(block); loop && user.block && !loops.contains(loop, user.block); loop = loop.parent)
        results.get(loop)?.push({ user, index });
    }
  });
  return results;
}

/** If all ways out come to the same, the loop may be passed by. */
function skipUnused(evolution: Evolution, results: readonly Result[]): string | false {
  const { loops, loop } = evolution;
  const [first, ...others] = loops.exits(loop);
  if (!first || results.length > 0 || !surelyEnds(evolution)) return false;
  const incoming = incomingValues(first.from, first.to);
  const agrees = ({ from, to }: typeof first): boolean =>
    to === first.to && incomingValues(from, to).every((value, index) => value === incoming[index]);
  if (!others.every(agrees)) return false;
  redirectEdge(preheaderOf(loop), loop.header, first.to, incoming);
  return "removed the loop: nothing needs what it computes";
}

function skipByFormula(evolution: Evolution, results: readonly Result[]): string | false {
  const { fn, loops, loop } = evolution;
  const [exit] = evolution.countedExits();
  const values = [...new Set(results.map(({ user, index }) => user.args[index]))];
  if (!exit || loops.exits(loop).length > 1) return false;
  const found = values.flatMap((value) => formulaFor(evolution, value, exit.repeats) ?? []);
  if (found.length < values.length) return false;

  const preheader = preheaderOf(loop);
  const formulas = found.map((formula) => evolution.keep(formula));
  const after = splitEdge(fn, exit.from, exit.to);
  const phis = new Map(values.map((value) => [value, addPhi(fn, after, [value])]));
  for (const { user, index } of results) user.args[index] = phis.get(user.args[index]) ?? user.args[index];
  setExit(fn, preheader, "branch", [evolution.keep(exit.proviso)]);
  addEdge(preheader, after, formulas);
  preheader.successors.reverse();
  loop.header.isRemainder = true;
  return "replaced the loop by a formula for its results";
}

/** What a value is on the trip that follows `repeats` whole ones. */
function formulaFor(evolution: Evolution, value: Value, repeats: Value): Value | undefined {
  const chain = evolution.chainOf(value);
  return chain ? evolution.valueAfter(chain, repeats) : shiftFor(evolution, value, repeats);
}

/** CiviC has no shifts, so people write loops that double or halve a number. */
function shiftFor({ fn, loop, aside }: Evolution, value: Value, repeats: Value): Value | undefined {
  const {
    op,
    args: [phi, operand],
  } = value;
  const index = phi?.op === "phi" && loop.latches.length === 1 ? loop.header.phis.indexOf(phi) : -1;
  if (index < 0 || incomingValues(loop.latches[0], loop.header)[index] !== value || operand?.op !== "const")
    return undefined;
  const bits = op === "shl" ? operand.constant : op === "div" || op === "divp" ? exponentOf(operand) : undefined;
  if (!bits || bits < 0 || bits >= WORD_BITS) return undefined;

  const start = incomingValues(preheaderOf(loop), loop.header)[index];
  const amount = aside.make("mul", aside.make("add", repeats, fn.int(1)), fn.int(bits));
  // The machine shifts by the low five bits of the amount, so a longer shift is made to give 0 by a mask.
  const mask = aside.make("sub", fn.int(0), aside.make("ltu", repeats, fn.int(Math.floor((WORD_BITS - 1) / bits))));
  if (op === "shl") return aside.make("and", aside.make("shl", start, amount), mask);
  // A division rounds towards zero, so it is the magnitude that is shifted.
  const sign = op === "divp" ? fn.int(0) : aside.make("shr", start, fn.int(WORD_BITS - 1));
  const signed = (magnitude: Value): Value => aside.make("sub", aside.make("xor", magnitude, sign), sign);
  return signed(aside.make("and", aside.make("shru", signed(start), amount), mask));
}

function replaceCounters(evolution: Evolution, results: readonly Result[]): void {
  const { loops, loop } = evolution;
  const counters = results.filter(({ user, index }) => evolution.stepOf(user.args[index]));
  const [exit] = counters.length > 0 && loops.exits(loop).length === 1 ? evolution.countedExits() : [];
  if (!exit || !isConstant(exit.proviso, 1)) return;
  for (const { user, index } of counters) {
    const chain = evolution.chainOf(user.args[index]);
    if (chain) user.args[index] = evolution.keep(evolution.valueAfter(chain, exit.repeats));
  }
}
