/**
 * The semantic actions, which turn Ohm's parse tree into the AST. Read them beside grammar/civic.ohm: an action has the
 * name of its rule, and one argument for each part. A part under `?` or `*` holds its matches as `children`.
 *
 * Where an action first looks at its token (`partOf(…).inside ??`), that part may have been left out of the match and
 * built already: see parse.ts and shapes.ts. The grammar vouches for each `as`.
 */

import type { Node } from "ohm-js";
import type * as ast from "../../ast/nodes.js";
import type { Span } from "../../source/file.js";
import { INT_MIN } from "../../source/numbers.js";
import { readNumber } from "./numbers.js";
import {
  type Body,
  checkActions,
  type Operation,
  operation,
  optional,
  partOf,
  reporter,
  spanOf,
  textOf,
} from "./semantics.js";

export type Member = ast.Declaration | ast.Statement;

// Declarations

export const program: Operation<ast.Program> = operation("program", {
  Program: (declarations) => ({ declarations: declarations.children.map(declaration) }),
});

export const member: Operation<Member> = operation("member", {
  Declaration: (child) => declaration(child),
  Member: (child) => (child.ctorName === "Statement" ? statement(child) : declaration(child)),
});

const declaration: Operation<ast.Declaration> = operation("declaration", {
  Declaration: (child) => declaration(child),
  Export: (_export, exported) => ({ ...declaration(exported), linkage: "export" }),
  ExternFunction: (_extern, header, _semicolon) => ({ ...declaration(header), linkage: "extern" }),
  ExternVariable: (_extern, parameter, _semicolon) => ({ ...declaration(parameter), linkage: "extern" }),
  Function: (header, braces) => ({ ...declaration(header), ...body(braces) }),
  Header: (type, name, _open, parameters, _close) => ({
    kind: "function",
    span: spanOf(name),
    name: textOf(name),
    returnType: textOf(type) as ast.ScalarType | "void",
    linkage: "private",
    parameters: items(parameters)
      .map(declaration)
      .filter((node) => node.kind === "variable"),
    variables: [],
    functions: [],
    body: [],
  }),
  Parameter: (type, dimensions, name) => variable(type, dimensions, name),
  Variable: (type, dimensions, name, _equals, value, _semicolon) =>
    variable(type, dimensions, name, optional(value, initializer)),
});

function variable(type: Node, brackets: Node, name: Node, initializer?: ast.Initializer): ast.VariableDeclaration {
  const dimensions = optional(brackets, items)?.map(expression) ?? [];
  return {
    kind: "variable",
    span: spanOf(name),
    name: textOf(name),
    type: textOf(type) as ast.ScalarType,
    linkage: "private",
    rank: dimensions.length,
    dimensions,
    initializer,
  };
}

const body: Operation<Body> = operation("body", {
  Body: (open, variables, functions, statements, _close) =>
    partOf(open).inside ?? {
      variables: variables.children.map(declaration).filter((node) => node.kind === "variable"),
      functions: functions.children.map(declaration).filter((node) => node.kind === "function"),
      body: statements.children.map(statement),
    },
});

export const initializer: Operation<ast.Initializer> = operation("initializer", {
  Initializer: (child) => (child.ctorName === "Expression" ? expression(child) : initializer(child)),
  ArrayLiteral: (list) => ({
    kind: "arrayLiteral",
    span: spanOf(list),
    elements: partOf(list).elements ?? items(list).map(initializer),
  }),
});

const items: Operation<Node[]> = operation("items", {
  Bracketed: (_open, list, _close) => items(list),
  ListOf: (child) => items(child),
  NonemptyListOf: (first, _commas, rest) => [first, ...rest.children],
  EmptyListOf: () => [],
});

// Statements

