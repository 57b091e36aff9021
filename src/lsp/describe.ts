/** Shows declarations: one at a time for a hover, and all of a file for the outline. */

import { basename } from "node:path";
import { type DocumentSymbol, type Hover, MarkupKind, SymbolKind } from "vscode-languageserver";
import { joinSpans, type Span } from "../source/file.js";
import { spell } from "../source/tokens.js";
import { rangeOf } from "./files.js";
import { type Cursor, mentionsAt } from "./project.js";
import type { Entity } from "./scope.js";

/** In characters. An array's initialiser can fill pages. */
const longestDeclaration = 300;

/** As it is written, unless a macro wrote it. */
export function declarationText({ head, name }: Entity): string {
  const { file, start, end } = spanOf(head);
  const isWritten = name.file.text.slice(name.start, name.end) === name.text && start <= name.start && name.end <= end;
  const text = isWritten ? file.text.slice(start, end) : spell(head);
  return text.length > longestDeclaration
    ? `${text.slice(0, longestDeclaration).replace(/[\ud800-\udbff]$/, "")} …`
    : text;
}

export function hover(cursor: Cursor, kind: MarkupKind): Hover | undefined {
  const [mention] = mentionsAt(cursor);
  if (!mention) return undefined;
  const { entity, token } = mention;
  const elsewhere = entity.name.file.name === cursor.file.name ? "" : `, in ${basename(entity.name.file.name)}`;
  const code = [...commentAbove(entity), declarationText(entity)].join("\n");
  const role = roleOf(entity) + elsewhere;
  // The user's text stays text: the fence is longer than any within it.
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const markdown = `${fence}civic\n${code}\n${fence}\n${role.replace(/[^\w\s,.]|(?<![^\W_])_|_(?![^\W_])/g, "\\$&")}`;
  return {
    contents: { kind, value: kind === MarkupKind.Markdown ? markdown : `${code}\n\n${role}` },
    range: rangeOf(token),
  };
}

function roleOf({ kind, scope }: Entity): string {
  const owner = scope?.owner?.name.text;
  if (kind === "counter") return "loop counter";
  if (kind === "dimension") return "int, a dimension of this array";
  if (kind === "variable" || kind === "function") return owner ? `local ${kind} of ${owner}` : `global ${kind}`;
  return owner ? `${kind} of ${owner}` : kind;
}

/** The comment that ends on the line before a declaration, if both start their lines. */
function commentAbove({ head: [{ file, start, gap }] }: Entity): string[] {
  if (gap !== "line") return [];
  const lines: string[] = [];
  /** How many of the lines, from the bottom, are known to be whole comments. */
  let whole = 0;
  for (let line = file.locate(start).line - 1; line > 0; line--) {
    const text = file.lineText(line).trim();
    const isInBlock = lines.length > whole || (text.endsWith("*/") && !text.startsWith("//"));
    if (isInBlock ? text.indexOf("/*") > 0 : !text.startsWith("//")) break;
    lines.push(text.startsWith("*") ? ` ${text}` : text);
    if (!isInBlock || text.startsWith("/*")) whole = lines.length;
  }
  return lines.slice(0, whole).reverse();
}

/** Macros, variables and functions, each function with its own. */
export function outline({ unit, file }: Cursor): DocumentSymbol[] {
  const symbols = new Map<Entity, DocumentSymbol>();
  const top: DocumentSymbol[] = [];
  const entities = unit.mentions
    .map(({ entity }) => entity)
    .filter(
      ({ kind, name, isSkipped }) => name.file === file && !isSkipped && /^(function|variable|macro)$/.test(kind),
    );
  for (const entity of [...new Set(entities)].sort((a, b) => a.name.start - b.name.start)) {
    const { kind, name, head, last, scope } = entity;
    const parts = [name, spanOf(head), last ?? name].filter((part) => part.file === file);
    const [start, end] = [Math.min(...parts.map((part) => part.start)), Math.max(...parts.map((part) => part.end))];
    const isArray = head[head.indexOf(name) - 1]?.text === "]";
    const variableKind = isArray ? SymbolKind.Array : SymbolKind.Variable;
    const symbol: DocumentSymbol = {
      name: name.text,
      detail: declarationText(entity).replace(/\s+/g, " "),
      kind: kind === "function" ? SymbolKind.Function : kind === "macro" ? SymbolKind.Constant : variableKind,
      range: rangeOf({ file, start, end }),
      selectionRange: rangeOf(name),
      children: [],
    };
    symbols.set(entity, symbol);
    ((scope?.owner && symbols.get(scope.owner)?.children) ?? top).push(symbol);
  }
  return top;
}

function spanOf(tokens: readonly Span[]): Span {
  return joinSpans(tokens[0], tokens[tokens.length - 1]);
}
