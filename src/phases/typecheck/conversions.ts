/**
 * The fixes for type errors. Each aims at the value that the writer had in mind, not just at the right type:
 *
 *     float mean = s / n;    →    (float) s / (float) n        since (float) (s / n) has lost the fraction already
 *     if (!n)                →    n == 0
 *     0 < i < n              →    0 < i && i < n
 */

import { isLibraryFunction } from "../../ast/library.js";
import {
  type Binary,
  type Call,
  type Cast,
  type Expression,
  type FunctionDeclaration,
  precedence,
  type Type,
  type Unary,
} from "../../ast/nodes.js";
import type { Details, Proposal, Reporter } from "../../source/diagnostics.js";
import { isInExpansion, joinSpans, type Span } from "../../source/file.js";
import {
  type Changes,
  insertAfter,
  insertBefore,
  offer,
  remove,
  replace,
  rewrite,
  surround,
  textOf,
} from "../../source/fixes.js";
import { constantInt } from "./constant.js";
import { isShortCircuit, nodesOf } from "./parts.js";

/** In characters. It bounds the recursion, and a longer expression is not written by hand. */
const longestConverted = 1000;

const noConversion = "no conversion is implicit";

/** For an expression that stands alone, which may be an argument of `call`. */
export function suggestConversion(
  node: Expression,
  wanted: Type,
  findFunction: (name: string) => FunctionDeclaration | undefined,
  call?: Call,
): Details {
  const isLibrary = (name: string): boolean => {
    const found = findFunction(name);
    return found !== undefined && isLibraryFunction(found);
  };
  const swap = (use: Expression | undefined, from: string, to: string): Proposal | undefined => {
    if (use?.kind !== "call" || use.name !== from || !isLibrary(from) || !isLibrary(to)) return undefined;
    return rewrite(use.span, [replace({ ...use.span, end: use.span.start + from.length }, to)]);
  };
  // The other routine of the library keeps the fraction that a cast would drop.
  const swapped =
    (node.type === "float" ? swap(call, "printInt", "printFloat") : undefined) ??
    (wanted === "float" ? swap(node, "scanInt", "scanFloat") : undefined);
  if (swapped) return offer(noConversion, swapped);
  return conversion(node.span, wanted, [node], node.span);
}

function conversion(shown: Span, wanted: Type, nodes: readonly Expression[], outer?: Span): Details {
  const changes = nodes.flatMap((node) => convert(node, wanted, outer));
  const adds = (part: string): boolean => changes.some((change) => change?.text.includes(part));
  const verb = adds(`(${wanted})`) ? "cast it:" : adds("!=") ? "compare it:" : "write";
  const proposal = rewrite(shown, changes, verb);
  if (proposal) return offer(noConversion, proposal);
  const divides = wanted === "float" && nodes.some((node) => node.type === "int" && hasQuotient(node));
  const remedy = wanted === "bool" ? "a comparison" : divides ? "a cast on each side of the '/'" : "a cast";
  return { hint: `${noConversion}: it takes ${remedy}` };
}

/** For `(float) (s / n)`, which is valid but has lost the fraction before the cast. */
export function checkCast({ type, operand, span }: Cast, reporter: Reporter): void {
  if (type !== "float" || operand.type !== "int" || operand.kind !== "binary" || operand.operator !== "/") return;
  if (constantInt({ ...operand, operator: "%" }) === 0) return;
  const keep = rewrite(span, [
    remove({ ...span, end: span.file.text.indexOf(")", span.start) + 1 }),
    ...convert(operand, type),
  ]);
  const details = offer("only a division of floats keeps it", span.opening ? undefined : keep);
  reporter.warning(operand.span, "this division of ints drops the fraction before the cast to float", details);
}

