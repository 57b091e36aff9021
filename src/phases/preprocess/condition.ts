/** Evaluates the condition of an `#if`. That is C rather than CiviC: 64-bit integers, with all of C's operators. */

import { SourceError } from "../../source/diagnostics.js";
import { spanAfter } from "../../source/file.js";
import { limits } from "../../source/limits.js";
import type { Token } from "../../source/tokens.js";
import type { Macros } from "./macros.js";

type Operation = (left: bigint, right: bigint) => bigint | boolean;

/** Loosest first. */
const levels: readonly Readonly<Record<string, Operation>>[] = [
  { "||": (a, b) => a !== 0n || b !== 0n },
  { "&&": (a, b) => a !== 0n && b !== 0n },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a << shiftCount(b), ">>": (a, b) => a >> shiftCount(b) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => b && a / b, "%": (a, b) => b && a % b },
];

/** As in cpp, a negative count shifts the other way, and a large one shifts everything out. */
function shiftCount(count: bigint): bigint {
  return count > 64n ? 64n : count < -64n ? -64n : count;
}

export function evaluateCondition(directive: Token, operands: readonly Token[], macros: Macros): boolean {
  const tokens = macros.expandCondition(operands);
  let at = 0;

  const expected = (what: string): SourceError =>
    new SourceError(tokens[at] ?? spanAfter(operands.at(-1) ?? directive), `expected ${what} in '#${directive.text}'`);

  function accept(text: string): boolean {
    const found = tokens[at]?.text === text;
    if (found) at++;
    return found;
  }

  // `live` is false on the side that `&&`, `||` or `?:` skips, where dividing by zero does no harm.
  function conditional(live: boolean, depth: number): bigint {
    const condition = binary(0, live, depth);
    if (!accept("?")) return condition;
    const whenTrue = conditional(live && condition !== 0n, depth + 1);
    if (!accept(":")) throw expected("':'");
    const whenFalse = conditional(live && condition === 0n, depth + 1);
    return condition ? whenTrue : whenFalse;
  }

  function binary(loosest: number, live: boolean, depth: number): bigint {
    let left = operand(live, depth);
    while (at < tokens.length) {
      const operator = tokens[at];
      const level = levels.findIndex((operations) => Object.hasOwn(operations, operator.text));
      if (level < loosest) break;
      at++;
      const skipped = operator.text === (left ? "||" : "&&");
      const right = binary(level + 1, live && !skipped, depth + 1);
      if (live && right === 0n && "/%".includes(operator.text)) {
        throw new SourceError(operator, `division by zero in '#${directive.text}'`);
      }
      left = BigInt.asIntN(64, BigInt(levels[level][operator.text](left, right)));
    }
    return left;
  }

  function operand(live: boolean, depth: number): bigint {
    if (depth > limits.expressionDepth) {
      throw new SourceError(directive, `this condition nests more than ${limits.expressionDepth} deep`);
    }
    if (accept("!")) return BigInt(operand(live, depth + 1) === 0n);
    if (accept("-")) return -operand(live, depth + 1);
    if (accept("+")) return operand(live, depth + 1);
    if (accept("~")) return ~operand(live, depth + 1);
    if (accept("(")) {
      const value = conditional(live, depth + 1);
      if (!accept(")")) throw expected("')'");
      return value;
    }
    const value = at < tokens.length ? tokenValue(tokens[at]) : undefined;
    if (value === undefined) throw expected("an integer");
    at++;
    return value;
  }

  const value = conditional(true, 0);
  if (at < tokens.length) throw expected("an operator");
  return value !== 0n;
}

/** A name that is no macro counts as 0. */
function tokenValue({ kind, text }: Token): bigint | undefined {
  if (kind === "word") return 0n;
  if (kind === "quoted") return characterValue(text);
  const digits = /^(0x[\da-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9]\d{0,19})[ul]{0,3}$/i.exec(text)?.[1];
  return digits === undefined ? undefined : BigInt(digits.replace(/^0(?=\d)/, "0o"));
}

const escapes: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

function characterValue(text: string): bigint | undefined {
  const match = /^'(?:([^\\])|\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\(.))'$/.exec(text);
  if (!match) return undefined;
  const [, plain, octal, hexadecimal, escaped] = match;
  if (octal || hexadecimal) return BigInt.asIntN(8, BigInt(octal ? `0o${octal}` : `0x${hexadecimal}`));
  return BigInt((plain ?? escapes[escaped] ?? escaped).charCodeAt(0));
}
