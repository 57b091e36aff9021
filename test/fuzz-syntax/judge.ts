/** What must hold of a compile, whatever its input. */

import { ok, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { compile, type Diagnostic, formatDiagnostic } from "../../src/index.js";

function readFile(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** The optimiser has a fuzzer of its own. */
const options = { optimize: 0, readFile, dumpPhases: ["parse"] } as const;

/** Throws if the compiler misbehaves. Otherwise tells whether it accepted the program. */
export function judge({ path, content }: { path: string; content: Buffer }): boolean {
  const { assembly, diagnostics, dumps } = compile(content, { ...options, fileName: path });
  const failed = diagnostics.some(({ severity }) => severity === "error");
  strictEqual(assembly === undefined, failed, "there must be either assembly or an error");
  for (const diagnostic of diagnostics) checkMessage(diagnostic, content.toString("latin1").replaceAll("\0", ""));
  if (failed) return false;
  const again = compile(dumps.parse, options);
  strictEqual(again.dumps.parse, dumps.parse, "the printed tree must parse to the same tree");
  return true;
}

function checkMessage(diagnostic: Diagnostic, source: string): void {
  const text = formatDiagnostic(diagnostic);
  ok(/^.+:[1-9]\d*:[1-9]\d*: (error|warning): \S/.test(text), `a message must start with its position:\n${text}`);
  const { excerpt, column, message, hint } = diagnostic;
  ok(!excerpt || column - excerpt.column <= excerpt.text.length, `the position must lie in its line:\n${text}`);
  // Generated names, and the traces of a slip in the code that words the message.
  for (const word of `${message} ${hint ?? ""}`.match(
    /\b_\w+_\d+\b|undefined|unknown\b(?! directive)|NaN|\[object|something else/g,
  ) ?? []) {
    ok(source.includes(word), `'${word}' must not be shown:\n${text}`);
  }
}
