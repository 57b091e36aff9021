/** What a run adds to the editor: breakpoints, the line that it is at, and how hot each line was. */

import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutter, keymap } from "@codemirror/view";
import { withCommas } from "../../source/limits.js";
import { element } from "../dom.js";
import type { Moment } from "./runner.js";

export interface RunMarks {
  readonly place?: { readonly line: number; readonly hasFailed: boolean };
  /** The instructions that each line has run. */
  readonly heat: ReadonlyMap<number, number>;
}

export function marksOf(moment: Moment | undefined, moduleIndex: number): RunMarks | undefined {
  if (!moment) return undefined;
  const { calls, fault, heat } = moment.now;
  const isHere = calls.at(0)?.module === moduleIndex;
  return {
    place: isHere ? { line: calls[0].sourceLine, hasFailed: fault !== undefined } : undefined,
    heat: heat[moduleIndex],
  };
}

export const setRunMarks = StateEffect.define<RunMarks | undefined>();
const setBreakpoints = StateEffect.define<readonly number[]>();

/** By line. Each follows the end of its line's indentation through edits, and goes when the line is deleted. */
export const breakpoints = StateField.define<readonly number[]>({
  create: () => [],
  update(lines, { effects, docChanged, changes, startState, newDoc }) {
    for (const effect of effects) if (effect.is(setBreakpoints)) return effect.value;
    if (!docChanged || lines.length === 0) return lines;
    const moved = lines.flatMap((line) => {
      const { from, to, text } = startState.doc.line(line);
      const isGone = changes.touchesRange(from, to) === "cover";
      return isGone ? [] : newDoc.lineAt(changes.mapPos(from + text.search(/\S|$/), 1)).number;
    });
    return [...new Set(moved)];
  },
});

export function toggleBreakpoint(view: EditorView, position: number): boolean {
  const [lines, { number }] = [view.state.field(breakpoints), view.state.doc.lineAt(position)];
  const toggled = lines.includes(number) ? lines.filter((line) => line !== number) : [...lines, number];
  view.dispatch({ effects: setBreakpoints.of(toggled) });
  return true;
}

const run = StateField.define<(RunMarks & { readonly hottest: number }) | undefined>({
  create: () => undefined,
  update(marks, { effects, docChanged }) {
    const given = effects.find((effect) => effect.is(setRunMarks));
    if (!given) return docChanged ? undefined : marks;
    const { value }: StateEffect<RunMarks | undefined> = given;
    return value && { ...value, hottest: [...value.heat.values()].reduce((most, count) => Math.max(most, count), 0) };
  },
});

const shortCount = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

class Heat extends GutterMarker {
  constructor(
    private readonly count: number,
    private readonly share: number,
  ) {
    super();
  }

  override toDOM(): Node {
    const title = `${withCommas(this.count)} instructions`;
    const attributes = { style: `--heat: ${Math.round(100 * this.share)}%` };
    return element("div", { className: "heat", title, attributes }, shortCount.format(this.count));
  }
}

function heatAt(state: EditorState, position: number): Heat | null {
  const marks = state.field(run);
  const count = marks?.heat.get(state.doc.lineAt(position).number);
  return marks && count ? new Heat(count, count / marks.hottest) : null;
}

/** `lines` are the breakpoints to start with. */
export function runMarks(lines: readonly number[]): Extension {
  return [
    breakpoints.init(({ doc }) => lines.filter((line) => line >= 1 && line <= doc.lines)),
    run,
    gutter({
      lineMarker: ({ state }, { from }) => heatAt(state, from),
      lineMarkerChange: ({ state, startState }) => state.field(run) !== startState.field(run),
    }),
    EditorView.decorations.compute([run], (state) => {
      const place = state.field(run)?.place;
      if (!place || place.line > state.doc.lines) return Decoration.none;
      const mark = Decoration.line({ class: place.hasFailed ? "failed" : "next" });
      return Decoration.set(mark.range(state.doc.line(place.line).from));
    }),
    keymap.of([{ key: "F9", run: (view) => toggleBreakpoint(view, view.state.selection.main.head) }]),
  ];
}
