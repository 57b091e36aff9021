/** The Step view: the assembly that runs, with its next instruction lit, beside the state of the program. */

import type { AssemblyLine } from "../../simulator/debug/state.js";
import { div, element, fill } from "../dom.js";
import { Pane } from "../pane.js";
import { plainRows } from "../rows.js";
import type { View } from "../state.js";
import type { Move } from "../workers/stepping.js";
import { card, panels } from "./panels.js";
import type { Moment } from "./runner.js";
import { transport } from "./transport.js";

export class StepView {
  private readonly assembly = new Pane("Assembly");
  private readonly panels = element("div", { className: "cards", tabIndex: 0, role: "region", ariaLabel: "State" });
  readonly root: HTMLElement;
  moment: Moment | undefined;
  private listed: readonly AssemblyLine[] | undefined;
  private lit: HTMLElement | undefined;

  constructor(move: (move: Move) => void) {
    this.root = div("stepper", transport(move), div("sides", this.assembly.scroller, this.panels));
  }

  show({ moduleIndex, debug, showsSource }: View): void {
    const { moment } = this;
    this.assembly.scroller.hidden = !moment;
    if (!moment) {
      const advice = "Step goes to the first line. Click the number of a line for a breakpoint, and Run pauses there.";
      fill(this.panels, div("hint", advice));
      return;
    }
    const [place] = moment.now.calls;
    const lines = moment.assembly[moduleIndex];
    if (lines !== this.listed) {
      const listing = lines.map(({ text, sourceLine }) => ({ text, source: sourceLine }));
      this.assembly.show(plainRows(listing, moment.kind), true);
      this.listed = lines;
    }
    const next = place?.module === moduleIndex ? lines.findIndex(({ number }) => number === place.assemblyLine) : -1;
    this.lit?.classList.remove("next", "failed");
    this.lit = next < 0 ? undefined : this.assembly.revealRow(next);
    this.lit?.classList.add(moment.now.fault ? "failed" : "next");
    // The output is under the editor, unless that is hidden.
    const output = !showsSource && card("Output", "", element("pre", { className: "output" }, moment.now.output));
    fill(
      this.panels,
      output,
      panels(moment, moduleIndex),
      !debug && div("passed", "With Debug on, variables are shown too."),
    );
  }

  reveal(line: number): void {
    this.assembly.reveal(line);
  }
}
