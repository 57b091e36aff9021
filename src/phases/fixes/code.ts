/**
 * The tokens of the whole program, and the questions that a fix asks of them: where does this expression end, is that
 * name ever assigned? The tree cannot tell, for a faulty statement is not in it.
 *
 * A position is an index into the tokens, and a range includes both its ends. A search that fails gives `NONE`, where
 * there is no token, so that an edit in that place fails too.
 */

import { library } from "../../ast/library.js";
import { precedence } from "../../ast/nodes.js";
import { joinSpans, type SourceFile, type Span } from "../../source/file.js";
import { textOf } from "../../source/fixes.js";
import type { Token } from "../../source/tokens.js";
import { isName } from "../parse/words.js";

export const NONE = Number.NaN;

/** A fix may search all the tokens, and there may be hundreds of errors. Nobody writes more than this by hand. */
const mostTokens = 100_000;

const programs = new WeakMap<SourceFile, readonly Token[]>();

export function rememberTokens(file: SourceFile, tokens: readonly Token[]): void {
  programs.set(file, tokens);
}

/** Runs `action` at the first token of a span. */
export function withCode<Result>(span: Span, action: (code: Code, at: number) => Result): Result | undefined {
  const tokens: readonly Span[] & readonly Token[] = programs.get(span.file) ?? [];
  if (tokens.length > mostTokens) return undefined;
  const at = tokens.findIndex(({ file, start, opening }) => {
    return start === span.start && file === span.file && opening === span.opening;
  });
  return at < 0 ? undefined : action(new Code(tokens), at);
}

/** CiviC's operators, and between them those of other languages. */
const bindings: ReadonlyMap<string, number> = new Map(
  Object.entries({ ...precedence, or: 1, and: 2, "|": 2.3, "^": 2.5, "&": 2.7, "<<": 4.5, ">>": 4.5 }),
);

export interface Range {
  readonly first: number;
  readonly last: number;
}

export interface Operands extends Range {
  /** The precedence of the loosest operator outside brackets: infinite for a single operand. */
  readonly loosest: number;
}

/** The `(` of a function's parameters, and its braces. */
export interface FunctionPlace {
  readonly header: number;
  readonly open: number;
  readonly close: number;
}

export class Code {
  constructor(readonly tokens: readonly Token[]) {}

  text(at: number): string {
    return this.tokens[at]?.text ?? "";
  }

  is(at: number, ...texts: string[]): boolean {
    return texts.includes(this.text(at));
  }

  isName(at: number): boolean {
    return at in this.tokens && isName(this.tokens[at]);
  }

  isType(at: number): boolean {
    return this.is(at, "int", "float", "bool");
  }

  span(first: number, last = first): Span | undefined {
    const [from, to]: (Token | undefined)[] = [this.tokens[first], this.tokens[last]];
    return from && from.file === to?.file && first <= last ? joinSpans(from, to) : undefined;
  }

  source({ first, last }: Range): string | undefined {
    return textOf(this.span(first, last));
  }

  get all(): Range {
    return { first: 0, last: this.tokens.length - 1 };
  }

  where({ first, last }: Range, test: (at: number) => boolean): number[] {
    const found: number[] = [];
    for (let at = first; at <= last; at++) if (test(at)) found.push(at);
    return found;
  }

  /** The bracket that closes or opens the one at `at`. */
  partner(at: number): number {
    const pair = ["()", "[]", "{}"].find((both) => this.is(at, both[0], both[1]));
    if (!pair) return NONE;
    const step = this.is(at, pair[0]) ? 1 : -1;
    for (let next = at, depth = 0; next >= 0 && next < this.tokens.length; next += step) {
      const { text } = this.tokens[next];
      depth += Number(text === pair[0]) - Number(text === pair[1]);
      if (depth === 0) return next;
    }
    return NONE;
  }

  /** The innermost bracket that is open at `at`. */
  opener(at: number): number {
    for (let next = at - 1; next >= 0; next--) {
      if (this.is(next, "(", "[", "{")) return next;
      if (this.is(next, ")", "]", "}")) next = this.partner(next);
    }
    return NONE;
  }

  // Expressions

