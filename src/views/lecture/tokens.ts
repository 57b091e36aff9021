/**
 * The tokens that the parser reads, by source line.
 *
 *     int s = 0;  // the sum    →    2  keyword(int) name(s) '=' int(0) ';'
 */

import { keywords } from "../../phases/parse/words.js";
import { plural } from "../../source/diagnostics.js";
import { joinSpans } from "../../source/file.js";
import type { Token } from "../../source/tokens.js";
import { isPicked } from "../dump.js";
import { lineLabel, withSource } from "../lines.js";
import { isInLibraryHeader, type Row, table, type View } from "./view.js";

type Kind = "keyword" | "name" | "int" | "float" | "punctuator" | "other";

export function tokenView(all: readonly Token[], only: string | undefined): View {
  const tokens = only === undefined ? all : tokensOfFunction(all, only);
  return {
    listing: () => table(byLine(tokens).map(rowOf)),
    json: () => tokens.map((token) => withSource({ kind: kindOf(token), text: token.text, span: token })),
  };
}

function kindOf({ kind, text }: Token): Kind {
  if (kind === "word") return keywords.has(text) ? "keyword" : "name";
  if (kind === "number") return /^(?!0[xX]).*[.eE]/.test(text) ? "float" : "int";
  return kind === "punctuator" ? kind : "other";
}

/** The library's declarations would fill a slide, so they count as one line. */
function byLine(tokens: readonly Token[]): Token[][] {
  const lines: Token[][] = [];
  let last: string | undefined;
  for (const token of tokens) {
    const label = isInLibraryHeader(token) ? "" : lineLabel(token);
    if (label === last) lines[lines.length - 1].push(token);
    else lines.push([token]);
    last = label;
  }
  return lines;
}

function rowOf(line: readonly Token[]): Row {
  const [first] = line;
  const include = isInLibraryHeader(first) && first.file.includedFrom;
  if (include) return { cells: [lineLabel(include), `(${plural(line.length, "token")} from civic.h)`], span: include };
  const words = line.map((token) => {
    const kind = kindOf(token);
    const text = token.text.replace(/\p{Cc}/gu, "\ufffd");
    return kind === "punctuator" ? `'${text}'` : `${kind}(${text})`;
  });
  return { cells: [lineLabel(first), words.join(" ")], span: joinSpans(first, line[line.length - 1]) };
}

/** There is no tree yet, so a function is known by its head and its braces. */
function tokensOfFunction(tokens: readonly Token[], only: string): Token[] {
  const picked = new Uint8Array(tokens.length);
  const around: { path: string; end: number }[] = [];
  for (const { name, end } of functionExtents(tokens).sort((a, b) => a.name - b.name)) {
    while (around.length > 0 && around[around.length - 1].end < name) around.pop();
    const path = `${around.at(-1)?.path ?? ""}.${tokens[name].text}`;
    around.push({ path, end });
    if (isPicked(path, only)) picked.fill(1, name - (tokens[name - 2]?.text === "export" ? 2 : 1), end + 1);
  }
  return tokens.filter((_, index) => picked[index]);
}

/** The functions that the tokens define, as the positions of the name and the closing brace. Inner ones come first. */
function functionExtents(tokens: readonly Token[]): { name: number; end: number }[] {
  const extents: { name: number; end: number }[] = [];
  const open: (number | undefined)[] = [];
  let name: number | undefined;
  for (const [index, { text }] of tokens.entries()) {
    if (text === "(" && /^(void|bool|int|float)$/.test(tokens[index - 2]?.text)) name = index - 1;
    if (text === "{") open.push(name);
    const owner = text === "}" ? open.pop() : undefined;
    if (owner !== undefined) extents.push({ name: owner, end: index });
    if (text === "{" || text === ";") name = undefined;
  }
  return extents;
}
