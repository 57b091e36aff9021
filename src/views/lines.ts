/** Where in the source a piece of a program came from. */

import type { Location } from "../source/diagnostics.js";
import type { Span } from "../source/file.js";

export function locationOf({ file, start }: Span): Location {
  return { file: file.name, ...file.locate(start) };
}

/** For JSON, in which a `source` takes the place of a span. */
export function withSource<Item extends { span?: Span }>({ span, ...rest }: Item): object {
  return { ...rest, source: span && locationOf(span) };
}

/** `7`, or `shapes.h:7` in an included file. */
export function lineLabel(span: Span): string {
  const { line } = span.file.locate(span.start);
  return span.file.includedFrom ? `${span.file.name}:${line}` : `${line}`;
}

/** The line in the file that is being compiled. What came from an included file has none. */
export function rootLine(span: Span | undefined): number | undefined {
  return span && !span.file.includedFrom ? span.file.locate(span.start).line : undefined;
}

/** The source text itself, if it is short enough to stand in a sentence. */
export function quote(span: Span | undefined): string {
  const text = span && span.end - span.start <= 48 ? span.file.text.slice(span.start, span.end) : "";
  return text.includes("\n") ? "" : text;
}
