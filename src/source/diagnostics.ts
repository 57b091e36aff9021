/** Errors and warnings, as plain data. */

import type { Span } from "./file.js";

export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends Location {
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** Collects what the phases find. The driver stops once the front end has reported an error. */
export class Reporter {
  private readonly found: Diagnostic[] = [];

  error(span: Span, message: string): void {
    this.found.push({ severity: "error", message, file: span.file.name, ...span.file.locate(span.start) });
  }

  warning(span: Span, message: string): void {
    this.found.push({ severity: "warning", message, file: span.file.name, ...span.file.locate(span.start) });
  }

  get failed(): boolean {
    return this.found.some((diagnostic) => diagnostic.severity === "error");
  }

  /** Everything reported so far, in source order. */
  diagnostics(): Diagnostic[] {
    return this.found;
  }
}
