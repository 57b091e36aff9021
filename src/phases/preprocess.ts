/**
 * A C preprocessor. It gives tokens rather than text, and each keeps its place in the file that the user wrote.
 *
 *     #define SQUARE(x) ((x) * (x))
 *     #ifdef SQUARE
 *     int area = SQUARE(3);          →    int area = ((3) * (3));
 *     #endif
 */

import { openSource } from "../source/decode.js";
import { reportingErrors, SourceError } from "../source/diagnostics.js";
import { joinSpans, SourceFile, type Span } from "../source/file.js";
import { limits, withCommas } from "../source/limits.js";
import type { Listing } from "../source/listing.js";
import { spell, type Token, tokenize, tooManyTokens } from "../source/tokens.js";
import type { Compilation } from "./compilation.js";
import { rememberTokens } from "./fixes/code.js";
import { explainExtra, explainUnknown } from "./fixes/directives.js";
import { evaluateCondition } from "./preprocess/condition.js";
import { macroName, readDefinition } from "./preprocess/definition.js";
import { fileIdentity, findInclude } from "./preprocess/includes.js";
import { Macros } from "./preprocess/macros.js";

export interface Preprocessed {
  readonly file: SourceFile;
  readonly tokens: readonly Token[];
  /** No-break spaces and their kin. They are errors, but are left to `parse` so that they do not end the run. */
  readonly falseSpaces: readonly Span[];
}

export function preprocess(file: SourceFile, compilation: Compilation): Preprocessed {
  const preprocessor = new Preprocessor(compilation);
  const defines = Object.entries(compilation.defines).map(([name, value]) => `#define ${name} ${value}`);
  reportingErrors(compilation.reporter, () => {
    for (const line of defines)
      preprocessor.readFile(new SourceFile("<command line>", line.replace(/[\r\n]/g, " ")), 0);
    preprocessor.readFile(file, 0);
  });
  return { file, tokens: preprocessor.output, falseSpaces: preprocessor.falseSpaces };
}

/** An `#if` whose `#endif` is still to come. */
interface Conditional {
  readonly directive: Token;
  /** Whether a branch is still sought, is being read, or is over. Inside skipped text it is `done` from the start. */
  state: "seeking" | "reading" | "done";
  hasElse: boolean;
  readonly isInSkippedText: boolean;
}

const conditionalDirective = /^((el)?if(n?def)?|else|endif)$/;

class Preprocessor {
  readonly output: Token[] = [];
  readonly falseSpaces: Span[] = [];
  private readonly macros: Macros;
  private readonly includedOnce = new Set<string>();
  private readonly totals = { includes: 0, characters: 0, tokens: 0 };

  constructor(private readonly compilation: Compilation) {
    this.macros = new Macros(compilation.reporter);
  }

  readFile(file: SourceFile, depth: number): void {
    rememberTokens(file, this.output);
    let falseSpaces: Span[] = [];
    const tokens = tokenize(file, falseSpaces);
    this.totals.tokens += tokens.length;
    if (this.totals.tokens > limits.tokens) throw tooManyTokens(file.includedFrom ?? tokens[0]);
    const open: Conditional[] = [];
    for (let start = 0, end = 0; start < tokens.length; start = end) {
      const isDirective = startsDirective(tokens[start]);
      do end++;
      while (end < tokens.length && !(isDirective ? tokens[end].gap === "line" : startsDirective(tokens[end])));

      if (!isDirective && isReading(open)) {
        this.emit(tokens.slice(start, end));
      } else if (!isDirective) {
        const [from, to] = [tokens[start - 1].end, tokens.at(end)?.start ?? file.text.length];
        falseSpaces = falseSpaces.filter((space) => space.start < from || space.start >= to);
      } else if (end > start + 1) {
        const [directive, operands] = [tokens[start + 1], tokens.slice(start + 2, end)];
        if (conditionalDirective.test(directive.text) && !(isReading(open) && this.isProse(directive, operands)))
          this.branch(directive, operands, open);
        else if (isReading(open)) this.obey(tokens[start], directive, operands, depth);
      }
    }
    this.falseSpaces.push(...falseSpaces.slice(0, limits.messages - this.falseSpaces.length));
    for (const { directive } of open)
      this.compilation.reporter.error(directive, `this '#${directive.text}' has no '#endif'`);
  }

  /** `# if it is odd` is a comment of Python's, since no condition starts with two plain names. */
  private isProse({ text, gap }: Token, operands: readonly Token[]): boolean {
    const isPlain = (token: Token): boolean =>
      token.kind === "word" && token.text !== "defined" && !this.macros.isDefined(token.text);
    return text === "if" && gap === "space" && operands.length > 1 && operands.slice(0, 2).every(isPlain);
  }

  private emit(tokens: readonly Token[]): void {
    for (const token of this.macros.expandText(tokens)) {
      if (this.output.push(token) > limits.tokens) throw tooManyTokens(token);
    }
  }