  /** The longest expression from `first` on whose operators have at least this precedence. */
  expression(first: number, least = 0): Operands {
    let last = this.operandEnd(first);
    let loosest = Number.POSITIVE_INFINITY;
    for (let next = this.binding(last + 1); next >= least; next = this.binding(last + 1)) {
      loosest = Math.min(loosest, next);
      last = this.operandEnd(last + 2);
    }
    return { first, last, loosest };
  }

  /** Likewise, but going back from its last token. */
  expressionUpTo(last: number, least = 0): Operands {
    let first = this.operandStart(last);
    let loosest = Number.POSITIVE_INFINITY;
    for (let next = this.binding(first - 1); next >= least; next = this.binding(first - 1)) {
      loosest = Math.min(loosest, next);
      first = this.operandStart(first - 2);
    }
    return { first, last, loosest };
  }

  /** The variable or element that ends at `last`. */
  targetUpTo(last: number): Range {
    let first = last;
    while (this.is(first, "]")) first = this.partner(first) - 1;
    return { first: this.isName(first) ? first : NONE, last };
  }

  private binding(at: number): number {
    return bindings.get(this.text(at)) ?? -1;
  }

  private isAtom(at: number): boolean {
    return this.isName(at) || this.tokens[at]?.kind === "number" || this.is(at, "true", "false");
  }

  private isCast(at: number): boolean {
    return this.is(at, "(") && this.isType(at + 1) && this.is(at + 2, ")");
  }

  private operandEnd(first: number): number {
    let at = first;
    while (this.is(at, "-", "!", "not") || this.isCast(at)) at += this.isCast(at) ? 3 : 1;
    if (this.is(at, "(")) return this.partner(at);
    if (this.isName(at) && this.is(at + 1, "(")) return this.partner(at + 1);
    if (!this.isAtom(at)) return NONE;
    while (this.is(at + 1, "[")) at = this.partner(at + 1);
    return at;
  }

  private operandStart(last: number): number {
    let at = last;
    while (this.is(at, "]")) at = this.partner(at) - 1;
    if (this.is(at, ")")) at = this.partner(at) - Number(this.isName(this.partner(at) - 1));
    else if (!this.isAtom(at)) return NONE;
    for (;;) {
      const followsOperand = this.isAtom(at - 2) || (this.is(at - 2, ")", "]") && !this.isCast(at - 4));
      if (this.isCast(at - 3)) at -= 3;
      else if (this.is(at - 1, "!") || (this.is(at - 1, "-") && !followsOperand)) at--;
      else return at;
    }
  }

  isCall(at: number): boolean {
    return this.is(at + 1, "(") && this.isName(at) && !this.isDeclared(at);
  }

  hasCall(range: Range): boolean {
    return this.where(range, (at) => this.isCall(at)).length > 0;
  }

  // Statements

  /** Whether the `)` at `at` ends the head of an `if` or a loop. */
  endsHead(at: number): boolean {
    return this.is(at, ")") && this.is(this.partner(at) - 1, "if", "while", "for");
  }

  /** Whether the statement that starts at `at` is a body without braces. */
  isSoleBody(at: number): boolean {
    return this.is(at - 1, "else", "do") || this.endsHead(at - 1);
  }

  startsStatement(at: number): boolean {
    const startsLine = this.tokens[at]?.gap === "line" && (this.isAtom(at - 1) || this.is(at - 1, ")", "]"));
    return at === 0 || this.is(at - 1, ";", "{", "}") || this.isSoleBody(at) || startsLine;
  }

  /** Whether a statement ends before `at`, if only because its line does. */
  endsStatement(at: number): boolean {
    return this.is(at, ";", "}") || (this.tokens[at]?.gap === "line" && this.tokens[at].kind === "word");
  }

  /** The statement that starts at `first`, with its bodies. */
  statement(first: number): Range {
    let openDos = 0;
    for (let at = first; at < this.tokens.length; at++) {
      if (this.is(at, "do")) openDos++;
      if (this.is(at, "(", "{")) at = this.partner(at);
      if (!this.is(at, ";", "}") || this.is(at + 1, "else")) continue;
      if (!this.is(at + 1, "while") || openDos-- === 0) return { first, last: at };
    }
    return { first, last: this.tokens.length - 1 };
  }

  functionAround(at: number): FunctionPlace | undefined {
    for (let open = this.opener(at); open >= 0; open = this.opener(open)) {
      const header = this.is(open, "{") && this.is(open - 1, ")") ? this.partner(open - 1) : NONE;
      if (this.isDeclared(header - 1)) return { header, open, close: this.partner(open) };
    }
    return undefined;
  }

