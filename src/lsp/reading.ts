/**
 * Reads a file with the preprocessor's parts, but for an editor: no error stops it, and it keeps what the phase
 * `preprocess` throws away. That is the directives, the branches not taken, and the uses of macros.
 */

import type { Settings } from "../phases/compilation.js";
import { evaluateCondition } from "../phases/preprocess/condition.js";
import { type Macro, readDefinition } from "../phases/preprocess/definition.js";
import { fileIdentity, findInclude, type Included } from "../phases/preprocess/includes.js";
import { Macros } from "../phases/preprocess/macros.js";
import { openSource } from "../source/decode.js";
import { Reporter, SourceError } from "../source/diagnostics.js";
import { SourceFile } from "../source/file.js";
import { limits } from "../source/limits.js";
import { type Token, tokenize } from "../source/tokens.js";

export type ReadingOptions = Pick<Settings, "includeDirectories" | "defines" | "readFile" | "identifyFile">;

/** One directive, or the text between two. */
export interface Passage {
  readonly kind: "code" | "directive";
  /** It stands in a branch of an `#if` that is not taken. */
  readonly isSkipped: boolean;
  readonly written: readonly Token[];
  /** What the parser is given for it. */
  readonly expanded: readonly Token[];
  /** What a `#define` defines, also if it is skipped. */
  readonly macro?: Macro;
}

/** Whether a branch of an `#if` is still sought, is being read, or is over. */
type Branch = "seeking" | "reading" | "done";

export class Reading {
  readonly files: SourceFile[] = [];
  readonly passages: Passage[] = [];
  readonly includes: Omit<Included, "content">[] = [];
  /** For each written word, the macro of that name that was in force there. */
  readonly macroAt = new Map<Token, Macro>();

  /** The compiler's own run gives the messages, so nobody reads these. */
  private readonly reporter = new Reporter();
  private readonly macros = new Macros(this.reporter);
  private readonly inForce = new Map<string, Macro>();
  /** The files being read, and those that said `#pragma once`. */
  private readonly barred = { open: new Set<string>(), once: new Set<string>() };
  private tokenCount = 0;

  constructor(
    name: string,
    content: string | Uint8Array,
    private readonly settings: ReadingOptions,
  ) {
    for (const [head, body] of Object.entries(settings.defines))
      this.readFile(new SourceFile("<command line>", `#define ${head} ${body}`));
    this.readFile(openSource(name, content, this.reporter));
  }

  private readFile(given: SourceFile): void {
    const identity = fileIdentity(given.name, this.settings);
    const withCommentClosed = (): Token[] =>
      tokenize(new SourceFile(given.name, `${given.text} */`, given.includedFrom));
    const tokens = attempt(() => tokenize(given)) ?? attempt(withCommentClosed) ?? [];
    this.tokenCount += tokens.length;
    this.files.push(tokens.at(0)?.file ?? given);
    this.barred.open.add(identity);
    const branches: Branch[] = [];
    const isDirective = (token: Token): boolean => token.gap === "line" && token.text === "#";
    for (const written of cut(tokens, (token, first) =>
      isDirective(first) ? token.gap === "line" : isDirective(token),
    )) {
      for (const token of written) {
        const macro = this.inForce.get(token.text);
        if (macro) this.macroAt.set(token, macro);
      }
      const isSkipped = !isReading(branches);
      if (isDirective(written[0])) this.directive(written, branches);
      else this.passages.push({ kind: "code", isSkipped, written, expanded: isSkipped ? [] : this.expand(written) });
    }
    this.barred.open.delete(identity);
  }

  private directive(written: readonly Token[], branches: Branch[]): void {
    const [, directive = written[0], ...operands] = written;
    const macro = directive.text === "define" ? attempt(() => readDefinition(directive, operands)) : undefined;
    this.passages.push({ kind: "directive", isSkipped: !isReading(branches), written, expanded: [], macro });
    if (/^if(n?def)?$/.test(directive.text)) branches.push(isReading(branches) ? "seeking" : "done");
    if (directive.text === "endif") {
      branches.pop();
    } else if (/^((el)?if(n?def)?|else)$/.test(directive.text)) {
      const before = branches.pop();
      if (before) branches.push(before !== "seeking" ? "done" : this.holds(directive, operands) ? "reading" : before);
    } else if (isReading(branches)) {
      this.obey(directive, operands, macro);
    }
  }

  private holds(directive: Token, operands: readonly Token[]): boolean {
    if (directive.text === "else") return true;
    if (directive.text.endsWith("def"))
      return this.macros.isDefined(operands[0]?.text) !== directive.text.endsWith("ndef");
    return attempt(() => evaluateCondition(directive, operands, this.macros)) ?? true;
  }

  private obey(directive: Token, operands: readonly Token[], macro: Macro | undefined): void {
    if (macro) {
      this.macros.define(macro);
      this.inForce.set(macro.name.text, macro);
    } else if (directive.text === "undef") {
      this.macros.undefine(operands[0]?.text);
      this.inForce.delete(operands[0]?.text);
    } else if (directive.text === "pragma" && operands[0]?.text === "once") {
      this.barred.once.add(fileIdentity(directive.file.name, this.settings));
    } else if (directive.text === "include") {
      attempt(() => this.include(directive, operands));
    }
  }

  private include(directive: Token, operands: readonly Token[]): void {
    const name = operands[0]?.kind === "word" ? this.expand(operands) : operands;
    const { path, content, span } = findInclude(directive, name, this.settings);
    this.includes.push({ path, span });
    const { open, once } = this.barred;
    const identity = fileIdentity(path, this.settings);
    const isTooMuch =
      open.size > limits.includeDepth || this.files.length > limits.includes || this.tokenCount > limits.tokens;
    if (!open.has(identity) && !once.has(identity) && !isTooMuch)
      this.readFile(openSource(path, content, this.reporter, span));
  }

  /** A macro call that lacks its `)` costs only the expansion of its own line. */
  private expand(written: readonly Token[]): readonly Token[] {
    const tryOn = (tokens: readonly Token[]): readonly Token[] | undefined => {
      const result = attempt(() => this.macros.expand(tokens));
      // This ends the expansions that the error left unfinished.
      if (!result) this.macros.expandCondition([]);
      return result;
    };
    return tryOn(written) ?? cut(written, ({ gap }) => gap === "line").flatMap((line) => tryOn(line) ?? line);
  }
}

function isReading(branches: readonly Branch[]): boolean {
  return (branches.at(-1) ?? "reading") === "reading";
}

/** `startsNext` is also given the first token of the part so far. */
function cut(tokens: readonly Token[], startsNext: (token: Token, first: Token) => boolean): Token[][] {
  const parts: Token[][] = [];
  for (const token of tokens) {
    const part = parts.at(-1);
    if (!part || startsNext(token, part[0])) parts.push([token]);
    else part.push(token);
  }
  return parts;
}

/** Gives nothing if the text is at fault. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
