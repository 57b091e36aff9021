/** The phase table as a list to pick from, with how much each phase changed, and a switch and a grip for each pass. */

import type { Language } from "../views/dump.js";
import { button, checkbox, div, element, fill, refill, scrollWithin, span } from "./dom.js";
import type { PageOptions } from "./page.js";
import { grip, moved, passOrder } from "./reorder.js";
import type { Controls, State } from "./state.js";
import type { Step } from "./trace.js";
import type { Counts } from "./workers/jobs.js";

const languageNames: Readonly<Record<Language, string>> = {
  text: "Text",
  ast: "Syntax tree",
  ssa: "SSA",
  mips: "MIPS",
  vm: "Stack code",
};

export class Pipeline {
  readonly root = element("nav", { className: "pipeline", ariaLabel: "Phases" });
  private readonly countCells = new Map<string, HTMLElement>();
  private order: readonly string[] = [];
  private current: string | undefined;

  constructor(private readonly controls: Controls) {
    this.root.onkeydown = (event) => {
      if (!event.altKey || (event.key !== "ArrowUp" && event.key !== "ArrowDown")) return;
      event.preventDefault();
      this.shift(event.key === "ArrowUp" ? -1 : 1);
    };
  }

  /** `options` are those with which the steps were compiled. */
  show(steps: readonly Step[], current: Step | undefined, options: PageOptions, { view }: State): void {
    this.order = passOrder(steps, options);
    this.countCells.clear();
    const rows = steps.map((step, index) => [
      step.listing.language !== steps[index - 1]?.listing.language &&
        element("h2", {}, languageNames[step.listing.language]),
      !(view.hidesIdle && step.ran && step.isIdle && step !== current) && this.row(step, step === current, options),
    ]);
    const hadFocus = this.root.querySelector("[type=radio]:focus") !== null;
    refill(
      this.root,
      div(
        "about-phases",
        checkbox("Hide idle phases", view.hidesIdle, (hidesIdle) => this.controls.look({ hidesIdle })),
        options.passes && button("Usual order", () => this.controls.configure({ passes: undefined })),
      ),
      rows,
    );
    const chosen = this.root.querySelector<HTMLElement>("[type=radio]:checked");
    if (hadFocus) chosen?.focus({ preventScroll: true });
    if (current?.name !== this.current) scrollWithin(this.root, chosen);
    this.current = current?.name;
  }

  /** They come later than the rows, which may be in the middle of a drag by then. */
  showCounts(counts: Counts): void {
    for (const [name, cell] of this.countCells) {
      const { added = 0, removed = 0 } = counts.get(name) ?? {};
      fill(cell, added > 0 && span("plus", `+${added}`), removed > 0 && span("minus", `−${removed}`));
    }
  }

  /** Moves the phase on show by one place, if it is a pass. */
  shift(direction: 1 | -1): void {
    const index = this.order.indexOf(this.current ?? "");
    const place = this.order[index + direction];
    if (index >= 0 && place !== undefined) this.move(this.order[index], place);
  }

  private move(name: string, place: string): void {
    this.order = moved(this.order, name, place);
    this.controls.configure({ passes: this.order });
  }

  private row(step: Step, isCurrent: boolean, { disablePhases = [], optimize = 2 }: PageOptions): HTMLElement {
    const { name, repeats, summary, level, ran } = step;
    const choice = element("input", {
      type: "radio",
      name: "phase",
      ariaLabel: name,
      checked: isCurrent,
      onchange: () => this.controls.pickPhase(name),
    });
    const others = disablePhases.filter((other) => other !== name);
    const onOff = element("input", {
      type: "checkbox",
      ariaLabel: `Run ${name}`,
      title: level > optimize && !ran ? `Runs from -O${level}` : `Switch ${name} on or off`,
      checked: ran,
      // A repeat such as `gvn2` is off for as long as `gvn` is.
      disabled: !ran && !disablePhases.includes(name),
      // Tab visits only the switch of the current phase; the arrow keys choose that.
      tabIndex: isCurrent ? 0 : -1,
      onchange: () => this.controls.configure({ disablePhases: onOff.checked ? others : [...others, name] }),
    });
    const counts = span("counts");
    if (!step.isIdle) this.countCells.set(name, counts);
    const isMovable = this.order.includes(name);
    return element(
      "div",
      {
        className: `phase ${repeats ? "repeat " : ""}${!ran ? "off" : step.isIdle ? "idle" : ""}`,
        attributes: { "data-pass": isMovable ? name : undefined },
      },
      isMovable ? grip(name, (place) => this.move(name, place)) : span("grip"),
      element(
        "label",
        { title: repeats ? `${repeats} again: ${summary}` : summary },
        choice,
        span("title", name),
        counts,
      ),
      level > 0 ? onOff : span("required"),
    );
  }
}
