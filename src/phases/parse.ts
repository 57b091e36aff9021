/**
 * Tokens become an abstract syntax tree.
 *
 *     a = 1 + 2 * b;    →    assign(a, binary(+, 1, binary(*, 2, b)))
 *
 * Start with grammar/civic.ohm, which Ohm matches, and parse/build.ts, which makes a node for each rule. The two could
 * parse a whole file at once. This file hands them one declaration or statement at a time (parse/pieces.ts), so that
 * a syntax error costs only its own piece, and so that pieces of one shape are matched only once (parse/shapes.ts).
 * parse/errors/ checks the pairing of braces and the order within a body, and explains what does not match.
 */

import type { Program } from "../ast/nodes.js";
import { type Reporter, SourceError } from "../source/diagnostics.js";
import { isStackOverflow } from "../source/limits.js";
import type { Token } from "../source/tokens.js";
import type { Compilation } from "./compilation.js";
import { type Member, member } from "./parse/build.js";
import { type BracePairs, balanceBraces } from "./parse/errors/braces.js";
import { explainFalseSpaces } from "./parse/errors/characters.js";
import { explainMismatch, missingSemicolon } from "./parse/errors/explain.js";
import { withoutMacroSlips } from "./parse/errors/macros.js";
import { checkBody, declaredInBlock, isDeclaration } from "./parse/errors/order.js";
import { bodiesIn, endWithSemicolon, seeminglyDeclared } from "./parse/errors/recovery.js";
import { checkDeclaration, checkStatementDepth, checkTokens } from "./parse/errors/size.js";
import { endOf, firstPiece, insidesOf, type Piece, type Range } from "./parse/pieces.js";
import { apply, type Body, type Matched } from "./parse/semantics.js";
import { type Mismatch, match, type StartRule } from "./parse/shapes.js";
import type { Preprocessed } from "./preprocess.js";

export function parse(text: Preprocessed, { reporter }: Compilation): Program {
  if (text.falseSpaces.length > 0) reporter.report(explainFalseSpaces(text.falseSpaces));
  if (text.tokens.length === 0) {
    reporter.error(
      { file: text.file, start: 0, end: 0 },
      "the file is empty: a program needs at least one declaration",
    );
  }
  const { tokens, braces, removed } = balanceBraces(withoutMacroSlips(text.tokens, reporter), reporter);
  return new Parser(tokens, braces, reporter).program(removed);
}

/** The file, or one pair of braces, while it is being read. */
interface Scope {
  readonly rule: StartRule;
  /** How many braces are open. */
  readonly depth: number;
  readonly members: Member[];
  /** Once something has been skipped: the names that it may have declared, whose uses are no further errors. */
  skippedNames?: Set<string>;
}

function skip(scope: Scope, names: Iterable<string>): void {
  scope.skippedNames ??= new Set();
  for (const name of names) scope.skippedNames.add(name);
}

class Parser {
  constructor(
    private readonly tokens: readonly Token[],
    private readonly braces: BracePairs,
    private readonly reporter: Reporter,
  ) {}

  program(removed: readonly Token[]): Program {
    const scope = this.scope({ start: 0, end: this.tokens.length }, 0);
    if (removed.length > 0) skip(scope, seeminglyDeclared(removed));
    // With too many errors the parser stops early, and a part of a program is not worth checking.
    const declarations = this.reporter.full ? [] : scope.members.filter(isDeclaration);
    return { declarations, skippedNames: scope.skippedNames };
  }

  /** The braces of a function. */
  private body(range: Range, outer: Scope): Body {
    const { members, skippedNames } = this.scope(range, outer.depth + 1);
    checkBody(members, this.reporter);
    return {
      variables: members.filter((node) => node.kind === "variable"),
      functions: members.filter((node) => node.kind === "function"),
      body: members.filter((node) => !isDeclaration(node)),
      skippedNames,
    };
  }

  /** The braces of a statement: a body that may declare nothing. */
  private block(range: Range, outer: Scope): Body {
    const { members, skippedNames } = this.scope(range, outer.depth + 1);
    if (skippedNames) skip(outer, skippedNames);
    for (const declaration of members.filter(isDeclaration)) {
      declaredInBlock(declaration, this.reporter);
      skip(outer, [declaration.name]);
    }
    return { variables: [], functions: [], body: members.filter((node) => !isDeclaration(node)) };
  }

  private scope({ start, end }: Range, depth: number): Scope {
    checkStatementDepth(depth, this.tokens[start - 1]);
    const scope: Scope = { rule: depth === 0 ? "Declaration" : "Member", depth, members: [] };
    while (start < end && !this.reporter.full) {
      const piece = firstPiece(this.tokens, this.braces, { start, end });
      try {
        start = this.piece(piece, scope);
      } catch (error) {
        // Far past the limits on nesting, Ohm runs out of stack before there is a tree to measure.
        if (isStackOverflow(error)) this.reporter.error(piece.tokens[0], "this statement nests too deeply");
        else if (error instanceof SourceError) this.reporter.report(error);
        else throw error;
        skip(scope, seeminglyDeclared(piece.tokens));
        start = endOf(piece);
      }
    }
    return scope;
  }

  /** Adds the piece to its scope if it is sound, and gives the position at which to go on. */
  private piece(piece: Piece, scope: Scope): number {
    // `balanceBraces` leaves a token with no text where it has reported a faulty body and cut it out.
    if (piece.tokens.some((token) => token.text === "")) {
      skip(scope, seeminglyDeclared(piece.tokens));
      return endOf(piece);
    }
    checkTokens(piece.tokens);
    const matched = match(piece.tokens, scope.rule, this.reporter);
    if ("failedAt" in matched) return this.recover(piece, matched, scope);
    const node = apply(member, this.withInsides(matched, piece, scope), this.reporter);
    if (scope.depth === 0 && isDeclaration(node)) checkDeclaration(node);
    scope.members.push(node);
    return endOf(piece);
  }

  /** Parses what the piece's braces hold, and hangs it on each `{` for the actions to find. */
  private withInsides(matched: Matched, piece: Piece, scope: Scope): Matched {
    const ranges = insidesOf(piece);
    if (ranges.length === 0) return matched;
    const isStatement = matched.tree.child(0).ctorName === "Statement";
    const insides = ranges.map((range) => (isStatement ? this.block(range, scope) : this.body(range, scope)));
    const parts = matched.parts.map((part) => (part.text === "{" ? { ...part, inside: insides.shift() } : part));
    return { ...matched, parts };
  }

  /** Reports the fault. A missing `;` is put in; any other faulty piece is skipped, but its braces are still read. */
  private recover(piece: Piece, mismatch: Mismatch, scope: Scope): number {
    const error = explainMismatch(piece.tokens, scope.rule, mismatch);
    this.reporter.report(error);
    const mended = error.message === missingSemicolon ? endWithSemicolon(piece, mismatch.failedAt) : undefined;
    if (mended) return this.piece(mended, scope);
    skip(scope, seeminglyDeclared(piece.tokens));
    for (const range of bodiesIn(piece, this.tokens)) this.body(range, scope);
    return endOf(piece);
  }
}
