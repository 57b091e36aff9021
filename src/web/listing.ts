/** Lines of code on the page: coloured, and each marked with the number and colour of its source line. */

import { diffArrays } from "diff";
import type { Language } from "../views/dump.js";
import { type Content, element, span } from "./dom.js";
import type { Line } from "./trace.js";

export const keywords = /^(?:bool|int|float|void|export|extern|if|else|while|do|for|return|true|false)$/;

const tokenPattern = /\/\/.*|"(?:[^"\\]|\\.)*"|#[ @].*|(?<= |^); .*|[%$]?[A-Za-z_$.][\w.$]*|\$\d+|\d[\w.]*|\s+|./g;

/** Steps of the golden angle keep the colours of neighbouring lines far apart. */
function hueOf(line: number): string {
  return `--hue: ${Math.round(line * 137.5) % 360}`;
}

export function lineChip(line: number | undefined): HTMLElement {
  if (line === undefined) return span("chip none");
  return element("span", { className: "chip", attributes: { style: hueOf(line) } }, `${line}`);
}

/** In characters. A line of megabytes would hang the page, and Export has all of it. */
const mostColored = 2000;
const mostShown = 20_000;

function shortened(text: string): string {
  return text.length > mostShown ? `${text.slice(0, mostShown)}…` : text;
}

/** Indentation is halved and tabs are narrowed, since two listings share the width of the stage. */
export function tokensOf(text: string): string[] {
  if (text.length > mostColored) return [shortened(text)];
  const narrowed = text
    .replace(/^(?: {4})+/, (indentation) => indentation.slice(indentation.length / 2))
    .replace(/^\t(\S+)\t/, (_, opcode: string) => `  ${opcode.padEnd(5)} `)
    .replaceAll("\t", "  ");
  return narrowed.match(tokenPattern) ?? [];
}

export function isName(token: string): boolean {
  return /^[%$.]?[A-Za-z_]|^\$\d/.test(token);
}

function colored(tokens: readonly string[], index: number, language: Language): Content {
  const token = tokens[index];
  const startsInstruction = (index === 1 && tokens[0].trim() === "" && tokens[3] !== "=") || tokens[index - 2] === "=";
  const isOpcode = language !== "text" && language !== "ast" && startsInstruction && isName(token);
  if (/^(?:\/\/|#.|; )/.test(token)) return span("comment", token);
  if (isOpcode || keywords.test(token)) return span("keyword", token);
  if (/^\d/.test(token)) return span("number", token);
  if (!isName(token)) return token;
  return element("span", { className: "name", attributes: { "data-name": token } }, token);
}

/** The style hangs the rest of a wrapped line below its start. */
export function hanging(text: string): string {
  return `--indent: ${Math.min(text.search(/[^ ]|$/), 16) + 2}ch`;
}

export type Mark = "added" | "removed" | "";

/** `differing` are the indexes of the tokens to stress. */
export function codeRow(line: Line, language: Language, mark: Mark = "", differing?: ReadonlySet<number>): HTMLElement {
  const tokens = tokensOf(line.text);
  const code = tokens.map((_, index) => {
    const content = colored(tokens, index, language);
    return differing?.has(index) ? element("mark", {}, content) : content;
  });
  return row(line, mark, hanging(tokens[0] ?? ""), code);
}

/** A line of a table, whose columns must stay where they are. */
export function tableRow(line: Line): HTMLElement {
  return row(line, "", hanging(line.text), shortened(line.text));
}

function row(line: Line, mark: Mark, style: string, code: Content): HTMLElement {
  return element(
    "div",
    { className: `row ${mark}`, attributes: { "data-line": line.source } },
    span("margin", lineChip(line.source), span("sign", { added: "+", removed: "−", "": " " }[mark])),
    element("code", { attributes: { style } }, code),
  );
}

/** Which tokens of a line and of its replacement differ, provided that the two are mostly alike. */
export function differingTokens(before: Line, after: Line): [Set<number>, Set<number>] | [] {
  const [old, current] = [tokensOf(before.text), tokensOf(after.text)];
  const parts = diffArrays(old, current, { maxEditLength: Math.min(40, (old.length + current.length) * 0.6) });
  if (!parts) return [];
  const differing: [Set<number>, Set<number>] = [new Set(), new Set()];
  const positions = [0, 0];
  for (const { added, removed, count } of parts) {
    for (const side of added ? [1] : removed ? [0] : [0, 1]) {
      for (let step = 0; step < count; step++, positions[side]++)
        if (added || removed) differing[side].add(positions[side]);
    }
  }
  return differing;
}
