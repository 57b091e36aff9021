/** The main part of the page: one phase, or one source line, in the view that the reader chose. */

import { type Analysis, analyses } from "../views/analyses.js";
import { type ChangesLayout, ChangesView } from "./changes.js";
import {
  button,
  type Content,
  checkbox,
  div,
  dropDown,
  element,
  fill,
  refill,
  remInPixels,
  span,
  tabs,
} from "./dom.js";
import { followLine, listRemarks } from "./follow.js";
import { GraphView } from "./graph.js";
import { changesSomething } from "./pipeline.js";
import type { Step, Subject, Trace } from "./workers/jobs.js";

const views = [
  ["changes", "Changes"],
  ["graph", "Graph"],
  ["follow", "Follow a line"],
  ["remarks", "Remarks"],
] as const;

export interface Scene {
  readonly subject: Subject;
  readonly trace: Trace;
  readonly step: Step;
}

export interface StageListener {
  pickPhase(name: string): void;
  pickFunction(name: string | undefined): void;
  pickLine(line: number): void;
}

function hasBlocks({ language }: Step): boolean {
  return language === "ssa" || language === "mips" || language === "vm";
}

export class Stage {
  private readonly bar = div("bar");
  private readonly heading = div("heading");
  private readonly body = div("body");
  readonly root = element("main", { className: "stage" }, this.bar, this.heading, this.body);
  private readonly changes = new ChangesView();
  private readonly graph = new GraphView();
  private view: (typeof views)[number][0] = "changes";
  private analysis: Analysis | undefined;
  private layout: ChangesLayout | undefined;
  private scene: Scene | undefined;
  private line: number | undefined;

  constructor(private readonly listener: StageListener) {
    new ResizeObserver(() => this.view === "changes" && this.show()).observe(this.root);
  }

  show(scene = this.scene): void {
    this.scene = scene;
    if (!scene) return;
    const { subject, trace, step } = scene;
    const functions = [[undefined, "all functions"] as const, ...trace.functions.map((name) => [name, name] as const)];
    refill(
      this.bar,
      tabs("View", views, this.view, (view) => this.change(() => (this.view = view))),
      this.view !== "remarks" && dropDown("Function", functions, subject.functionName, this.listener.pickFunction),
    );
    this.heading.hidden = this.view === "follow" || this.view === "remarks";
    refill(this.heading, this.describe(scene), this.optionsFor(step));
    switch (this.view) {
      case "changes":
        this.put(this.changes.root);
        this.changes.show(trace, step, this.currentLayout());
        if (this.line !== undefined) this.changes.reveal(this.line);
        break;
      case "graph":
        this.put(this.graph.root);
        void this.graph.show(
          { ...subject, phase: step.name, show: this.analysis && hasBlocks(step) ? [this.analysis] : [] },
          this.line,
        );
        break;
      case "follow":
        fill(this.body, followLine(trace, this.line, this.openPhase));
        break;
      case "remarks":
        fill(this.body, listRemarks(trace, this.openPhase));
        break;
    }
  }

  /** `scroll` brings what came from the line into view. */
  follow(line: number | undefined, scroll: boolean): void {
    const isNew = line !== this.line;
    this.line = line;
    if (this.view === "follow" && isNew) this.show();
    if (this.view === "changes" && scroll && line !== undefined) this.changes.reveal(line);
    if (this.view === "graph" && scroll && line !== undefined) this.graph.reveal(line);
  }

  /** Goes to the next or the previous phase that changes the program. */
  advance(direction: 1 | -1): void {
    if (!this.scene) return;
    const { trace, step } = this.scene;
    const steps = direction > 0 ? trace.steps : trace.steps.toReversed();
    const next = steps.slice(steps.indexOf(step) + 1).find(changesSomething);
    if (next) this.listener.pickPhase(next.name);
  }

  /** The views of a line show no single phase, so picking one leaves them. */
  turnToPhase(): void {
    if (this.view !== "graph") this.view = "changes";
  }

  private readonly openPhase = (name: string, line?: number): void => {
    if (line !== undefined) this.listener.pickLine(line);
    this.listener.pickPhase(name);
  };

  /** Until the reader chooses, two columns are used only where there is room for them. */
  private currentLayout(): ChangesLayout {
    return this.layout ?? { sideBySide: this.root.clientWidth > 46 * remInPixels(), onlyChanges: true };
  }

  private change(setting: () => void): void {
    setting();
    this.show();
  }

  /** Putting in an element that is there already would lose its scroll position. */
  private put(view: HTMLElement): void {
    if (!view.isConnected) fill(this.body, view);
  }

  private describe({ step, subject }: Scene): Content {
    const reason = step.level > (subject.options.optimize ?? 2) ? `Runs only from -O${step.level}.` : "Switched off.";
    return [
      button("‹", () => this.advance(-1), "Previous phase that changes something ([)"),
      button("›", () => this.advance(1), "Next phase that changes something (])"),
      div("about", element("h2", {}, step.name), span("summary", step.summary), !step.ran && span("badge", reason)),
    ];
  }

  private optionsFor(step: Step): Content {
    if (this.view === "changes") {
      const layout = this.currentLayout();
      const option = (text: string, key: keyof ChangesLayout): HTMLElement =>
        checkbox(text, layout[key], (on) => this.change(() => (this.layout = { ...layout, [key]: on })));
      return div(
        "options",
        option("Side by side", "sideBySide"),
        step.changed && option("Only changes", "onlyChanges"),
      );
    }
    const choices = [[undefined, "none"] as const, ...analyses.map((name) => [name, name] as const)];
    return (
      hasBlocks(step) && dropDown("Facts", choices, this.analysis, (name) => this.change(() => (this.analysis = name)))
    );
  }
}
