/**
 * Matches the tokens of one piece against the grammar, from the inside out. Each expression in parentheses or
 * brackets is matched first, and then stands in the outline around it as a plain `0`:
 *
 *     a[i + 1] = f(2 * (b - c), d);    →    x+0      x-x      0*(0)      x[0]=x(0,x);
 *
 * Small outlines come again and again, so few reach Ohm, and none is deep enough to exhaust its stack.
 */

import type { Token } from "../../source/tokens.js";
import { type Match, OutlineMatcher, outlineTokens, type StartRule, type Tree } from "./outline.js";

/** One symbol of an outline: the index of a token, or the tree of an expression that is already matched. */
type Part = number | Tree;

/** Between brackets, what starts like this is a parameter, a cast, a loop's counter or an array literal. */
const startsNoExpression = new Set(["int", "float", "bool", "["]);

export class Matcher {
  private readonly outlines = new OutlineMatcher();

  match(tokens: readonly Token[], rule: StartRule): Match {
    const outline = outlineTokens(tokens);
    // Only a match of the whole can tell which fault comes first, and what was expected there.
    return this.matchInsideOut(outline, rule) ?? this.outlines.match(outline, rule);
  }

  private matchInsideOut(outline: readonly string[], rule: StartRule): Tree | undefined {
    const parts: Part[] = [];
    /** For each open bracket, where its latest comma-separated item starts in `parts`. */
    const itemStarts: number[] = [];
    for (let index = 0; index < outline.length; index++) {
      const symbol = outline[index];
      const start = symbol === "," || symbol === ")" || symbol === "]" ? itemStarts.pop() : undefined;
      if (start !== undefined && parts.length - start > 1 && !startsNoExpression.has(outline[firstOf(parts[start])])) {
        const expression = this.matchParts(parts.splice(start), outline, "expression");
        if (!expression) return undefined;
        parts.push(expression);
      }
      parts.push(index);
      if (symbol === "(" || symbol === "[" || symbol === ",") itemStarts.push(parts.length);
    }
    return this.matchParts(parts, outline, rule);
  }

  private matchParts(parts: readonly Part[], outline: readonly string[], rule: StartRule): Tree | undefined {
    const symbols = parts.map((part) => (typeof part === "number" ? outline[part] : "0"));
    const match = this.outlines.match(symbols, rule);
    if ("failedAt" in match) return undefined;
    return parts.length === outline.length ? match : graft(match, parts);
  }
}

function firstOf(part: Part): number {
  return typeof part === "number" ? part : part.first;
}

function lastOf(part: Part): number {
  return typeof part === "number" ? part : part.last;
}

/** Turns a tree over parts into one over tokens, with the expressions in place of their stand-ins. */
function graft({ rule, first, last, children }: Tree, parts: readonly Part[]): Tree {
  const part = parts[first];
  if (first === last && typeof part !== "number") return part;
  return {
    rule,
    first: firstOf(part),
    last: lastOf(parts[last]),
    children: children.map((child) => graft(child, parts)),
  };
}
