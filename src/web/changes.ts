/** The program before and after one phase, side by side or in one column. */

import { type Change, contextOf } from "../views/diff.js";
import type { Language } from "../views/dump.js";
import { button, div } from "./dom.js";
import { Pane, type Row } from "./pane.js";
import { changesSomething } from "./pipeline.js";
import { mergedRows, pairedChanges, plainRows, replacedRows } from "./rows.js";
import type { Line, Step, Trace } from "./workers/jobs.js";

export interface ChangesLayout {
  readonly sideBySide: boolean;
  readonly onlyChanges: boolean;
}

const blank: Row = { make: () => div("row blank") };

export class ChangesView {
  private readonly panes = [new Pane("Before"), new Pane("After")];
  private readonly captions = [div("caption"), div("caption")];
  private readonly sides = this.panes.map((pane, side) => div("side", this.captions[side], pane.scroller));
  readonly root = div("changes", this.sides);
  /** Whether the rows of the two sides correspond, so that they scroll as one. */
  private aligned = false;
  private shown = "";

  constructor() {
    for (const [side, { scroller }] of this.panes.entries()) {
      scroller.addEventListener("scroll", () => {
        const other = this.panes[1 - side].scroller;
        if (this.aligned && Math.abs(other.scrollTop - scroller.scrollTop) >= 1) other.scrollTop = scroller.scrollTop;
      });
    }
  }

  show(trace: Trace, step: Step, { sideBySide, onlyChanges }: ChangesLayout): void {
    const previous: Step | undefined = trace.steps[trace.steps.indexOf(step) - 1];
    const before = previous?.lines ?? trace.source;
    const remark = !changesSomething(step) ? ": the same code" : step.changed ? "" : ": a new form";
    this.aligned = sideBySide && step.changed !== undefined;
    this.sides[0].hidden = !sideBySide;
    this.captions[0].textContent = `Before ${step.name}`;
    this.captions[1].textContent = `${sideBySide || !step.changed ? "After" : "Before and after"} ${step.name}${remark}`;
    if (step.changed) {
      const folds = onlyChanges && changesSomething(step);
      this.showChanges(pairedChanges(before, step.lines), step.language, folds ? new Set() : "all");
    } else {
      this.panes[0].show(plainRows(before, previous?.language ?? step.language));
      this.panes[1].show(plainRows(step.lines, step.language));
    }
    if (this.shown !== step.name) for (const { scroller } of this.panes) scroller.scrollTo(0, 0);
    this.shown = step.name;
  }

  reveal(line: number): void {
    const [before, after] = this.panes;
    if (!after.reveal(line) || !this.aligned) before.reveal(line);
  }

  /** `opened` are the unchanged runs to show in full. */
  private showChanges(changes: readonly Change<Line>[], language: Language, opened: Set<number> | "all"): void {
    const parts = changes.map((change, index): Row[][] => {
      const sides = this.aligned ? alignedRows(change, language) : [[], mergedRows(change, language)];
      const { start, end } = contextOf(changes, index, 4);
      if (!change.same || opened === "all" || opened.has(index) || end - start < 4) return sides;
      const open = (): void => this.showChanges(changes, language, opened.add(index));
      const fold: Row = { make: () => div("row fold", button(`Show ${end - start} unchanged lines`, open)) };
      return sides.map((rows) => rows.toSpliced(start, end - start, fold));
    });
    for (const [side, pane] of this.panes.entries()) pane.show(parts.flatMap((part) => part[side]));
  }
}

/** Each side's rows, padded to the same height. */
function alignedRows(change: Change<Line>, language: Language): Row[][] {
  const { same, before, after } = change;
  if (same) return [plainRows(before, language), plainRows(after, language)];
  const length = Math.max(before.length, after.length);
  return replacedRows(change, language).map((rows) => Array.from({ length }, (_, index) => rows[index] ?? blank));
}
