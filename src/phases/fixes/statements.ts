/** Fixes for the statements of other languages. Each takes the position of the token that the error blames. */

import { type BinaryOperator, precedence } from "../../ast/nodes.js";
import type { Proposal } from "../../source/diagnostics.js";
import {
  fix,
  indentationBefore,
  insertAfter,
  insertBefore,
  remove,
  replace,
  rewrite,
  surround,
  writeInstead,
} from "../../source/fixes.js";
import { type Code, NONE, type Range } from "./code.js";
import { leaveOut } from "./operators.js";

/** A target's text, if writing it twice does nothing twice. */
function repeatable(code: Code, target: Range): string | undefined {
  const hasStep = code.where(target, (at) => code.isStep(at)).length > 0;
  return hasStep || code.hasCall(target) ? undefined : code.source(target);
}

/** `i++;` and `--a[i];`, but not `a[i++] = 0;`. */
export function step(code: Code, at: number): Proposal | undefined {
  const sign = code.is(at, "++") ? "+" : "-";
  const start = code.is(at, "++", "-") ? at : at - 2;
  const end = sign === "+" ? start : start + 1;
  const isPrefix = code.isName(end + 1) && !code.endsStatement(end + 1);
  const target = isPrefix ? code.expression(end + 1, Number.POSITIVE_INFINITY) : code.targetUpTo(start - 1);
  const [first, last] = isPrefix ? [start, target.last] : [target.first, end];
  const text = repeatable(code, target);
  if (!text || !code.startsStatement(first) || !code.endsStatement(last + 1)) return undefined;
  const one = code.typeOf(target.first) === "float" ? "1.0" : "1";
  return writeInstead(code.span(first, last), `${text} = ${text} ${sign} ${one}`);
}

/** `a -= b + c;` is `a = a - (b + c);`. The operator runs from `at` to `last`. */
export function compoundAssignment(code: Code, at: number, last = at): Proposal | undefined {
  const target = code.targetUpTo(at - 1);
  const value = code.expression(last + 1);
  const text = repeatable(code, target);
  if (!text || !code.startsStatement(target.first) || !code.endsStatement(value.last + 1)) return undefined;
  const operator = code.text(last)[0] as BinaryOperator;
  return rewrite(code.span(target.first, value.last), [
    replace(code.span(at, last), `= ${text} ${operator}`),
    ...(value.loosest <= precedence[operator] ? surround(code.span(value.first, value.last), "(", ")") : []),
  ]);
}

/** `a = +1` has a sign too many, but `a =+ 1` is `+=` the wrong way round. */
export function prefixPlus(code: Code, at: number): Proposal | undefined {
  const isReversed = code.is(at - 1, "=") && code.tokens[at].gap === "none" && code.tokens[at - 1].gap !== "none";
  return isReversed ? compoundAssignment(code, at - 1, at) : leaveOut(code, at);
}

/** A `?:` that is the whole value of an assignment or a `return`. */
export function choice(code: Code, at: number): Proposal | undefined {
  const condition = code.expressionUpTo(at - 1);
  const whenTrue = code.expression(at + 1);
  const whenFalse = code.expression(whenTrue.last + 2);
  const before = condition.first - 1;
  const first = code.is(before, "return") ? before : code.is(before, "=") ? code.targetUpTo(before - 1).first : NONE;
  if (!code.startsStatement(first) || !code.is(whenTrue.last + 1, ":") || !code.is(whenFalse.last + 1, ";")) {
    return undefined;
  }
  const texts = [{ first, last: before }, condition, whenTrue, whenFalse].map((part) => code.source(part));
  if (texts.includes(undefined)) return undefined;
  const [start, test, one, other] = texts;
  const head = code.partner(condition.first) === condition.last ? test : `(${test})`;
  const text = `if ${head} ${start} ${one}; else ${start} ${other};`;
  return writeInstead(code.span(first, whenFalse.last + 1), code.isSoleBody(first) ? `{ ${text} }` : text);
}