/** `outer` is the node's span, with its parentheses if they are its own. */
function convert(node: Expression, wanted: Type, outer = withParentheses(node.span)): Changes {
  if (node.type === wanted) return [];
  if (node.span.end - node.span.start > longestConverted) return [undefined];
  const literal = respelled(node, wanted);
  if (literal) return [replace(node.span, literal)];
  if (wanted === "bool") return [insertAfter(outer, ` != ${zeroOf(node)}`)];
  if (wanted === "float" && node.type === "int" && hasQuotient(node)) {
    if (isInExpansion(node.span)) return [undefined];
    return operandsOf(node).flatMap((operand) => convert(operand, wanted));
  }
  const isBare = node.kind === "binary" && outer === node.span;
  if (isBare) return surround(outer, `(${wanted}) (`, ")");
  // Both ends are touched, since `(float) N` is wrong where `N` goes on behind this operand.
  return surround(outer, `(${wanted}) `, "");
}

/** A number written as one of the wanted type, if that has the same value. */
function respelled(node: Expression, wanted: Type): string | undefined {
  const [, whole, fraction] = /^(0|-?[1-9]\d{0,8})(\.0*)?$/.exec(textOf(node.span) ?? "") ?? [];
  if (whole === undefined) return undefined;
  if (wanted === "bool") return whole === "0" ? "false" : "true";
  return wanted === "float" && fraction === undefined ? `${whole}.0` : whole;
}

function operandsOf(node: Expression): Expression[] {
  if (node.kind === "unary") return [node.operand];
  return node.kind === "binary" && node.operator !== "%" ? [node.left, node.right] : [];
}

/** Whether an int division has a part in the value, other than in an index, an argument or a remainder. */
function hasQuotient(root: Expression): boolean {
  const pending = [root];
  for (const node of pending) {
    if (node.kind === "binary" && node.operator === "/") return true;
    pending.push(...operandsOf(node));
  }
  return false;
}

function zeroOf({ type }: Expression): string {
  return type === "float" ? "0.0" : "0";
}

/** The span of an operand, with the parentheses that the user put around it. */
function withParentheses(span: Span): Span {
  if (textOf(span) === undefined) return span;
  const { file } = span;
  let [start, end] = [span.start - 1, span.end];
  while (file.text[start] === " ") start--;
  while (file.text[end] === " ") end++;
  return file.text[start] === "(" && file.text[end] === ")" ? { file, start, end: end + 1 } : span;
}

function isGrouped({ span }: Expression): boolean {
  return withParentheses(span) !== span;
}

function isComparison(
  node: Expression | undefined,
): node is Binary & { operator: "==" | "!=" | `${"<" | ">"}${"" | "="}` } {
  return node?.kind === "binary" && [precedence["=="], precedence["<"]].includes(precedence[node.operator]);
}

/** The text of an expression, if working it out twice does nothing twice. */
function repeatable(node: Expression): string | undefined {
  return nodesOf(node).some(({ kind }) => kind === "call") ? undefined : textOf(withParentheses(node.span));
}

/** `!` before a number. */
export function suggestNegation(node: Unary, parent: Expression | undefined): Details {
  const { span, operand } = node;
  const isLeftmost = parent?.kind === "binary" && parent.span.start === span.start;
  if (isLeftmost && !isShortCircuit(parent) && parent.right.type !== "bool") {
    const whole = { ...parent.span, start: span.start + 1 };
    const proposal = isComparison(parent) ? rewrite(parent.span, surround(whole, "(", ")")) : undefined;
    return offer("'!' takes only the operand right behind it", span.opening ? undefined : proposal);
  }
  const needsParentheses = parent !== undefined && !isShortCircuit(parent) && !isGrouped(node);
  const opening = needsParentheses ? "(" : /\w/.test(span.file.text.charAt(span.start - 1)) ? " " : "";
  const changes = [
    span.opening ? undefined : replace({ file: span.file, start: span.start, end: span.start + 1 }, opening),
    insertAfter(span, ` == ${zeroOf(operand)}${needsParentheses ? ")" : ""}`),
  ];
  const proposal = rewrite(span, changes);
  return offer(`a number is no truth value${proposal ? "" : ": C's '!n' is 'n == 0'"}`, proposal);
}

