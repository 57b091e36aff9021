/** One line of SSA text, taken word by word. Whatever does not fit is an error at that word. */

import { SourceError } from "../../source/diagnostics.js";
import { joinSpans, type SourceFile, type Span, spanAfter } from "../../source/file.js";
import { INT_MIN } from "../../source/numbers.js";
import { suggest } from "../../source/spelling.js";

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** A comment, a string, a number with an exponent, any other number or name, or one other character. */
const wordPattern = /;.*|"[^"\\]*(?:\\.[^"\\]*)*"|-?[\d.]+[eE][+-]\d+|[%&-]?[\w.]+|\S/gsu;

export const namePattern = /^[A-Za-z_][\w.]*$/;

/** The lines that hold more than a comment. */
export function linesOf(file: SourceFile): Line[] {
  const lines: Line[] = [];
  for (const { 0: line, index: lineStart } of file.text.matchAll(/[^\n]+/g)) {
    const words = Array.from(line.matchAll(wordPattern), ({ 0: text, index }) => ({
      text,
      span: { file, start: lineStart + index, end: lineStart + index + text.length },
    }));
    const comment = words.at(-1)?.text.startsWith(";") ? words.pop() : undefined;
    if (words.length > 0) lines.push(new Line(words, comment?.text.slice(1).trim() ?? ""));
  }
  return lines;
}

export class Line {
  readonly span: Span;
  private position = 0;

  constructor(
    private readonly words: readonly Word[],
    readonly comment: string,
  ) {
    this.span = joinSpans(words[0].span, words[words.length - 1].span);
  }

  /** A word that is still to come, or nothing past the end. */
  peek(ahead = 0): string {
    return this.words[this.position + ahead]?.text ?? "";
  }

  accept(text: string): boolean {
    const isThere = this.peek() === text;
    if (isThere) this.position++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`);
  }

  take(what: string, pattern = namePattern): Word {
    if (!pattern.test(this.peek())) throw this.unexpected(what);
    return this.words[this.position++];
  }

  oneOf<T extends string>(what: string, choices: readonly T[]): T {
    const found = choices.find((choice) => this.accept(choice));
    if (!found) throw this.unexpected(what, choices);
    return found;
  }

  string(what: string): Word {
    const { text, span } = this.take(`${what} in double quotes`, /^"./);
    try {
      return { text: JSON.parse(text), span };
    } catch {
      throw new SourceError(span, "this string has a wrong escape or a control character", {
        hint: "write it as in JSON",
      });
    }
  }

  /** Items with commas between them, up to `closer`, which is the end of the line if it is empty. */
  list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.peek() !== closer) {
      do items.push(item());
      while (this.accept(","));
    }
    if (!this.accept(closer)) throw this.unexpected(`',' or ${closer ? `'${closer}'` : "the end of the line"}`);
    return items;
  }

  end(): void {
    if (this.peek() !== "") throw this.unexpected("the end of the line");
  }

  unexpected(what: string, candidates: readonly string[] = []): SourceError {
    const word = this.words.at(this.position);
    if (!word) return new SourceError(spanAfter(this.span), `expected ${what} before the end of the line`);
    const shown = /^[ -~]+$/.test(word.text) ? `'${word.text}'` : "a character that has no meaning here";
    return new SourceError(word.span, `expected ${what}, but found ${shown}`, { hint: suggest(word.text, candidates) });
  }
}

const specialFloats = new Map([
  ["nan", Number.NaN],
  ["inf", Infinity],
  ["-inf", -Infinity],
]);

/** Gives `undefined` for a word that is a name. An int may also be written as its 32 bits, unsigned. */
export function numberOf({ text, span }: Word): { type: "int" | "float"; number: number } | undefined {
  const special = specialFloats.get(text);
  if (special !== undefined) return { type: "float", number: special };
  if (!/^[-\d.]/.test(text)) return undefined;
  if (/^-?(?:\d+|0x[\da-f]+)$/i.test(text)) {
    const number = text.startsWith("-") ? -Number(text.slice(1)) : Number(text);
    if (number < INT_MIN || number >= 2 ** 32) throw new SourceError(span, "this number does not fit in 32 bits");
    return { type: "int", number: number | 0 };
  }
  if (!/^-?\d+(?:\.\d*)?(?:e[+-]?\d+)?$/i.test(text)) throw new SourceError(span, `'${text}' is not a number`);
  const number = Math.fround(Number(text));
  if (!Number.isFinite(number)) throw new SourceError(span, "this number is too large for a float");
  return { type: "float", number };
}

/** Things of one kind, by name. */
export class Table<T> {
  private readonly entries = new Map<string, { item: T; span: Span }>();

  /** A name that is not here is looked for in `outer`. */
  constructor(
    private readonly kind: string,
    private readonly outer?: Table<T>,
  ) {}

  define({ text, span }: Word, item: T): T {
    const earlier = this.entries.get(text);
    if (earlier) {
      throw new SourceError(span, `the ${this.kind} '${text}' is defined twice`, {
        notes: [{ span: earlier.span, message: "it is first defined here" }],
      });
    }
    this.entries.set(text, { item, span });
    return item;
  }

  find(name: string): T | undefined {
    return this.entries.get(name)?.item ?? this.outer?.find(name);
  }

  get({ text, span }: Word): T {
    const item = this.find(text);
    if (item !== undefined) return item;
    throw new SourceError(span, `there is no ${this.kind} '${text}'`, { hint: suggest(text, this.names()) });
  }

  private names(): string[] {
    return [...this.entries.keys(), ...(this.outer?.names() ?? [])];
  }
}
