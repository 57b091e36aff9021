/** Brings an address into the form `base + constant`, so that neighbouring elements have the same base. */

import type { Emitter } from "./emitter.js";
import { isOperation, type Value } from "./ir.js";
import { operators } from "./operators.js";

const DEEPEST_ADDRESS = 6;
const LARGEST_OFFSET = 0x7000;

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