const statement: Operation<ast.Statement> = operation("statement", {
  Statement: (child) => statement(child),
  Assign: (target, _equals, value, end) => ({
    kind: "assign",
    span: spanOf(target, end),
    target: expression(target) as ast.Name | ast.Element,
    value: expression(value),
  }),
  CallStatement: (call, end) => ({
    kind: "callStatement",
    span: spanOf(call, end),
    call: expression(call) as ast.Call,
  }),
  /** Each `else if` is an `if` within the `else` of the arm before. */
  If(first, _elses, others, _else, last) {
    let rest = optional(last, block) ?? [];
    for (const node of [first, ...others.children].reverse()) {
      rest = [{ kind: "if", span: spanOf(node, this), ...arm(node), whenFalse: rest }];
    }
    return rest[0];
  },
  While: (start, _open, condition, _close, body) => ({
    kind: "while",
    span: spanOf(start, body),
    condition: expression(condition),
    body: block(body),
  }),
  DoWhile: (start, body, _while, _open, condition, _close, end) => ({
    kind: "doWhile",
    span: spanOf(start, end),
    body: block(body),
    condition: expression(condition),
  }),
  For: (start, _open, _int, counter, _equals, from, _comma, to, _secondComma, step, _close, body) => ({
    kind: "for",
    span: spanOf(start, body),
    counter: expression(counter) as ast.Name,
    start: expression(from),
    stop: expression(to),
    step: optional(step, expression),
    body: block(body),
  }),
  Return: (start, value, end) => ({ kind: "return", span: spanOf(start, end), value: optional(value, expression) }),
});

const arm: Operation<Pick<ast.If, "condition" | "whenTrue">> = operation("arm", {
  Arm: (_if, _open, condition, _close, body) => ({ condition: expression(condition), whenTrue: block(body) }),
});

const block: Operation<ast.Block> = operation("block", {
  Block: (child) => block(child),
  Block_braces: (open, statements, _close) => partOf(open).inside?.body ?? statements.children.map(statement),
  Block_single: (only) => [statement(only)],
});

// Expressions

export const expression: Operation<ast.Expression> = operation("expression", {
  Expression: groupToTheLeft,
  Conjunction: groupToTheLeft,
  Equality: groupToTheLeft,
  Comparison: groupToTheLeft,
  Sum: groupToTheLeft,
  Product: groupToTheLeft,
  Unary({ children }, primary) {
    const isNegatedNumber = children.at(-1)?.sourceString === "-" && partOf(primary).kind === "number";
    const operand = isNegatedNumber ? readNumber(partOf(primary), true, reporter()) : expression(primary);
    return children.reduceRight((inner, node) => prefix(node)(inner, spanOf(node, primary)), operand);
  },
  Primary: (child) => expression(child),
  Call: (name, _open, args, close) => ({
    kind: "call",
    span: spanOf(name, close),
    type: "unknown",
    name: textOf(name),
    args: items(args).map(expression),
  }),
  Element: (name, indices) => ({
    kind: "element",
    span: spanOf(name, indices),
    type: "unknown",
    name: textOf(name),
    indices: items(indices).map(expression),
  }),
  Parenthesized: (_open, inner, _close) => expression(inner),
  name: (first, _rest) => ({ kind: "name", span: spanOf(first), type: "unknown", name: textOf(first) }),
  number: (digits) => partOf(digits).expression ?? readNumber(partOf(digits), false, reporter()),
  boolean: (word) => ({ kind: "literal", span: spanOf(word), type: "bool", value: textOf(word) === "true" ? 1 : 0 }),
});

/** `a - b + c` is `(a - b) + c`. */
function groupToTheLeft(first: Node, operators: Node, operands: Node): ast.Expression {
  let left = expression(first);
  for (let index = 0; index < operands.numChildren; index++) {
    const operator = textOf(operators.child(index)) as ast.BinaryOperator;
    const operand = operands.child(index);
    left = {
      kind: "binary",
      span: spanOf(first, operand),
      type: "unknown",
      operator,
      left,
      right: expression(operand),
    };
  }
  return left;
}

const prefix: Operation<(operand: ast.Expression, span: Span) => ast.Expression> = operation("prefix", {
  Sign: (sign) => (operand, span) =>
    // The one negative literal: its positive half is no int.
    operand.kind === "literal" && operand.type === "int" && operand.value === -INT_MIN
      ? { kind: "literal", span, type: "int", value: INT_MIN }
      : { kind: "unary", span, type: "unknown", operator: textOf(sign) as "-" | "!", operand },
  Cast: (_open, type, _close) => (operand, span) => ({
    kind: "cast",
    span,
    type: textOf(type) as ast.ScalarType,
    operand,
  }),
});

checkActions();
