/** The values of expressions, for the checks that can be made before the program runs. */

import { literal } from "../../ast/build.js";
import { evaluateBinary, fold } from "../../ast/fold.js";
import type { Expression } from "../../ast/nodes.js";
import { leftSpine, rewriteExpression } from "../../ast/traverse.js";
import { arithmetic32 } from "../../source/arithmetic.js";
import { isShortCircuit } from "./parts.js";

/** For an int that is made of literals alone. */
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

/** A number that the user wrote in this very place. */
export function isWrittenOut(node: Expression): boolean {
  return constantInt(node) !== undefined && !node.span.opening && !node.span.closing;
}

/** For any type, where some variables are known too. One side of `&&` or `||` can be enough. */
export function valueGiven(root: Expression, known?: (name: string) => number | undefined): number | undefined {
  const result = rewriteExpression(root, (node) => {
    const value = node.kind === "name" ? known?.(node.name) : undefined;
    if (value !== undefined) return literal(value, node.span, node.type);
    if (!isShortCircuit(node)) return fold(node);
    const decisive = Number(node.operator === "||");
    return [node.left, node.right].find((side) => side.kind === "literal" && side.value === decisive) ?? fold(node);
  });
  return result.kind === "literal" ? result.value : undefined;
}
