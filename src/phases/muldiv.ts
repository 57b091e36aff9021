/**
 * Takes the slow unit out of arithmetic with constants: a division takes 20 cycles, a multiplication 3, a shift 1.
 * Division becomes multiplication by a scaled reciprocal, after Granlund and Montgomery, "Division by Invariant
 * Integers using Multiplication". A `/` and a `%` of the same operands move together, since one `div` gives both.
 *
 *     x * 10      →     (x << 3) + (x << 1)
 *     x / 10      →     (mulhi(x, 0x66666667) >> 2) - (x >> 31)
 *     x % 10      →     x - x / 10 * 10
 *
 * Before that, `muldiv/multiples.ts` answers tests of a remainder without computing it, and `muldiv/guess.ts` puts
 * a quick guess in front of other divisions.
 */

import { INT_MIN } from "../source/numbers.js";
import { append, applyReplacements, resolveArgs } from "../ssa/edit.js";
import { Emitter } from "../ssa/emitter.js";
import { isFallback } from "../ssa/frequency.js";
import { isDivision, type Operation, type SsaFunction, type Value } from "../ssa/ir.js";
import { analyzeFlow } from "../ssa/loops.js";
import type { Compilation } from "./compilation.js";
import { guessResults } from "./muldiv/guess.js";
import { shortenTests } from "./muldiv/multiples.js";

/** A product made of more shifted copies than this is no faster than `mult` and `mflo`. */
const MOST_TERMS = 3;

export function muldiv(fn: SsaFunction, compilation: Compilation): void {
  const divisions = fn.blocks.flatMap(({ values }) => values.filter(isDivision));
  if (divisions.length > 0) {
    pairDivisions(fn, divisions);
    shortenTests(fn, divisions);
    if (compilation.level >= 2) guessResults(fn, divisions, compilation);
  }
  for (const block of fn.blocks) {
    if (!block.values.some((value) => value.op === "mul" || isDivision(value)) || isFallback(block)) continue;
    const { values } = block;
    const emitter = new Emitter(fn, block);
    block.values = [];
    for (const value of values) {
      resolveArgs(value);
      emitter.span = value.span;
      value.replacement ??= expand(value, emitter);
      if (!value.replacement) append(block, value);
    }
  }
  applyReplacements(fn);
}

function expand({ op, args: [x, y] }: Value, emitter: Emitter): Value | undefined {
  if (y?.op !== "const" || x.op === "const") return undefined;
  if (op === "mul") return shiftsAndAdds(x, y.constant, emitter);
  const divisor = Math.abs(y.constant);
  if (divisor < 2 || y.constant === INT_MIN) return undefined;
  const { fn } = emitter;
  if (op === "div" || op === "divp") {
    const quotient = divide(x, divisor, op === "divp", emitter);
    return y.constant < 0 ? emitter.make("sub", fn.int(0), quotient) : quotient;
  }
  if (op !== "rem" && op !== "remp") return undefined;
  if (isPowerOfTwo(divisor)) {
    const bias = op === "remp" ? fn.int(0) : roundingBias(x, divisor, emitter);
    return emitter.make("sub", emitter.make("and", emitter.make("add", x, bias), fn.int(divisor - 1)), bias);
  }
  const quotient = divide(x, divisor, op === "remp", emitter);
  return emitter.make(
    "sub",
    x,
    shiftsAndAdds(quotient, divisor, emitter) ?? emitter.make("mul", quotient, fn.int(divisor)),
  );
}

function isPowerOfTwo(number: number): boolean {
  return (number & (number - 1)) === 0;
}

/** Writes the factor with the fewest powers of two, each added or subtracted: 7 is 8 - 1. */
function shiftsAndAdds(x: Value, factor: number, emitter: Emitter): Value | undefined {
  const terms: { shift: number; sign: number }[] = [];
  for (let rest = factor, shift = 0; rest !== 0; rest /= 2, shift++) {
    if (rest % 2 === 0) continue;
    const sign = (rest & 3) === 1 ? 1 : -1;
    terms.push({ shift, sign });
    rest -= sign;
  }
  if (terms.length > MOST_TERMS) return undefined;
  const { fn } = emitter;
  return terms
    .sort((a, b) => b.sign - a.sign)
    .reduce<Value>(
      (sum, { shift, sign }) => emitter.make(sign > 0 ? "add" : "sub", sum, emitter.make("shl", x, fn.int(shift))),
      fn.int(0),
    );
}

/** A shift rounds down but division rounds towards zero, so a negative dividend first gets `divisor - 1` added. */
function roundingBias(x: Value, divisor: number, emitter: Emitter): Value {
  const { fn } = emitter;
  const signs = divisor === 2 ? x : emitter.make("shr", x, fn.int(31));
  return emitter.make("shru", signs, fn.int(Math.clz32(divisor) + 1));
}

function divide(x: Value, divisor: number, isNatural: boolean, emitter: Emitter): Value {
  const { fn } = emitter;
  if (isPowerOfTwo(divisor)) {
    const biased = isNatural ? x : emitter.make("add", x, roundingBias(x, divisor, emitter));
    return emitter.make("shr", biased, fn.int(31 - Math.clz32(divisor)));
  }
  const { multiplier, shift } = reciprocal(divisor);
  if (isNatural) return emitter.make("shru", emitter.make("mulhiu", x, fn.int(multiplier)), fn.int(shift));
  // A multiplier from 2^31 up reads as negative, which takes x off the upper half of the product.
  const product = emitter.make("mulhi", x, fn.int(multiplier));
  const upper = multiplier < 2 ** 31 ? product : emitter.make("add", product, x);
  return emitter.make("sub", emitter.make("shr", upper, fn.int(shift)), emitter.make("shr", x, fn.int(31)));
}

/** The least shift for which rounding `2^(32 + shift) / divisor` up errs too little to change any quotient. */
function reciprocal(divisor: number): { multiplier: number; shift: number } {
  const d = BigInt(divisor);
  for (let shift = 0; ; shift++) {
    const scale = 1n << BigInt(32 + shift);
    const multiplier = scale / d + 1n;
    if ((multiplier * d - scale) << 31n <= scale) return { multiplier: Number(multiplier), shift };
  }
}

/** The later of a pair cannot fault if the earlier did not, so it may move up to it. `select` then divides once. */
function pairDivisions(fn: SsaFunction, divisions: readonly Operation[]): void {
  const byVariables = divisions.filter(({ args }) => args[1].op !== "const");
  if (byVariables.length < 2) return;
  const { dominators } = analyzeFlow(fn);
  const earlier = new Map<string, Operation>();
  for (const division of byVariables) {
    const key = division.args.map(({ id }) => id).join();
    const partner = earlier.get(key);
    const { block } = division;
    if (!block || !partner?.block || !dominators.dominates(partner.block, block)) {
      earlier.set(key, division);
      continue;
    }
    block.values.splice(block.values.indexOf(division), 1);
    partner.block.values.splice(partner.block.values.indexOf(partner) + 1, 0, division);
    division.block = partner.block;
  }
}
