/**
 * Finds the declarations and scopes in tokens that need not parse. The parser drops a piece with a syntax error, and
 * a whole body if a brace is missing: just the text that is being typed. But a declaration is easy to spot, as it
 * alone starts with a type, and the rest can be passed over:
 *
 *     int f(int[n] a, {                  f is a function, with n and a
 *         for (int i = 0, n) a[i] =      i is in scope, to the end of this unfinished statement
 *
 * test/lsp/names.test.ts checks that every name in the samples means here what it means to the phase `context`.
 */

import type { Linkage } from "../ast/nodes.js";
import { closingParenthesis } from "../phases/parse/pieces.js";
import { isName } from "../phases/parse/words.js";
import { limits } from "../source/limits.js";
import type { Token } from "../source/tokens.js";
import { type Entity, type Kind, Scope } from "./scope.js";

const typeWord = /^(int|float|bool|void)$/;
/** These are errors, but what they declare is plain. */
const foreignTypeWord = /^(double|long|short|char|boolean)$/;
/** No expression goes on past one of these. */
const boundary = /^([;{}]|if|else|while|do|for|return|export|extern)$/;

export class Skim {
  /** For each token, the scope of whatever is typed just behind it. */
  readonly scopeAfter: Scope[] = [];
  /** By the index of the name. */
  readonly declared = new Map<number, Entity>();
  private at = 0;
  private depth = 0;
  /** How many more `{` there are than `}`. While it is not 0, the indentation decides where a block ends. */
  private unclosed: number;
  /** Where the latest block without a `}` ended. What is typed there is still inside it. */
  private openEnd = -1;

  constructor(
    readonly tokens: readonly Token[],
    readonly outermost: Scope,
    readonly isSkipped: boolean,
  ) {
    this.unclosed = tokens.reduce((count, { text }) => count + Number(text === "{") - Number(text === "}"), 0);
    while (this.at < tokens.length) this.member(outermost, 1);
  }

