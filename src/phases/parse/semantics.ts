/** What the actions in build.ts stand on: typed operations on Ohm's parse tree, and the way from a node to its tokens. */

import type { MatchResult, Node } from "ohm-js";
import grammar, { type CiviCActionDict } from "../../../grammar/civic.ohm-bundle.js";
import type { Expression, FunctionDeclaration, Initializer } from "../../ast/nodes.js";
import type { Reporter } from "../../source/diagnostics.js";
import { joinSpans, type Span } from "../../source/file.js";
import type { Token } from "../../source/tokens.js";

export type Body = Pick<FunctionDeclaration, "variables" | "functions" | "body" | "skippedNames">;

/** A token. It may bring along something that was left out of the match because it is built already. */
export interface Part extends Token {
  /** On a number: the expression that it stands for. */
  readonly expression?: Expression;
  /** On the `[` of an array literal: its elements. */
  readonly elements?: readonly Initializer[];
  /** On a `{`: what the braces hold. */
  readonly inside?: Body;
}

export interface Matched {
  readonly tree: Node;
  readonly parts: readonly Part[];
  /** For each character that Ohm matched, the index of its part. */
  readonly indexAt: readonly number[];
}

export type Operation<Result> = (node: Node) => Result;

const semantics = grammar.createSemantics();
const rulesWithAction = new Set<string>();

export function parseTree(result: MatchResult): Node {
  return semantics(result) as Node;
}

/** Declares an operation, with an action for each rule that it applies to. */
export function operation<Result>(name: string, actions: CiviCActionDict<NoInfer<Result>>): Operation<Result> {
  for (const rule of Object.keys(actions)) rulesWithAction.add(rule);
  semantics.addOperation(name, {
    ...actions,
    // Left to itself, Ohm would pass over a rule that has one part and no action.
    _nonterminal() {
      throw new Error(`the rule '${this.ctorName}' has no action in the operation '${name}'`);
    },
  });
  return (node) => node[name]();
}

/** Finds a forgotten action as the compiler starts, rather than when a program first uses the rule. */
export function checkActions(): void {
  const forgotten = Object.keys(grammar.rules).find((rule) => /^[A-Z]/.test(rule) && !rulesWithAction.has(rule));
  if (forgotten) throw new Error(`the rule '${forgotten}' has no action`);
}

/** Set for the length of one `apply`, so that no action has to hand it down. */
let current: { readonly matched: Matched; readonly reporter: Reporter };

export function apply<Result>(start: Operation<Result>, matched: Matched, reporter: Reporter): Result {
  current = { matched, reporter };
  return start(matched.tree);
}

export function reporter(): Reporter {
  return current.reporter;
}

function partAt(offset: number): Part {
  const { parts, indexAt } = current.matched;
  return parts[indexAt[offset]];
}

/** The first token of a node. */
export function partOf(node: Node): Part {
  return partAt(node.source.startIdx);
}

/** The text in the program. Ohm's own `sourceString` may be that of a shape. */
export function textOf(node: Node): string {
  return partOf(node).text;
}

/** From the start of one node to the end of another. */
export function spanOf(first: Node, last = first): Span {
  const start = partOf(first);
  const end = partAt(last.source.endIdx - 1);
  return start === end ? start : joinSpans(start, end);
}

/** The result for a part under `?`, if it is there. */
export function optional<Result>(node: Node, build: Operation<Result>): Result | undefined {
  return node.numChildren > 0 ? build(node.child(0)) : undefined;
}
