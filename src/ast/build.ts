/** Shorthands for the nodes that phases make. Each takes its span from what it is built around. */

import type { Span } from "../source/file.js";
import {
  type Assign,
  type BinaryOperator,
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

export function assign(target: Name | Element, value: Expression): Assign {
  return { kind: "assign", span: target.span, target, value };
}

export function scalar(name: string, type: ScalarType, span: Span): VariableDeclaration {
  return { kind: "variable", span, name, type, linkage: "private", rank: 0, dimensions: [] };
}
