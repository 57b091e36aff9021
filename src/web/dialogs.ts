/** Questions and answers in a modal dialog. Escape cancels. */

import { button, type Content, div, element } from "./dom.js";

/** Says whether the reader chose the action, if there is one. */
function open(title: string, content: readonly Content[], action?: string): Promise<boolean> {
  const dialog = element(
    "dialog",
    { ariaLabel: title },
    element(
      "form",
      { method: "dialog" },
      element("h2", {}, title),
      content.map((part) => (typeof part === "string" ? element("p", {}, part) : part)),
      div(
        "answers",
        button(action ? "Cancel" : "Close", () => dialog.close()),
        action && element("button", { className: "primary", value: action }, action),
      ),
    ),
  );
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue !== "");
    };
  });
}

export function inform(title: string, ...content: Content[]): void {
  void open(title, content);
}

export function confirm(action: string, question: string): Promise<boolean> {
  return open(action, [question], action);
}

export async function askName(action: string, value: string): Promise<string | undefined> {
  const name = element("input", { ariaLabel: "Name", value, required: true, onfocus: () => name.select() });
  return (await open(action, [name], action)) ? name.value.trim() : undefined;
}