/** `a = b = 0;` assigns from the right, unless a bool is being given a comparison. */
export function chainedAssignment(code: Code, at: number): Proposal | undefined {
  const first = at - 3;
  if (code.typeOf(first) === "bool" && code.typeOf(at - 1) !== "bool") return writeInstead(code.span(at), "==");
  let last = at;
  while (code.isName(last + 1) && code.is(last + 2, "=")) last += 2;
  const value = code.expression(last + 1);
  const sources = code.where({ first, last }, (next) => code.isName(next)).map((next) => ({ first: next, last: next }));
  const texts = [...sources, value].map((part) => code.source(part));
  if (texts.includes(undefined) || !code.is(value.last + 1, ";")) return undefined;
  const assignments = texts.slice(1).map((text, index) => `${texts[index]} = ${text};`);
  return writeInstead(code.span(first, value.last + 1), assignments.reverse().join(" "));
}

/** `if (a = b)`. In `(n = scanInt()) != 0` and in `f(n = 1)` no comparison was meant. */
export function assignmentAsTest(code: Code, at: number): Proposal | undefined {
  const open = code.opener(at);
  const isPart = code.is(open, "(") && !code.endsHead(code.partner(open));
  const standsAlone = (next: number): boolean => code.is(next, "(", ")", "&&", "||", "!", ";", "=", "return");
  if (code.is(open, "[") || (isPart && !(standsAlone(open - 1) && standsAlone(code.partner(open) + 1))))
    return undefined;
  if (!code.is(open, "(") || code.is(open - 1, "for")) {
    // Only a bool can be given a comparison.
    const before = code.expressionUpTo(at - 1).first - 1;
    if (code.is(before, "=") && code.typeOf(code.targetUpTo(before - 1).first) !== "bool") return undefined;
  }
  const last = code.is(at + 1, "=") ? at + 1 : at;
  return fix("write '==' to compare", [replace(code.span(at, last), "==")]);
}

export function testAsAssignment(code: Code, at: number): Proposal | undefined {
  return code.is(at + 1, "=") ? undefined : fix("write '=' to assign", [replace(code.span(at), "=")]);
}

/**
 * A `;` too many. Behind the head of an `if` or a loop, taking it away makes the next statement the body, which is
 * right only if it is laid out as one.
 */
export function emptyStatement(code: Code, at: number): Proposal | undefined {
  const semicolon = code.span(at);
  if (!code.isSoleBody(at) || code.is(at + 1, "{") || isIndented(code, at + 1)) {
    return fix("remove this ';'", [remove(semicolon)]);
  }
  return fix("write '{ }' for a body that does nothing", [replace(semicolon, " { }")]);
}

/** Whether the statement at `at` is on the line of the token before it, or stands further in than that line. */
function isIndented(code: Code, at: number): boolean {
  if (!(at in code.tokens) || code.is(at, "}", "else", ";")) return false;
  if (code.tokens[at].gap !== "line") return true;
  const lineStart = code.tokens.findLast(({ gap }, index) => index < at && gap === "line") ?? code.tokens[0];
  return (indentationBefore(code.tokens[at])?.length ?? 0) > (indentationBefore(lineStart)?.length ?? Infinity);
}

/** `elif (…)`, `elseif (…)` and their kin. */
export function elseIf(code: Code, at: number): Proposal | undefined {
  return code.is(at - 1, ";", "}") && code.isName(at) ? writeInstead(code.span(at), "else if") : undefined;
}

/** `else (n > 0) { … }` */
export function elseWithTest(code: Code, at: number): Proposal | undefined {
  return rewrite(code.span(at - 1, code.partner(at)), [insertAfter(code.span(at - 1), " if")]);
}

/** `if n > 0 { … }` */
export function bareCondition(code: Code, at: number): Proposal | undefined {
  const { last } = code.expression(at);
  if (!code.is(last + 1, "{")) return undefined;
  return rewrite(code.span(at - 1, last), [insertBefore(code.span(at), "("), insertAfter(code.span(last), ")")]);
}

/** `scanInt(n);` is meant as `scanf` is. */
export function scanIntoArgument(code: Code, at: number): Proposal | undefined {
  const close = code.partner(at + 1);
  const target = { first: at + 2, last: close - 1 };
  const isVariable =
    code.isName(at + 2) && (close === at + 3 || (code.is(at + 3, "[") && code.partner(at + 3) === target.last));
  const text = isVariable && code.startsStatement(at) && code.is(close + 1, ";") ? code.source(target) : undefined;
  return text === undefined ? undefined : writeInstead(code.span(at, close), `${text} = ${code.text(at)}()`);
}
