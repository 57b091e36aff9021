/** Messages across the top of the page, which stay until they are dismissed or no longer true. */

import { button, type Content, div, element, span } from "./dom.js";

/** A notice takes the place of the last one on its topic. `opened` is about the program that is open. */
type Topic = "save" | "unreadable" | "opened" | "command";

export const notices = element("div", { className: "notices", role: "alert" });

const shown = new Map<Topic, { message: string; row: HTMLElement }>();

export function notify(topic: Topic, message: string, action?: Content): void {
  // A failing save says so at every key, also after it was dismissed.
  if (topic === "save" && shown.get(topic)?.message === message) return;
  withdraw(topic);
  const dismiss = button("×", () => row.remove(), "Dismiss");
  const row = notices.appendChild(div("notice", span("", message), action, dismiss));
  shown.set(topic, { message, row });
}

export function withdraw(topic: Topic): void {
  shown.get(topic)?.row.remove();
  shown.delete(topic);
}
