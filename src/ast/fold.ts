/** Works out operators on literals, giving exactly what the machine would. */

import { type Arithmetic, arithmetic32, comparisons } from "../source/arithmetic.js";
import { literal } from "./build.js";
import type { Binary, Expression } from "./nodes.js";

/** The node's value as a literal if its operands are literals, and otherwise the node. */
export function fold(node: Expression, arithmetic: Arithmetic = arithmetic32): Expression {
  const value = evaluate(node, arithmetic);
  return value === undefined ? node : literal(value, node.span, node.type);
}

function evaluate(node: Expression, arithmetic: Arithmetic): number | undefined {
  if (node.kind === "binary" && node.left.kind === "literal" && node.right.kind === "literal") {
    return evaluateBinary(node, node.left.value, node.right.value, arithmetic);
  }
  if (node.kind === "unary" && node.operand.kind === "literal") {
    const { value } = node.operand;
    return node.operator === "!" ? 1 - value : operationsFor(node, arithmetic).negate(value);
  }
  if (node.kind === "cast" && node.operand.kind === "literal") {
    const { type, value } = node.operand;
    if (node.type === "bool") return Number(value !== 0);
    return type === node.type ? value : operationsFor(node, arithmetic).convert(value);
  }
  if (node.kind === "checkedIndex" && node.index.kind === "literal" && node.bound.kind === "literal") {
    return node.index.value >= 0 && node.index.value < node.bound.value ? node.index.value : undefined;
  }
  return undefined;
}

/** What `node` gives when its operands have these values. */
export function evaluateBinary(node: Binary, left: number, right: number, arithmetic: Arithmetic): number | undefined {
  const operations = operationsFor(node, arithmetic);
  switch (node.operator) {
    case "+":
      return node.type === "bool" ? left | right : operations.add(left, right);
    case "-":
      return operations.subtract(left, right);
    case "*":
      return operations.multiply(left, right);
    case "/":
      return operations.divide(left, right);
    case "%":
      return arithmetic.int.remainder(left, right);
    case "&&":
      return left && right;
    case "||":
      return left || right;
    default:
      return comparisons[node.operator](left, right);
  }
}

function operationsFor({ type }: Expression, { int, float }: Arithmetic): Arithmetic["int" | "float"] {
  return type === "float" ? float : int;
}
