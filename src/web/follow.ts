/** What one source line became: a card for each phase that changed it or had something to say about it. */

import { withoutNote } from "../views/diff.js";
import type { Language } from "../views/dump.js";
import { button, type Content, div, element, span } from "./dom.js";
import { lineChip } from "./listing.js";
import { mergedRows, pairedChanges, plainRows } from "./rows.js";
import { type Line, linesOf, listingBefore, type Trace } from "./trace.js";

export function followLine(trace: Trace, line: number | undefined, openPhase: (name: string) => void): Content {
  if (line === undefined || line > trace.source.sources.length) {
    return div("hint", "Point at a line of the source, or put the cursor on it, to see what every phase made of it.");
  }
  const cards: Content[] = [];
  let before = linesOf(trace.source, line);
  let passed: string[] = [];
  const notePassed = (): void => {
    if (passed.length > 0) cards.push(div("passed", `unchanged by ${passed.join(", ")}`));
    passed = [];
  };
  for (const step of trace.steps.filter(({ ran }) => ran)) {
    const after = linesOf(step.listing, line);
    const remarks = trace.remarks.filter(({ phase, source }) => phase === step.name && source === line);
    const isSame = essence(before) === essence(after);
    if (isSame && remarks.length === 0) {
      if (after.length > 0) passed.push(step.name);
    } else {
      notePassed();
      const heading = element(
        "h3",
        {},
        button(step.name, () => openPhase(step.name)),
        span("summary", step.summary),
      );
      const notes = remarks.map((remark) => div("remark", remarkText(remark)));
      const { language } = step.listing;
      const code = !isSame && whatIsLeft(before, after, language, listingBefore(trace, step).language !== language);
      cards.push(element("section", { className: "card" }, heading, notes, code));
    }
    before = after;
  }
  notePassed();
  return [
    div("followed", lineChip(line), element("code", {}, sourceText(trace, line))),
    div("cards", cards.length > 0 ? cards : div("hint", "No code comes from this line.")),
  ];
}

function sourceText({ source }: Trace, line: number): string {
  return linesOf(source, line)[0]?.text.trim() ?? "";
}

/** A change of layout, of notes or of the names of blocks alone is not worth a card. */
function essence(lines: readonly Line[]): string {
  return lines.map(({ text }) => withoutNote(text).replace(/[\s{}]|\/\/.*|\bb\d+\b|\$L[\w.]+/g, "")).join("");
}

/** Without the indentation that they share, and without their source line, which is the same for all. */
function outdented(lines: readonly Line[]): Line[] {
  const shared = lines.reduce((least, { text }) => Math.min(least, text.search(/[^ ]|$/)), Infinity);
  return lines.map(({ text }) => ({ text: text.slice(shared), source: undefined }));
}

const mostRows = 200;

function whatIsLeft(before: readonly Line[], after: readonly Line[], language: Language, isNewForm: boolean): Content {
  const [old, current] = [before, after].map(outdented);
  const rows = !isNewForm
    ? pairedChanges(old, current).flatMap((change) => mergedRows(change, language))
    : plainRows(current, language);
  return [
    div(
      "code",
      rows.slice(0, mostRows).map((row) => row.make()),
    ),
    rows.length > mostRows && div("passed", `and ${rows.length - mostRows} more lines`),
    after.length === 0 && div("passed", "No code of its own is left of this line."),
  ];
}

function remarkText({ text, quoted }: Trace["remarks"][number]): HTMLElement {
  return span("", text, " ", quoted !== "" && element("code", { className: "quoted" }, quoted));
}

/** Everything that `--explain` would say. */
export function listRemarks(trace: Trace, openPhase: (name: string, line: number | undefined) => void): Content {
  if (trace.remarks.length === 0)
    return div("hint", "The optimisations have nothing to say about this program at this level.");
  const lines = new Set(trace.remarks.map(({ source }) => source));
  const group = (line: number | undefined): HTMLElement =>
    element(
      "section",
      { className: "card" },
      element(
        "h3",
        { attributes: { "data-line": line } },
        lineChip(line),
        element("code", {}, line ? sourceText(trace, line) : "elsewhere"),
      ),
      trace.remarks
        .filter(({ source }) => source === line)
        .map((remark) =>
          div(
            "remark",
            button(remark.phase, () => openPhase(remark.phase, line)),
            remarkText(remark),
          ),
        ),
    );
  return div("cards", [...lines].map(group));
}
