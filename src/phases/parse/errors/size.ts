/** Refuses what is too long or too deep for Ohm, or for the phases that recurse over the tree. */

import type { Block, Declaration, Initializer, Statement } from "../../../ast/nodes.js";
import { leftSpine, mapBlocks, mapExpressions } from "../../../ast/traverse.js";
import { SourceError } from "../../../source/diagnostics.js";
import type { Span } from "../../../source/file.js";
import { limits, withCommas } from "../../../source/limits.js";
import type { Token } from "../../../source/tokens.js";
import { keywords } from "../words.js";

/** For a piece that is about to be matched. Parentheses leave no trace in the tree, so they are counted here. */
export function checkTokens(tokens: readonly Token[]): void {
  if (tokens.length <= limits.expressionDepth) return;
  if (tokens.length > limits.statementTokens) {
    throw new SourceError(tokens[0], `this statement has more than ${withCommas(limits.statementTokens)} tokens`);
  }
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    const { text } = token;
    if (text === ")" || text === "]") depth = Math.max(0, depth - 1);
    // The parentheses of a cast, or of `if (…)`, are no level of an expression.
    if (depth > limits.expressionDepth && !/^(int|float|bool)$/.test(text)) {
      throw new SourceError(token, `this expression nests more than ${limits.expressionDepth} deep`);
    }
    if ((text === "(" || text === "[") && (depth > 0 || !keywords.has(tokens[at - 1]?.text))) depth++;
  }
}

export function checkStatementDepth(depth: number, span: Span): void {
  if (depth > limits.statementDepth)
    throw new SourceError(span, `statements nest more than ${limits.statementDepth} deep`);
}

/** `depth` counts the functions, loops and `if`s around it. */
export function checkDeclaration(node: Declaration, depth = 0): void {
  if (node.kind === "variable") {
    for (const dimension of node.dimensions) checkExpression(dimension, 0);
    if (node.initializer) checkExpression(node.initializer, 0);
    return;
  }
  for (const inner of [...node.variables, ...node.functions]) checkDeclaration(inner, depth + 1);
  checkBlock(node.body, depth + 1, 0);
}

/** `arms` counts the arms of `else if` ladders on the way to it. */
function checkBlock(block: Block, depth: number, arms: number): Block {
  for (const node of block) {
    checkStatementDepth(depth, node.span);
    checkStatement(node, depth, arms);
  }
  return block;
}

function checkStatement(node: Statement, depth: number, arms: number): void {
  mapExpressions(node, (expression) => checkExpression(expression, 0));
  if (node.kind !== "if") {
    mapBlocks(node, (block) => checkBlock(block, depth + 1, arms));
    return;
  }
  if (arms >= limits.ladderArms) {
    throw new SourceError(
      node.condition.span,
      `an 'else if' ladder has more than ${withCommas(limits.ladderArms)} arms`,
    );
  }
  checkBlock(node.whenTrue, depth + 1, arms);
  const [next] = node.whenFalse;
  if (node.whenFalse.length === 1 && next.kind === "if") checkStatement(next, depth, arms + 1);
  else checkBlock(node.whenFalse, depth + 1, arms);
}

function checkExpression<Node extends Initializer>(node: Node, depth: number): Node {
  if (depth > limits.operatorDepth) {
    throw new SourceError(node.span, `this expression nests more than ${withCommas(limits.operatorDepth)} operators`);
  }
  if (node.kind === "binary") {
    // The phases go along a chain such as a long sum in a loop, so its length does not count.
    const { first, operations } = leftSpine(node);
    checkExpression(first, depth);
    for (const { right } of operations) checkExpression(right, depth + 1);
  }
  if (node.kind === "unary" || node.kind === "cast") checkExpression(node.operand, depth + 1);
  if (node.kind === "call") for (const argument of node.args) checkExpression(argument, depth + 1);
  if (node.kind === "element") for (const index of node.indices) checkExpression(index, depth + 1);
  if (node.kind === "arrayLiteral") for (const element of node.elements) checkExpression(element, depth + 1);
  return node;
}
