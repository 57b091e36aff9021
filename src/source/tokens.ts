/** Cuts text into the tokens of the C preprocessor. It knows more of them than CiviC has: the parser objects later. */

import { SourceError } from "./diagnostics.js";
import type { Origin, SourceFile, Span } from "./file.js";
import { limits, withCommas } from "./limits.js";

/** A `word` is a name or a keyword, and a `number` anything that starts like one. `stray` is all the rest. */
export type TokenKind = "word" | "number" | "punctuator" | "quoted" | "stray";

/** A token that comes from a macro's body has the span of the macro's use. */
export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
  /** What parts it from the token before. A comment counts as a space. */
  readonly gap: "none" | "space" | "line";
  readonly origin?: Origin;
}

const blank = /[ \t\f\v]+|\/\/[^\n]*/y;

const commentWithinLine = /\/\*[^\n]*?(?:\*\/|(?=\n)|$)/y;

/** Between the brackets of an `#include`, `//` and quotes are part of the name. */
const headerName = /<[^<>\n]*>|./y;

const patterns: Readonly<Record<TokenKind, RegExp>> = {
  word: /\w+/y,
  number: /0[xX][\w.]*|[\d.][\w.]*(?:(?<=[eE])[-+][\w.]*)?/y,
  punctuator: /&&|\|\||<<|>>|\+\+|##|\.\.\.|[-+*/%<>=!]=|./y,
  quoted: /"(?:[^"\\\n]|\\.){0,200}"|'(?:[^'\\\n]|\\.){0,200}'|./y,
  stray: /[^\t-\r -~]+/y,
};

function isDigit(character: string): boolean {
  return character >= "0" && character <= "9";
}

function kindAt(text: string, at: number): TokenKind {
  const first = text[at];
  if ((first >= "a" && first <= "z") || (first >= "A" && first <= "Z") || first === "_") return "word";
  if (isDigit(first) || (first === "." && isDigit(text.charAt(at + 1)))) return "number";
  if (first === '"' || first === "'") return "quoted";
  return first > " " && first <= "~" ? "punctuator" : "stray";
}

/** Where a sticky pattern's match at `at` ends, or `at` if there is none. */
function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** Characters that look like a space, or like nothing. They come along with text pasted from a PDF or a web page. */
const falseSpace = /[\xa0\xad\u2000-\u200b\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]+/y;

/** A false space counts as a space, and is added to `falseSpaces`. */
export function tokenize(file: SourceFile, falseSpaces: Span[] = []): Token[] {
  const { text, originalOffset } = joinContinuedLines(file.text);
  const tokens: Token[] = [];
  let gap: Token["gap"] = "line";
  // As in cpp, what follows the apostrophe of "don't" cannot hide the next lines in a comment.
  let inOpenQuote = false;
  for (let at = 0, end = 0; at < text.length; at = end) {
    if (text[at] === " ") {
      end = at + 1;
    } else if (text[at] === "\n") {
      end = at + 1;
      gap = "line";
      inOpenQuote = false;
    } else if (text[at] === "/" && text[at + 1] === "*" && inOpenQuote) {
      end = skip(commentWithinLine, text, at);
    } else if (text[at] === "/" && text[at + 1] === "*") {
      end = text.indexOf("*/", at + 2) + 2;
      if (end < 2) {
        const start = originalOffset(at);
        throw new SourceError({ file, start, end: start + 2 }, "this comment is never closed", {
          hint: "a comment of this kind runs up to the next '*/'",
        });
      }
    } else if (text[at] <= " " || text[at] === "/") {
      end = skip(blank, text, at);
    } else if (text[at] > "~") {
      end = skip(falseSpace, text, at);
      if (end > at && falseSpaces.length < limits.messages) {
        falseSpaces.push({ file, start: originalOffset(at), end: originalOffset(end - 1) + 1 });
      }
    }
    if (end > at) {
      if (gap === "none") gap = "space";
      continue;
    }
    const isHeaderName = text[at] === "<" && tokens.at(-1)?.text === "include" && tokens.at(-2)?.text === "#";
    const kind = isHeaderName ? "quoted" : kindAt(text, at);
    end = "()[]{},;".includes(text[at]) ? at + 1 : skip(isHeaderName ? headerName : patterns[kind], text, at);
    if (kind === "quoted" && end === at + 1) inOpenQuote = true;
    const token = {
      file,
      start: originalOffset(at),
      end: originalOffset(end - 1) + 1,
      kind,
      text: text.slice(at, end),
      gap,
    };
    if (tokens.push(token) > limits.tokens) throw tooManyTokens(token);
    gap = "none";
  }
  return tokens;
}

export function tooManyTokens(span: Span): SourceError {
  return new SourceError(span, `the program is too large: it has more than ${withCommas(limits.tokens)} tokens`);
}

/** Removes each backslash that ends a line, with the line break. `originalOffset` takes rising offsets back. */
function joinContinuedLines(original: string): { text: string; originalOffset: (offset: number) => number } {
  const cuts: { at: number; length: number }[] = [];
  const text = original.replace(/\\[ \t]*\n/g, (cut: string, at: number) => {
    cuts.push({ at, length: cut.length });
    return "";
  });
  let passed = 0;
  let removed = 0;
  const originalOffset = (offset: number): number => {
    while (passed < cuts.length && cuts[passed].at <= offset + removed) removed += cuts[passed++].length;
    return offset + removed;
  };
  return { text, originalOffset };
}

/** The tokens as text, with a space where they had a gap. */
export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => (index > 0 && token.gap !== "none" ? ` ${token.text}` : token.text)).join("");
}
