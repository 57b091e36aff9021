/** What every printer produces: lines of text, each linked to the source that it came from. */

import type { Span } from "./file.js";

export interface ListingLine {
  readonly text: string;
  readonly span?: Span;
}

export type Listing = ListingLine[];

export function listingText(listing: Listing): string {
  return listing.map((line) => `${line.text}\n`).join("");
}
