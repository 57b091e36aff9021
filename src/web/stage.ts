/** The main part of the page: one phase, or one source line, in the view that the reader chose. */

import { analyses } from "../views/analyses.js";
import { type ChangesLayout, ChangesView, exhibitsOfChanges } from "./changes.js";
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
import { type Exhibit, offer } from "./export.js";
import { followLine, listRemarks } from "./follow.js";
import { GraphView } from "./graph.js";
import { shortName } from "./kinds.js";
import { passOrder } from "./reorder.js";
import { type Controls, firstView, type View } from "./state.js";
import { listingBefore, type Step, type Subject, type Trace } from "./trace.js";

const views = [
  ["changes", "Changes"],
  ["graph", "Graph"],
  ["follow", "Follow a line"],
  ["remarks", "Remarks"],
] as const;

/** The width, in rem, from which two listings fit side by side. */
const roomForTwo = 46;

export interface Scene {
  readonly subject: Subject;
  readonly trace: Trace;
  readonly step: Step;
}

export interface StageListener extends Controls {
  pickLine(line: number): void;
  shiftPass(direction: 1 | -1): void;
}

export function showsOnePhase({ name }: View): boolean {
  return name === "changes" || name === "graph" || name === "facts";
}

function hasBlocks({ listing: { language } }: Step): boolean {
  return language === "ssa" || language === "mips" || language === "vm";
}

export class Stage {
  private readonly bar = div("bar");
  private readonly heading = div("heading");
  private readonly body = div("body");
  readonly root = element("main", { className: "stage" }, this.bar, this.heading, this.body);
  private readonly changes = new ChangesView();
  private readonly graph = new GraphView();
  private view = firstView;
  private scene: Scene | undefined;
  private line: number | undefined;
  private isWide = true;

  constructor(private readonly listener: StageListener) {
    new ResizeObserver(() => {
      const wasWide = this.isWide;
      this.isWide = this.root.clientWidth > roomForTwo * remInPixels();
      if (this.isWide !== wasWide && this.view.name === "changes") this.show(this.scene, this.view);
    }).observe(this.root);
  }

  show(scene: Scene | undefined, view: View): void {
    this.scene = scene;
    this.view = view;
    const functions = (scene?.trace.functions ?? []).map((name) => [name, name] as const);
    refill(
      this.bar,
      tabs("View", views, view.name, (name) => this.listener.look({ name })),
      view.name !== "remarks" &&
        dropDown("Function", [[undefined, "all functions"], ...functions], view.functionName, (functionName) =>
          this.listener.look({ functionName }),
        ),
      scene && showsOnePhase(view) && button("Export", () => offer(this.exhibits(scene))),
    );
    this.heading.hidden = !scene || !showsOnePhase(view);
    if (!scene) {
      fill(this.body);
      return;
    }
    const { subject, trace, step } = scene;
    refill(this.heading, this.describe(scene), this.optionsFor(scene));
    switch (view.name) {
      case "changes":
        this.put(this.changes.root);
        this.changes.show(trace, step, this.layout());
        if (this.line !== undefined) this.changes.reveal(this.line);
        break;
      case "graph":
        this.put(this.graph.root);
        void this.graph.show(
          { ...subject, phase: step.name, show: analyses.filter((name) => name === view.facts && hasBlocks(step)) },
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
    if (this.view.name === "follow" && isNew) this.show(this.scene, this.view);
    if (this.view.name === "changes" && scroll && line !== undefined) this.changes.reveal(line);
    if (this.view.name === "graph" && scroll && line !== undefined) this.graph.reveal(line);
  }

  /** Goes to the next or the previous phase that changes the program. */
  advance(direction: 1 | -1): void {
    if (!this.scene) return;
    const { trace, step } = this.scene;
    const steps = direction > 0 ? trace.steps : trace.steps.toReversed();
    const next = steps.slice(steps.indexOf(step) + 1).find(({ isIdle }) => !isIdle);
    if (next) this.listener.pickPhase(next.name);
  }

  private readonly openPhase = (name: string, line?: number): void => {
    if (line !== undefined) this.listener.pickLine(line);
    this.listener.pickPhase(name);
  };

  private layout(): ChangesLayout {
    return { sideBySide: this.view.sideBySide ?? this.isWide, onlyChanges: this.view.onlyChanges };
  }

  private exhibits({ subject, trace, step }: Scene): Exhibit[] {
    const file = shortName(subject.project.modules[subject.moduleIndex].name).replace(/\.\w+$/, "");
    const stem = `${file}.${shortName(step.name)}`;
    return this.view.name === "graph" ? this.graph.exhibits(stem) : exhibitsOfChanges(trace, step, stem);
  }

  /** Putting in an element that is there already would lose its scroll position. */
  private put(view: HTMLElement): void {
    if (!view.isConnected) fill(this.body, view);
  }

  private describe({ step, subject, trace }: Scene): Content {
    const reason = step.level > (subject.options.optimize ?? 2) ? `Runs only from -O${step.level}.` : "Switched off.";
    return [
      button("‹", () => this.advance(-1), "Previous phase that changes something ([)"),
      button("›", () => this.advance(1), "Next phase that changes something (])"),
      div("about", element("h2", {}, step.name), span("summary", step.summary), !step.ran && span("badge", reason)),
      passOrder(trace.steps, subject.options).includes(step.name) && [
        button("↑", () => this.listener.shiftPass(-1), "Run this pass earlier"),
        button("↓", () => this.listener.shiftPass(1), "Run this pass later"),
      ],
    ];
  }

  private optionsFor({ trace, step }: Scene): Content {
    if (this.view.name === "changes") {
      const option = (text: string, key: keyof ChangesLayout): HTMLElement =>
        checkbox(text, this.layout()[key], (on) => this.listener.look({ [key]: on }));
      return div(
        "options",
        option("Side by side", "sideBySide"),
        listingBefore(trace, step).language === step.listing.language && option("Only changes", "onlyChanges"),
      );
    }
    const choices = [[undefined, "none"] as const, ...analyses.map((name) => [name, name] as const)];
    return hasBlocks(step) && dropDown("Facts", choices, this.view.facts, (facts) => this.listener.look({ facts }));
  }
}
