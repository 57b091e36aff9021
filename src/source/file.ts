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
}

/** `file:line:column` */
export function describePosition(span: Span): string {
  const { line, column } = span.file.locate(span.start);
  return `${span.file.name}:${line}:${column}`;
}

/** From the start of one span to the end of another. Macros and includes can part them; then the first must do. */
export function joinSpans(first: Span, last: Span): Span {
  const end = first.file === last.file && last.end > first.end ? last.end : first.end;
  return { file: first.file, start: first.start, end };
}

/** The empty span just behind another, where something is missing. */
export function spanAfter({ file, end }: Span): Span {
  return { file, start: end, end };
}