/** For an operation whose operands do not fit. Its result is the left operand of the first of `later`, and so on. */
export function suggestOperands(node: Binary, later: readonly Binary[], parent: Expression | undefined): Details {
  const { operator, left, right, span } = node;
  if (isShortCircuit(node)) return logicalOperands(node);
  if (isChain(node)) return offer("comparisons do not chain", unchain(node, later, parent));
  if (operator === "%" && [left, right].some((side) => side.type === "float" && !respelled(side, "int"))) {
    return { hint: "only ints have a remainder, and a cast to int drops the fraction" };
  }
  const [flag, other] = left.type === "bool" ? [left, right] : [right, left];
  if (flag.type === "bool" && /[=!]=/.test(operator) && /^[01]$/.test(textOf(other.span) ?? "")) {
    return conversion(span, "bool", [other]);
  }
  // The conversion that loses nothing: bool to int, int to float.
  const wanted = operator !== "%" && (left.type === "float" || right.type === "float") ? "float" : "int";
  const operands = [left, right];
  let whole = span;
  for (const next of isComparison(node) ? [] : later) {
    if (isShortCircuit(next) || next.operator === "%" || next.right.type === "unknown") break;
    if (wanted === "int" && next.right.type === "float") break;
    operands.push(next.right);
    whole = next.span;
    if (isComparison(next)) break;
  }
  const misfits = operands.filter(({ type }) => type !== wanted);
  const shown = misfits.length === 1 ? withParentheses(misfits[0].span) : whole;
  return conversion(shown, wanted, misfits);
}

/** `x == 1 || 2` asks about `x` twice. So may `x == a || b`, but in C that asks whether `b` is not zero. */
function logicalOperands({ operator, left, right, span }: Binary): Details {
  const test = isShortCircuit(left) && left.operator === operator ? left.right : left;
  const asTruth = conversion(span, "bool", [left, right]);
  const continues = isComparison(test) && test.operator === (operator === "||" ? "==" : "!=");
  if (!continues || test.left.type !== right.type) return asTruth;
  const subject = repeatable(test.left);
  const changes = [
    subject === undefined ? undefined : insertBefore(withParentheses(right.span), `${subject} ${test.operator} `),
  ];
  const asTest = rewrite(span, changes);
  const reason = `each side of '${operator}' is a test of its own`;
  const others = right.kind === "literal" || respelled(right, "bool") ? [] : (asTruth.fixes ?? []);
  return offer(reason, asTest, ...others);
}

function isChain(node: Binary): boolean {
  const { left, right } = node;
  const isBareTest = (side: Expression): boolean => isComparison(side) && !isGrouped(side);
  // `a < b == 1` is C's way to say that it holds.
  const isTruthTest =
    isComparison(left) && precedence[left.operator] > precedence[node.operator] && right.kind === "literal";
  return isComparison(node) && (isBareTest(left) || isBareTest(right)) && !(isTruthTest && right.value <= 1);
}

function unchain(node: Binary, later: readonly Binary[], parent: Expression | undefined): Proposal | undefined {
  if (!isComparison(node.left) || node.right.type === "bool") return undefined;
  const end = later.findIndex((next) => !isComparison(next) || next.right.type === "bool");
  const chain = [node.left, node, ...later.slice(0, end < 0 ? undefined : end)];
  const whole = chain[chain.length - 1];
  const around = end < 0 ? parent : later[end];
  const changes = chain.slice(0, -1).map(({ right: middle }) => {
    const text = repeatable(middle);
    return text === undefined ? undefined : insertAfter(withParentheses(middle.span), ` && ${text}`);
  });
  const parentheses = around && !isShortCircuit(around) && !isGrouped(whole) ? surround(whole.span, "(", ")") : [];
  return rewrite(joinSpans(node.span, whole.span), [...changes, ...parentheses]);
}
