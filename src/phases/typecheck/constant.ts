/** The value of an int expression made of literals alone, for the checks that can be made before the program runs. */

import type { BinaryOperator, Expression } from "../../ast/nodes.js";
import { leftSpine } from "../../ast/traverse.js";

export function constantInt(node: Expression): number | undefined {
  if (node.type !== "int") return undefined;
  if (node.kind === "literal") return node.value;
  if (node.kind === "unary") return apply("-", 0, constantInt(node.operand));
  if (node.kind !== "binary") return undefined;
  const { first, operations } = leftSpine(node);
  let value = constantInt(first);
  for (const { operator, right } of operations) {
    if (value === undefined) break;
    value = apply(operator, value, constantInt(right));
  }
  return value;
}

function apply(operator: BinaryOperator, left: number, right: number | undefined): number | undefined {
  if (right === undefined) return undefined;
  if (operator === "+") return (left + right) | 0;
  if (operator === "-") return (left - right) | 0;
  if (operator === "*") return Math.imul(left, right);
  if (right === 0) return undefined;
  return (operator === "/" ? left / right : left % right) | 0;
}
