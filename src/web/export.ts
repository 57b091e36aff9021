/** Takes text out of the page: to the clipboard, or to a file. */

import { inform } from "./dialogs.js";
import { button, div, element, span } from "./dom.js";
import type { SourceText } from "./page.js";

/** What a view can hand over, such as its listing or its picture. */
export interface Exhibit extends SourceText {
  readonly title: string;
}

/** Milliseconds in which a download has surely begun. */
const downloadStart = 60_000;

export function download({ name, text }: SourceText): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), downloadStart);
}

/** Says whether it worked. A page that is served without TLS has no clipboard. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export function offer(exhibits: readonly Exhibit[]): void {
  const outcome = element("p", { className: "caption", ariaLive: "polite" });
  const row = (exhibit: Exhibit): HTMLElement => {
    const { title, name, text } = exhibit;
    const toClipboard = async (): Promise<void> => {
      outcome.textContent = (await copy(text)) ? `${name} is on the clipboard.` : "The browser does not allow copying.";
    };
    return div(
      "exhibit",
      span("", title),
      button("Copy", toClipboard, `Copy ${name}`),
      button("Download", () => download(exhibit), `Download ${name}`),
    );
  };
  inform("Export", exhibits.length > 0 ? exhibits.map(row) : "This view shows nothing yet.", outcome);
}
