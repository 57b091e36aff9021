/**
 * Builds bracketed expressions innermost first, and remembers Ohm's answers by shape, since Ohm is slow and spends much
 * stack. It changes no tree: test/front/grammar.test.ts compares with a plain match of the whole file.
 *
 * With `x` for each name and `0` for each number, CiviC is still CiviC, and parses the same way. Few such shapes occur,
 * so Ohm sees each once, and the actions run on its remembered tree with the real tokens. An expression in parentheses
 * or brackets is built first and then counts as a number, which keeps the shapes short and shallow:
 *
 *     a[i + 1] = f(2 * (b - c), d);    →    x + 0      x - x      0 * ( 0 )      x [ 0 ] = x ( 0 , x ) ;
 *
 * Likewise the elements of an array literal are built one by one, and it counts as `[ 0 ]` however long it is.
 */

import grammar from "../../../grammar/civic.ohm-bundle.js";
import type { Expression, Initializer } from "../../ast/nodes.js";
import type { Reporter } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import type { Token } from "../../source/tokens.js";
import { expression, initializer } from "./build.js";
import { remembering } from "./remember.js";
import { apply, type Matched, type Part, parseTree } from "./semantics.js";
import { isName } from "./words.js";

export type StartRule = "Declaration" | "Member" | "Expression" | "Initializer";

/** The index of the first token that does not fit, or one past the last if more were needed. */
export interface Mismatch {
  readonly failedAt: number;
}

/** What stands for the token in a shape. `@` fits nowhere in the grammar. */
export function symbolOf(token: Token): string {
  if (token.kind === "number") return "0";
  if (isName(token)) return token.text[0] === "_" ? "@" : "x";
  return token.kind === "quoted" || token.kind === "stray" ? "@" : token.text;
}

export function shapeOf(tokens: readonly Token[]): string {
  return tokens.map(symbolOf).join(" ");
}

/** A matcher that remembers its answer for each shape. */
function matcherOf(rule: StartRule): (parts: readonly Part[]) => Matched | Mismatch {
  const matchShape = remembering((shape) => {
    const symbols = shape.split(" ");
    // A space belongs to the symbol behind it.
    const indexAt = symbols.flatMap((symbol, index) => Array<number>(symbol.length + Math.sign(index)).fill(index));
    const result = grammar.match(shape, rule);
    if (result.failed()) return { failedAt: indexAt[result.getRightmostFailurePosition()] ?? symbols.length };
    return { tree: parseTree(result), indexAt };
  });
  return (parts) => {
    const found = matchShape(shapeOf(parts));
    return found.tree ? { tree: found.tree, indexAt: found.indexAt, parts } : found;
  };
}

const matchAs = {
  Declaration: matcherOf("Declaration"),
  Member: matcherOf("Member"),
  Expression: matcherOf("Expression"),
  Initializer: matcherOf("Initializer"),
};

export function match(tokens: readonly Token[], rule: StartRule, reporter: Reporter): Matched | Mismatch {
  const shortened = matchAs[rule](shorten(tokens, reporter));
  // Only a match of all the tokens can tell which of them is at fault.
  return "failedAt" in shortened ? matchAs[rule](tokens) : shortened;
}

/**
 * Builds the items between brackets and commas, innermost first, and leaves a number in the place of each.
 * If one is at fault it gives up and returns the tokens as they are, for the full match to find the fault.
 */
function shorten(tokens: readonly Token[], reporter: Reporter): readonly Part[] {
  const parts: Part[] = [];
  /** For each open bracket, where its latest item starts in `parts`. An array literal also gathers its elements. */
  const open: { start: number; elements?: Initializer[] }[] = [];
  for (const token of tokens) {
    const { text } = token;
    const list = text === "," || text === ")" || text === "]" ? open.pop() : undefined;
    if (list?.elements) {
      const item = matchAs.Initializer(parts.splice(list.start));
      if ("failedAt" in item) return tokens;
      list.elements.push(apply(initializer, item, reporter));
      if (text === ",") open.push(list);
      else parts.push(standIn(token), token);
      continue;
    }
    if (list && parts.length - list.start > 1) {
      const item = matchAs.Expression(parts.slice(list.start));
      // What does not even start as an expression may be a parameter. Anything else that fails is a fault.
      if ("tree" in item) parts.splice(list.start, Infinity, standIn(token, apply(expression, item, reporter)));
      else if (item.failedAt > 0) return tokens;
    }
    const elements = text === "[" && parts.at(-1)?.kind !== "word" ? [] : undefined;
    parts.push(elements ? { ...token, elements } : token);
    if (text === "(" || text === "[" || text === ",") open.push({ start: parts.length, elements });
  }
  return parts;
}

function standIn({ file, start, end }: Span, expression?: Expression): Part {
  return { file, start, end, kind: "number", text: "0", gap: "none", expression };
}