  /** A declaration or a statement, of one token at least. `indent` is the column of the line that it is on. */
  private member(scope: Scope, indent: number): void {
    const text = this.text();
    if (text !== "{") indent = this.column() ?? indent;
    // Each level of statements is a loop or a function, and its braces.
    if (++this.depth > 2 * limits.statementDepth) this.take(scope);
    else if (text === "export" || text === "extern" || this.isType()) this.declaration(scope, indent);
    else if (text === "{") this.braces(new Scope(scope), indent);
    else if (text === "for") this.loop(scope, indent);
    else if (text === "if" || text === "while" || text === "do") this.control(scope, indent);
    else this.plain(scope);
    this.depth--;
    if (/^[;}]$/.test(this.text(-1)) && this.at !== this.openEnd) this.scopeAfter[this.at - 1] = scope;
  }

  private plain(scope: Scope): void {
    const { text } = this.tokens[this.take(scope)];
    if (text === "}" && this.unclosed < 0) this.unclosed++;
    if (text === "}" || text === ";") return;
    while (!this.isBoundary()) this.take(scope);
    this.accept(";", scope);
  }

  private control(scope: Scope, indent: number): void {
    const keyword = this.text();
    do {
      this.take(scope);
      this.takeUpTo(this.endOfParentheses(), scope);
      this.body(scope, indent);
      if (keyword === "do" && this.text() === "while") this.plain(scope);
      if (keyword !== "if" || !this.accept("else", scope)) return;
    } while (this.text() === "if");
    this.body(scope, indent);
  }

  private loop(outer: Scope, indent: number): void {
    const scope = new Scope(outer);
    const start = this.take(outer);
    const end = this.endOfParentheses();
    if (this.accept("(", scope) && this.isType()) {
      const name = this.declarator(scope, end);
      // The bounds do not see the counter, but the condition of a `for` written as in C is meant to.
      const isAsInC = this.tokens.slice(start, end).some(({ text }) => text === ";");
      if (name) this.declare("counter", name, [start, end], scope, { visibleFrom: isAsInC ? start : end - 1 });
    }
    this.takeUpTo(end, scope);
    this.body(scope, indent);
  }

  private body(scope: Scope, indent: number): void {
    if (this.at < this.tokens.length && !/^(\}|else)$/.test(this.text()) && !this.endsBlock(indent))
      this.member(scope, indent);
  }

  private braces(scope: Scope, indent: number): void {
    this.accept("{", scope);
    while (this.at < this.tokens.length && !this.endsBlock(indent)) {
      const isSurplus = this.unclosed < 0 && (this.column() ?? 0) > indent;
      if (!isSurplus && this.accept("}", scope)) return;
      this.member(scope, indent);
    }
    this.unclosed--;
    this.openEnd = this.at;
  }

  /** Whether a `}` is missing, and the next line lies outside a statement that is indented to `indent`. */
  private endsBlock(indent: number): boolean {
    const column = this.unclosed > 0 ? this.column() : undefined;
    if (column === undefined) return false;
    if (column !== indent || /^[{}]$/.test(this.text())) return column < indent;
    // Some people indent nothing, so at the margin only a function or a shared declaration counts.
    return column > 1 || /^ex(port|tern)$/.test(this.text()) || this.isHeader();
  }

  private declaration(scope: Scope, indent: number): void {
    const start = this.at;
    const word = this.text();
    const linkage: Linkage = word === "export" || word === "extern" ? word : "private";
    if (linkage !== "private") this.take(scope);
    if (this.isHeader()) this.function(start, linkage, scope, indent);
    else if (this.isType()) this.variables(start, linkage, scope);
  }

  private function(start: number, linkage: Linkage, outer: Scope, indent: number): void {
    this.take(outer);
    const name = this.take(outer);
    const end = this.endOfParentheses();
    const entity = this.declare("function", name, [start, end], outer, { linkage });
    const scope = new Scope(outer, entity);
    while (this.at < end) {
      if (this.isType()) this.bindingDimensions("parameter", this.at, end, scope, "private");
      else this.take(scope);
    }
    if (this.accept(";", outer)) return;
    const lacksBrace = this.text() !== "{";
    if (lacksBrace && (this.unclosed >= 0 || linkage === "extern")) return;
    if (lacksBrace) this.unclosed++;
    this.braces(scope, indent);
    if (entity.name === this.tokens[name]) entity.last = this.tokens[this.at - 1];
  }

  /** C's `int a, b;` declares both. */
  private variables(start: number, linkage: Linkage, scope: Scope): void {
    if (linkage === "extern") {
      this.bindingDimensions("variable", start, this.tokens.length, scope, linkage);
      this.accept(";", scope);
      return;
    }
    const first = this.declarator(scope, this.tokens.length);
    const names = first ? [first] : [];
    for (let open = 0; !this.isBoundary(); ) {
      const { text } = this.tokens[this.take(scope)];
      open += Number(text === "(" || text === "[") - Number(text === ")" || text === "]");
      if (first && open === 0 && text === "," && this.isName()) names.push(this.at);
    }
    const end = this.at;
    for (const name of names) this.declare("variable", name, [start, end], scope, { linkage, visibleFrom: end });
    this.accept(";", scope);
  }

  /** A parameter or an `extern`, whose dimensions are declarations rather than uses. */
  private bindingDimensions(kind: Kind, start: number, end: number, scope: Scope, linkage: Linkage): void {
    const type = this.at;
    const name = this.declarator(scope, end);
    const head: [number, number] = [start, this.at];
    for (let at = type + 1; at < (name ?? this.at); at++)
      if (isName(this.tokens[at])) this.declare("dimension", at, head, scope, { visibleFrom: at });
    if (name) this.declare(kind, name, head, scope, { linkage, visibleFrom: name });
  }

  /** Takes a type, its dimensions and a name, and gives the index of the name if there is one. */
  private declarator(scope: Scope, end: number): number | undefined {
    this.take(scope);
    for (let open = 0; this.at < end && (open > 0 ? !this.isBoundary() : this.text() === "["); this.take(scope))
      open += Number(this.text() === "[") - Number(this.text() === "]");
    return this.at < end && this.isName() ? this.take(scope) : undefined;
  }

  /** The same name in two branches of an `#if` is one entity. */
  private declare(
    kind: Kind,
    at: number,
    [start, end]: [number, number],
    scope: Scope,
    { linkage = "private", visibleFrom = 0 }: Partial<Entity>,
  ): Entity {
    const { tokens, isSkipped } = this;
    const name = tokens[at];
    const twin = isSkipped ? scope.own(name.text, kind === "function").at(-1) : undefined;
    const entity = twin ?? { kind, name, head: tokens.slice(start, end), linkage, scope, visibleFrom, isSkipped };
    if (!twin) scope.declare(entity);
    this.declared.set(at, entity);
    return entity;
  }

  /** Behind the `)` of the `(` that comes next. Without one: at the body if that is near, or else at the line's end. */
  private endOfParentheses(): number {
    const { tokens, at } = this;
    if (this.text() !== "(") return at;
    const close = closingParenthesis(tokens, at, tokens.length);
    if (close > at) return close + 1;
    let end = at + 1;
    while (end < tokens.length && !boundary.test(tokens[end].text)) end++;
    const inside = tokens.slice(at + 1, end);
    if (tokens[end]?.text === "{" && !inside.some(({ text }) => text === "(")) return end;
    const lineEnd = inside.findIndex(({ gap }) => gap === "line");
    return lineEnd < 0 ? end : at + 1 + lineEnd;
  }

  /** The type of a cast does not count. */
  private isType(): boolean {
    if (foreignTypeWord.test(this.text())) return this.isName(1) && this.text(-1) !== "]";
    return typeWord.test(this.text()) && this.text(1) !== ")";
  }

  private isHeader(): boolean {
    return this.text(2) === "(" && this.isType() && this.isName(1);
  }

  private isBoundary(): boolean {
    return this.at >= this.tokens.length || boundary.test(this.text()) || this.isType();
  }

  private isName(ahead = 0): boolean {
    return this.at + ahead < this.tokens.length && isName(this.tokens[this.at + ahead]);
  }

  private text(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? "";
  }

  /** Only of a token that starts its line. */
  private column(): number | undefined {
    const { gap, file, start } = this.tokens[this.at];
    return gap === "line" ? file.locate(start).column : undefined;
  }

  /** Gives the token's index. */
  private take(scope: Scope): number {
    this.scopeAfter[this.at] = scope;
    return this.at++;
  }

  private takeUpTo(end: number, scope: Scope): void {
    while (this.at < end) this.take(scope);
  }

  private accept(text: string, scope: Scope): boolean {
    const isNext = this.text() === text;
    if (isNext) this.take(scope);
    return isNext;
  }
}
