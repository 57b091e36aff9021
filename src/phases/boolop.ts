/**
 * Boolean operators become conditional expressions, so that later phases meet one kind of branch.
 * They stay expressions, which keeps the order of evaluation.
 *
 *     a && b      →    a ? b : false
 *     a || b      →    a ? true : b
 *     (int) a     →    a ? 1 : 0
 *     (bool) i    →    i != 0
 *     a == b      →    (a ? 1 : 0) == (b ? 1 : 0)
 *     a + b       →    (a ? 1 : 0) + (b ? 1 : 0) != 0
 *
 * The last two are left for the course's VM, which has instructions for them.
 */

import { binary, conditional, literal } from "../ast/build.js";
import type { Binary, Cast, Expression, FunctionDeclaration, Program, Type } from "../ast/nodes.js";
import { rewriteExpressionsIn } from "../ast/traverse.js";
import type { Compilation } from "./compilation.js";

export function boolop({ declarations }: Program, { forVm = false }: Compilation): Program {
  return { declarations: declarations.map((node) => (node.kind === "function" ? lowerFunction(node, forVm) : node)) };
}

function lowerFunction(fn: FunctionDeclaration, forVm: boolean): FunctionDeclaration {
  const body = rewriteExpressionsIn(rewriteExpressionsIn(fn.body, chainBalancer()), (node) => {
    if (node.kind === "binary" && node.left.type === "bool") return lowerOperator(node, forVm);
    return node.kind === "cast" ? lowerCast(node) : node;
  });
  return { ...fn, functions: fn.functions.map((nested) => lowerFunction(nested, forVm)), body };
}

function lowerOperator(node: Binary, forVm: boolean): Expression {
  const { operator, left, right, span } = node;
  if (operator === "&&") return conditional(left, right, literal(0, span, "bool"));
  if (operator === "||") return conditional(left, literal(1, span, "bool"), right);
  if (forVm) return node;
  const onIntegers = binary(asNumber(left, "int"), operator, asNumber(right, "int"), span);
  return onIntegers.type === "bool" ? onIntegers : asBool(onIntegers);
}

function lowerCast(node: Cast): Expression {
  const { operand, type } = node;
  if (operand.type === type) return operand;
  if (operand.type === "bool") return asNumber(operand, type);
  return type === "bool" ? asBool(operand) : node;
}

function asNumber(truth: Expression, type: Type): Expression {
  return conditional(truth, literal(1, truth.span, type), literal(0, truth.span, type));
}

function asBool(number: Expression): Expression {
  return binary(number, "!=", literal(0, number.span, number.type));
}

const LONGEST_PLAIN_CHAIN = 16;

/**
 * A chain of thousands of `&&` would become conditionals nested too deep for any recursion. Every operator on bools
 * is associative, so a long chain is regrouped as it grows, the way a binary counter carries.
 */
function chainBalancer(): (node: Expression) => Expression {
  const lengths = new Map<Expression, number>();
  const lengthOf = (node: Expression): number => lengths.get(node) ?? 1;
  const join = (link: Binary, left: Expression, right: Expression): Expression => {
    const joined = left === link.left && right === link.right ? link : { ...link, left, right };
    lengths.set(joined, lengthOf(left) + lengthOf(right));
    return joined;
  };
  return (node) => {
    if (node.kind !== "binary" || node.left.type !== "bool") return node;
    let { left, right } = node;
    while (left.kind === "binary" && left.operator === node.operator && lengthOf(left) > LONGEST_PLAIN_CHAIN) {
      if (lengthOf(left.right) > lengthOf(right)) break;
      right = join(node, left.right, right);
      left = left.left;
    }
    return join(node, left, right);
  };
}
