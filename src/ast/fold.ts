/** Works out operators on literals, giving exactly what the machine would. */

import { truncate } from "../source/numbers.js";
import { literal } from "./build.js";
import type { BinaryOperator, Expression } from "./nodes.js";

/** The node's value as a literal if its operands are literals, and otherwise the node. */
export function fold(node: Expression): Expression {
  const value = evaluate(node);
  return value === undefined ? node : literal(value, node.span, node.type);
}

function evaluate(node: Expression): number | undefined {
  const isFloat = node.type === "float";
  if (node.kind === "binary" && node.left.kind === "literal" && node.right.kind === "literal") {
    const exact = apply(node.operator, node.left.value, node.right.value, isFloat);
    if (isFloat) return Math.fround(exact);
    // An integer division by zero has no value: it must fault when it runs.
    return Number.isFinite(exact) ? exact | 0 : undefined;
  }
  if (node.kind === "unary" && node.operand.kind === "literal") {
    if (node.operator === "!") return 1 - node.operand.value;
    return isFloat ? -node.operand.value : -node.operand.value | 0;
  }
  if (node.kind === "cast" && node.operand.kind === "literal") {
    if (node.type === "bool") return Number(node.operand.value !== 0);
    return isFloat ? Math.fround(node.operand.value) : truncate(node.operand.value);
  }
  if (node.kind === "checkedIndex" && node.index.kind === "literal" && node.bound.kind === "literal") {
    return node.index.value >= 0 && node.index.value < node.bound.value ? node.index.value : undefined;
  }
  return undefined;
}

function apply(operator: BinaryOperator, left: number, right: number, isFloat: boolean): number {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return isFloat ? left * right : Math.imul(left, right);
    case "/":
      return left / right;
    case "%":
      return left % right;
    case "==":
      return Number(left === right);
    case "!=":
      return Number(left !== right);
    case "<":
      return Number(left < right);
    case "<=":
      return Number(left <= right);
    case ">":
      return Number(left > right);
    case ">=":
      return Number(left >= right);
    case "&&":
      return left && right;
    case "||":
      return left || right;
  }
}
