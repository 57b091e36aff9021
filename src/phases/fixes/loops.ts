/**
 * Turns a `for` with a condition into one with a bound.
 *
 *     for (int i = n; i >= 0; i--)    →    for (int i = n, -1, -1)
 *
 * CiviC works out the bound and the step once, and the counter lives only in the loop. Where that would make a
 * difference, there is no fix.
 */

import { precedence } from "../../ast/nodes.js";
import type { Proposal } from "../../source/diagnostics.js";
import { insertBefore, replace, rewrite } from "../../source/fixes.js";
import { INT_MAX } from "../../source/numbers.js";
import type { Code, Operands, Range } from "./code.js";

/** The counter is on the left of the operator. There is none in CiviC's own form. */
interface Test {
  readonly operator?: string;
  readonly bound: Operands;
  readonly last: number;
}

/** An absent amount is 1. */
interface Step {
  readonly isDown: boolean;
  readonly amount?: Operands;
  readonly last: number;
}

const mirrored: Readonly<Record<string, string>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "!=": "!=" };

/** `at` is anywhere between the parentheses, outside further ones. */
export function countingLoop(code: Code, at: number): Proposal | undefined {
  const open = code.opener(at);
  const close = code.partner(open);
  const isDeclared = code.is(open + 1, "int");
  const counterAt = open + (isDeclared ? 2 : 1);
  const counter = code.text(counterAt);
  if (!code.is(open - 1, "for") || !code.isName(counterAt) || !code.is(counterAt + 1, "=")) return undefined;
  const separator = code.expression(counterAt + 2).last + 1;
  if (!code.is(separator, ";", ",")) return undefined;
  const test = readTest(code, separator + 1, counter);
  const step = code.is(test.last + 1, ";", ",") ? readStep(code, test.last + 2, counter) : undefined;
  if ((step ?? test).last + 1 !== close) return undefined;

  const body = code.statement(close + 1);
  const parts = step?.amount ? [test.bound, step.amount] : [test.bound];
  if (parts.some((part) => code.mentions(counter, part).length > 0) || code.isAssigned(counter, body)) return undefined;
  if (test.operator && !parts.every((part) => code.isSteady(part, body))) return undefined;
  // `i < 2.5` lets `i` be 2, which the bound `(int) 2.5` would not.
  const isFloat = (next: number): boolean => code.typeOf(next) === "float" || /^\d*\./.test(code.text(next));
  if (code.where(test.bound, isFloat).length > 0 && !code.is(test.bound.first + 1, "int")) return undefined;
  if (!isDeclared && livesOutsideLoops(code, counterAt)) return undefined;

  const isDown = step?.isDown ?? test.operator?.[0] === ">";
  const stepsByOne = step ? !step.amount : code.source({ first: counterAt + 2, last: separator - 1 }) === "0";
  if (test.operator === "!=" ? !stepsByOne : test.operator?.[0] === (isDown ? "<" : ">")) return undefined;
  const isInclusive = test.operator === "<=" || test.operator === ">=";
  const bound = isInclusive ? beyond(code, test.bound, isDown ? "-" : "+") : code.source(test.bound);
  const amount = step?.amount ? code.source(step.amount) : "1";
  if (bound === undefined || amount === undefined) return undefined;
  const negated = Number.isFinite(step?.amount?.loosest) ? `-(${amount})` : `-${amount}`;
  const rest = isDown ? `, ${negated}` : amount === "1" ? "" : `, ${amount}`;
  return rewrite(code.span(open - 1, close), [
    ...(isDeclared ? [] : [insertBefore(code.span(counterAt), "int ")]),
    replace(code.span(separator, close), `, ${bound}${rest})`),
  ]);
}

function readTest(code: Code, first: number, counter: string): Test {
  const left = code.expression(first, precedence["+"]);
  const operator = code.text(left.last + 1);
  if (!Object.hasOwn(mirrored, operator)) return { bound: left, last: left.last };
  const right = code.expression(left.last + 2, precedence["+"]);
  const isCounter = (side: Range): boolean => side.first === side.last && code.is(side.first, counter);
  if (isCounter(left)) return { operator, bound: right, last: right.last };
  return { operator: mirrored[operator], bound: left, last: isCounter(right) ? right.last : left.last };
}

function readStep(code: Code, first: number, counter: string): Step {
  const starts = (...texts: string[]): boolean => texts.every((text, index) => code.is(first + index, text));
  const by = (at: number, isDown: boolean, least: number): Step => {
    const isNegated = code.is(at, "-") && code.expression(at).loosest >= precedence["*"];
    const amount = code.expression(isNegated ? at + 1 : at, least);
    return {
      isDown: isDown !== isNegated,
      amount: code.source(amount) === "1" ? undefined : amount,
      last: amount.last,
    };
  };
  if (starts(counter, "++") || starts("++", counter)) return { isDown: false, last: first + 1 };
  if (starts(counter, "-", "-") || starts("-", "-", counter)) return { isDown: true, last: first + 2 };
  for (const sign of ["+", "-"]) {
    // `i - a - b` does not take away `a - b`.
    const least = precedence[sign === "+" ? "+" : "*"];
    if (starts(counter, `${sign}=`)) return by(first + 2, sign === "-", 0);
    if (starts(counter, "=", counter, sign)) return by(first + 4, sign === "-", least);
    if (starts(counter, sign)) return by(first + 2, sign === "-", least);
  }
  return by(first, false, 0);
}

/** The bound that lets the counter reach `last`. */
function beyond(code: Code, last: Operands, sign: "+" | "-"): string | undefined {
  const text = code.source(last);
  if (text === undefined) return undefined;
  if (/^(0|-?[1-9]\d*)$/.test(text)) {
    const value = Number(text) + (sign === "+" ? 1 : -1);
    return Math.abs(value) <= INT_MAX ? `${value}` : undefined;
  }
  const rest = code.expressionUpTo(last.last - 2, precedence["+"]);
  const cancels = code.is(last.last - 1, sign === "+" ? "-" : "+") && rest.first === last.first && text.endsWith("1");
  return (cancels && code.is(last.last, "1") && code.source(rest)) || `${text} ${sign} 1`;
}

/** Whether a variable that a C loop counts with is used anywhere but in the loops that count with it. */
function livesOutsideLoops(code: Code, counterAt: number): boolean {
  const counter = code.text(counterAt);
  const own = code.functionAround(counterAt);
  const isGlobal = own && code.declarationOf(counterAt) < own.header;
  const scope = own && !isGlobal ? { first: own.header, last: own.close } : code.all;
  const mentions = code.mentions(counter, scope);
  const heads = mentions.map((at) => at - (code.is(at - 1, "int") ? 3 : 2)).filter((at) => code.is(at, "for"));
  const loops = heads.map((at) => ({ first: at, last: code.statement(at).last }));
  const isInLoop = (at: number): boolean => loops.some(({ first, last }) => first < at && at <= last);
  const isNested = heads.filter((at) => isInLoop(at)).length > 0;
  return isNested || mentions.some((at) => !code.isDeclared(at) && !isInLoop(at));
}
