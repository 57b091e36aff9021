/** Turns the parse tree of one piece into AST nodes. Read it beside grammar/civic.ohm: each case is a rule there. */

import {
  type BinaryOperator,
  type Block,
  type Call,
  type Declaration,
  type Element,
  type Expression,
  type FunctionDeclaration,
  type Initializer,
  type Linkage,
  type Name,
  precedence,
  type ScalarType,
  type Statement,
  type VariableDeclaration,
} from "../../ast/nodes.js";
import { type Reporter, SourceError } from "../../source/diagnostics.js";
import { joinSpans, type Span } from "../../source/file.js";
import { limits, withCommas } from "../../source/limits.js";
import { INT_MIN } from "../../source/numbers.js";
import { readNumber } from "./numbers.js";
import type { Tree } from "./outline.js";
import type { Piece, Range } from "./pieces.js";

export type Body = Pick<FunctionDeclaration, "variables" | "functions" | "body" | "skippedNames">;

/** How deep a statement lies: in functions, loops and `if`s, and down the arms of `else if` ladders. */
export interface Depth {
  readonly statements: number;
  readonly arms: number;
}

/** The builder hands what stands between braces back to the parser. */
export interface BraceParser {
  readonly reporter: Reporter;
  body(range: Range, depth: Depth): Body;
  block(range: Range, depth: Depth): Block;
}

export function deeper({ statements, arms }: Depth, span: Span): Depth {
  if (statements < limits.statementDepth) return { statements: statements + 1, arms };
  throw new SourceError(span, `statements nest more than ${limits.statementDepth} deep`);
}

/** The grammar vouches for the casts of a token's text to a type or an operator. */
export class Builder {
  constructor(
    private readonly piece: Piece,
    private readonly parser: BraceParser,
  ) {}

  declaration(tree: Tree, depth: Depth, linkage: Linkage = "private"): Declaration {
    const [first, second] = tree.children;
    switch (tree.rule) {
      case "export":
        return this.declaration(first, depth, "export");
      case "externVariable":
        return this.variable(first, "extern");
      case "externFunction":
        return this.function(first, "extern", { variables: [], functions: [], body: [] });
      case "function":
        return this.function(first, linkage, this.parser.body(this.inside(second), deeper(depth, this.span(first))));
      default:
        return this.variable(tree, linkage);
    }
  }

  private function(header: Tree, linkage: Linkage, body: Body): FunctionDeclaration {
    const [type, name, ...parameters] = header.children;
    return {
      kind: "function",
      span: this.span(name),
      name: this.identifier(name),
      returnType: this.text(type) as ScalarType | "void",
      linkage,
      parameters: parameters.map((parameter) => this.variable(parameter, "private")),
      ...body,
    };
  }

  private variable({ children }: Tree, linkage: Linkage): VariableDeclaration {
    const isArray = children[1].rule !== "name";
    const dimensions = isArray ? children[1].children.map((dimension) => this.expression(dimension, 0)) : [];
    const [name, initializer] = children.slice(isArray ? 2 : 1);
    return {
      kind: "variable",
      span: this.span(name),
      name: this.identifier(name),
      type: this.text(children[0]) as ScalarType,
      linkage,
      rank: dimensions.length,
      dimensions,
      initializer: initializer && this.initializer(initializer, 0),
    };
  }

  private initializer(tree: Tree, depth: number): Initializer {
    if (tree.rule !== "arrayLiteral") return this.expression(tree, depth);
    this.checkDepth(tree, depth);
    const elements = tree.children.map((element) => this.initializer(element, depth + 1));
    return { kind: "arrayLiteral", span: this.span(tree), elements };
  }

  statement(tree: Tree, depth: Depth): Statement {
    const span = this.span(tree);
    const [first, second] = tree.children;
    switch (tree.rule) {
      case "assign": {
        const target = first.rule === "name" ? this.name(first) : this.element(first, 0);
        return { kind: "assign", span, target, value: this.expression(second, 0) };
      }
      case "callStatement":
        return { kind: "callStatement", span, call: this.call(first, 0) };
      case "if":
        return this.ladder(tree, depth);
      case "while":
        return { kind: "while", span, condition: this.expression(first, 0), body: this.block(second, depth) };
      case "doWhile":
        return { kind: "doWhile", span, body: this.block(first, depth), condition: this.expression(second, 0) };
      case "for": {
        const [start, stop, step] = tree.children.slice(1, -1).map((bound) => this.expression(bound, 0));
        const body = this.block(tree.children[tree.children.length - 1], depth);
        return { kind: "for", span, counter: this.name(first), start, stop, step, body };
      }
      default:
        return { kind: "return", span, value: first && this.expression(first, 0) };
    }
  }

