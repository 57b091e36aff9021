/** What a phase changed: two listings lined up, by Myers' algorithm from the `diff` package. */

import { diffArrays } from "diff";

interface Text {
  readonly text: string;
}

/** A run of lines that stayed the same, or one that was replaced by another, either of which may be empty. */
export interface Change<Line> {
  readonly same: boolean;
  readonly before: readonly Line[];
  readonly after: readonly Line[];
}

/** The algorithm is quadratic in the number of edits. Past this many, a stretch counts as rewritten. */
const mostEdits = 1500;

export function compare<Line extends Text>(before: readonly Line[], after: readonly Line[]): Change<Line>[] {
  const changes: { same: boolean; before: Line[]; after: Line[] }[] = [];
  let [beforeAt, afterAt] = [0, 0];
  const take = (same: boolean, beforeCount: number, afterCount: number): void => {
    if (changes.at(-1)?.same !== same) changes.push({ same, before: [], after: [] });
    const change = changes[changes.length - 1];
    for (let count = 0; count < beforeCount; count++) change.before.push(before[beforeAt++]);
    for (let count = 0; count < afterCount; count++) change.after.push(after[afterAt++]);
  };
  const [beforeTexts, afterTexts] = [before, after].map((lines) => lines.map(({ text }) => withoutNote(text)));
  for (const [beforeEnd, afterEnd] of landmarks(beforeTexts, afterTexts)) {
    const [old, current] = [beforeTexts.slice(beforeAt, beforeEnd), afterTexts.slice(afterAt, afterEnd)];
    const parts = diffArrays(old, current, { maxEditLength: mostEdits });
    if (!parts) take(false, old.length, current.length);
    for (const { added, removed, count } of parts ?? [])
      take(!added && !removed, added ? 0 : count, removed ? 0 : count);
  }
  return changes;
}

/** A scheduler writes a note behind every instruction, which must not hide the few that it moved. */
export function withoutNote(text: string): string {
  return text.replace(/(?<=\S)\t#.*/, "");
}

/** Where to cut two long listings into stretches: at headings and labels that each has once, and at their ends. */
function landmarks(before: readonly string[], after: readonly string[]): [number, number][] {
  const cuts: [number, number][] = [];
  const inAfter = uniqueHeadings(after);
  let [lastBefore, lastAfter] = [0, 0];
  for (const [text, beforeAt] of uniqueHeadings(before)) {
    const afterAt = inAfter.get(text) ?? -1;
    if (beforeAt - lastBefore < mostEdits / 4 || afterAt <= lastAfter) continue;
    cuts.push([beforeAt, afterAt]);
    [lastBefore, lastAfter] = [beforeAt, afterAt];
  }
  return [...cuts, [before.length, after.length]];
}

function uniqueHeadings(texts: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>();
  for (const [index, text] of texts.entries())
    if (/^\S/.test(text)) positions.set(text, positions.has(text) ? -1 : index);
  return new Map([...positions].filter(([, index]) => index >= 0));
}

/** Splits the unchanged run `changes[index]` into the context of the changes around it, and a middle to leave out. */
export function contextOf(
  changes: readonly Change<Text>[],
  index: number,
  lines: number,
): { start: number; end: number } {
  const { length } = changes[index].after;
  const start = index === 0 ? 0 : Math.min(lines, length);
  return { start, end: index === changes.length - 1 ? length : Math.max(start, length - lines) };
}

/** In the manner of `diff -u`, with the nearest heading above each hunk in place of line numbers. */
export function unifiedDiff(changes: readonly Change<Text>[], color: boolean): string {
  const lines: string[] = [];
  const print = (mark: string, part: readonly Text[], ansi?: number): void => {
    for (const { text } of part)
      lines.push(color && ansi ? `\x1b[${ansi}m${mark}${text}\x1b[0m\n` : `${mark}${text}\n`);
  };
  let heading = "";
  for (const [index, { same, before, after }] of changes.entries()) {
    if (same) {
      const { start, end } = contextOf(changes, index, 3);
      heading = after.slice(0, end).findLast(isFunctionHeading)?.text ?? heading;
      print(" ", after.slice(0, start));
      if (end > start && index < changes.length - 1) print("@@ ", [{ text: heading }], 36);
      print(" ", after.slice(end));
    } else {
      print("-", before, 31);
      print("+", after, 32);
    }
    heading = after.findLast(isFunctionHeading)?.text ?? heading;
  }
  return lines.join("");
}

/** `int f(…) {` in CiviC and SSA, `f:` in MIPS. */
function isFunctionHeading({ text }: Text): boolean {
  return /^\w.*\(.*\{$|^[A-Za-z_][\w.]*:$/.test(text) && !/^b\d+:/.test(text);
}
