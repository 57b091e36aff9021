/**
 * Warns of a macro that lacks parentheses, where that changes what a use of it means.
 *
 *     #define SQUARE(x) x * x      SQUARE(n + 1)    is    n + 1 * n + 1
 *     #define SIZE N + 1           2 * SIZE         is    2 * N + 1
 */

import { precedence } from "../../ast/nodes.js";
import type { Reporter } from "../../source/diagnostics.js";
import { joinSpans, type Span } from "../../source/file.js";
import { type Changes, offer, rewrite, surround } from "../../source/fixes.js";
import { spell, type Token } from "../../source/tokens.js";
import { Code } from "../fixes/code.js";
import type { Macro } from "./definition.js";

const bindings: ReadonlyMap<string, number> = new Map(Object.entries(precedence));

export class Grouping {
  private readonly told = new Set<Macro>();

  constructor(private readonly reporter: Reporter) {}

  /** `part` is an argument or the whole expansion, and comes to stand between `before` and `after`. */
  check(macro: Macro, use: Span, part: readonly Token[], before: Token | undefined, after: Token | undefined): void {
    const thief = part.length > 2 && !this.told.has(macro) && takesOperand(part, before, after);
    if (!thief) return;
    this.told.add(macro);
    const { name, body } = macro.definition;
    const message = `the macro '${name}' lacks parentheses, so '${thief.text}' takes only a part of '${spell(part)}'`;
    this.reporter.warning(use, message, {
      ...offer("a macro is replaced as text", rewrite(joinSpans(macro.name, body), parentheses(macro), "define it as")),
      notes: [{ span: body, message: `'${name}' is defined here` }],
    });
  }
}

/** The precedence of the loosest operator, if the tokens are an expression that has one outside brackets. */
function loosestIn(tokens: readonly Token[]): number | undefined {
  const { last, loosest } = new Code(tokens).expression(0);
  return last === tokens.length - 1 && Number.isFinite(loosest) ? loosest : undefined;
}

/** The neighbour that binds more tightly than the expression holds together. */
function takesOperand(part: readonly Token[], before: Token | undefined, after: Token | undefined): Token | undefined {
  const [left, right] = [before, after].map((token) =>
    token?.text === "!" ? Infinity : bindings.get(token?.text ?? ""),
  );
  const loosest = left === undefined && right === undefined ? undefined : loosestIn(part);
  if (loosest === undefined) return undefined;
  if (right !== undefined && right > loosest) return after;
  // `a + (b - c)` and `a * (b * c)` come out the same without their parentheses.
  const isHarmless = /^(\+|&&|\|\|)$/.test(before?.text ?? "") || (before?.text === "*" && !/[/%]/.test(spell(part)));
  return left !== undefined && (left > loosest || (left === loosest && !isHarmless)) ? before : undefined;
}

/** Around each parameter beside an operator, and around the whole. */
function parentheses({ body, parameters, definition }: Macro): Changes {
  const isOperator = (token?: Token): boolean => token?.text === "!" || bindings.has(token?.text ?? "");
  const isWhole = (token: Token): boolean => body.length === 1 && token.kind === "word";
  const operands = body.filter((token, at) => {
    const [before, after] = [body[at - 1], body[at + 1]];
    const standsAlone = !/^#/.test(before?.text ?? "") && !/^(##|[([])$/.test(after?.text ?? "");
    return (
      parameters?.includes(token.text) && standsAlone && (isOperator(before) || isOperator(after) || isWhole(token))
    );
  });
  const whole = loosestIn(body) === undefined ? [] : [definition.body];
  return [...whole, ...operands].flatMap((span) => surround(span, "(", ")"));
}
