/** Reads the rest of a `#define` line. */

import { SourceError } from "../../source/diagnostics.js";
import { type Definition, joinSpans } from "../../source/file.js";
import type { Token } from "../../source/tokens.js";

export interface Macro {
  readonly name: Token;
  /** Absent for a macro without parentheses. The `...` of a variadic macro is named `__VA_ARGS__`. */
  readonly parameters?: readonly string[];
  readonly body: readonly Token[];
  /** The `##`s that leave their sides apart if those make no single token. */
  readonly lenientJoins: ReadonlySet<Token>;
  /** What a message about its expansion points at. */
  readonly definition: Definition;
}

export const variadic = "__VA_ARGS__";

/** The name that a directive such as `#define` or `#ifdef` is about. */
export function macroName(directive: Token, operands: readonly Token[]): Token {
  const name = operands.at(0);
  if (name?.kind === "word" && name.text !== "defined") return name;
  throw new SourceError(name ?? directive, `expected a macro name after '#${directive.text}'`);
}

export function readDefinition(directive: Token, operands: readonly Token[]): Macro {
  const name = macroName(directive, operands);
  const hasParameters = operands.at(1)?.text === "(" && operands[1].gap === "none";
  const close = hasParameters ? operands.findIndex((token) => token.text === ")") : 0;
  if (close < 0) throw new SourceError(operands[1], `the parameters of macro '${name.text}' lack their ')'`);
  const parameters = hasParameters ? readParameters(operands.slice(2, close + 1)) : undefined;
  const written = operands.slice(close + 1);
  for (const edge of [written.at(0), written.at(-1)]) {
    if (edge?.text === "##") throw new SourceError(edge, "'##' needs a token on each side");
  }
  const lenientJoins = new Set<Token>();
  const body = written.flatMap((token, at) => {
    if (at === 0 || !parameters || !isGlued(written[at - 1], token, parameters)) return [token];
    const join: Token = { ...token, kind: "punctuator", text: "##" };
    lenientJoins.add(join);
    return [join, token];
  });
  const definition = { name: name.text, body: joinSpans(body.at(0) ?? name, body.at(-1) ?? name) };
  return { name, parameters, body, lenientJoins, definition };
}

/** civcc's preprocessor is older than `##`. There, a comment with no space around it joins a parameter to a name. */
function isGlued(left: Token, right: Token, parameters: readonly string[]): boolean {
  const sides = [left, right];
  return (
    sides.some(({ text }) => parameters.includes(text)) &&
    sides.every(({ kind }) => kind === "word" || kind === "number") &&
    /^\/\*(?:(?!\*\/).)*\*\/$/s.test(left.file.text.slice(left.end, right.start))
  );
}

/** `tokens` ends with the closing parenthesis. */
function readParameters(tokens: readonly Token[]): string[] {
  const names = new Set<string>();
  if (tokens.length === 1) return [];
  for (let at = 0; at < tokens.length; at += 2) {
    const token = tokens[at];
    const name = token.text === "..." ? variadic : token.text;
    if (token.kind !== "word" && name !== variadic) throw new SourceError(token, "expected the name of a parameter");
    if (names.has(name)) throw new SourceError(token, `the macro already has a parameter '${name}'`);
    names.add(name);
    const next = tokens[at + 1];
    if (next.text !== ")" && (next.text !== "," || name === variadic)) {
      throw new SourceError(next, `expected ')' before '${next.text}'`);
    }
  }
  return [...names];
}
