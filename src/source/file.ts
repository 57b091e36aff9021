/** Source files and positions in them. Every node, value and instruction remembers the span it came from. */

export class SourceFile {
  private lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
    /** The `#include` that brought this file in. */
    readonly includedFrom?: Span,
  ) {}

  /** The line and column of an offset, both counted from 1. */
  locate(offset: number): { line: number; column: number } {
    this.lineStarts ??= findLineStarts(this.text);
    let low = 0;
    let high = this.lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low] + 1 };
  }

  /** The text of a line, without its line break. */
  lineText(line: number): string {
    this.lineStarts ??= findLineStarts(this.text);
    const next = this.lineStarts.at(line);
    return this.text.slice(this.lineStarts[line - 1], next === undefined ? undefined : next - 1);
  }
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  /** Set where its first token, or its last, comes out of a macro. */
  readonly opening?: Expanded;
  readonly closing?: Expanded;
}

/** A token's place in the expansion of a macro that the user called. */
export interface Expanded {
  readonly use: MacroUse;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** Absent for a token that the user passed as an argument. */
  readonly origin?: Origin;
}

export interface MacroUse {
  readonly definition: Definition;
  readonly args: Span[];
}

export interface Definition {
  readonly name: string;
  readonly body: Span;
}

/** A part of a macro's body. */
export interface Origin {
  readonly definition: Definition;
  readonly span: Span;
}

export function isInExpansion({ opening, closing }: Span): boolean {
  return opening !== undefined && opening.use === closing?.use;
}

/** Where a span is defined, if macros have made all of it. Of several macros, the innermost that holds it all. */
export function originOf(span: Span): Origin | undefined {
  if (!span.opening || !isInExpansion(span)) return undefined;
  const [first, last] = [span.opening.origin, span.closing?.origin];
  if (first && first.definition === last?.definition) return { ...first, span: joinSpans(first.span, last.span) };
  const { definition, args } = span.opening.use;
  return args.some((argument) => contains(argument, span)) ? undefined : { definition, span: definition.body };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

/** `file:line:column` */
export function describePosition(span: Span): string {
  const { line, column } = span.file.locate(span.start);
  return `${span.file.name}:${line}:${column}`;
}

/** From the start of one span to the end of another. Macros and includes can part them; then the first must do. */
export function joinSpans(first: Span, last: Span): Span {
  const end = first.file === last.file && last.end > first.end ? last.end : first.end;
  const joined = { file: first.file, start: first.start, end };
  return first.opening || last.closing ? { ...joined, opening: first.opening, closing: last.closing } : joined;
}

/** The empty span just behind another, where something is missing. */
export function spanAfter({ file, end, closing }: Span): Span {
  return { file, start: end, end, ...(closing?.isLast === false && { opening: closing, closing }) };
}
