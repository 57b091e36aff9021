/** The Listing view: the program after one phase with an analysis beside it, or one of the views for a lecture. */

import { legends } from "../views/analyses.js";
import { Background } from "./background.js";
import { div } from "./dom.js";
import type { Exhibit } from "./export.js";
import { tableRow } from "./listing.js";
import { Pane } from "./pane.js";
import { plainRows } from "./rows.js";
import { linesOf, type PackedListing } from "./trace.js";
import type { Inquiry, listPhase } from "./workers/jobs.js";

export class FactsView {
  private readonly lister = new Background<typeof listPhase>("compiler", "listPhase");
  private readonly legend = div("legend");
  private readonly pane = new Pane("Listing");
  readonly root = div("changes", this.legend, div("sides", this.pane.scroller));
  private shown: { readonly subject: string; readonly listing: PackedListing } | undefined;

  /** `plain` is the listing without facts. */
  async show(inquiry: Inquiry, plain: PackedListing, line: number | undefined): Promise<void> {
    const { phase, facts } = inquiry;
    this.lister.stop();
    this.root.ariaBusy = "true";
    const listing = (facts && (await this.lister.ask(inquiry).catch(() => undefined))) || plain;
    const subject = `${phase} ${facts}`;
    this.legend.textContent = !facts ? "" : listing === plain ? "These facts could not be worked out." : legends[facts];
    const lines = linesOf(listing);
    const rows =
      listing === plain
        ? plainRows(lines, listing.language)
        : lines.map((line) => ({ sources: [line.source], make: () => tableRow(line) }));
    this.pane.scroller.classList.toggle("table", listing !== plain);
    this.pane.show(rows, subject !== this.shown?.subject);
    this.shown = { subject, listing };
    this.root.ariaBusy = "false";
    if (line !== undefined) this.reveal(line);
  }

  reveal(line: number): void {
    this.pane.reveal(line);
  }

  exhibits(stem: string): Exhibit[] {
    if (!this.shown || this.root.ariaBusy === "true") return [];
    return [{ title: "The text", name: `${stem}.txt`, text: this.shown.listing.text }];
  }
}
