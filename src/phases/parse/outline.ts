/**
 * Runs Ohm on an outline, and gives the parse tree. In an outline every name is `x` and every number `0`, so that
 * `sum = sum + 1;` and `n = m + 20;` are both `x=x+0;`. Ohm is slow, and this way it sees each shape only once.
 */

import type { MatchResult } from "ohm-js";
import grammar from "../../../grammar/civic.ohm-bundle.js";
import type { Token } from "../../source/tokens.js";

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
    const known = this.known[rule];
    const text = outline.join("");
    const seen = known.get(text);
    if (seen) return seen;
    // The tree is flat, so it is the same for all the operators that can only be binary.
    const shape = text.replace(/[*/%]|[<>]=?|[=!]=|&&|\|\|/g, "+");
    const match = known.get(shape) ?? readResult(grammar.match(text, rule) as OhmResult, outline);
    if ("rule" in match && outline.length <= longestRemembered) known.set(text, match).set(shape, match);
    return match;
  }
}

/**
 * What Ohm 17 has beyond its typings. The usual way to its tree is a `Semantics`, but that wraps every node, and
 * setting one up costs a tenth of a small compile.
 */
interface OhmResult extends MatchResult {
  readonly _cst: OhmNode;
  getRightmostFailures(): { getText(): string }[];
}

interface OhmNode {
  /** Absent on a terminal and on a repetition. */
  readonly ruleName?: string;
  readonly matchLength: number;
  readonly children?: readonly OhmNode[];
  /** From the start of the nearest rule around them. */
  readonly childOffsets: readonly number[];
}

function readResult(result: OhmResult, outline: readonly string[]): Match {
  const tokenAt: number[] = [];
  outline.forEach((text, index) => {
    for (let count = text.length; count > 0; count--) tokenAt.push(index);
  });
  if (result.failed()) {
    return {
      failedAt: tokenAt[result.getRightmostFailurePosition()] ?? outline.length,
      expected: new Set(result.getRightmostFailures().map((failure) => failure.getText())),
    };
  }

  function rulesBelow({ children = [], childOffsets }: OhmNode, ruleStart: number, found: Tree[]): Tree[] {
    children.forEach((child, index) => {
      if (child.ruleName) found.push(toTree(child.ruleName, child, ruleStart + childOffsets[index]));
      else rulesBelow(child, ruleStart, found);
    });
    return found;
  }

  /** A rule that only passes on to another, as `statement` does to `assign`, gets no node. */
  function toTree(rule: string, node: OhmNode, start: number): Tree {
    const first = tokenAt[start];
    const last = tokenAt[start + node.matchLength - 1];
    const children = rulesBelow(node, start, []);
    if (children.length === 1 && children[0].first === first && children[0].last === last) return children[0];
    // Ohm gives `(a b)*` as all the a's and then all the b's.
    return { rule, first, last, children: children.length > 2 ? children.sort((a, b) => a.first - b.first) : children };
  }

  return toTree(result._cst.ruleName ?? "", result._cst, 0);
}
