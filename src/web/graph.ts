/** The syntax tree or the control-flow graph after one phase, to zoom into and drag around. */

import { graphLegends } from "../views/analyses.js";
import type { dotToSvg } from "../views/svg.js";
import { Background } from "./background.js";
import { button, div, element, fill, remInPixels, scrollWithin } from "./dom.js";
import type { Exhibit } from "./export.js";
import { isName, tokensOf } from "./listing.js";
import type { drawPhase, Inquiry } from "./workers/jobs.js";

/** So that a click follows a value or a register here as it does in a listing. */
function markNames(text: Element): void {
  const parts = tokensOf(text.textContent ?? "").map((token) => {
    if (!isName(token)) return token;
    const name = document.createElementNS(text.namespaceURI, "tspan");
    name.setAttribute("data-name", token);
    name.textContent = token;
    return name;
  });
  fill(text, parts);
}

export class GraphView {
  private readonly legend = div("legend");
  private readonly drawer = new Background<typeof drawPhase>("compiler", "drawPhase");
  private readonly graphviz = new Background<typeof dotToSvg>("graphviz");
  private readonly canvas = element("div", { className: "canvas", tabIndex: 0, role: "region", ariaLabel: "Graph" });
  readonly root = div(
    "graph",
    this.legend,
    this.canvas,
    div(
      "zoom",
      button("−", () => this.zoom(this.scale / 1.25), "Zoom out"),
      button("Fit", () => this.zoom(this.scaleToFit().whole)),
      button("+", () => this.zoom(this.scale * 1.25), "Zoom in"),
    ),
  );
  private picture: SVGSVGElement | undefined;
  private scale = 1;
  /** The graph on show, as Graphviz read and wrote it. */
  private drawn: { readonly dot: string; readonly svg: string } | undefined;

  constructor() {
    this.canvas.addEventListener("pointermove", ({ buttons, movementX, movementY, pointerType }) => {
      if (buttons === 1 && pointerType === "mouse") this.canvas.scrollBy(-movementX, -movementY);
    });
  }

  async show(inquiry: Inquiry, line: number | undefined): Promise<void> {
    this.canvas.ariaBusy = "true";
    this.legend.textContent = inquiry.facts ? graphLegends[inquiry.facts] : "";
    this.graphviz.stop();
    try {
      const dot = await this.drawer.ask(inquiry);
      if (dot === undefined)
        this.explain("There is no graph of this. Pick a later phase or another function, or see the Listing.");
      else if (dot !== this.drawn?.dot) {
        this.drawn = { dot, svg: await this.graphviz.ask(dot) };
        this.place(this.drawn.svg);
      }
    } catch {
      this.explain("This graph is too large to lay out. Pick one function.");
    }
    this.canvas.ariaBusy = "false";
    if (line !== undefined) this.reveal(line);
  }

  reveal(line: number): void {
    scrollWithin(this.canvas, this.picture?.querySelector(`[data-line="${line}"]`));
  }

  exhibits(stem: string): Exhibit[] {
    if (!this.drawn || this.canvas.ariaBusy === "true") return [];
    return [
      { title: "The picture", name: `${stem}.svg`, text: this.drawn.svg },
      { title: "Its source, for Graphviz", name: `${stem}.dot`, text: this.drawn.dot },
    ];
  }

  private explain(text: string): void {
    this.picture = undefined;
    this.drawn = undefined;
    fill(this.canvas, div("hint", text));
  }

  private place(svg: string): void {
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg") ?? undefined;
    for (const title of picture?.querySelectorAll("title") ?? []) title.remove();
    for (const link of picture?.querySelectorAll("a") ?? []) {
      link.setAttribute("data-line", link.getAttribute("xlink:title")?.replace("line ", "") ?? "");
    }
    for (const text of picture?.querySelectorAll(".node text") ?? []) markNames(text);
    this.picture = picture;
    fill(this.canvas, picture);
    // Fitting the width is best, as long as the text stays about as large as the page's own.
    const natural = remInPixels() / 12;
    this.zoom(Math.min(0.95 * natural, Math.max(0.8 * natural, this.scaleToFit().width)));
    this.canvas.scrollTop = 0;
    scrollWithin(this.canvas, picture?.querySelector(".node"));
  }

  private scaleToFit(): { width: number; whole: number } {
    const box = this.picture?.viewBox.baseVal ?? { width: 1, height: 1 };
    const width = (this.canvas.clientWidth - 24) / box.width;
    return { width, whole: Math.min(width, (this.canvas.clientHeight - 24) / box.height) };
  }

  /** Keeps the middle of the view in place. */
  private zoom(scale: number): void {
    const { canvas, picture } = this;
    const growth = scale / this.scale;
    const left = (canvas.scrollLeft + canvas.clientWidth / 2) * growth - canvas.clientWidth / 2;
    const top = (canvas.scrollTop + canvas.clientHeight / 2) * growth - canvas.clientHeight / 2;
    this.scale = scale;
    picture?.setAttribute("width", `${picture.viewBox.baseVal.width * scale}`);
    picture?.setAttribute("height", `${picture.viewBox.baseVal.height * scale}`);
    canvas.scrollTo(left, top);
  }
}
