/** Errors and warnings, as plain data that holds everything needed to show them. */

import { originOf, type SourceFile, type Span } from "./file.js";
import { limits } from "./limits.js";

export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A message about a stretch of source. Lines and columns count from 1, and the end is exclusive. */
export interface Annotation extends Location {
  readonly message: string;
  readonly endLine?: number;
  readonly endColumn?: number;
  /** The source line, or of a very long one the part that starts at `column`. */
  readonly excerpt?: { readonly text: string; readonly column: number };
  /** The `#include` lines that lead to the file, outermost first. */
  readonly includedFrom?: readonly Location[];
}

export interface Diagnostic extends Annotation {
  readonly severity: "error" | "warning";
  /** How to mend it. */
  readonly hint?: string;
  /** Other places that matter, such as an earlier declaration. */
  readonly notes?: readonly Annotation[];
  /** Ways to mend it, of which one is to be applied. The likeliest comes first. */
  readonly fixes?: readonly Fix[];
  /** For a fault that the debugger saw, innermost first. */
  readonly calls?: readonly ActiveCall[];
}

export interface ActiveCall extends Location {
  /** The function and its arguments: `gcd(a = 12, b = 18)`. */
  readonly call: string;
  /** How many calls of a deep recursion are left out between this one and the one before it. */
  readonly omittedBefore?: number;
}

/** Edits that belong together. They are in source order, do not overlap, and all count in the text as it is now. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

/** Puts `text` in the place of a stretch of source, which is empty for an insertion. */
export interface Edit extends Location {
  readonly endLine: number;
  readonly endColumn: number;
  readonly text: string;
}

/** A fix as a phase gives it, with spans. fixes.ts makes them. */
export interface Proposal {
  readonly title: string;
  readonly changes: readonly Change[];
}

export interface Change {
  readonly span: Span;
  readonly text: string;
}

export interface Details {
  readonly hint?: string;
  readonly notes?: readonly { readonly span: Span; readonly message: string }[];
  readonly fixes?: readonly Proposal[];
}

type Severity = Diagnostic["severity"];

/** Collects what the phases find. The driver stops once the front end has reported an error. */
export class Reporter {
  private readonly found: { diagnostic: Diagnostic; position: number[] }[] = [];
  private readonly counts: Record<Severity, number> = { error: 0, warning: 0 };
  /** A macro that uses its argument twice, or a loop that is unrolled, would say the same thing twice. */
  private readonly seen = new Set<string>();
  private readonly mainFiles: SourceFile[] = [];

  error(span: Span, message: string, details: Details = {}): void {
    this.add("error", span, message, details);
  }

  warning(span: Span, message: string, details: Details = {}): void {
    this.add("warning", span, message, details);
  }

  report({ span, message, details }: SourceError): void {
    this.error(span, message, details);
  }

  get failed(): boolean {
    return this.counts.error > 0;
  }

  /** Whether further errors are dropped, so that looking for them is a waste of time. */
  get full(): boolean {
    return this.counts.error > limits.messages;
  }

  /** Everything reported so far, in source order. */
  diagnostics(): Diagnostic[] {
    return this.found.toSorted((a, b) => comparePositions(a.position, b.position)).map((entry) => entry.diagnostic);
  }

  private add(severity: Severity, span: Span, message: string, { hint, notes = [], fixes }: Details): void {
    const origin = originOf(span);
    // A fault in a macro is told once, however often it is used. But to warn of `a[N]` is to blame that use of `N`.
    const blamesUse = severity === "warning" && span.opening?.isFirst && span.closing?.isLast;
    const place = origin && !blamesUse ? origin.span : span;
    const key = `${place.file.name}:${place.start}:${message}`;
    if (this.counts[severity] > limits.messages || this.seen.has(key)) return;
    this.seen.add(key);
    if (++this.counts[severity] > limits.messages) {
      const last = `more than ${limits.messages} ${severity}s; the rest are not shown`;
      this.found.push({ diagnostic: { severity, ...annotate(span, last) }, position: [Number.MAX_SAFE_INTEGER] });
      return;
    }
    if (origin)
      notes = [{ span: origin.span, message: `it comes from the macro '${origin.definition.name}'` }, ...notes];
    const diagnostic: Diagnostic = {
      severity,
      ...annotate(span, message),
      ...(hint && { hint }),
      ...(notes.length > 0 && { notes: notes.map((note) => annotate(note.span, note.message)) }),
      ...(fixes?.length && { fixes: fixes.map(toFix) }),
    };
    this.found.push({ diagnostic, position: this.position(span) });
  }

  /** A key that sorts in reading order: the main file, the offset of each `#include` on the way, the offset itself. */
  private position(span: Span): number[] {
    const path = [...includeChain(span), span];
    if (!this.mainFiles.includes(path[0].file)) this.mainFiles.push(path[0].file);
    return [this.mainFiles.indexOf(path[0].file), ...path.map((step) => step.start)];
  }
}

function comparePositions(a: readonly number[], b: readonly number[]): number {
  const differing = a.findIndex((offset, index) => index < b.length && offset !== b[index]);
  return differing < 0 ? a.length - b.length : a[differing] - b[differing];
}

function includeChain({ file }: Span): Span[] {
  return file.includedFrom ? [...includeChain(file.includedFrom), file.includedFrom] : [];
}

function locate({ file, start }: Span): Location {
  return { file: file.name, ...file.locate(start) };
}

function toFix({ title, changes }: Proposal): Fix {
  const edits = changes.map(({ span, text }) => {
    const end = span.file.locate(span.end);
    return { ...locate(span), endLine: end.line, endColumn: end.column, text };
  });
  return { title, edits };
}

const excerptWidth = 160;

function annotate(span: Span, message: string): Annotation {
  const location = locate(span);
  const end = span.file.locate(span.end);
  const line = span.file.lineText(location.line);
  const skipped = line.length > excerptWidth ? Math.max(0, location.column - excerptWidth / 2) : 0;
  return {
    message: message.replace(/(\w{80})\w+/g, "$1..."),
    ...location,
    endLine: end.line,
    endColumn: end.column,
    excerpt: { text: line.slice(skipped, skipped + excerptWidth), column: skipped + 1 },
    ...(span.file.includedFrom && { includedFrom: includeChain(span).map(locate) }),
  };
}

/** Thrown where going on makes no sense, and caught by the phase or the part of it that can report and move on. */
export class SourceError extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
  }
}

/** Runs `action`, and reports the `SourceError` that ends it, if one does. */
export function reportingErrors(reporter: Reporter, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    reporter.report(error);
  }
}

/** `1 argument`, `2 arguments` */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
