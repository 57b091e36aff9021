/** The value of an int expression made of literals alone, for the checks that can be made before the program runs. */

import { evaluateBinary } from "../../ast/fold.js";
import type { Expression } from "../../ast/nodes.js";
import { leftSpine } from "../../ast/traverse.js";
import { arithmetic32 } from "../../source/arithmetic.js";

export function constantInt(node: Expression): number | undefined {
  if (node.type !== "int") return undefined;
  if (node.kind === "literal") return node.value;
  if (node.kind === "unary") {
    const operand = constantInt(node.operand);
    return operand === undefined ? undefined : arithmetic32.int.negate(operand);
  }
  if (node.kind !== "binary") return undefined;
  const { first, operations } = leftSpine(node);
  let value = constantInt(first);
  for (const operation of operations) {
    if (value === undefined) break;
    const right = constantInt(operation.right);
    value = right === undefined ? undefined : evaluateBinary(operation, value, right, arithmetic32);
  }
  return value;
}