  private branch(directive: Token, operands: readonly Token[], open: Conditional[]): void {
    const { reporter } = this.compilation;
    if (directive.text.startsWith("if")) {
      const isInSkippedText = !isReading(open);
      open.push({ directive, state: isInSkippedText ? "done" : "seeking", hasElse: false, isInSkippedText });
    }
    const current = open.at(-1);
    if (/^(else|endif)$/.test(directive.text) && !current?.isInSkippedText) this.warnOfExtra(directive, operands, 0);
    if (!current) {
      reporter.error(directive, `this '#${directive.text}' has no '#if'`);
    } else if (directive.text === "endif") {
      open.pop();
    } else {
      if (current.hasElse) reporter.error(directive, `'#${directive.text}' cannot follow '#else'`);
      current.hasElse ||= directive.text === "else";
      const wasSeeking = current.state === "seeking";
      current.state = "done";
      if (!wasSeeking) return;
      reportingErrors(reporter, () => {
        current.state = this.holds(directive, operands) ? "reading" : "seeking";
      });
    }
  }

  private holds(directive: Token, operands: readonly Token[]): boolean {
    if (directive.text === "else") return true;
    if (!directive.text.endsWith("def")) return evaluateCondition(directive, operands, this.macros);
    return this.macros.isDefined(this.soleName(directive, operands)) !== directive.text.endsWith("ndef");
  }

  private soleName(directive: Token, operands: readonly Token[]): string {
    const { text } = macroName(directive, operands);
    this.warnOfExtra(directive, operands, 1);
    return text;
  }

  private warnOfExtra(directive: Token, operands: readonly Token[], needed: number): void {
    const extra = operands.slice(needed);
    if (extra.length === 0) return;
    const span = joinSpans(extra[0], extra[extra.length - 1]);
    this.compilation.reporter.warning(
      span,
      `the rest of this '#${directive.text}' line is ignored`,
      explainExtra(directive, operands, extra),
    );
  }

  private obey(hash: Token, directive: Token, operands: readonly Token[], depth: number): void {
    const { reporter } = this.compilation;
    switch (directive.text) {
      case "include":
        this.include(directive, operands, depth);
        break;
      case "define":
        reportingErrors(reporter, () => this.macros.define(readDefinition(directive, operands)));
        break;
      case "undef":
        reportingErrors(reporter, () => this.macros.undefine(this.soleName(directive, operands)));
        break;
      case "error":
      case "warning":
        reporter[directive.text](directive, `#${spell([directive, ...operands])}`);
        break;
      case "pragma":
        if (operands[0]?.text !== "once") break;
        this.includedOnce.add(fileIdentity(directive.file.name, this.compilation));
        this.warnOfExtra(directive, operands, 1);
        break;
      case "ident":
        break;
      default:
        // `#line`, and the `# 12 "file"` that cpp leaves behind, are passed over: messages point at the real file.
        if (directive.text === "line" || directive.kind === "number") break;
        reporter.error(
          directive,
          directive.text === "if" ? "this '#if' has no valid condition" : `unknown directive '#${directive.text}'`,
          explainUnknown(hash, directive),
        );
    }
  }

  /** A file that is not found ends the phase, since whatever follows may depend on it. */
  private include(directive: Token, operands: readonly Token[], depth: number): void {
    const name = operands[0]?.kind === "word" ? this.macros.expand(operands) : operands;
    const { path, content, span } = findInclude(directive, name, this.compilation);
    if (name[0].kind === "quoted" && name[0].text.length > 1) this.warnOfExtra(directive, name, 1);
    if (this.includedOnce.has(fileIdentity(path, this.compilation))) return;
    if (depth >= limits.includeDepth) {
      throw new SourceError(span, `includes nest more than ${limits.includeDepth} deep`, {
        hint: "a file that includes itself needs an include guard or '#pragma once'",
      });
    }
    const file = openSource(path, content, this.compilation.reporter, span);
    this.totals.characters += file.text.length;
    if (++this.totals.includes > limits.includes || this.totals.characters > 4 * limits.fileBytes) {
      const allowance = `${withCommas(limits.includes)} files or ${(4 * limits.fileBytes) / 2 ** 20} MiB`;
      throw new SourceError(span, `the program includes more than ${allowance}`);
    }
    this.readFile(file, depth + 1);
  }
}

function startsDirective(token: Token): boolean {
  return token.gap === "line" && token.text === "#";
}

function isReading(open: readonly Conditional[]): boolean {
  return open.length === 0 || open[open.length - 1].state === "reading";
}

/** The tokens in the lines that they came from. */
export function printPreprocessed({ tokens }: Preprocessed): Listing {
  const lines: Token[][] = [];
  let last: { file: SourceFile; line: number } | undefined;
  for (const token of tokens) {
    const { line } = token.file.locate(token.start);
    if (last?.file !== token.file || line > last.line) {
      lines.push([]);
      last = { file: token.file, line };
    }
    lines[lines.length - 1].push(token);
  }
  return lines.map((line) => {
    const { file, start } = line[0];
    const indent = /^[ \t]*/.exec(file.lineText(file.locate(start).line))?.[0] ?? "";
    const text = line.map((token, index) =>
      index > 0 && isSpaced(line[index - 1], token) ? ` ${token.text}` : token.text,
    );
    return { text: indent + text.join(""), span: joinSpans(line[0], line[line.length - 1]) };
  });
}

/** Around a macro's tokens the source's own gaps say little, so space them wherever they could run together. */
function isSpaced(before: Token, token: Token): boolean {
  if (before.end === token.start) {
    const both = before.text + token.text;
    return both.startsWith("/*") || tokenize(new SourceFile("", both))[0]?.text !== before.text;
  }
  if (/^[([]$/.test(before.text) || /^[)\],;]$/.test(token.text)) return false;
  return !(before.kind === "word" && /^[([]$/.test(token.text) && token.gap === "none");
}
