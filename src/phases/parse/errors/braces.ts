/**
 * Pairs the braces. When they do not pair up, counting would blame the end of the file, so the indentation is asked
 * which one is at fault. The body that holds it is then cut out, and the rest of the file can still be checked.
 */

import type { Reporter } from "../../../source/diagnostics.js";
import { spanAfter } from "../../../source/file.js";
import type { Token } from "../../../source/tokens.js";

/** For the position of each `{`, that of its `}`. */
export type BracePairs = ReadonlyMap<number, number>;

export interface Balanced {
  readonly tokens: readonly Token[];
  readonly braces: BracePairs;
  /** What was cut out. Each cut leaves a token with no text. */
  readonly removed: readonly Token[];
}

export function balanceBraces(tokens: readonly Token[], reporter: Reporter): Balanced {
  const braces = pairUp(tokens);
  if (braces) return { tokens, braces, removed: [] };
  const { kept, removed } = cutOutFaults(tokens, reporter);
  return { tokens: kept, braces: pairUp(kept) ?? new Map(), removed };
}

function pairUp(tokens: readonly Token[]): BracePairs | undefined {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at].text === "{") open.push(at);
    if (tokens[at].text !== "}") continue;
    const opening = open.pop();
    if (opening === undefined) return undefined;
    pairs.set(opening, at);
  }
  return open.length === 0 ? pairs : undefined;
}

function cutOutFaults(tokens: readonly Token[], reporter: Reporter): { kept: Token[]; removed: Token[] } {
  const kept: Token[] = [];
  const removed: Token[] = [];
  /** Each with the indentation of its statement. */
  const open: { brace: Token; indent: number }[] = [];
  let unclosed = tokens.reduce((count, { text }) => count + Number(text === "{") - Number(text === "}"), 0);
  let indent = 1;
  /** Where the latest outermost body starts in `kept`, and whether it holds a fault. */
  let body: { start: number; faulty: boolean } | undefined;

  function closeBody(brace: Token): void {
    if (body?.faulty) {
      for (const token of kept.splice(body.start)) removed.push(token);
      kept.push({ ...brace, kind: "stray", text: "" });
    }
    if (body) kept.push({ ...brace, kind: "punctuator", text: "}" });
  }

  function giveUpInnermost(before: Token): void {
    const notes = [{ span: spanAfter(before), message: "going by the indentation, a '}' is missing by here" }];
    for (const { brace } of open.splice(-1)) reporter.error(brace, "this '{' is never closed", { notes });
    unclosed--;
    if (body) body.faulty = true;
    if (open.length === 0) closeBody(before);
  }

  for (const [at, token] of tokens.entries()) {
    const column = token.gap === "line" ? token.file.locate(token.start).column : undefined;
    if (column !== undefined && at > 0 && /^[;{}]$/.test(tokens[at - 1].text)) {
      indent = column;
      while (unclosed > 0 && open.length > 0 && endsBlock(tokens, at, column, open[open.length - 1].indent)) {
        giveUpInnermost(tokens[at - 1]);
      }
    }
    if (token.text === "{") {
      if (open.length === 0) body = { start: kept.length + 1, faulty: false };
      open.push({ brace: token, indent });
    }
    if (token.text !== "}") {
      kept.push(token);
      continue;
    }
    if (open.length === 0 || (unclosed < 0 && column !== undefined && column > open[open.length - 1].indent)) {
      reporter.error(token, "this '}' has no '{' to close");
      unclosed++;
      if (body) body.faulty = true;
    } else {
      open.pop();
    }
    if (open.length === 0) closeBody(token);
    else kept.push(token);
  }
  while (open.length > 0) giveUpInnermost(tokens[tokens.length - 1]);
  return { kept, removed };
}

/** Whether the line that starts at `at` must lie outside a block whose statement is indented to `indent`. */
function endsBlock(tokens: readonly Token[], at: number, column: number, indent: number): boolean {
  if (tokens[at].text === "}" || column !== indent) return column < indent;
  // Level with the statement. Some people indent nothing, so at the margin only a function's header counts.
  const start = tokens.slice(at, at + 3).map((token) => token.text);
  return (
    tokens[at].text !== "{" && (column > 1 || /^(export|extern) |^(void|int|float|bool) \w+ \(/.test(start.join(" ")))
  );
}
