/** The one place where bytes become source text. */

import type { Reporter } from "./diagnostics.js";
import { SourceFile, type Span } from "./file.js";

export function openSource(
  name: string,
  content: string | Uint8Array,
  _reporter: Reporter,
  includedFrom?: Span,
): SourceFile {
  return new SourceFile(name, typeof content === "string" ? content : new TextDecoder().decode(content), includedFrom);
}
