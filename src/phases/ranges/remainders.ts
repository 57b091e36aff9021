/**
 * Remainders that only wrap a number around, as in a ring buffer or on a torus. They need no division.
 *
 *     (a + b) % m,  known to be below 2m       →      t = a + b - m;  t + (m & (t >> 31))
 *     (i + 1) % n                              →      if (0 <= i + 1 < n) i + 1  else (i + 1) % n
 *     (i + n) % n                              →      if (0 <= i < n) i  else (i + n) % n
 */

import { append, resolve } from "../../ssa/edit.js";
import { Emitter } from "../../ssa/emitter.js";
import { atMost, type Facts } from "../../ssa/facts.js";
import { divideUnless, limitFor } from "../../ssa/guessing.js";
import type { Operation, SsaFunction, Value } from "../../ssa/ir.js";
import { LinearSum } from "../../ssa/linear.js";
import { exponentOf } from "../../ssa/simplify.js";

/** Adding no more than this to an index seldom takes it past the end. */
const LARGEST_STEP = 2;

/** Makes the value that takes a remainder's place. The emitter's block is the part of the old one ahead of it. */
type Rewrite = (remainder: Operation, emitter: Emitter) => Value;

/** A cheaper way to a remainder, if there is one. A guess costs code, so it is only for hot places. */
export function cheaperRemainder(facts: Facts, remainder: Operation, isHot: boolean): Rewrite | undefined {
  const [dividend, divisor] = remainder.args;
  const isNatural = (value: Value): boolean => facts.interval(value)[0] >= 0;
  if (isNatural(dividend) && facts.proves(atMost(dividend, divisor, -1))) return ({ args }) => args[0];
  if (exponentOf(divisor) !== undefined) return undefined;
  const least = facts.interval(divisor)[0];
  const isBelowTwice =
    facts.interval(dividend)[1] < 2 * least || (least > 0 && facts.proves(atMost(dividend, divisor)));
  if (isNatural(dividend) && isBelowTwice) return subtractOnce;
  if (!isHot || divisor.op === "const" || (dividend.op !== "add" && dividend.op !== "sub")) return undefined;

  const { terms, constant } = new LinearSum((value) => value !== divisor).add(dividend);
  if (terms.get(divisor) === 1 && terms.size <= 2) return (_, emitter) => guess(remainder, emitter, true, false);
  const isStep = terms.size === 1 && [...terms.values()][0] === 1 && constant > 0 && constant <= LARGEST_STEP;
  return isStep ? (_, emitter) => guess(remainder, emitter, false, least >= 0) : undefined;
}

export function rewriteRemainder(fn: SsaFunction, remainder: Operation, rewrite: Rewrite): void {
  const { block } = remainder;
  if (!block) return;
  const [, ...rest] = block.values.splice(block.values.indexOf(remainder));
  const emitter = new Emitter(fn, block);
  emitter.span = remainder.span;
  remainder.args = remainder.args.map(resolve);
  remainder.replacement = rewrite(remainder, emitter);
  for (const value of rest) append(emitter.block, value);
}

function subtractOnce({ args: [dividend, divisor] }: Operation, emitter: Emitter): Value {
  const excess = emitter.make("sub", dividend, divisor);
  const isNegative = emitter.make("shr", excess, emitter.fn.int(31));
  return emitter.make("add", excess, emitter.make("and", divisor, isNegative));
}

/** Divides only if the likely result is not from 0 up to the divisor. That is the dividend, or one divisor less. */
function guess(remainder: Operation, emitter: Emitter, isOneOver: boolean, isDivisorNatural: boolean): Value {
  const [dividend, divisor] = remainder.args;
  const likely = isOneOver ? emitter.make("sub", dividend, divisor) : dividend;
  const isRight = emitter.make("ltu", likely, isDivisorNatural ? divisor : limitFor(divisor, emitter));
  return divideUnless(isRight, new Map([[remainder, likely]]), emitter)[0];
}
