/**
 * Builds the fixes that a hint offers. Only text that the user wrote out can change: an edit that would cut into a
 * macro's expansion, or touch a built-in file, comes out as `undefined`, and so does the fix that needs it.
 */

import type { Change, Details, Proposal } from "./diagnostics.js";
import { isInExpansion, type Span } from "./file.js";

export type Changes = readonly (Change | undefined)[];

function change({ file }: Span, start: number, end: number, text: string): Change | undefined {
  return /^<(civic\.h|command line)>$/.test(file.name) ? undefined : { span: { file, start, end }, text };
}

export function insertBefore(span: Span | undefined, text: string): Change | undefined {
  return span && span.opening?.isFirst !== false ? change(span, span.start, span.start, text) : undefined;
}

export function insertAfter(span: Span | undefined, text: string): Change | undefined {
  return span && span.closing?.isLast !== false ? change(span, span.end, span.end, text) : undefined;
}

export function surround(span: Span | undefined, before: string, after: string): Changes {
  return [insertBefore(span, before), insertAfter(span, after)];
}

export function replace(span: Span | undefined, text: string): Change | undefined {
  const isWritten = span && !isInExpansion(span) && textOf(span) !== undefined;
  return isWritten ? change(span, span.start, span.end, text) : undefined;
}

/** Takes the text away, with its line if it has that to itself, and with the spaces behind it if they are not needed. */
export function remove(span: Span | undefined): Change | undefined {
  if (!span || !replace(span, "")) return undefined;
  const { line, column } = span.file.locate(span.end);
  const rest = span.file.lineText(line).slice(column - 1);
  const indent = indentationBefore(span);
  if (indent !== undefined && !rest.trim())
    return change(span, span.start - indent.length, Math.min(span.end + rest.length + 1, span.file.text.length), "");
  const followsGap = /^[\s(]?$/.test(span.file.text.charAt(span.start - 1));
  return change(span, span.start, span.end + (followsGap ? Math.max(0, rest.search(/\S/)) : 0), "");
}

/** The source text, if it means the same elsewhere: it holds no directive, and of each macro's use all or nothing. */
export function textOf(span: Span | undefined): string | undefined {
  if (!span || span.opening?.isFirst === false || span.closing?.isLast === false) return undefined;
  const text = span.file.text.slice(span.start, span.end);
  return /\n[ \t]*#/.test(text) ? undefined : text;
}

/** The white space before a span that starts its line. */
export function indentationBefore({ file, start }: Span): string | undefined {
  let from = start;
  while (file.text[from - 1] === " " || file.text[from - 1] === "\t") from--;
  return from === 0 || file.text[from - 1] === "\n" ? file.text.slice(from, start) : undefined;
}

/** Changes that touch become one, so that it does not matter in which order an editor applies them. */
export function fix(title: string, changes: Changes): Proposal | undefined {
  if (changes.length === 0 || !changes.every((next) => next !== undefined)) return undefined;
  const merged: Change[] = [];
  for (const next of changes.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end)) {
    const last = merged.at(-1);
    if (last && (last.span.file !== next.span.file || last.span.end > next.span.start)) return undefined;
    if (last?.span.end !== next.span.start) merged.push(next);
    else merged[merged.length - 1] = { span: { ...last.span, end: next.span.end }, text: last.text + next.text };
  }
  return merged.every(({ span, text }) => text === textOf(span)) ? undefined : { title, changes: merged };
}

const longestQuote = 72;

/** A fix whose title quotes `shown` as it will be. */
export function rewrite(shown: Span | undefined, changes: Changes, verb = "write"): Proposal | undefined {
  const proposal = fix(verb, changes);
  if (!shown || proposal?.changes[0].span.file !== shown.file) return undefined;
  let text = "";
  let at = shown.start;
  for (const { span, text: inserted } of proposal.changes) {
    if (span.end < shown.start || span.start > shown.end) continue;
    text += shown.file.text.slice(at, span.start) + inserted;
    at = span.end;
  }
  text = (text + shown.file.text.slice(at, shown.end)).replace(/\s+/g, " ").trim();
  const half = longestQuote / 2;
  if (text.length > longestQuote) text = `${text.slice(0, half)} ... ${text.slice(-half)}`;
  return { ...proposal, title: `${verb} '${text}'` };
}

export function writeInstead(span: Span | undefined, text: string): Proposal | undefined {
  return rewrite(span, [replace(span, text)]);
}

/** The hint that gives a reason, which must make sense alone, and then those of the fixes that can be made. */
export function offer(reason: string | undefined, ...proposals: (Proposal | undefined)[]): Details {
  const fixes = proposals.filter((proposal) => proposal !== undefined);
  const titles = fixes.map(({ title }) => title).join(", or ");
  return { hint: [reason, titles].filter(Boolean).join(", so ") || undefined, fixes };
}

/** A fix that the message has explained already, so that it needs no hint. */
export function quietly(proposal: Proposal | undefined): Details {
  return { fixes: proposal && [proposal] };
}
