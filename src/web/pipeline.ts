/** The phase table as a list to pick from, with how much each phase changed and a switch for each optimisation. */

import type { Language } from "../views/dump.js";
import { type Content, element, pageSwitch, span } from "./dom.js";
import type { PageOptions } from "./page.js";
import type { Step } from "./workers/jobs.js";

const languageNames: Readonly<Record<Language, string>> = {
  text: "Text",
  ast: "Syntax tree",
  ssa: "SSA",
  mips: "MIPS",
  vm: "Stack code",
};

export interface PipelineListener {
  pick(name: string): void;
  setDisabled(names: string[]): void;
}

export function changesSomething({ changed }: Step): boolean {
  return changed === undefined || changed.added + changed.removed > 0;
}

export function listPhases(
  steps: readonly Step[],
  current: Step,
  options: PageOptions,
  listener: PipelineListener,
): Content {
  const { disablePhases = [], optimize = 2 } = options;
  const row = (step: Step): HTMLElement => {
    const { name, repeats, summary, level, changed } = step;
    const choice = element("input", {
      type: "radio",
      name: "phase",
      ariaLabel: name,
      checked: step === current,
      onchange: () => listener.pick(name),
    });
    const others = disablePhases.filter((other) => other !== name);
    const onOff = element("input", {
      type: "checkbox",
      ariaLabel: `Run ${name}`,
      title: level > optimize && !step.ran ? `Runs from -O${level}` : `Switch ${name} on or off`,
      checked: step.ran,
      // A repeat such as `gvn2` is off for as long as `gvn` is.
      disabled: !step.ran && !disablePhases.includes(name),
      // Tab visits only the switch of the current phase; the arrow keys choose that.
      tabIndex: step === current ? 0 : -1,
      onchange: () => listener.setDisabled(onOff.checked ? others : [...others, name]),
    });
    const counts = changed && [
      changed.added > 0 && span("plus", `+${changed.added}`),
      changed.removed > 0 && span("minus", `−${changed.removed}`),
    ];
    return element(
      "div",
      { className: `phase ${repeats ? "repeat " : ""}${!step.ran ? "off" : changesSomething(step) ? "" : "idle"}` },
      element(
        "label",
        { title: repeats ? `${repeats} again: ${summary}` : summary },
        choice,
        span("title", name),
        counts,
      ),
      level > 0 ? onOff : span("required"),
    );
  };
  const rows = steps.map((step, index) => [
    step.language !== steps[index - 1]?.language && element("h2", {}, languageNames[step.language]),
    row(step),
  ]);
  return [pageSwitch("Hide idle phases", "hide-idle"), rows];
}
