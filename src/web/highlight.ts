/** Lights up everything on the page that came from one source line, and every use of one name. */

import type { Editor } from "./editor.js";
import type { Stage } from "./stage.js";

const rules = document.head.appendChild(document.createElement("style"));

function attributeAt({ target }: Event, attribute: string): string | undefined {
  return (target instanceof Element && target.closest(`[${attribute}]`)?.getAttribute(attribute)) || undefined;
}

function lineAt(event: Event): number | undefined {
  return Number(attributeAt(event, "data-line")) || undefined;
}

/** The line under the pointer is lit, and otherwise that of the cursor. */
export class Highlighter {
  private cursorLine: number | undefined;
  private pickedName: string | undefined;

  constructor(
    editor: Editor,
    private readonly stage: Stage,
  ) {
    editor.root.addEventListener("pointermove", (event) => this.pointAt(lineAt(event) ?? this.cursorLine, false));
    editor.root.addEventListener("pointerleave", () => this.pointAt(this.cursorLine, false));
    stage.root.addEventListener("pointerover", (event) => this.light(lineAt(event) ?? this.cursorLine));
    stage.root.addEventListener("pointerleave", () => this.light(this.cursorLine));
    stage.root.addEventListener("click", (event) => {
      const [line, name] = [lineAt(event), attributeAt(event, "data-name")];
      if (name !== undefined || line !== undefined) this.pickedName = name === this.pickedName ? undefined : name;
      if (line !== undefined) editor.goTo(line);
      this.light(this.cursorLine);
    });
  }

  moveCursor(line: number | undefined): void {
    if (line === this.cursorLine) return;
    this.cursorLine = line;
    this.pointAt(line, true);
  }

  private pointAt(line: number | undefined, scroll: boolean): void {
    this.light(line);
    this.stage.follow(line, scroll);
  }

  private light(line: number | undefined): void {
    const ofLine =
      line === undefined ? "" : `[data-line="${line}"] { --lit: var(--pointed); --lit-edge: var(--accent); }`;
    const ofName =
      this.pickedName === undefined
        ? ""
        : `[data-name="${CSS.escape(this.pickedName)}"] { background: var(--named); outline: 1px solid; fill: var(--red); font-weight: 700; }`;
    // New rules make the browser style the whole page again.
    if (rules.textContent !== ofLine + ofName) rules.textContent = ofLine + ofName;
  }
}
