/** What the passes that guess the result of a division share: the check, and the real division on a cold path. */

import { addPhi, append, branch, jump, moveExit } from "./edit.js";
import type { Emitter } from "./emitter.js";
import type { Operation, Value } from "./ir.js";

/** Up to here, a negative dividend less the divisor cannot pass for a remainder. Larger divisors always divide. */
export const DIVISOR_LIMIT = 2 ** 30;

/** The divisor, or 0 if guesses are not to be trusted with it. No guess is below 0. */
export function limitFor(divisor: Value, emitter: Emitter): Value {
  const { fn } = emitter;
  const isTrusted = emitter.make("ltu", divisor, fn.int(DIVISOR_LIMIT));
  return emitter.make("and", divisor, emitter.make("sub", fn.int(0), isTrusted));
}

/**
 * Ends the emitter's block, and moves the emitter on to where each division has a result: its guess if `isRight`, and
 * otherwise that of a copy of it.
 */
export function divideUnless(isRight: Value, guesses: ReadonlyMap<Operation, Value>, emitter: Emitter): Value[] {
  const { fn, block } = emitter;
  const [fallback, join] = [fn.newBlock(), fn.newBlock()];
  moveExit(fn, block, join);
  branch(fn, block, isRight, join, fallback, emitter.span);
  jump(fn, fallback, join);
  emitter.block = join;
  return [...guesses].map(([division, guess]) =>
    addPhi(fn, join, [guess, append(fallback, fn.copy(division, division.args.slice()))]),
  );
}
