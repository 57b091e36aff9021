/** The shortest arithmetic that picks one of two ints, given a mask of all ones or all zeros. */

import type { Emitter } from "../../ssa/emitter.js";
import { isConstant, isOperation, type Value } from "../../ssa/ir.js";
import { exponentOf, isBoolean } from "../../ssa/simplify.js";

export function choose(condition: Value, ifTrue: Value, ifFalse: Value, emitter: Emitter): Value {
  if (ifTrue === ifFalse) return ifTrue;
  const { fn } = emitter;
  const [tested, other] = condition.args;
  if (condition.op === "eq" && isConstant(other, 0) && isBoolean(tested))
    return choose(tested, ifFalse, ifTrue, emitter);

  const truth = isBoolean(condition) ? condition : emitter.make("ne", condition, fn.int(0));
  const isSign = condition.op === "lt" && isConstant(other, 0);
  const maskIf = (): Value =>
    isSign ? emitter.make("shr", tested, fn.int(31)) : emitter.make("sub", fn.int(0), truth);
  const maskUnless = (): Value => emitter.make("add", truth, fn.int(-1));
  const addMasked = (base: Value, changed: Value, mask: Value): Value =>
    emitter.make("add", base, emitter.make("and", emitter.make("sub", changed, base), mask));

  if (isMirrored(ifTrue, ifFalse)) {
    // Flipping every bit of both sides reverses their order. This is the test of a loop whose step has either sign.
    return emitter.make("lt", ...ifTrue.args.map((arg) => emitter.make("xor", arg, maskUnless())));
  }
  if (areOpposites(ifTrue, ifFalse)) {
    const [kept, mask] = negates(ifTrue, ifFalse) ? [ifFalse, maskIf()] : [ifTrue, maskUnless()];
    return emitter.make("sub", emitter.make("xor", kept, mask), mask);
  }
  if (ifFalse.op === "add" && ifFalse.args.includes(ifTrue)) {
    const step = emitter.make("sub", ifFalse, ifTrue);
    if (isFactor(step) && (truth.op === "eq" || truth.op === "ne"))
      return emitter.make("add", ifTrue, emitter.make("mul", emitter.make("eq", truth, fn.int(0)), step));
    if (isConstant(step, 1)) return emitter.make("sub", ifTrue, maskUnless());
    return addMasked(ifTrue, ifFalse, maskUnless());
  }
  const gain = emitter.make("sub", ifTrue, ifFalse);
  if (isFactor(gain)) return emitter.make("add", ifFalse, emitter.make("mul", truth, gain));
  if (isConstant(ifTrue, 0) || (ifFalse.op === "sub" && ifFalse.args[0] === ifTrue))
    return addMasked(ifTrue, ifFalse, maskUnless());
  return addMasked(ifFalse, ifTrue, maskIf());
}

/** A constant that takes at most one operation to multiply by, which beats making a mask. */
function isFactor(value: Value): boolean {
  return exponentOf(value) !== undefined || isConstant(value, -1);
}

/** `a < b` and `b < a`. */
export function isMirrored(first: Value, second: Value): boolean {
  return first.op === "lt" && haveSwappedArgs(first, second);
}

/** The two sides of an absolute value: `x` and `-x`, or `a - b` and `b - a`. */
export function areOpposites(first: Value, second: Value): boolean {
  return negates(first, second) || negates(second, first);
}

function negates(first: Value, second: Value): boolean {
  if (first.op !== "sub") return false;
  return haveSwappedArgs(first, second) || (isConstant(first.args[0], 0) && first.args[1] === second);
}

function haveSwappedArgs(first: Value, second: Value): boolean {
  return isOperation(first) && first.op === second.op && first.args.every((arg, i) => arg === second.args[1 - i]);
}
