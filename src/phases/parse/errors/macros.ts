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
  for (const definition of new Set([...slips].map(({ origin }) => origin?.definition))) {
    if (reporter.full) break;
    const faults = [...slips].filter(({ origin }) => origin?.definition === definition);
    const spans = [...new Set(faults.flatMap(({ origin }) => origin?.span ?? []))];
    const signs = [...new Set(faults.map(({ text }) => `'${text}'`))];
    const places = signs.map((sign) => `${sign === "';'" ? "ends" : "starts"} with ${sign}`).join(" and ");
    const removals = spans.map((span) => (needed.has(span) ? undefined : remove(span)));
    const mend = fix(`remove the ${signs.join(" and the ")} from the '#define'`, removals);
    const details = offer("a macro stands for all the rest of its line", mend);
    reporter.error(faults[0], `the macro '${definition?.name}' ${places}, which does not fit here`, details);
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
