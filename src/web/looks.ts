/** The size of the text, and light or dark. They belong to the screen, so they are kept apart from any program. */

import { button, type Content, remInPixels } from "./dom.js";

const { style } = document.documentElement;
const properties = ["font-size", "color-scheme"] as const;

/** The browser may forbid storage, and looks are not worth a message. */
function set(property: (typeof properties)[number], value: string): void {
  style.setProperty(property, value);
  try {
    localStorage.setItem(`civicc.${property}`, value);
  } catch {}
}

export function restoreLooks(): void {
  try {
    for (const property of properties) style.setProperty(property, localStorage.getItem(`civicc.${property}`));
  } catch {}
}

function scaleText(factor: number): void {
  set("font-size", `${Math.min(36, Math.max(10, remInPixels() * factor))}px`);
}

function switchTheme(): void {
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  set("color-scheme", isDark ? "light" : "dark");
}

export function looksButtons(): Content {
  return [
    button("A−", () => scaleText(1 / 1.125), "Smaller text"),
    button("A+", () => scaleText(1.125), "Larger text"),
    button("◐", switchTheme, "Light or dark"),
  ];
}
