/** What can be saved of a piece with a syntax error, so that one run finds the other errors and makes up none. */

import type { Token } from "../../../source/tokens.js";
import { insidesOf, opensBody, type Piece, type Range } from "../pieces.js";
import { isName } from "../words.js";

/** The first `length` tokens and the `;` that they lack, unless the rest makes no sense on its own. */
export function endWithSemicolon({ tokens, positions }: Piece, length: number): Piece | undefined {
  // The rest is cut out and matched anew, which would take quadratic time on a long text with no `;` at all.
  if (tokens.length - length > 2000) return undefined;
  const hasDo = tokens.some((token) => token.text === "do");
  if (tokens.slice(length).some(({ text }) => text === "else" || (text === "while" && hasDo))) return undefined;
  return {
    tokens: [...tokens.slice(0, length), { ...tokens[length - 1], kind: "punctuator", text: ";" }],
    positions: [...positions.slice(0, length), positions[length - 1]],
  };
}

/** The insides of the braces that hold statements. Those of a `switch` would only give more errors. */
export function bodiesIn(piece: Piece, all: readonly Token[]): Range[] {
  if (piece.tokens.some((token) => token.text === "switch")) return [];
  return insidesOf(piece).filter(({ start }) => opensBody(all, start - 1));
}

/** Errs on the side of too many: a name too many only puts off an error, and one too few makes a false one. */
export function seeminglyDeclared(tokens: readonly Token[]): string[] {
  const usesOnly =
    /^(if|while|do|return)$/.test(tokens[0]?.text) && !tokens.some(({ text }) => /^(int|float|bool)$/.test(text));
  const isAssignmentOrCall = tokens.length > 1 && isName(tokens[0]) && /^([-+*/%]?=|\+\+|\()$/.test(tokens[1].text);
  const hasBody = tokens.at(-1)?.text === "}";
  if (usesOnly || (isAssignmentOrCall && !hasBody)) return [];
  return tokens.filter(isName).map((token) => token.text);
}
