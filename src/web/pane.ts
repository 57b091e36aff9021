/** A scrolling listing. Rows are made only as they come near the view, so that one of any length opens at once. */

import { element } from "./dom.js";

export interface Row {
  /** The source lines that it came from. */
  readonly sources?: readonly (number | undefined)[];
  make(): HTMLElement;
}

const chunkRows = 50;

export class Pane {
  readonly scroller: HTMLElement;
  private rows: readonly Row[] = [];
  private chunks: Element[] = [];
  private readonly nearby: IntersectionObserver;

  constructor(label: string) {
    this.scroller = element("div", { className: "code", tabIndex: 0, role: "region", ariaLabel: label });
    const fillNearby: IntersectionObserverCallback = (entries) => {
      for (const { isIntersecting, target } of entries) if (isIntersecting) this.fill(this.chunks.indexOf(target));
    };
    this.nearby = new IntersectionObserver(fillNearby, { root: this.scroller, rootMargin: "100%" });
  }

  /** Stays at the same row, unless `fromTop`. */
  show(rows: readonly Row[], fromTop = false): void {
    const top = fromTop ? 0 : Math.min(this.inView()[0] ?? 0, rows.length - 1);
    this.rows = rows;
    this.nearby.disconnect();
    this.chunks = Array.from({ length: Math.ceil(rows.length / chunkRows) }, (_, index) => {
      const style = `min-height: ${Math.min(chunkRows, rows.length - index * chunkRows)}lh`;
      return element("div", { attributes: { style } });
    });
    this.scroller.replaceChildren(...this.chunks);
    for (const chunk of this.chunks) this.nearby.observe(chunk);
    if (rows.length > 0) this.scroller.scrollTop = this.rowAt(Math.max(0, top)).offsetTop;
  }

  /** Scrolls to the first row of a source line, unless one is in view. */
  reveal(line: number): void {
    const isOfLine = ({ sources }: Row): boolean => sources?.includes(line) ?? false;
    const first = this.rows.findIndex(isOfLine);
    if (first >= 0 && !this.inView().some((index) => isOfLine(this.rows[index]))) this.revealRow(first);
  }

  revealRow(index: number): HTMLElement {
    const row = this.rowAt(index);
    if (!this.inView().slice(1, -1).includes(index))
      this.scroller.scrollTop = row.offsetTop - this.scroller.clientHeight / 3;
    return row;
  }

  private inView(): number[] {
    const { top, bottom } = this.scroller.getBoundingClientRect();
    const isSeen = (part: Element): boolean => {
      const box = part.getBoundingClientRect();
      return box.bottom > top + 1 && box.top < bottom;
    };
    return this.chunks.flatMap((chunk, at) =>
      isSeen(chunk) ? [...chunk.children].flatMap((row, index) => (isSeen(row) ? at * chunkRows + index : [])) : [],
    );
  }

  /** Long lines wrap, so the place of a row is known only once those around it are made. */
  private rowAt(index: number): HTMLElement {
    const at = Math.floor(index / chunkRows);
    for (const near of [at - 1, at, at + 1]) this.fill(near);
    return this.chunks[at].children[index % chunkRows] as HTMLElement;
  }

  private fill(at: number): void {
    const chunk = this.chunks[at];
    if (!chunk || chunk.hasChildNodes()) return;
    chunk.append(...this.rows.slice(at * chunkRows, (at + 1) * chunkRows).map((row) => row.make()));
  }
}
