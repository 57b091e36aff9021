/** Shorthands for the nodes that phases make. Each takes its span from what it is built around. */

import type { Span } from "../source/file.js";
import {
  type Assign,
  type BinaryOperator,
  type Call,
  type Element,
  type Expression,
  type Literal,
  type Name,
  precedence,
  type ScalarType,
  type Type,
  type VariableDeclaration,
} from "./nodes.js";

/** The function that `desugar` moves the initialisers of globals into. */
export const INITIALIZER = "__init";

/**
 * The one operation that `desugar` writes as a call: `__next(counter, stop, step)` is `counter + step`, or `stop` if the
 * sum would pass it. It stands only at the end of a loop's body, and has no declaration.
 */
const NEXT = "__next";

export function next(counter: Name, stop: Expression, step: Expression): Call {
  return { kind: "call", span: counter.span, type: "int", name: NEXT, args: [counter, stop, step] };
}

export function operandsOfNext(node: Expression): Record<"counter" | "stop" | "step", Expression> | undefined {
  if (node.kind !== "call" || node.name !== NEXT) return undefined;
  const [counter, stop, step] = node.args;
  return { counter, stop, step };
}

export function literal(value: number, span: Span, type: Type = "int"): Literal {
  return { kind: "literal", span, type, value };
}

export function nameOf({ name, type, span }: VariableDeclaration): Name {
  return { kind: "name", span, type, name };
}

export function element(array: VariableDeclaration, indices: readonly Expression[], span: Span): Element {
  return { kind: "element", span, type: array.type, name: array.name, indices };
}

export function binary(left: Expression, operator: BinaryOperator, right: Expression, span = left.span): Expression {
  const type = precedence[operator] >= precedence["+"] ? left.type : "bool";
  return { kind: "binary", span, type, operator, left, right };
}

export function conditional(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  return { kind: "conditional", span: condition.span, type: whenTrue.type, condition, whenTrue, whenFalse };
}

/** Whether a counter that moves by `step` has yet to reach `stop`. */
export function isBefore(counter: Expression, stop: Expression, step: Expression): Expression {
  const [below, above] = [binary(counter, "<", stop), binary(counter, ">", stop)];
  if (step.kind === "literal") return step.value > 0 ? below : above;
  return conditional(binary(step, ">", literal(0, counter.span)), below, above);
}

/** A counter that moves by one meets its `stop` exactly, so it cannot wrap around. */
export function isUnitStep(step: Expression): boolean {
  return step.kind === "literal" && Math.abs(step.value) === 1;
}

export function assign(target: Name | Element, value: Expression): Assign {
  return { kind: "assign", span: target.span, target, value };
}

export function scalar(name: string, type: ScalarType, span: Span): VariableDeclaration {
  return { kind: "variable", span, name, type, linkage: "private", rank: 0, dimensions: [] };
}
