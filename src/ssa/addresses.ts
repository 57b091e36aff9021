/** Takes addresses apart, and brings them into the form `base + constant`, so that neighbouring elements share a base. */

import type { Emitter } from "./emitter.js";
import { isConstant, isOperation, type MemoryAccess, type Value } from "./ir.js";
import { LinearSum } from "./linear.js";
import { splitOffset } from "./memory.js";
import { operators } from "./operators.js";

const DEEPEST_ADDRESS = 6;
const LARGEST_OFFSET = 0x7000;

/** What the address of a word is counted from: all its other terms are multiples of 4. */
export function originOf(address: Value): Value | undefined {
  if (address.op === "address") return address;
  const origins = [...new LinearSum().add(address).terms].filter(([, factor]) => factor % 4 !== 0);
  return origins.length === 1 && origins[0][1] === 1 ? origins[0][0] : undefined;
}

/** Splits the address `array + 4 * index + offset`, where `array` is not itself worked out from anything. */
export function asElement({ args, place }: MemoryAccess): { index: Value; offset: number } | undefined {
  const { base, offset } = splitOffset(args[0]);
  if (base.op !== "add") return undefined;
  const isNamed = (value: Value): boolean => value.op === "address" || (value.op === "parameter" && !!value.place);
  const [array, scaled] = base.args[0].op === "shl" || isNamed(base.args[1]) ? base.args.toReversed() : base.args;
  if (place.bytes === 1) return isNamed(array) ? { index: scaled, offset } : undefined;
  const isArray = isNamed(array) || array.op === "load" || array.op === "call";
  return isArray && scaled.op === "shl" && isConstant(scaled.args[1], 2)
    ? { index: scaled.args[0], offset }
    : undefined;
}

export function withOffsetLast(address: Value, emitter: Emitter): Value {
  const offset = constantPart(address, DEEPEST_ADDRESS);
  if (offset === undefined || Math.abs(offset) > LARGEST_OFFSET) return address;
  return emitter.make("add", variablePart(address, DEEPEST_ADDRESS, emitter), emitter.fn.int(offset));
}

/** `undefined` if the value has no constant term at all, which differs from terms that cancel. */
function constantPart(value: Value, depth: number): number | undefined {
  const { op, args } = value;
  if (value.op === "const") return value.constant;
  if (depth === 0 || (op !== "add" && op !== "sub" && op !== "shl" && op !== "mul")) return undefined;
  const left = constantPart(args[0], depth - 1);
  if (op === "add" || op === "sub") {
    const right = constantPart(args[1], depth - 1);
    return (left ?? right) === undefined ? undefined : operators[op].fold(left ?? 0, right ?? 0);
  }
  const scale = args[1];
  return left !== undefined && scale.op === "const" ? operators[op].fold(left, scale.constant) : undefined;
}

function variablePart(value: Value, depth: number, emitter: Emitter): Value {
  if (value.op === "const") return emitter.fn.int(0);
  if (!isOperation(value) || constantPart(value, depth) === undefined) return value;
  const [left, right] = value.args;
  const isSum = value.op === "add" || value.op === "sub";
  return emitter.make(
    value.op,
    variablePart(left, depth - 1, emitter),
    isSum ? variablePart(right, depth - 1, emitter) : right,
  );
}
