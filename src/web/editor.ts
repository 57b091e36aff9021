/** The source, in CodeMirror. Its line numbers have the colours that mark the code made from each line. */

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, type Range, type Text } from "@codemirror/state";
import { Decoration, drawSelection, EditorView, GutterMarker, gutter, keymap } from "@codemirror/view";
import type { Diagnostic, Fix } from "../source/diagnostics.js";
import type { Kind } from "./kinds.js";
import { hanging, lineChip } from "./listing.js";
import { breakpoints, type RunMarks, runMarks, setRunMarks, toggleBreakpoint } from "./step/marks.js";
import { languages } from "./syntax.js";

class LineNumber extends GutterMarker {
  constructor(
    private readonly line: number,
    private readonly hasBreakpoint: boolean,
  ) {
    super();
  }

  override eq(other: LineNumber): boolean {
    return other.line === this.line && other.hasBreakpoint === this.hasBreakpoint;
  }

  override toDOM(): Node {
    const chip = lineChip(this.line);
    chip.classList.toggle("breakpoint", this.hasBreakpoint);
    chip.title = `${this.hasBreakpoint ? "Remove the" : "Set a"} breakpoint (F9)`;
    return chip;
  }
}

const numberedLines: Extension = [
  gutter({
    lineMarker({ state }, { from }) {
      const { number } = state.doc.lineAt(from);
      return new LineNumber(number, state.field(breakpoints).includes(number));
    },
    lineMarkerChange: ({ state, startState }) => state.field(breakpoints) !== startState.field(breakpoints),
    domEventHandlers: { click: (view, { from }) => toggleBreakpoint(view, from) },
  }),
  EditorView.decorations.of(({ state: { doc }, viewport }) => {
    const marks: Range<Decoration>[] = [];
    for (let line = doc.lineAt(viewport.from).number; line <= doc.lineAt(viewport.to).number; line++) {
      const { from, text } = doc.line(line);
      marks.push(Decoration.line({ attributes: { "data-line": `${line}`, style: hanging(text) } }).range(from));
    }
    return Decoration.set(marks);
  }),
];

/** Left to itself, CodeMirror scrolls the page too, away from what the reader of a phone is looking at. */
const scrollingAlone = EditorView.scrollHandler.of((view, { head }) => {
  if (view.hasFocus) return false;
  const [{ top, bottom }, box] = [view.lineBlockAt(head), view.scrollDOM];
  if (top < box.scrollTop || bottom > box.scrollTop + box.clientHeight) box.scrollTop = top - box.clientHeight / 3;
  return true;
});

export interface EditorListener {
  setBreakpoints(lines: readonly number[]): void;
  edited(text: string): void;
  movedTo(line: number): void;
}

export class Editor {
  private readonly view = new EditorView();
  readonly root = this.view.dom;
  private readonly language = new Compartment();
  /** The text in which the positions of the diagnostics count. */
  private checked: Text | undefined;

  constructor(
    private readonly editable: boolean,
    private readonly listener: EditorListener,
  ) {}

  /** Tab is left to move the focus, so that the keyboard is never trapped here. */
  open(text: string, breakpointLines: readonly number[]): void {
    const extensions = [
      EditorState.readOnly.of(!this.editable),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.lineWrapping,
      [this.language.of([]), numberedLines, drawSelection(), bracketMatching()],
      [runMarks(breakpointLines), scrollingAlone],
      [history(), indentUnit.of("    "), indentOnInput()],
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged, selectionSet, state, startState }) => {
        if (docChanged) this.listener.edited(state.doc.toString());
        const lines = state.field(breakpoints);
        if (`${lines}` !== `${startState.field(breakpoints)}`) this.listener.setBreakpoints(lines);
        if (selectionSet) this.listener.movedTo(state.doc.lineAt(state.selection.main.head).number);
      }),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  colorAs(kind: Kind): void {
    if (this.language.get(this.view.state) !== languages[kind])
      this.view.dispatch({ effects: this.language.reconfigure(languages[kind]) });
  }

  mark(marks: RunMarks | undefined): void {
    this.view.dispatch({ effects: setRunMarks.of(marks) });
  }

  goTo(line: number, column = 1): void {
    this.view.dispatch({ selection: { anchor: this.offset(line, column) }, scrollIntoView: true });
  }

  focus(): void {
    this.view.focus();
  }

  /** Whether the text is still the one that the diagnostics are about. */
  get isChecked(): boolean {
    return this.view.state.doc === this.checked;
  }

  /** It is one step for undo. */
  apply({ edits }: Fix): void {
    if (!this.isChecked) return;
    const changes = edits.map(({ line, column, endLine, endColumn, text }) => ({
      from: this.offset(line, column),
      to: this.offset(endLine, endColumn),
      insert: text,
    }));
    this.view.dispatch({ changes, annotations: isolateHistory.of("full"), userEvent: "input" });
    this.view.focus();
  }

  underline(diagnostics: readonly Diagnostic[]): void {
    this.checked = this.view.state.doc;
    const marks = diagnostics.map(({ line, column, endLine = line, endColumn = column, severity, message, fixes }) => {
      const from = this.offset(line, column);
      const actions = fixes?.map((fix) => ({ name: fix.title, apply: () => this.apply(fix) }));
      return { from, to: Math.max(from, this.offset(endLine, endColumn)), severity, message, actions };
    });
    // The list of problems may just have grown over the line that is being typed.
    this.view.dispatch(setDiagnostics(this.view.state, marks), { scrollIntoView: this.view.hasFocus });
  }

  /** The text may have changed since the position was found. */
  private offset(line: number, column: number): number {
    const { doc } = this.view.state;
    if (line > doc.lines) return doc.length;
    const { from, to } = doc.line(Math.max(1, line));
    return Math.min(from + column - 1, to);
  }
}