  /** The children are a condition and a block for each arm, and then perhaps the block of a last `else`. */
  private ladder(tree: Tree, { statements, arms }: Depth): Statement {
    const { children } = tree;
    const lastArm = Math.floor(children.length / 2) - 1;
    if (arms + lastArm >= limits.ladderArms) {
      const condition = children[2 * (limits.ladderArms - arms)];
      throw new SourceError(
        this.span(condition),
        `an 'else if' ladder has more than ${withCommas(limits.ladderArms)} arms`,
      );
    }
    const block = (child: Tree, arm: number): Block => this.block(child, { statements, arms: arms + arm });
    let rest = children.length % 2 === 1 ? block(children[children.length - 1], lastArm) : [];
    for (let arm = lastArm; arm >= 0; arm--) {
      const condition = children[2 * arm];
      // An arm starts at its `if (`, two tokens before the condition.
      const span = joinSpans(this.piece.tokens[condition.first - 2], this.piece.tokens[tree.last]);
      const whenTrue = block(children[2 * arm + 1], arm);
      rest = [{ kind: "if", span, condition: this.expression(condition, 0), whenTrue, whenFalse: rest }];
    }
    return rest[0];
  }

  private block(tree: Tree, depth: Depth): Block {
    const inner = deeper(depth, this.piece.tokens[tree.first]);
    return tree.rule === "braces" ? this.parser.block(this.inside(tree), inner) : [this.statement(tree, inner)];
  }

  private expression(tree: Tree, depth: number): Expression {
    this.checkDepth(tree, depth);
    switch (tree.rule) {
      case "name":
        return this.name(tree);
      case "number":
        return readNumber(this.piece.tokens[tree.first], false, this.parser.reporter);
      case "boolean":
        return { kind: "literal", span: this.span(tree), type: "bool", value: this.text(tree) === "true" ? 1 : 0 };
      case "element":
        return this.element(tree, depth);
      case "call":
        return this.call(tree, depth);
      case "parenthesized":
        return this.expression(tree.children[0], depth + 1);
      case "prefixed":
        return this.prefixed(tree, depth);
      default:
        return this.operations(tree.children, depth);
    }
  }

  /** The children are signs and casts, and then their operand. */
  private prefixed(tree: Tree, depth: number): Expression {
    const { tokens } = this.piece;
    const prefixes = tree.children.slice(0, -1);
    const last = tree.children[prefixes.length];
    // The first prefix is free, so that `-(` counts as one level.
    const innerDepth = depth + prefixes.length - 1;
    this.checkDepth(tree, innerDepth);
    const isNegatedNumber = last.rule === "number" && tokens[last.first - 1].text === "-";
    let node = isNegatedNumber
      ? readNumber(tokens[last.first], true, this.parser.reporter)
      : this.expression(last, innerDepth);
    for (const { rule, first } of prefixes.reverse()) {
      const span = joinSpans(tokens[first], tokens[tree.last]);
      if (rule === "cast") {
        node = { kind: "cast", span, type: tokens[first + 1].text as ScalarType, operand: node };
      } else if (node.kind === "literal" && node.type === "int" && node.value === -INT_MIN) {
        // The one negative literal: its positive half is no int.
        node = { kind: "literal", span, type: "int", value: INT_MIN };
      } else {
        node = { kind: "unary", span, type: "unknown", operator: tokens[first].text as "-" | "!", operand: node };
      }
    }
    return node;
  }

  /** Groups a flat list of operands and operators by precedence climbing. */
  private operations(parts: readonly Tree[], depth: number): Expression {
    const { tokens } = this.piece;
    let at = 0;
    // `rises` counts the operators that wait for this operand. Two are free, so that `a + b * (` is one level.
    const climb = (loosest: number, rises: number): Expression => {
      const first = parts[at++];
      let left = this.expression(first, depth + Math.max(0, rises - 2));
      while (at < parts.length) {
        const operator = this.text(parts[at]) as BinaryOperator;
        if (precedence[operator] < loosest) break;
        at++;
        const right = climb(precedence[operator] + 1, rises + 1);
        const span = joinSpans(tokens[first.first], tokens[parts[at - 1].last]);
        left = { kind: "binary", span, type: "unknown", operator, left, right };
      }
      return left;
    };
    return climb(0, 0);
  }

  private name(tree: Tree): Name {
    return { kind: "name", span: this.span(tree), type: "unknown", name: this.identifier(tree) };
  }

  private element(tree: Tree, depth: number): Element {
    const indices = tree.children.slice(1).map((index) => this.expression(index, depth + 1));
    return { kind: "element", span: this.span(tree), type: "unknown", name: this.identifier(tree), indices };
  }

  private call(tree: Tree, depth: number): Call {
    const args = tree.children.slice(1).map((argument) => this.expression(argument, depth + 1));
    return { kind: "call", span: this.span(tree), type: "unknown", name: this.identifier(tree), args };
  }

  private identifier({ first }: Tree): string {
    const token = this.piece.tokens[first];
    if (token.text[0] === "_")
      throw new SourceError(token, `'${token.text}' is not a name: it must start with a letter`);
    return token.text;
  }

  private text({ first }: Tree): string {
    return this.piece.tokens[first].text;
  }

  private span({ first, last }: Tree): Span {
    return first === last ? this.piece.tokens[first] : joinSpans(this.piece.tokens[first], this.piece.tokens[last]);
  }

  private inside({ first, last }: Tree): Range {
    return { start: this.piece.positions[first] + 1, end: this.piece.positions[last] };
  }

  private checkDepth({ first }: Tree, depth: number): void {
    if (depth <= limits.expressionDepth) return;
    throw new SourceError(this.piece.tokens[first], `this expression nests more than ${limits.expressionDepth} deep`);
  }
}
