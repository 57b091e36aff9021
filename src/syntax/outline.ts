/**
 * Runs Ohm on an outline, and gives the parse tree. In an outline every name is `x` and every number `0`, so that
 * `sum = sum + 1;` and `n = m + 20;` are both `x=x+0;`. Ohm is slow, and this way it sees each shape only once.
 */

import type { MatchResult, Node } from "ohm-js";
import grammar from "../../grammar/civic.ohm-bundle.js";
import type { Token } from "../source/tokens.js";

/** A rule of the grammar, and the tokens that it covers, by index. Its terminals have no nodes of their own. */
export interface Tree {
  readonly rule: string;
  readonly first: number;
  readonly last: number;
  readonly children: readonly Tree[];
}

export interface Mismatch {
  /** The index of the first token that does not fit, or one past the last if more were needed. */
  readonly failedAt: number;
  /** What would have fitted there, as terminals of the grammar. */
  readonly expected: ReadonlySet<string>;
}

export type Match = Tree | Mismatch;

export type StartRule = "declaration" | "member" | "expression";

export const keywords: ReadonlySet<string> = new Set(
  "bool do else export extern false float for if int return true void while".split(" "),
);

export function isName({ kind, text }: Token): boolean {
  return kind === "word" && !keywords.has(text);
}

/** The token's part of an outline. `@` fits nowhere in the grammar. */
export function outlineOf(token: Token): string {
  switch (token.kind) {
    case "word":
      return keywords.has(token.text) ? token.text : "x";
    case "number":
      return "0";
    case "punctuator":
      return token.text;
    case "quoted":
    case "stray":
      return "@";
  }
}

/** With the spaces gone, `< =` must still not pass for `<=`, nor `& &` for `&&`. */
export function outlineTokens(tokens: readonly Token[]): string[] {
  return tokens.map((token, index) => {
    const { text } = token;
    const wouldJoin =
      text === "=" ? index > 0 && "<>=!".includes(tokens[index - 1].text) : text === "&" || text === "|";
    return wouldJoin ? "@" : outlineOf(token);
  });
}

/** A long outline will hardly come again, and its tree is large. */
const longestRemembered = 200;

export class OutlineMatcher {
  private readonly known: Record<StartRule, Map<string, Tree>> = {
    declaration: new Map(),
    member: new Map(),
    expression: new Map(),
  };

  match(outline: readonly string[], rule: StartRule): Match {
    const text = outline.join("");
    // The tree is flat, so it is the same for all the operators that can only be binary.
    const shape = text.replace(/[*/%]|[<>]=?|[=!]=|&&|\|\|/g, "+");
    const match = this.known[rule].get(shape) ?? readResult(grammar.match(text, rule), outline);
    if ("rule" in match && outline.length <= longestRemembered) this.known[rule].set(shape, match);
    return match;
  }
}

const semantics = grammar.createSemantics();

function readResult(result: MatchResult, outline: readonly string[]): Match {
  const tokenAt: number[] = [];
  outline.forEach((text, index) => {
    for (let count = text.length; count > 0; count--) tokenAt.push(index);
  });
  if (result.failed()) {
    // Ohm's typings leave this method out.
    const failures = (result as unknown as { getRightmostFailures(): { getText(): string }[] }).getRightmostFailures();
    return {
      failedAt: tokenAt[result.getRightmostFailurePosition()] ?? outline.length,
      expected: new Set(failures.map((failure) => failure.getText())),
    };
  }
  const trees: Tree[] = [];
  collectTrees(semantics(result) as Node, tokenAt, trees);
  return trees[0];
}

/** A rule that only passes on to another, as `statement` does to `assign`, gets no node. */
function collectTrees(node: Node, tokenAt: readonly number[], trees: Tree[]): void {
  if (!node.isNonterminal()) {
    for (const child of node.children) collectTrees(child, tokenAt, trees);
    return;
  }
  const first = tokenAt[node.source.startIdx];
  const last = tokenAt[node.source.endIdx - 1];
  const children: Tree[] = [];
  for (const child of node.children) collectTrees(child, tokenAt, children);
  // Ohm gives `(a b)*` as all the a's and then all the b's.
  if (children.length > 2) children.sort((a, b) => a.first - b.first);
  const passesOn = children.length === 1 && children[0].first === first && children[0].last === last;
  trees.push(passesOn ? children[0] : { rule: node.ctorName, first, last, children });
}
