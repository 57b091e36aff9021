/**
 * Runs Ohm on one declaration or statement, and gives its parse tree.
 *
 * Ohm is slow, and pays for every character. So it is shown an outline, in which every name is `x` and every number
 * `0`, and it is shown each outline only once: `sum = sum + 1;` and `n = m + 20;` share the tree of `x = x + 0 ;`.
 * Trees refer to tokens by their index, so the real names and numbers are still at hand.
 */

import type { MatchResult, Node } from "ohm-js";
import grammar from "../../grammar/civic.ohm-bundle.js";
import type { Token } from "../source/tokens.js";

/** A rule of the grammar, and the tokens that it covers. Punctuation and bare keywords have no node. */
export interface Tree {
  readonly rule: string;
  readonly first: number;
  readonly last: number;
  readonly children: readonly Tree[];
}

export type StartRule = "Declaration" | "Member";

export interface Mismatch {
  /** The index of the first token that does not fit, or one past the last if more were needed. */
  readonly failedAt: number;
  /** What would have fitted there: the grammar's terminals, and `a name` or `a number`. */
  readonly expected: ReadonlySet<string>;
}

export type Match = Tree | Mismatch;

const structuralKeywords = new Set(["do", "else", "export", "extern", "for", "if", "int", "return", "while"]);

export const keywords: ReadonlySet<string> = new Set([...structuralKeywords, "bool", "float", "void", "true", "false"]);

export function isName({ kind, text }: Token): boolean {
  return kind === "word" && !keywords.has(text);
}

/** The token's part of an outline. */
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

/** A long outline will hardly come again, and its tree is large. */
const longestRemembered = 200;

export class Matcher {
  private readonly known = { Declaration: new Map<string, Match>(), Member: new Map<string, Match>() };

  match(outline: readonly string[], rule: StartRule): Match {
    const text = outline.join(" ");
    let match = this.known[rule].get(text);
    if (!match) {
      match = readResult(grammar.match(text, rule), outline);
      if (outline.length <= longestRemembered) this.known[rule].set(text, match);
    }
    return match;
  }
}

function readResult(result: MatchResult, outline: readonly string[]): Match {
  // A space counts with the token after it.
  const tokenAt: number[] = [];
  for (const [index, text] of outline.entries()) {
    for (let count = text.length + Math.min(index, 1); count > 0; count--) tokenAt.push(index);
  }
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

const semantics = grammar.createSemantics();

function collectTrees(node: Node, tokenAt: readonly number[], trees: Tree[]): void {
  if (node.isTerminal() || structuralKeywords.has(node.ctorName)) return;
  if (node.isIteration()) {
    for (const child of node.children) collectTrees(child, tokenAt, trees);
    return;
  }
  const children: Tree[] = [];
  if (node.isSyntactic()) for (const child of node.children) collectTrees(child, tokenAt, children);
  // Ohm gives `(a b)*` as all the a's and then all the b's.
  children.sort((a, b) => a.first - b.first);
  const first = tokenAt[node.source.startIdx];
  const last = tokenAt[node.source.endIdx - 1];
  const onlyChooses = children.length === 1 && children[0].first === first && children[0].last === last;
  trees.push(onlyChooses ? children[0] : { rule: node.ctorName, first, last, children });
}
