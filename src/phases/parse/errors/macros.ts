/**
 * Finds the slips in a `#define` that show only where the macro is used. With `#define N 10;` or `#define N = 10` each
 * use would be a syntax error of another kind, so the macro is reported once, and parsing goes on without that token.
 */

import { type Reporter, SourceError } from "../../../source/diagnostics.js";
import type { Span } from "../../../source/file.js";
import { fix, offer, remove, replace } from "../../../source/fixes.js";
import type { Token } from "../../../source/tokens.js";
import { isName } from "../words.js";

export function withoutMacroSlips(tokens: readonly Token[], reporter: Reporter): readonly Token[] {
  const slips = new Set<Token>();
  /** The tokens of definitions that some use needs, as `int n = N` needs the `;`. */
  const needed = new Set<Span>();
  for (let at = 0; at < tokens.length; at++) {
    const { origin, text } = tokens[at];
    if (!origin || (text !== ";" && text !== "=")) continue;
    const { span, definition } = origin;
    if (text === ";" ? span.end !== definition.body.end : span.start !== definition.body.start) continue;
    if (text === ";" ? canFollowStatement(tokens[at + 1]) : canEndTarget(tokens[at - 1])) needed.add(span);
    else slips.add(tokens[at]);
  }
  for (const token of slips) {
    if (!token.origin) continue;
    const { span, definition } = token.origin;
    const mend = needed.has(span) ? undefined : fix(`remove the '${token.text}' from the '#define'`, [remove(span)]);
    const message = `the macro '${definition.name}' ${token.text === ";" ? "ends" : "starts"} with '${token.text}'`;
    reporter.error(
      token,
      `${message}, which does not fit here`,
      offer("a macro stands for all the rest of its line", mend),
    );
  }
  return slips.size > 0 ? tokens.filter((token) => !slips.has(token)) : tokens;
}

/** Explains a token that does not fit by `#define SQUARE (x) x * x`, if it comes from such a macro. */
export function spaceBeforeParameters(token: Token | undefined): SourceError | undefined {
  if (!token?.origin) return undefined;
  const { name, body } = token.origin.definition;
  const { file, start } = body;
  if (!/^\((?! *(int|float|bool)\b) *[a-z]\w*( *, *\w+)* *\) *[\w(]/i.test(file.text.slice(start, body.end)))
    return undefined;
  const gap = { file, start: file.text.lastIndexOf(name, start - 1) + name.length, end: start };
  const details = offer("parameters follow the name directly", fix("remove the space", [replace(gap, "")]));
  return new SourceError(token, `the macro '${name}' has a space before its '(', and so has no parameters`, details);
}

function canFollowStatement(next: Token | undefined): boolean {
  return !next || next.kind === "word" || next.text === "}";
}

function canEndTarget(previous: Token | undefined): boolean {
  return previous !== undefined && (isName(previous) || previous.text === "]");
}
