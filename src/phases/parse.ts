/**
 * Tokens become an abstract syntax tree, one declaration or statement at a time: syntax/pieces.ts cuts it out,
 * syntax/match.ts has Ohm match it against grammar/civic.ohm, and syntax/build.ts makes its nodes.
 *
 *     a = 1 + 2 * b;    →    assign(a, binary(+, 1, binary(*, 2, b)))
 *
 * A piece that does not match is explained by syntax/explain.ts and left out, and the next one is parsed as usual.
 */

import type { Block, Declaration, Program, Statement } from "../ast/nodes.js";
import { type Reporter, SourceError } from "../source/diagnostics.js";
import { isStackOverflow, limits, withCommas } from "../source/limits.js";
import type { Token } from "../source/tokens.js";
import type { Compilation } from "./compilation.js";
import { type BracePairs, balanceBraces } from "./parse/braces.js";
import { type Body, type BraceParser, Builder, type Depth, deeper } from "./parse/build.js";
import { declarationsComeFirst, explainFalseSpaces, explainMismatch, missingSemicolon } from "./parse/explain.js";
import { Matcher } from "./parse/match.js";
import type { StartRule } from "./parse/outline.js";
import { endOf, firstPiece, type Piece, type Range } from "./parse/pieces.js";
import { bodiesIn, endWithSemicolon, seeminglyDeclared } from "./parse/recovery.js";
import type { Preprocessed } from "./preprocess.js";

export function parse(text: Preprocessed, { reporter }: Compilation): Program {
  if (text.falseSpaces.length > 0) reporter.report(explainFalseSpaces(text.falseSpaces));
  if (text.tokens.length === 0) {
    reporter.error(
      { file: text.file, start: 0, end: 0 },
      "the file is empty: a program needs at least one declaration",
    );
  }
  const { tokens, braces, removed } = balanceBraces(text.tokens, reporter);
  return new Parser(tokens, braces, reporter).program(removed);
}

type Member = Declaration | Statement;

function isDeclaration(member: Member): member is Declaration {
  return member.kind === "variable" || member.kind === "function";
}

class Parser implements BraceParser {
  private readonly matcher = new Matcher();
  /** For the program or function being parsed, once a part of it has been left out. */
  private skippedNames: Set<string> | undefined;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly braces: BracePairs,
    readonly reporter: Reporter,
  ) {}

  program(removed: readonly Token[]): Program {
    if (removed.length > 0) this.skip(removed);
    const members = this.members({ start: 0, end: this.tokens.length }, "declaration", { statements: 0, arms: 0 });
    // With too many errors the parser stops early, and a part of a program is not worth checking.
    return { declarations: this.reporter.full ? [] : members.filter(isDeclaration), skippedNames: this.skippedNames };
  }

  body(range: Range, depth: Depth): Body {
    const outer = this.skippedNames;
    this.skippedNames = undefined;
    const members = this.members(range, "member", depth);
    const { skippedNames } = this;
    this.skippedNames = outer;
    this.checkOrder(members);
    return {
      variables: members.filter((member) => member.kind === "variable"),
      functions: members.filter((member) => member.kind === "function"),
      body: members.filter((member) => !isDeclaration(member)),
      skippedNames,
    };
  }

  /** Variables come first, then functions, then statements. Several late declarations in a row are one mistake. */
  private checkOrder(members: readonly Member[]): void {
    let statement: Member | undefined;
    let localFunction: Member | undefined;
    let previousIsLate = false;
    for (const member of members) {
      if (!isDeclaration(member)) {
        statement ??= member;
        previousIsLate = false;
        continue;
      }
      const obstacle = member.kind === "variable" ? (localFunction ?? statement) : statement;
      if (member.kind === "function") localFunction ??= member;
      if (!obstacle || previousIsLate) continue;
      previousIsLate = true;
      const what = obstacle === statement ? "statement" : "local function";
      this.reporter.error(member.span, `the declaration of '${member.name}' comes after a ${what}`, {
        hint: "a function has its variables first, then its local functions, then its statements",
        notes: [{ span: obstacle.span, message: `move it above this ${what}` }],
      });
    }
  }

  block(range: Range, depth: Depth): Block {
    const members = this.members(range, "member", depth);
    for (const { kind, name, span } of members.filter(isDeclaration)) {
      const hint = kind === "variable" ? declarationsComeFirst : "a local function comes before the statements";
      this.reporter.error(span, `the declaration of '${name}' is inside a loop or an 'if'`, { hint });
      this.skip([]).add(name);
    }
    return members.filter((member) => !isDeclaration(member));
  }

  private members({ start, end }: Range, rule: StartRule, depth: Depth): Member[] {
    const members: Member[] = [];
    while (start < end && !this.reporter.full) {
      const piece = firstPiece(this.tokens, this.braces, { start, end });
      try {
        start = this.parsePiece(piece, rule, depth, members);
      } catch (error) {
        // Far past the limits on nesting, Ohm runs out of stack before the builder gets to count.
        if (isStackOverflow(error)) this.reporter.error(piece.tokens[0], "this statement nests too deeply");
        else if (error instanceof SourceError) this.reporter.report(error);
        else throw error;
        this.skip(piece.tokens);
        start = endOf(piece);
      }
    }
    return members;
  }

  /** Adds the piece to `members` if it is sound, and gives the position at which to go on. */
  private parsePiece(piece: Piece, rule: StartRule, depth: Depth, members: Member[]): number {
    const { tokens } = piece;
    // A token with no text stands for a body with unbalanced braces, which has been reported.
    if (tokens.some((token) => token.text === "")) {
      this.skip(tokens);
      return endOf(piece);
    }
    if (tokens.length > limits.statementTokens) {
      throw new SourceError(tokens[0], `this statement has more than ${withCommas(limits.statementTokens)} tokens`);
    }
    const match = this.matcher.match(tokens, rule);
    if (!("failedAt" in match)) {
      const builder = new Builder(piece, this);
      const declares = rule === "declaration" || match.rule === "variable" || match.rule === "function";
      members.push(declares ? builder.declaration(match, depth) : builder.statement(match, depth));
      return endOf(piece);
    }

    const error = explainMismatch(tokens, rule, match);
    this.reporter.report(error);
    const mended = error.message === missingSemicolon ? endWithSemicolon(piece, match.failedAt) : undefined;
    if (mended) return this.parsePiece(mended, rule, depth, members);
    this.skip(tokens);
    for (const range of bodiesIn(piece)) this.body(range, deeper(depth, this.tokens[range.start - 1]));
    return endOf(piece);
  }

  /** Notes the names that these tokens seem to declare, so that their uses do not count as further errors. */
  private skip(tokens: readonly Token[]): Set<string> {
    this.skippedNames ??= new Set();
    for (const name of seeminglyDeclared(tokens)) this.skippedNames.add(name);
    return this.skippedNames;
  }
}
