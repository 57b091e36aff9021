/** The source, in CodeMirror. Its line numbers have the colours that mark the code made from each line. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type Range } from "@codemirror/state";
import { Decoration, drawSelection, EditorView, GutterMarker, gutter, keymap } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { Diagnostic } from "../source/diagnostics.js";
import { keywords, lineChip } from "./listing.js";

const civic = StreamLanguage.define({
  startState: () => ({ inComment: false, depth: 0 }),
  token(stream, state) {
    if (state.inComment || stream.match("/*")) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^(?:\/\/|# ).*/)) return "comment";
    if (stream.match(/^#\w+/)) return "keyword";
    if (stream.match(/^\.?\d[\w.]*/)) return "number";
    if (stream.match(/^\w+/)) return keywords.test(stream.current()) ? "keyword" : null;
    const character = stream.next();
    state.depth += Number(character === "{") - Number(character === "}");
    return null;
  },
  indent: ({ depth }, text, { unit }) => Math.max(0, depth - Number(text.startsWith("}"))) * unit,
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
});

const colors = tagHighlighter([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.number, class: "number" },
  { tag: tags.comment, class: "comment" },
]);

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
  EditorView.decorations.compute(["doc"], ({ doc }) => {
    const mark = (line: number): Range<Decoration> => {
      const { from, text } = doc.line(line);
      // The style hangs the rest of a wrapped line below its start.
      const style = `--indent: ${text.search(/[^ ]|$/) + 2}ch`;
      return Decoration.line({ attributes: { "data-line": `${line}`, style } }).range(from);
    };
    return Decoration.set(Array.from({ length: doc.lines }, (_, index) => mark(index + 1)));
  }),
];

export interface EditorListener {
  edited(text: string): void;
  movedTo(line: number): void;
}

export class Editor {
  private readonly view = new EditorView();
  readonly root = this.view.dom;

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
      [civic, syntaxHighlighting(colors), numberedLines, drawSelection(), bracketMatching()],
      [history(), indentUnit.of("    "), indentOnInput()],
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) this.listener.edited(state.doc.toString());
        if (selectionSet) this.listener.movedTo(state.doc.lineAt(state.selection.main.head).number);
      }),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  goTo(line: number, column = 1): void {
    this.view.dispatch({ selection: { anchor: this.offset(line, column) }, scrollIntoView: true });
  }

  focus(): void {
    this.view.focus();
  }

  underline(diagnostics: readonly Diagnostic[]): void {
    const marks = diagnostics.map(({ line, column, endLine = line, endColumn = column, severity, message }) => {
      const from = this.offset(line, column);
      return { from, to: Math.max(from, this.offset(endLine, endColumn)), severity, message };
    });
    // The list of problems may just have grown over the line that is being typed.
    this.view.dispatch(setDiagnostics(this.view.state, marks), { scrollIntoView: this.view.hasFocus });
  }

  /** The text may have changed since the position was found. */
  private offset(line: number, column: number): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return Math.min(from + column - 1, to);
  }
}
