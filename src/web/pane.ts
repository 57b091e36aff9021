/** A scrolling listing. Rows are made only for what is in view, so that one of any length opens at once. */

import { div, element } from "./dom.js";

export interface Row {
  readonly source?: number;
  make(): HTMLElement;
}

export class Pane {
  readonly scroller: HTMLElement;
  private readonly content = div("rows");
  private rows: readonly Row[] = [];
  private drawn = "";

  constructor(label: string) {
    this.scroller = element("div", { className: "code", tabIndex: 0, role: "region", ariaLabel: label }, this.content);
    this.scroller.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.scroller);
  }

  show(rows: readonly Row[]): void {
    this.rows = rows;
    this.drawn = "";
    this.draw();
  }

  /** Scrolls to the first row of a source line, unless one is in view. Says whether it has any. */
  reveal(line: number): boolean {
    const { scrollTop, clientHeight } = this.scroller;
    const tops = this.rows.flatMap(({ source }, index) => (source === line ? index * this.rowHeight() : []));
    const inView = tops.some((top) => top >= scrollTop && top + this.rowHeight() <= scrollTop + clientHeight);
    if (tops.length > 0 && !inView) this.scroller.scrollTop = tops[0] - clientHeight / 3;
    return tops.length > 0;
  }

  private rowHeight(): number {
    return Number.parseFloat(getComputedStyle(this.scroller).lineHeight) || 20;
  }

  private draw(): void {
    const batch = 200;
    const current = Math.floor(this.scroller.scrollTop / this.rowHeight() / batch);
    const first = Math.min(Math.max(0, current - 1) * batch, this.rows.length);
    const end = Math.min((current + 2) * batch, this.rows.length);
    if (this.drawn === `${first} ${end}`) return;
    this.drawn = `${first} ${end}`;
    this.content.style.paddingBlock = `${first}lh ${this.rows.length - end}lh`;
    this.content.replaceChildren(...this.rows.slice(first, end).map((row) => row.make()));
  }
}
