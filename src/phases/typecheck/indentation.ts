/**
 * Warns where the layout says one thing and the grammar another, for lack of braces.
 *
 *     if (a > b)             if (a > 0)
 *         t = a;                 if (b > 0) f();
 *         a = b;             else g();
 */

import type { Block, If, Statement } from "../../ast/nodes.js";
import type { Proposal, Reporter } from "../../source/diagnostics.js";
import { joinSpans, type Span } from "../../source/file.js";
import { fix, indentationBefore, insertAfter, offer, replace, surround, textOf } from "../../source/fixes.js";
import { withCode } from "../fixes/code.js";

/** A statement that is a body all by itself. */
interface Bare {
  readonly keyword: string;
  readonly guard: Statement;
  readonly body: Statement;
}

const oneStatement = "a body without braces is one statement";

/** An editor may show a tab at any of these widths. One line is further in than another only if it is so at each. */
const tabWidths = [2, 4, 8];

function isFurtherIn(indent: string, outer: string): boolean {
  const width = (text: string, tab: number): number =>
    [...text].reduce((column, space) => (space === "\t" ? column + tab - (column % tab) : column + 1), 0);
  return tabWidths.every((tab) => width(indent, tab) > width(outer, tab));
}

function lineOf({ file, start }: Span): number {
  return file.locate(start).line;
}

function indentOfLine(span: Span): string {
  return /^[ \t]*/.exec(span.file.lineText(lineOf(span)))?.[0] ?? "";
}

/** The body that ends the statement, if it has no braces. */
function bareEnd(node: Statement): Bare | undefined {
  if (node.kind !== "if" && node.kind !== "while" && node.kind !== "for") return undefined;
  const hasElse = node.kind === "if" && node.whenFalse.length > 0;
  const block = node.kind !== "if" ? node.body : hasElse ? node.whenFalse : node.whenTrue;
  const isBare =
    block.length === 1 && block[0].span.end === node.span.end && block[0].span.closing === node.span.closing;
  return isBare ? { keyword: hasElse ? "else" : node.kind, guard: node, body: block[0] } : undefined;
}

export function checkIndentation(block: Block, reporter: Reporter): void {
  for (let at = 0; at + 1 < block.length; at++) {
    for (let bare = bareEnd(block[at]); bare; bare = bareEnd(bare.body)) {
      if (checkMacro(bare, block[at + 1], reporter) || checkFollowers(bare, block, at, reporter)) break;
      if (bare.keyword === "if" && bare.guard === block[at]) checkOneLine(bare, block, at, reporter);
    }
  }
}

/** `if (a > b) SWAP(a, b);` */
function checkMacro({ keyword, guard, body }: Bare, next: Statement, reporter: Reporter): boolean {
  const use = body.span.opening?.use;
  if (!use || use !== next.span.opening?.use || use === guard.span.opening?.use) return false;
  const message = `the macro '${use.definition.name}' has several statements, and only the first belongs to the '${keyword}'`;
  reporter.warning(body.span, message, { hint: `the '${keyword}' needs braces` });
  return true;
}

function checkFollowers({ keyword, guard, body }: Bare, block: Block, at: number, reporter: Reporter): boolean {
  const next = block[at + 1];
  // Nobody takes what follows a `return` to run with it.
  if (body.kind === "return" || guard.span.opening || next.span.file !== body.span.file) return false;
  const indent = indentationBefore(body.span);
  const isAligned = ({ span }: Statement): boolean => indentationBefore(span) === indent;
  if (indent === undefined || !isAligned(next) || !isFurtherIn(indent, indentOfLine(guard.span))) return false;
  if (textOf({ file: next.span.file, start: body.span.start, end: next.span.start }) === undefined) return false;

  let last = at + 1;
  const continues = (node: Statement): boolean => isAligned(node) || indentationBefore(node.span) === undefined;
  while (last + 1 < block.length && continues(block[last + 1])) last++;
  const outer = indentOfLine(block[at].span);
  const moved = block
    .slice(at + 1, last + 1)
    .filter(isAligned)
    .map(({ span: { file, start } }) => replace({ file, start: start - indent.length, end: start }, outer));
  reporter.warning(next.span, `this is indented as if it belonged to the '${keyword}', but it does not`, {
    ...offer(oneStatement, braces(body, block[last], indentOfLine(guard.span)), fix("move it to the left", moved)),
    notes: [{ span: body.span, message: `the '${keyword}' ends with this statement` }],
  });
  return true;
}

/** `if (a > b) t = a; a = b; b = t;` */
function checkOneLine({ guard, body }: Bare, block: Block, at: number, reporter: Reporter): void {
  const follows = (node: Statement | undefined): boolean =>
    node?.kind === "assign" && node.span.file === guard.span.file && lineOf(node.span) === lineOf(guard.span);
  const startsLine = (node: Statement): boolean => indentationBefore(node.span) !== undefined;
  if (body.kind !== "assign" || !startsLine(guard) || startsLine(block[at + 1]) || guard.span.opening) return;
  let last = at;
  while (follows(block[last + 1])) last++;
  // A line that holds more than assignments is just written tightly.
  if (last === at || (last + 1 < block.length && !startsLine(block[last + 1]))) return;
  const proposal = fix("add braces", surround(joinSpans(body.span, block[last].span), "{ ", " }"));
  reporter.warning(
    block[at + 1].span,
    "this is on the line of the 'if', but does not belong to it",
    offer(oneStatement, proposal),
  );
}

/** An `else` that stands below an outer `if`, but belongs to the inner one. */
export function checkElse(outer: If, reporter: Reporter): void {
  let bare = outer.whenFalse.length === 0 ? bareEnd(outer) : undefined;
  const first = bare?.body;
  while (bare && !(bare.body.kind === "if" && bare.body.whenFalse.length > 0)) bare = bareEnd(bare.body);
  const inner = bare?.body;
  if (!first || inner?.kind !== "if" || outer.span.opening || inner.span.opening) return;
  const indent = indentOfLine(outer.span);
  if (!isFurtherIn(indentOfLine(inner.span), indent)) return;
  withCode(inner.span, (code, at) => {
    const range = code.statement(at);
    const [found] = code.where(
      range,
      (next) => code.is(next, "else") && indentationBefore(code.tokens[next]) === indent,
    );
    if (found === undefined || code.opener(found) !== code.opener(at)) return;
    const proposal = braces(first, { span: code.tokens[found - 1] }, indent);
    reporter.warning(
      code.tokens[found],
      "this 'else' is indented as if it belonged to the outer 'if', but it does not",
      {
        ...offer("an 'else' goes with the nearest 'if'", proposal),
        notes: [{ span: inner.condition.span, message: "it belongs to the 'if' with this condition" }],
      },
    );
  });
}

function braces(first: Statement, last: { readonly span: Span }, indent: string): Proposal | undefined {
  const head = withCode(first.span, (code, at) => code.span(at - 1));
  const { file, end } = last.span;
  // The closing brace goes behind a comment that ends the line.
  const comment =
    /^[ \t]*\/\/.*/.exec(file.lineText(file.locate(end).line).slice(file.locate(end).column - 1))?.[0] ?? "";
  return fix("add braces", [
    insertAfter(head, " {"),
    insertAfter({ ...last.span, end: end + comment.length }, `\n${indent}}`),
  ]);
}
