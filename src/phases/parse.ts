/**
 * Tokens become an abstract syntax tree, one declaration or statement at a time: syntax/pieces.ts cuts it out,
 * syntax/match.ts has Ohm match it against grammar/civic.ohm, and syntax/build.ts makes its nodes.
 */

import type { Block, Declaration, Program, Statement } from "../ast/nodes.js";
import { type Reporter, reportingErrors } from "../source/diagnostics.js";
import type { Token } from "../source/tokens.js";
import { type Body, type BraceParser, Builder, type Depth } from "../syntax/build.js";
import { Matcher, outlineOf, type StartRule } from "../syntax/match.js";
import { type BracePairs, firstPiece, pairBraces, type Range } from "../syntax/pieces.js";
import type { Compilation } from "./compilation.js";
import type { Preprocessed } from "./preprocess.js";

export function parse({ file, tokens }: Preprocessed, { reporter }: Compilation): Program {
  if (tokens.length === 0) reporter.error({ file, start: 0, end: 0 }, "the file declares nothing");
  const braces = pairBraces(tokens, reporter);
  if (!braces) return { declarations: [] };
  const parser = new Parser(tokens, braces, reporter);
  const members = parser.members({ start: 0, end: tokens.length }, "Declaration", { statements: 0, arms: 0 });
  return { declarations: members.filter(isDeclaration) };
}

type Member = Declaration | Statement;

function isDeclaration(member: Member): member is Declaration {
  return member.kind === "variable" || member.kind === "function";
}

class Parser implements BraceParser {
  private readonly matcher = new Matcher();

  constructor(
    private readonly tokens: readonly Token[],
    private readonly braces: BracePairs,
    readonly reporter: Reporter,
  ) {}

  body(range: Range, depth: Depth): Body {
    const members = this.members(range, "Member", depth);
    return {
      variables: members.filter((member) => member.kind === "variable"),
      functions: members.filter((member) => member.kind === "function"),
      body: members.filter((member) => !isDeclaration(member)),
    };
  }

  block(range: Range, depth: Depth): Block {
    return this.body(range, depth).body;
  }

  members({ start, end }: Range, rule: StartRule, depth: Depth): Member[] {
    const members: Member[] = [];
    while (start < end) {
      const piece = firstPiece(this.tokens, this.braces, { start, end });
      start = piece.positions[piece.positions.length - 1] + 1;
      const match = this.matcher.match(piece.tokens.map(outlineOf), rule);
      reportingErrors(this.reporter, () => {
        if ("failedAt" in match)
          return this.reporter.error(piece.tokens[match.failedAt] ?? piece.tokens[0], "syntax error");
        const builder = new Builder(piece, this);
        const declares = rule === "Declaration" || match.tree.rule === "Variable" || match.tree.rule === "Function";
        members.push(declares ? builder.declaration(match.tree, depth) : builder.statement(match.tree, depth));
      });
    }
    return members;
  }
}
