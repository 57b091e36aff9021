/**
 * Cuts the tokens into pieces of one declaration or statement, each to be matched on its own. What stands between a
 * piece's braces is left out of it, and is cut up in its turn:
 *
 *     while (n > 0) { n = n - 1; f(n); }    →    while (n > 0) { }      n = n - 1;      f(n);
 *
 * That keeps Ohm's memory and stack small however long a function is, and confines a syntax error to its piece.
 */

import type { Token } from "../../source/tokens.js";
import type { BracePairs } from "./errors/braces.js";

/** The tokens from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Piece {
  readonly tokens: readonly Token[];
  /** Where each of them stands among all the tokens. A gap after a `{` is what the braces hold. */
  readonly positions: readonly number[];
}

/** The position after the piece's last token. */
export function endOf({ positions }: Piece): number {
  return positions[positions.length - 1] + 1;
}

/** What each pair of its braces holds. */
export function insidesOf({ tokens, positions }: Piece): Range[] {
  return tokens.flatMap(({ text }, at) => (text === "{" ? [{ start: positions[at] + 1, end: positions[at + 1] }] : []));
}

/** The piece that starts the range. It ends with a `;` or `}`, unless an `else` or a `do`'s `while` follows. */
export function firstPiece(all: readonly Token[], braces: BracePairs, { start, end }: Range): Piece {
  const positions: number[] = [];
  let openDos = 0;
  // The two semicolons of a `for` written as in C are an error, but one error, not the ends of pieces.
  let forHeaderEnd = start;
  for (let at = start; at < end; at++) {
    positions.push(at);
    const { text } = all[at];
    if (text === "do") openDos++;
    if (text === "for") forHeaderEnd = closingParenthesis(all, at + 1, end);
    if (text !== "{" && (text !== ";" || at < forHeaderEnd)) continue;
    // Likewise the `;` of C's `= {1, 2};` belongs to the same error.
    const ownsSemicolon = text === "{" && !opensBody(all, at);
    if (text === "{") {
      at = braces.get(at) ?? at;
      positions.push(at);
    }
    const next = at + 1 < end ? all[at + 1].text : "";
    if (next === "while" && openDos > 0) openDos--;
    else if (next !== "else" && !(next === ";" && ownsSemicolon)) break;
  }
  return { positions, tokens: positions.map((position) => all[position]) };
}

/** Whether the `{` at `at` starts statements, unlike that of a `struct` or of C's array literal. */
export function opensBody(tokens: readonly Token[], at: number): boolean {
  const before = tokens[at - 1]?.text;
  return before === ")" || before === "else" || before === "do";
}

/** The position of the `)` that closes the `(` at `open`, or `open` if none does before a body must have begun. */
export function closingParenthesis(all: readonly Token[], open: number, end: number): number {
  let depth = 0;
  for (let at = open; at < end && all[at].text !== "{" && all[at].text !== "for"; at++) {
    if (all[at].text === "(") depth++;
    if (all[at].text === ")") depth--;
    if (depth <= 0) return at;
  }
  return open;
}
