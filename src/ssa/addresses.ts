/** Brings an address into the form `base + constant`, so that neighbouring elements have the same base. */

import type { Emitter } from "./emitter.js";
import { isOperation, type Value } from "./ir.js";

const DEEPEST_ADDRESS = 6;
const LARGEST_OFFSET = 0x7000;

export function withOffsetLast(address: Value, emitter: Emitter): Value {
  const offset = constantPart(address, DEEPEST_ADDRESS);
  if (offset === 0 || Math.abs(offset) > LARGEST_OFFSET) return address;
  return emitter.make("add", variablePart(address, DEEPEST_ADDRESS, emitter), emitter.fn.int(offset));
}

function constantPart(value: Value, depth: number): number {
  if (value.op === "const") return value.constant;
  const [left, right] = value.args;
  if (depth === 0) return 0;
  if (value.op === "add") return (constantPart(left, depth - 1) + constantPart(right, depth - 1)) | 0;
  if (value.op === "sub") return (constantPart(left, depth - 1) - constantPart(right, depth - 1)) | 0;
  if (value.op === "shl" && right.op === "const") return constantPart(left, depth - 1) << right.constant;
  return value.op === "mul" && right.op === "const" ? Math.imul(constantPart(left, depth - 1), right.constant) : 0;
}

function variablePart(value: Value, depth: number, emitter: Emitter): Value {
  if (value.op === "const") return emitter.fn.int(0);
  if (!isOperation(value) || constantPart(value, depth) === 0) return value;
  const [left, right] = value.args;
  const isSum = value.op === "add" || value.op === "sub";
  return emitter.make(
    value.op,
    variablePart(left, depth - 1, emitter),
    isSum ? variablePart(right, depth - 1, emitter) : right,
  );
}
