/** Offers the names that are in scope at the cursor, nearest first, and then the keywords. The editor filters them. */

import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { keywords } from "../phases/parse/words.js";
import { declarationText } from "./describe.js";
import type { Cursor } from "./project.js";
import type { Passage } from "./reading.js";
import type { Entity } from "./scope.js";

const directives = ["include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error", "pragma"];

export function completions(cursor: Cursor): CompletionItem[] {
  const { unit, file, offset } = cursor;
  const passage = unit.passageAt(file, offset);
  const before = passage?.written.filter(({ start }) => start < offset) ?? [];
  const gap = file.text
    .slice(before.at(-1)?.end ?? 0, offset)
    .replace(/\/\*.*?\*\/|\/\/[^\n]*(?=\n)|\\[ \t]*\n/gs, " ");
  const isInComment = /\/[/*]/.test(gap);
  if (isInComment) return [];

  // The word that is being typed is not yet a part of the text.
  const typed = gap === "" && /^(word|number|quoted)$/.test(before.at(-1)?.kind ?? "") ? before.pop() : undefined;
  if (typed && typed.kind !== "word") return [];
  const isOnSameLine = typed ? typed.gap !== "line" : !gap.includes("\n");
  if (!passage) return itemsFor([], keywords);
  if (passage.kind === "directive" && isOnSameLine && before.length > 0) {
    if (before.length === 1) return itemsFor([], directives);
    if (!passage.macro || before.length === 2)
      return /^((el)?if(n?def)?|undef)$/.test(before[1].text) ? itemsFor(macrosBefore(cursor, passage), []) : [];
    const { scope, at } = unit.placeOf(passage, offset);
    return itemsFor([...unit.parametersOf(passage), ...scope.visible(at), ...macrosBefore(cursor, passage)], keywords);
  }
  const isNewName = isOnSameLine && /^(int|float|bool|void|\])$/.test(before.at(-1)?.text ?? "");
  if (isNewName) return [];
  const { scope, at } = unit.placeOf(passage, typed?.start ?? offset);
  const visible = scope.visible(at).filter(({ name }) => name !== typed);
  return itemsFor([...visible, ...macrosBefore(cursor, passage)], keywords);
}

/** Those in force at the cursor. */
function macrosBefore({ unit, offset }: Cursor, current: Passage): Entity[] {
  const { passages } = unit.reading;
  const count = passages.indexOf(current) + Number(current.written[0].start < offset);
  const inForce = new Map<string, Entity[]>();
  for (const { kind, written, macro, isSkipped } of passages.slice(0, count)) {
    const [, directive, name] = written;
    if (kind !== "directive" || isSkipped || !name) continue;
    if (directive.text === "undef") inForce.delete(name.text);
    if (macro) inForce.set(name.text, unit.macros.get(name.text)?.filter((entity) => entity.name === name) ?? []);
  }
  return [...inForce.values()].flat();
}

function itemsFor(entities: readonly Entity[], words: Iterable<string>): CompletionItem[] {
  const { Function: callable, Constant, Variable, Keyword } = CompletionItemKind;
  const items: CompletionItem[] = [
    ...entities.map((entity) => ({
      label: entity.name.text,
      kind: entity.kind === "function" ? callable : entity.kind === "macro" ? Constant : Variable,
      detail: declarationText(entity).replace(/\s+/g, " "),
    })),
    ...[...words].map((label) => ({ label, kind: Keyword })),
  ];
  const digits = String(items.length).length;
  return items.map((item, index) => ({ ...item, sortText: String(index).padStart(digits, "0") }));
}
