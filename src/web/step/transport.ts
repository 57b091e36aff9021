/** The buttons and keys that move a run, forwards and backwards. */

import type { Stride } from "../../simulator/debug/session.js";
import { div, element, span } from "../dom.js";
import type { Move } from "../workers/stepping.js";

/** With Ctrl or Cmd, a key goes backwards. */
const strides: readonly { stride: Stride; text: string; key: string; reach: string }[] = [
  { stride: "into", text: "Into", key: "F11", reach: "one line, into calls" },
  { stride: "over", text: "Over", key: "F10", reach: "one line, over calls" },
  { stride: "out", text: "Out", key: "Shift+F11", reach: "out of this call" },
  { stride: "instruction", text: "Instruction", key: "F7", reach: "one instruction" },
  { stride: "breakpoint", text: "Continue", key: "F8", reach: "to a breakpoint, or as far as the run goes" },
];

const directions = [
  { direction: "forwards", word: "Step", sign: "▶", modifier: "" },
  { direction: "backwards", word: "Back", sign: "◀", modifier: "Ctrl+" },
] as const;

export function moveFor({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): Move | undefined {
  const stride = strides.find((row) => row.key === `${shiftKey ? "Shift+" : ""}${key}`)?.stride;
  return stride && { stride, direction: ctrlKey || metaKey ? "backwards" : "forwards" };
}

export function transport(move: (move: Move) => void): HTMLElement {
  const rows = directions.map(({ direction, word, sign, modifier }) => [
    span("caption", `${word} ${sign}\ufe0e`),
    strides.map(({ stride, text, key, reach }) => {
      const ariaLabel = `${word} ${text.toLowerCase()}`;
      const title = `Go ${direction} ${reach} (${modifier}${key})`;
      return element("button", { ariaLabel, title, onclick: () => move({ direction, stride }) }, text);
    }),
  ]);
  return div("transport", rows);
}
