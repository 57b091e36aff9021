/** Errors and warnings on standard error, as text or as JSON. */

import type { Diagnostic } from "../source/diagnostics.js";
import { formatDiagnostic } from "../source/format.js";
import type { MessageOptions } from "./arguments.js";
import { STDERR, usesColor, write } from "./terminal.js";

export class Messages {
  private readonly shown: Diagnostic[] = [];

  constructor(private readonly options: MessageOptions) {}

  get failed(): boolean {
    return this.shown.some(({ severity }) => severity === "error");
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const { warnings, format, color } = this.options;
    for (const found of diagnostics) {
      if (found.severity === "warning" && warnings === "hide") continue;
      const diagnostic: Diagnostic = warnings === "error" ? { ...found, severity: "error" } : found;
      this.shown.push(diagnostic);
      if (format === "text") write(STDERR, formatDiagnostic(diagnostic, { color: usesColor(STDERR, color) }));
    }
  }

  note(text: string): void {
    if (this.options.format === "text") write(STDERR, `civicc: note: ${text}\n`);
  }

  /** JSON comes last, as one array for the whole call. */
  finish(): void {
    if (this.options.format === "json") write(STDERR, `${JSON.stringify(this.shown)}\n`);
  }
}
