/** The program before and after one phase, side by side or in one column. */

import { type Change, compare, contextOf, unifiedDiff } from "../views/diff.js";
import type { Language } from "../views/dump.js";
import { button, div, fill } from "./dom.js";
import type { Exhibit } from "./export.js";
import { Pane, type Row } from "./pane.js";
import { mergedRows, pairedChanges, plainRows, replacedRows } from "./rows.js";
import { type Line, linesOf, listingBefore, type Step, type Trace } from "./trace.js";

export interface ChangesLayout {
  readonly sideBySide: boolean;
  readonly onlyChanges: boolean;
}

const blank: Row = { make: () => div("row blank") };

/** Unchanged lines that stay on show around a change. */
const context = 4;

const endings: Readonly<Record<Language, string>> = { text: "cvc", ast: "cvc", ssa: "ssa", mips: "s", vm: "s" };

export class ChangesView {
  /** The first is used only where the two sides are in different languages, and so scroll apart. */
  private readonly panes = [new Pane("Before"), new Pane("After")];
  private readonly captions = div("captions");
  private readonly sides = this.panes.map(({ scroller }) => scroller);
  readonly root = div("changes", this.captions, div("sides", this.sides));
  private shown = "";

  show(trace: Trace, step: Step, { sideBySide, onlyChanges }: ChangesLayout): void {
    const [before, after] = [listingBefore(trace, step), step.listing];
    const isNewForm = before.language !== after.language;
    const remark = step.isIdle ? ": the same code" : isNewForm ? ": a new form" : "";
    const fromTop = this.shown !== step.name;
    this.shown = step.name;
    this.sides[0].hidden = !sideBySide || !isNewForm;
    fill(
      this.captions,
      sideBySide && div("caption", `Before ${step.name}`),
      div("caption", `${sideBySide || isNewForm ? "After" : "Before and after"} ${step.name}${remark}`),
    );
    this.panes[0].show(this.sides[0].hidden ? [] : plainRows(linesOf(before), before.language), fromTop);
    if (isNewForm) {
      this.panes[1].show(plainRows(linesOf(after), after.language), fromTop);
      return;
    }
    const changes = pairedChanges(linesOf(before), linesOf(after));
    const opened = new Set<number>();
    const rowsOf = (change: Change<Line>, index: number): Row[] => {
      const rows = (sideBySide ? alignedRows : mergedRows)(change, after.language);
      const { start, end } = contextOf(changes, index, context);
      if (!change.same || !onlyChanges || step.isIdle || opened.has(index) || end - start < context) return rows;
      const open = (): void => {
        opened.add(index);
        this.panes[1].show(changes.flatMap(rowsOf));
      };
      const fold: Row = { make: () => div("row fold", button(`Show ${end - start} unchanged lines`, open)) };
      return rows.toSpliced(start, end - start, fold);
    };
    this.panes[1].show(changes.flatMap(rowsOf), fromTop);
  }

  reveal(line: number): void {
    for (const pane of this.panes) pane.reveal(line);
  }
}

export function exhibitsOfChanges(trace: Trace, step: Step, stem: string): Exhibit[] {
  const [before, after] = [listingBefore(trace, step), step.listing];
  const listing = { title: `After ${step.name}`, name: `${stem}.${endings[after.language]}`, text: after.text };
  if (before.language !== after.language || step.isIdle) return [listing];
  const text = unifiedDiff(compare(linesOf(before), linesOf(after)), false);
  return [listing, { title: "What it changed", name: `${stem}.diff`, text }];
}

/** Each row holds a line of either side, so that the two stay level however they wrap. */
function alignedRows(change: Change<Line>, language: Language): Row[] {
  const [before, after] = change.same
    ? [plainRows(change.before, language), plainRows(change.after, language)]
    : replacedRows(change, language);
  return Array.from({ length: Math.max(before.length, after.length) }, (_, index) => {
    const sides = [before[index] ?? blank, after[index] ?? blank];
    return {
      sources: sides.map(({ sources }) => sources?.[0]),
      make: () => div("pair", sides[0].make(), sides[1].make()),
    };
  });
}