  // Names

  /** The position of the type, if the name at `at` is being declared. A dimension of a parameter counts. */
  typeBefore(at: number): number {
    if (!this.isName(at)) return NONE;
    const type = this.is(at - 1, "]") ? this.partner(at - 1) - 1 : at - 1;
    if (this.isType(type) || this.is(type, "void")) return type;
    if (!this.is(at - 1, "[", ",") || !this.is(at + 1, "]", ",")) return NONE;
    let open = at - 1;
    while (this.is(open, ",") && this.isName(open - 1)) open -= 2;
    return this.is(open, "[") && this.isType(open - 1) && this.is(open - 2, "(", ",", "extern") ? open - 1 : NONE;
  }

  isDeclared(at: number): boolean {
    return this.typeBefore(at) >= 0;
  }

  /** The declaration that a name has at `use`, if that comes earlier. */
  declarationOf(use: number, name = this.text(use)): number {
    const isFunction = this.is(use + 1, "(");
    for (let at = use - 1; at >= 0; at--) {
      if (this.is(at, "}")) {
        at = this.partner(at);
        if (this.is(at - 1, ")")) at = this.partner(at - 1);
      } else if (this.is(at, ";") && this.is(at - 1, ")")) {
        at = this.partner(at - 1);
      } else if (this.text(at) === name && this.is(at + 1, "(") === isFunction && this.isDeclared(at)) {
        return at;
      }
    }
    return NONE;
  }

  /** The type that the name at `at` is declared with, or an empty text. */
  typeOf(at: number): string {
    const declaration = this.isDeclared(at) ? at : this.declarationOf(at);
    // A dimension is an int, whatever its array holds.
    return this.is(declaration - 1, "[", ",") ? "int" : this.text(this.typeBefore(declaration));
  }

  /** Where a variable of this name occurs. */
  mentions(name: string, range: Range): number[] {
    return this.where(range, (at) => this.text(at) === name && !this.is(at + 1, "("));
  }

  /** Whether a `++` starts at `at`, or a `--`, which is two tokens. */
  isStep(at: number): boolean {
    return this.is(at, "++") || (this.is(at, "-") && this.is(at + 1, "-"));
  }

  /** In CiviC's way or in C's. */
  isAssigned(name: string, range: Range): boolean {
    return this.mentions(name, range).some((at) => {
      if (this.isDeclared(at)) return false;
      return (
        /^[-+*/%]?=$/.test(this.text(at + 1)) || this.isStep(at + 1) || this.is(at - 1, "++") || this.isStep(at - 2)
      );
    });
  }

  /** Whether an expression surely has one value all the while that the code `during` runs. */
  isSteady(expression: Range, during: Range): boolean {
    const calls = this.where(during, (at) => this.isCall(at) && !library.has(this.text(at))).length > 0;
    const stores = this.where(during, (at) => this.is(at, "]") && /^([-+*/%]?=|\+\+)$/.test(this.text(at + 1)));
    return this.where(expression, (at) => this.isName(at)).every((at) => {
      if (this.is(at + 1, "(") || this.isAssigned(this.text(at), during)) return false;
      if (this.is(at + 1, "[")) return !calls && stores.length === 0;
      return !calls || !this.isAssignedByCalls(at);
    });
  }

  private isAssignedByCalls(use: number): boolean {
    const declaration = this.declarationOf(use);
    const own = this.functionAround(use);
    const isLocal = own !== undefined && declaration > own.header;
    if (!isLocal) {
      const isShared = !(declaration >= 0) || this.is(this.typeBefore(declaration) - 1, "extern", "export");
      return isShared || this.isAssigned(this.text(use), this.all);
    }
    const nested = this.where(
      { first: own.open, last: own.close },
      (at) => this.is(at + 1, "(") && this.isDeclared(at),
    );
    return nested.some((at) => this.isAssigned(this.text(use), this.statement(at)));
  }

  /** `wish`, with a number behind it if the range has that name already. */
  freshName(wish: string, range: Range): string {
    let name = wish;
    for (let serial = 2; this.mentions(name, range).length > 0; serial++) name = `${wish}${serial}`;
    return name;
  }
}
