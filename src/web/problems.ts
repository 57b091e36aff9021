/** The errors and warnings under the editor, each with the fixes that civicc proposes. */

import type { Diagnostic } from "../source/diagnostics.js";
import { button, div, element, fill, span } from "./dom.js";
import type { Editor } from "./editor.js";

export class Problems {
  readonly root = element("div", { className: "problems", ariaLive: "polite" });

  private compiled: readonly Diagnostic[] = [];
  private shown = "";
  private fault: Diagnostic | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly editable: boolean,
  ) {}

  /** `shown` names the file in the editor. */
  show(found: readonly Diagnostic[], shown: string): void {
    this.compiled = found;
    this.shown = shown;
    const diagnostics = [...found, ...(this.fault ? [this.fault] : [])].map((diagnostic) => ({
      ...diagnostic,
      fixes: diagnostic.fixes?.filter(({ edits }) => this.editable && edits.every(({ file }) => file === shown)),
    }));
    const item = ({ file, line, column, severity, message, hint, fixes }: Diagnostic): HTMLElement => {
      const onclick = (): void => {
        if (file === shown) this.editor.goTo(line, column);
        this.editor.focus();
      };
      const place = span("place", `${file === shown ? "line " : `${file}:`}${line}: ${severity}: `);
      return div(
        `problem ${severity}`,
        element("button", { className: "message", onclick }, place, message, hint && div("help", hint)),
        fixes?.map((fix) => button(fix.title, () => this.editor.apply(fix))),
      );
    };
    // A fault is reported in the output, and is here only for the sake of its fixes.
    fill(this.root, diagnostics.filter(({ fixes }, index) => index < found.length || fixes?.length).map(item));
    this.editor.underline(diagnostics.filter(({ file }) => file === shown));
  }

  /** Adds the fault with which a run ended, or takes it away. */
  showFault(fault: Diagnostic | undefined): void {
    const isNews = fault !== this.fault;
    this.fault = fault;
    if (isNews) this.show(this.editor.isChecked ? this.compiled : [], this.shown);
  }

  showFailure(message: string): void {
    fill(this.root, div("problem error", div("message", message)));
  }
}
