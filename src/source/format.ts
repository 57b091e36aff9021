/**
 * Diagnostics as a person reads them.
 *
 *     sum.cvc:3:12: error: '+' needs operands of one type, but has an int and a float
 *         3 |     return n + 0.5;
 *           |            ^~~~~~~
 *           = help: convert the int: '(float) n'
 */

import type { Annotation, Diagnostic } from "./diagnostics.js";
import { withCommas } from "./limits.js";

const ansiCodes = { error: "1;31", warning: "1;35", note: "1;36", strong: "1", marker: "1;32", gutter: "34" };

type Paint = (style: keyof typeof ansiCodes, text: string) => string;

export function formatDiagnostic(diagnostic: Diagnostic, { color = false }: { color?: boolean } = {}): string {
  const paint: Paint = (style, text) => (color ? `\x1b[${ansiCodes[style]}m${text}\x1b[0m` : text);
  const lines = formatAnnotation(diagnostic, diagnostic.severity, paint);
  const margin = gutter(diagnostic).replace(/./g, " ");
  if (diagnostic.hint)
    lines.push(`${margin} ${paint("gutter", "=")} ${paint("note", "help:")} ${visible(diagnostic.hint)}`);
  // A set, because a file that includes itself would fill the screen.
  const includers = new Set(diagnostic.includedFrom?.map(({ file, line }) => `${visible(file)}:${line}`).reverse());
  for (const place of includers) lines.push(`${margin} ${paint("gutter", "=")} included from ${place}`);
  for (const note of diagnostic.notes ?? []) lines.push(...formatAnnotation(note, "note", paint));
  for (const { call, file, line, column, omittedBefore } of diagnostic.calls ?? []) {
    if (omittedBefore) lines.push(`  ... ${withCommas(omittedBefore)} more calls`);
    lines.push(`  in ${paint("strong", visible(call))} at ${visible(file)}:${line}:${column}`);
  }
  return `${lines.join("\n")}\n`;
}

function gutter({ line }: Annotation): string {
  return String(line).padStart(5);
}

function formatAnnotation(annotation: Annotation, label: "error" | "warning" | "note", paint: Paint): string[] {
  const { file, line, column, endLine = line, endColumn = column, message, excerpt } = annotation;
  const place = paint("strong", `${visible(file)}:${line}:${column}:`);
  const heading = `${place} ${paint(label, `${label}:`)} ${paint("strong", visible(message))}`;
  if (!excerpt?.text.trim()) return [heading];

  const ellipsis = excerpt.column > 1 ? "..." : "";
  const upTo = (end?: number): string => ellipsis + visible(excerpt.text.slice(0, end));
  const start = widthOf(upTo(column - excerpt.column));
  const end = widthOf(upTo(endLine === line ? endColumn - excerpt.column : undefined));
  const marker = " ".repeat(start) + paint("marker", "^".padEnd(end - start, "~"));
  return [
    heading,
    `${paint("gutter", `${gutter(annotation)} |`)} ${upTo().trimEnd()}`,
    `${paint("gutter", `${gutter(annotation).replace(/./g, " ")} |`)} ${marker}`,
  ];
}

/** The user's text must not steer the terminal, and a tab must have a known width for the caret to line up. */
export function visible(text: string): string {
  return text
    .replaceAll("\t", "    ")
    .replace(/[\f\v]/g, " ")
    .replace(/[^ -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g, "\ufffd");
}

/** Terminal cells: none for a combining accent, two for an East Asian character or an emoji (a surrogate pair). */
function widthOf(text: string): number {
  const combining = text.match(/[\u0300-\u036f]/g)?.length ?? 0;
  const wide = text.match(/[\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60]/g)?.length ?? 0;
  return text.length - combining + wide;
}
