/** Fixes for the operators of other languages. Each takes the position of the token that the error blames. */

import { precedence } from "../../ast/nodes.js";
import type { Proposal } from "../../source/diagnostics.js";
import {
  type Changes,
  fix,
  insertAfter,
  insertBefore,
  remove,
  replace,
  rewrite,
  surround,
  writeInstead,
} from "../../source/fixes.js";
import { INT_MAX } from "../../source/numbers.js";
import type { Code, Operands } from "./code.js";

function isBool(code: Code, { first, loosest }: Operands): boolean {
  if (Number.isFinite(loosest)) return loosest <= precedence["<"];
  if (!code.is(first, "(")) return code.is(first, "!", "not", "true", "false") || code.typeOf(first) === "bool";
  return code.isType(first + 1) ? code.is(first + 1, "bool") : isBool(code, code.expression(first + 1));
}

const spellings = new Map(
  Object.entries({ and: "&&", or: "||", "=<": "<=", "=>": ">=", "=!": "!=", "<>": "!=", "===": "==", "!==": "!=" }),
);

/** One of CiviC's operators, written as a word or as two other ones. */
export function otherSpelling(code: Code, at: number): Proposal | undefined {
  const last = code.isName(at) ? at : at + 1;
  const operator = spellings.get(code.source({ first: at, last }) ?? "");
  return operator ? writeInstead(code.span(at, last), operator) : undefined;
}

/** Python's `not` takes in a whole comparison, and `!` only one operand. */
export function negation(code: Code, not: number): Proposal | undefined {
  const { first, last, loosest } = code.expression(not + 1, precedence["=="]);
  const operand = code.span(first, last);
  const parentheses = Number.isFinite(loosest) ? surround(operand, "(", ")") : [];
  return rewrite(code.span(not, last), [insertBefore(code.span(not), "!"), remove(code.span(not)), ...parentheses]);
}

/** What `float(s / n)` gives depends on the language that it came from, so that has no fix. */
export function castAsCall(code: Code, at: number): Proposal | undefined {
  const operand = { first: at + 2, last: code.partner(at + 1) - 1 };
  if (code.where(operand, (inner) => code.is(inner, "/")).length > 0) return undefined;
  return rewrite(code.span(at, operand.last + 1), surround(code.span(at), "(", ") "));
}

export function bitwiseAnd(code: Code, at: number): Proposal | undefined {
  return betweenBools(code, at) ?? mask(code, at);
}

/** `&`, `|` or `^`. `&&` and `||` would skip a call on their right, which `*` and `+` do not. */
export function betweenBools(code: Code, at: number): Proposal | undefined {
  const left = code.expressionUpTo(at - 1, precedence["=="]);
  const right = code.expression(at + 1, precedence["=="]);
  if (!isBool(code, left) || !isBool(code, right)) return undefined;
  // A mix of them would group otherwise once one is replaced.
  const isOther = (next: number): boolean => code.is(next, "&", "|", "^") && !code.is(next, code.text(at));
  if (isOther(left.first - 1) || isOther(right.last + 1)) return undefined;
  if (code.is(at, "^") || code.hasCall(right)) {
    const sides = [left, right].filter(({ loosest }) => Number.isFinite(loosest));
    const parentheses = sides.flatMap(({ first, last }) => surround(code.span(first, last), "(", ")"));
    const operator = replace(code.span(at), code.is(at, "^") ? "!=" : code.is(at, "&") ? "*" : "+");
    return rewrite(code.span(left.first, right.last), [operator, ...parentheses]);
  }
  // `a | b && c` groups to the left, and `a || b && c` would not.
  if (code.is(at, "|") && (code.is(left.first - 1, "&&") || code.is(right.last + 1, "&&"))) return undefined;
  return writeInstead(code.span(at), code.text(at).repeat(2));
}

/** The int on the right of the operator at `at`, if it is a plain number. */
function numberAfter(code: Code, at: number): number {
  const right = code.expression(at + 1, precedence["+"]);
  const text = code.source(right) ?? "";
  return /^([1-9]\d*|0x[\da-f]+)$/i.test(text) ? Number(text) : Number.NaN;
}

/** Replaces an operator and the number behind it by one that binds as tightly as `*`. */
function asProduct(code: Code, at: number, left: Operands, text: string): Changes {
  const parentheses = left.loosest < precedence["*"] ? surround(code.span(left.first, left.last), "(", ")") : [];
  return [...parentheses, replace(code.span(at, at + 1), text)];
}

/** `x & 1` as a remainder. That of a negative number is negative, which does not matter in a test for zero. */
function mask(code: Code, at: number): Proposal | undefined {
  const modulus = numberAfter(code, at) + 1;
  if (!Number.isInteger(Math.log2(modulus)) || 2 * modulus - 1 > INT_MAX) return undefined;
  const left = code.expressionUpTo(at - 1, precedence["+"]);
  if (code.is(left.first - 1, "<<", ">>", "&") || isBool(code, left)) return undefined;
  const remainder = asProduct(code, at, left, `% ${modulus}`);
  const isHead = code.endsHead(at + 2) && code.partner(at + 2) === left.first - 1;
  const own = code.span(left.first, at + 1);
  if (isHead) return rewrite(own, [...remainder, insertAfter(own, " != 0")]);

  const isGrouped = code.partner(at + 2) === left.first - 1 && !code.isName(left.first - 2);
  const [first, last] = isGrouped ? [left.first - 1, at + 2] : [left.first, at + 1];
  if (isGrouped && code.is(first - 1, "!")) return rewrite(own, remainder);
  const isTest =
    code.is(last + 1, "==", "!=") && (!isGrouped || code.expressionUpTo(last, precedence["<"]).first === first);
  const against = isTest && code.expression(last + 2, precedence["<"]).last === last + 2 ? code.text(last + 2) : "";
  const test = code.span(first, last + 2);
  if (against === "0") return rewrite(test, remainder);
  if (against === "1" && modulus === 2) {
    return rewrite(test, [
      ...remainder,
      replace(code.span(last + 1, last + 2), code.is(last + 1, "==") ? "!= 0" : "== 0"),
    ]);
  }
  return rewrite(own, [insertBefore(own, "("), ...remainder, insertAfter(own, ` + ${modulus}) % ${modulus}`)]);
}

/** `x << 3` is `x * 8`, also where it wraps around. */
export function shiftLeft(code: Code, at: number): Proposal | undefined {
  const factor = 2 ** numberAfter(code, at);
  const left = code.expressionUpTo(at - 1, precedence["+"]);
  if (!(factor <= INT_MAX) || code.is(left.first - 1, "<<", ">>") || code.startsStatement(left.first)) return undefined;
  return rewrite(code.span(left.first, at + 1), asProduct(code, at, left, `* ${factor}`));
}

/** `a[i][j]` */
export function joinIndices(code: Code, at: number): Proposal | undefined {
  let last = at - 1;
  const { first } = code.targetUpTo(last);
  const changes = [];
  for (; code.is(last + 1, "["); last = code.partner(last + 1)) changes.push(replace(code.span(last, last + 1), ", "));
  return rewrite(code.span(first, last), changes);
}

export function leaveOut(code: Code, at: number): Proposal | undefined {
  return fix(`remove the '${code.text(at)}'`, [remove(code.span(at))]);
}
