/**
 * Asks whether a number is a multiple of a constant without working out the remainder. A multiple of an odd `c`, times
 * the inverse of `c` modulo 2^32, is the small quotient; any other number gives a large one (Granlund and Montgomery).
 *
 *     x % 3 == 0                     →     x * 0xaaaaaaab + 0x2aaaaaaa <u 0x55555555
 *     x % 2 == 1                     →     (x & 0x80000001) == 1
 *     if (x % 2 == 0) y = x / 2;     →     if (x % 2 == 0) y = x >> 1;
 */

import { INT_MAX, INT_MIN } from "../../source/numbers.js";
import { applyReplacements, findUsers, redefine } from "../../ssa/edit.js";
import { Emitter } from "../../ssa/emitter.js";
import { isConstant, type Operation, type SsaFunction, type Value } from "../../ssa/ir.js";
import { exponentOf } from "../../ssa/simplify.js";

export function shortenTests(fn: SsaFunction, divisions: readonly Operation[]): void {
  let users: ReturnType<typeof findUsers> | undefined;
  const divided = new Set(divisions.filter(({ op }) => op.startsWith("div")).map(({ args }) => args[0]));
  for (const division of divisions) {
    const [x, divisor] = division.args;
    if (divisor.op !== "const" || divisor.constant < 2) continue;
    const exponent = exponentOf(divisor);
    if (division.op.startsWith("div")) {
      if (exponent !== undefined && isExact(division, divisor.constant))
        redefine(division, "shr", [x, fn.int(exponent)]);
      continue;
    }
    users ??= findUsers(fn);
    const [test, otherUser] = users[division.id] ?? [];
    const isComparison = test?.op === "eq" || test?.op === "ne";
    const expected = test?.op === "branch" ? fn.int(0) : isComparison ? test.args[1] : undefined;
    if (otherUser || expected?.op !== "const") continue;
    if (exponent !== undefined && division.op === "rem" && expected.constant > 0) {
      // Only a positive number has a positive remainder.
      redefine(division, "and", [x, fn.int(INT_MIN + divisor.constant - 1)]);
    } else if (exponent === undefined && expected.constant === 0 && !divided.has(x)) {
      replaceByNoMultiple(fn, division, divisor.constant);
    }
  }
  if (users) applyReplacements(fn);
}

/** Whether the only way to a division by a power of two is a test that the bits below it are zero. */
function isExact({ block, args: [x] }: Operation, divisor: number): boolean {
  if (block?.predecessors.length !== 1) return false;
  const [{ exit, successors }] = block.predecessors;
  if (exit.op !== "branch") return false;
  const [condition] = exit.args;
  const isZeroTest = condition.op === "eq" && isConstant(condition.args[1], 0);
  const { op, args } = isZeroTest ? condition.args[0] : condition;
  return successors[isZeroTest ? 0 : 1] === block && op === "and" && args[0] === x && isConstant(args[1], divisor - 1);
}

/** Puts a value that is zero exactly when the remainder is in its place. */
function replaceByNoMultiple(fn: SsaFunction, remainder: Operation, divisor: number): void {
  const { block } = remainder;
  if (!block) return;
  const rest = block.values.splice(block.values.indexOf(remainder));
  const emitter = new Emitter(fn, block);
  emitter.span = remainder.span;
  remainder.replacement = emitter.make("eq", isMultiple(remainder.args[0], divisor, emitter), fn.int(0));
  block.values = block.values.concat(rest);
}

function isMultiple(x: Value, divisor: number, emitter: Emitter): Value {
  const { fn } = emitter;
  const twos = 31 - Math.clz32(divisor & -divisor);
  const mostQuotient = Math.floor(INT_MAX / divisor);
  const scaled = emitter.make("mul", x, fn.int(inverseOf(divisor >> twos)));
  const sum = emitter.make("add", scaled, fn.int(mostQuotient << twos));
  // An even divisor also wants the low bits zero. Rotated to the top, any of them makes the number large.
  const lowBits = twos > 0 ? emitter.make("shl", sum, fn.int(32 - twos)) : fn.int(0);
  const rotated = emitter.make("or", emitter.make("shru", sum, fn.int(twos)), lowBits);
  return emitter.make("ltu", rotated, fn.int(2 * mostQuotient + 1));
}

/** Modulo 2^32, by Newton's method: an odd number is its own inverse in three bits, and each step doubles them. */
function inverseOf(odd: number): number {
  let inverse = odd;
  while (Math.imul(odd, inverse) !== 1) inverse = Math.imul(inverse, 2 - Math.imul(odd, inverse));
  return inverse;
}
