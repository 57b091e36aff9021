/** The source, in CodeMirror. Its line numbers have the colours that mark the code made from each line. */

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, type Range, type Text } from "@codemirror/state";
import { Decoration, drawSelection, EditorView, GutterMarker, gutter, keymap } from "@codemirror/view";
import type { Diagnostic, Fix } from "../source/diagnostics.js";
import type { Kind } from "./kinds.js";
import { hanging, lineChip } from "./listing.js";
import { languages } from "./syntax.js";

class LineNumber extends GutterMarker {
  constructor(private readonly line: number) {
    super();
  }

  override eq(other: LineNumber): boolean {
    return other.line === this.line;
  }

  override toDOM(): Node {
    return lineChip(this.line);
  }
}

const numberedLines: Extension = [
  gutter({ lineMarker: ({ state }, { from }) => new LineNumber(state.doc.lineAt(from).number) }),
  EditorView.decorations.of(({ state: { doc }, viewport }) => {
    const marks: Range<Decoration>[] = [];
    for (let line = doc.lineAt(viewport.from).number; line <= doc.lineAt(viewport.to).number; line++) {
      const { from, text } = doc.line(line);
      marks.push(Decoration.line({ attributes: { "data-line": `${line}`, style: hanging(text) } }).range(from));
    }
    return Decoration.set(marks);
  }),
];

export interface EditorListener {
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
  open(text: string): void {
    const extensions = [
      EditorState.readOnly.of(!this.editable),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.lineWrapping,
      [this.language.of([]), numberedLines, drawSelection(), bracketMatching()],
      [history(), indentUnit.of("    "), indentOnInput()],
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) this.listener.edited(state.doc.toString());
        if (selectionSet) this.listener.movedTo(state.doc.lineAt(state.selection.main.head).number);
      }),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  colorAs(kind: Kind): void {
    if (this.language.get(this.view.state) !== languages[kind])
      this.view.dispatch({ effects: this.language.reconfigure(languages[kind]) });
  }

  goTo(line: number, column = 1): void {
    this.view.dispatch({ selection: { anchor: this.offset(line, column) }, scrollIntoView: true });
  }

  focus(): void {
    this.view.focus();
  }

  /** It is one step for undo. */
  apply({ edits }: Fix): void {
    if (this.view.state.doc !== this.checked) return;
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
