/**
 * Guesses the result of a division, and divides only if the guess is wrong. Each guess takes a multiple of the divisor
 * off the dividend, so it is right exactly if what is left lies from 0 up to the divisor. The check is a branch that
 * the machine predicts, so nothing waits for it, and a divisor of zero still faults.
 *
 *     (a + b) % n      →     r = a + b - (a + b < n ? 0 : n);         if (r >=u n) r = (a + b) % n;
 *     x % n            →     r = x - mulhiu(x, 2^32 / n + 1) * n;     if (r >=u n) r = x % n;
 *
 * The reciprocal is made ahead of the loop. It is too large by less than 1, so few quotients come out too large.
 */

import { INT_MAX } from "../../source/numbers.js";
import { append, applyReplacements } from "../../ssa/edit.js";
import { Emitter } from "../../ssa/emitter.js";
import { estimateFrequencies, isFallback } from "../../ssa/frequency.js";
import { DIVISOR_LIMIT, divideUnless, limitFor } from "../../ssa/guessing.js";
import { type Block, isConstant, isDivision, type Operation, type SsaFunction, type Value } from "../../ssa/ir.js";
import { findLoops, isInvariant, preheaderOf, type SsaLoop, type SsaLoops } from "../../ssa/loops.js";
import type { Place } from "../../ssa/places.js";
import { exponentOf } from "../../ssa/simplify.js";
import type { Compilation } from "../compilation.js";

/** Nearly every positive int is less than twice a divisor from here up, such as 1000000007. */
const HUGE_DIVISOR = 9e8;
/** How often a division must run for each making of its reciprocal, which costs what three guesses save. */
const LEAST_REUSE = 6;
/** How many operations or phis are searched for where a value comes from. */
const DEEPEST_SEARCH = 4;

type Guess = { readonly kind: "subtracted" } | { readonly kind: "reciprocal"; readonly ahead: Block };

const wording = {
  subtracted: "subtracts the divisor, and divides only if that is not enough",
  reciprocal: "multiplies by a reciprocal that is made ahead of the loop",
};

export function guessResults(fn: SsaFunction, divisions: readonly Operation[], { remark }: Compilation): void {
  const candidates = divisions.filter(isWorthGuessing);
  if (candidates.length === 0) return;
  const planner = new Planner(fn);
  const plans = candidates.flatMap((division) => {
    const group = groupOf(division);
    const guess = group[0] === division && planner.guessFor(group);
    return guess ? { group, guess } : [];
  });
  if (plans.length === 0) return;

  // Reciprocals come first, while their blocks are still whole.
  const emitters = new Map<Block, Emitter>();
  const reciprocals = plans.map(({ group: [{ args }], guess }) => {
    if (guess.kind !== "reciprocal") return undefined;
    const emitter = emitters.get(guess.ahead) ?? new Emitter(fn, guess.ahead);
    emitters.set(guess.ahead, emitter);
    return reciprocalOf(args[1], emitter);
  });
  // From the last to the first, each split moves only the values that no other has moved.
  for (const [index, { group, guess }] of [...plans.entries()].reverse()) {
    remark(group[0].span, wording[guess.kind]);
    guessAndCheck(fn, group, reciprocals[index]);
  }
  applyReplacements(fn);
  findLoops(fn);
}

function isWorthGuessing(value: Value): boolean {
  const { block, replacement, args } = value;
  if (!isDivision(value) || replacement || !block || isFallback(block)) return false;
  const [, divisor] = args;
  if (divisor.op !== "const") return true;
  return (
    isRemainder(value) && divisor.constant > 0 && divisor.constant < DIVISOR_LIMIT && exponentOf(divisor) === undefined
  );
}

function isRemainder({ op }: Value): boolean {
  return op === "rem" || op === "remp";
}

/** A division, with its neighbours that have the same operands and so share its `div`. */
function groupOf(division: Operation): Operation[] {
  const values = division.block?.values ?? [];
  const isPartner = (other: Value | undefined): boolean =>
    other !== undefined && isDivision(other) && other.args.every((arg, index) => arg === division.args[index]);
  let [start, end] = [values.indexOf(division), values.indexOf(division)];
  while (isPartner(values[start - 1])) start--;
  while (isPartner(values[end])) end++;
  return values.slice(start, end).filter(isDivision);
}

class Planner {
  private readonly loops: SsaLoops;
  private frequencies: number[] | undefined;
  /** The arrays and globals in which the function stores remainders. */
  private readonly reducedPlaces = new Set<Place>();

  constructor(fn: SsaFunction) {
    this.loops = findLoops(fn);
    for (const { values } of fn.blocks) {
      for (const value of values)
        if (value.op === "store" && isRemainder(value.args[1])) this.reducedPlaces.add(value.place);
    }
  }

  guessFor(group: readonly Operation[]): Guess | undefined {
    const [division] = group;
    const [x, divisor] = division.args;
    if (group.every(isRemainder) && this.isBelowTwice(x, divisor)) return { kind: "subtracted" };
    const ahead = divisor.op !== "const" && this.placeForReciprocal(division);
    return ahead ? { kind: "reciprocal", ahead } : undefined;
  }

