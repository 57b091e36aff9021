/** Moves an SSA pass to another place in the order, as `--passes` does. */

import { element } from "./dom.js";
import type { PageOptions } from "./page.js";
import type { Step } from "./trace.js";

/** The passes in their present order. Those above the level are left out, since naming a pass makes it run. */
export function passOrder(steps: readonly Step[], { passes, optimize = 2 }: PageOptions): string[] {
  return steps.filter(({ isMovable, level }) => isMovable && (passes || level <= optimize)).map(({ name }) => name);
}

/** Puts `name` where `place` is now. */
export function moved(order: readonly string[], name: string, place: string): string[] {
  return order.filter((other) => other !== name).toSpliced(order.indexOf(place), 0, name);
}

/** Pixels from the edge of the list at which a drag scrolls it, and by how much for each move. */
const scrollMargin = 24;

/** Drags the row that holds it onto another that has `data-pass`. Unlike drag and drop, pointer events serve touch too. */
export function grip(name: string, drop: (place: string) => void): HTMLElement {
  const handle = element("span", { className: "grip", title: `Drag to move ${name} (Alt+↑, Alt+↓)` }, "⠿");
  let target: HTMLElement | undefined;
  const aim = (row: HTMLElement | undefined, side = ""): void => {
    target?.removeAttribute("data-drop");
    target = row;
    target?.setAttribute("data-drop", side);
  };
  handle.onpointerdown = (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  };
  handle.onpointermove = ({ pointerId, clientY }) => {
    const list = handle.closest("nav");
    if (!list || !handle.hasPointerCapture(pointerId)) return;
    const { top, bottom } = list.getBoundingClientRect();
    list.scrollBy(0, scrollMargin * (Number(clientY > bottom - scrollMargin) - Number(clientY < top + scrollMargin)));
    const rows = [...list.querySelectorAll<HTMLElement>("[data-pass]")].filter(({ offsetHeight }) => offsetHeight > 0);
    const row = rows.findLast((row) => row.getBoundingClientRect().top <= clientY) ?? rows[0];
    aim(row.contains(handle) ? undefined : row, clientY < handle.getBoundingClientRect().top ? "above" : "below");
  };
  handle.onpointerup = () => target?.dataset.pass && drop(target.dataset.pass);
  handle.onlostpointercapture = () => aim(undefined);
  return handle;
}
