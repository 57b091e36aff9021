/** What the reader is told when storage or a link does not do what was expected. */

import { button } from "../dom.js";
import { download } from "../export.js";
import { notify, withdraw } from "../notices.js";
import type { Unreadable } from "./format.js";
import type { Shelf } from "./shelf.js";

export function reportSave(trouble: "full" | "blocked" | undefined): void {
  const advice = "Your changes last only while this tab is open, so use Download or Share";
  if (trouble === "full") notify("save", `The browser's storage is full. ${advice}, or delete another program.`);
  else if (trouble === "blocked") notify("save", `The browser does not let this page store anything. ${advice}.`);
  else withdraw("save");
}

export function reportUnreadable(found: Shelf["unreadable"]): void {
  if (found.length === 0) return;
  const newer = found.filter(({ reason }) => reason === "newer").length;
  const kinds = [
    [newer, "from a newer civicc"],
    [found.length - newer, "damaged"],
  ].filter(([count]) => count);
  const summary = kinds.map(([count, kind]) => `${count} ${count === 1 ? "is" : "are"} ${kind}`).join(" and ");
  const text = found.map(({ value }) => (typeof value === "string" ? value : JSON.stringify(value))).join("\n");
  notify(
    "unreadable",
    `Of the stored programs, ${summary}. What cannot be opened is left as it is.`,
    button("Download the data", () => download({ name: "civicc-stored.txt", text })),
  );
}

export function reportLink({ reason }: Unreadable): void {
  const messages = {
    damaged: "This link is damaged: it may have been cut short when it was copied.",
    newer: "This link was made by a newer civicc, which you need to open it.",
    oversized: "This link holds more than the playground opens.",
  };
  notify("opened", `${messages[reason]} Your own programs are as they were.`);
}

export function tellOfEdits(title: string, openOriginal: () => void): void {
  notify(
    "opened",
    `This is ${title} with the changes that you made here earlier. They are not in the file.`,
    button("Open the file as it is", openOriginal),
  );
}

export function tellOfTwin(): void {
  notify("opened", "Another tab has changed this program. Both versions are kept, and are listed under Program.");
}
