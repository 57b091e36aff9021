/** Diagnostics as a person reads them. */

import type { Diagnostic } from "./diagnostics.js";

export function formatDiagnostic(diagnostic: Diagnostic, _style: { color?: boolean } = {}): string {
  return `${diagnostic.file}:${diagnostic.line}:${diagnostic.column}: ${diagnostic.severity}: ${diagnostic.message}\n`;
}