  /** Whether a value is probably a remainder already. */
  private isReduced(value: Value, depth = DEEPEST_SEARCH): boolean {
    if (value.op === "load") return this.reducedPlaces.has(value.place);
    if (value.op === "phi") return depth > 0 && value.args.some((arg) => this.isReduced(arg, depth - 1));
    return isRemainder(value);
  }

  /** Whether a sum probably lies from 0 up to twice the divisor, as `a + b` and `a - b + n` do. */
  private isBelowTwice(sum: Value, divisor: Value): boolean {
    const isHuge = divisor.op === "const" && divisor.constant >= HUGE_DIVISOR;
    /** The least and the greatest that a value is likely to be, counted in divisors. */
    const spanOf = (value: Value, depth: number): [number, number] => {
      if (value === divisor) return [1, 1];
      if (value.op === "const") {
        const share = divisor.op === "const" ? value.constant / divisor.constant : 0;
        return Math.abs(value.constant) <= 1 ? [0, 0] : divisor.op === "const" ? [share, share] : [0, Infinity];
      }
      if (depth > 0 && (value.op === "add" || value.op === "sub")) {
        const [[low, high], [otherLow, otherHigh]] = value.args.map((term) => spanOf(term, depth - 1));
        return value.op === "add" ? [low + otherLow, high + otherHigh] : [low - otherHigh, high - otherLow];
      }
      if (depth > 0 && value.op === "shl" && isConstant(value.args[1], 1))
        return [0, 2 * spanOf(value.args[0], depth - 1)[1]];
      if (isRemainder(value) && value.args[1] !== divisor && !isHuge) return [0, Infinity];
      const mayOverflow = value.op === "mul" || value.op === "shl";
      return this.isReduced(value) || (isHuge && !mayOverflow) ? [0, 1] : [-Infinity, Infinity];
    };
    if (sum.op !== "add" && sum.op !== "sub" && sum.op !== "shl") return false;
    const [low, high] = spanOf(sum, DEEPEST_SEARCH);
    return low >= 0 && high <= 2;
  }

  /** The preheader of the outermost loop that leaves the divisor alone, if the division runs often enough from there. */
  private placeForReciprocal({ block, args: [, divisor] }: Operation): Block | undefined {
    const { loops } = this;
    let outermost: SsaLoop | undefined;
    for (let loop = block && loops.of(block); loop && isInvariant(loops, loop, divisor); loop = loop.parent)
      outermost = loop;
    if (!block || !outermost) return undefined;
    // A loop that divides until nothing is left, as in `while (n % p == 0)`, ends after a few trips.
    const comesFromDivision = (value: Value, depth: number): boolean =>
      (isDivision(value) && value.args[1] === divisor) ||
      (depth > 0 && value.op !== "load" && value.args.some((arg) => comesFromDivision(arg, depth - 1)));
    if (loops.exits(outermost).some(({ from }) => comesFromDivision(from.exit.args[0], 2))) return undefined;
    this.frequencies ??= estimateFrequencies(loops);
    const ahead = preheaderOf(outermost);
    return this.frequencies[block.id] >= LEAST_REUSE * this.frequencies[ahead.id] ? ahead : undefined;
  }
}

/** 2^32 / divisor, rounded up. It comes from half of that, since the machine's division is signed. */
function reciprocalOf(divisor: Value, emitter: Emitter): Value {
  const { fn } = emitter;
  const limit = limitFor(divisor, emitter);
  const safe = emitter.make("or", limit, emitter.make("eq", limit, fn.int(0)));
  const [half, rest] = (["divp", "remp"] as const).map((op) => emitter.make(op, fn.int(INT_MAX), safe));
  const roundedUp = emitter.make("add", emitter.make("shl", half, fn.int(1)), fn.int(2));
  return emitter.make("sub", roundedUp, emitter.make("lt", rest, emitter.make("shr", safe, fn.int(1))));
}

function guessAndCheck(fn: SsaFunction, group: readonly Operation[], reciprocal: Value | undefined): void {
  const [{ block, args, span, op }] = group;
  if (!block) return;
  const [x, divisor] = args;
  const rest = block.values.splice(block.values.indexOf(group[0])).slice(group.length);
  const emitter = new Emitter(fn, block);
  emitter.span = span;
  const limit = limitFor(divisor, emitter);
  const quotient = reciprocal && emitter.make("mulhiu", x, reciprocal);
  const multiple = quotient
    ? emitter.make("mul", quotient, limit)
    : emitter.make("and", limit, emitter.make("add", emitter.make("ltu", x, limit), fn.int(-1)));
  const remainder = emitter.make("sub", x, multiple);
  // The reciprocal takes a negative dividend for a large one, so its sign must spoil the check.
  const sign = quotient && !op.endsWith("p") ? emitter.make("shr", x, fn.int(31)) : fn.int(0);
  const isRight = emitter.make("ltu", emitter.make("or", remainder, sign), limit);
  const guesses = new Map(group.map((it) => [it, quotient && !isRemainder(it) ? quotient : remainder]));
  for (const [index, result] of divideUnless(isRight, guesses, emitter).entries()) group[index].replacement = result;
  for (const value of rest) append(emitter.block, value);
}
