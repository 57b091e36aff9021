/** The main part of the page: one phase, or one source line, in the view that the reader chose. */

import { type Analysis, analyses, impliedPhases } from "../views/analyses.js";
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
import { FactsView } from "./facts.js";
import { followLine, listRemarks } from "./follow.js";
import { GraphView } from "./graph.js";
import { shortName } from "./kinds.js";
import { passOrder } from "./reorder.js";
import { type Controls, firstView, type View } from "./state.js";
import type { StepView } from "./step/view.js";
import { listingBefore, type Step, type Subject, type Trace } from "./trace.js";

const views = [
  ["changes", "Changes"],
  ["listing", "Listing"],
  ["graph", "Graph"],
  ["follow", "Follow a line"],
  ["remarks", "Remarks"],
  ["step", "Step"],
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
  return name === "changes" || name === "graph" || name === "listing";
}

export class Stage {
  private readonly bar = div("bar");
  private readonly heading = div("heading");
  private readonly body = div("body");
  readonly root = element("main", { className: "stage" }, this.bar, this.heading, this.body);
  private readonly changes = new ChangesView();
  private readonly listing = new FactsView();
  private readonly graph = new GraphView();
  private view = firstView;
  private scene: Scene | undefined;
  private line: number | undefined;
  private isWide = true;
  private asked = new Map<string, unknown>();

  constructor(
    private readonly listener: StageListener,
    private readonly stepper: StepView,
  ) {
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
        view.name !== "step" &&
        dropDown("Function", [[undefined, "all functions"], ...functions], view.functionName, (functionName) =>
          this.listener.look({ functionName }),
        ),
    );
    this.heading.hidden = !scene || !showsOnePhase(view);
    if (view.name === "step") {
      this.put(this.stepper.root);
      this.stepper.show(view);
      return;
    }
    if (!scene) {
      fill(this.body);
      return;
    }
    const { subject, trace, step } = scene;
    refill(this.heading, this.describe(scene), this.optionsFor(scene));
    const inquiry = { ...subject, phase: step.name, facts: this.factsAt(step) };
    // The same question again would throw away the work on it.
    const isAsked = Object.entries(inquiry).every(([key, value]) => this.asked.get(key) === value);
    this.asked = new Map(Object.entries(inquiry));
    switch (view.name) {
      case "changes":
        this.put(this.changes.root);
        this.changes.show(trace, step, this.layout());
        if (this.line !== undefined) this.changes.reveal(this.line);
        break;
      case "listing":
        if (this.put(this.listing.root) || !isAsked || !inquiry.facts)
          void this.listing.show(inquiry, step.listing, this.line);
        break;
      case "graph":
        if (this.put(this.graph.root) || !isAsked) void this.graph.show(inquiry, this.line);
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
    const { changes, listing, graph, stepper: step } = this;
    const shown = { changes, listing, graph, step, follow: undefined, remarks: undefined }[this.view.name];
    if (scroll && line !== undefined) shown?.reveal(line);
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

  private factsAt({ facts }: Step): Analysis | undefined {
    return this.view.name === "changes" ? undefined : facts.find((name) => name === this.view.facts);
  }

  /** Goes to a phase and a view that can show them. */
  private pickFacts({ trace, step }: Scene, facts: Analysis | undefined): void {
    const having = trace.steps.filter((other) => facts && other.facts.includes(facts));
    const usual = having.find(({ name }) => facts && impliedPhases([facts]).includes(name));
    const { name: phase } = having.includes(step) ? step : (usual ?? having.at(0) ?? step);
    this.listener.look({ facts, phase, name: this.view.name === "graph" && facts !== "tokens" ? "graph" : "listing" });
  }

  private layout(): ChangesLayout {
    return { sideBySide: this.view.sideBySide ?? this.isWide, onlyChanges: this.view.onlyChanges };
  }

  private exhibits({ subject, trace, step }: Scene): Exhibit[] {
    const file = shortName(subject.project.modules[subject.moduleIndex].name).replace(/\.\w+$/, "");
    const facts = this.factsAt(step);
    const stem = `${file}.${shortName(step.name)}${facts ? `.${facts}` : ""}`;
    if (this.view.name === "graph") return this.graph.exhibits(stem);
    return facts ? this.listing.exhibits(stem) : exhibitsOfChanges(trace, step, stem);
  }

  /** Putting in an element that is there already would lose its scroll position. Says whether it was not. */
  private put(view: HTMLElement): boolean {
    if (view.isConnected) return false;
    fill(this.body, view);
    return true;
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

  private optionsFor(scene: Scene): Content {
    const { trace, step } = scene;
    const option = (text: string, key: keyof ChangesLayout): HTMLElement =>
      checkbox(text, this.layout()[key], (on) => this.listener.look({ [key]: on }));
    const offered = analyses.filter((name) => trace.steps.some(({ facts }) => facts.includes(name)));
    const choices = [[undefined, "none"] as const, ...offered.map((name) => [name, name] as const)];
    return div(
      "options",
      dropDown("Facts", choices, this.factsAt(step), (facts) => this.pickFacts(scene, facts)),
      this.view.name === "changes" && [
        option("Side by side", "sideBySide"),
        listingBefore(trace, step).language === step.listing.language && option("Only changes", "onlyChanges"),
      ],
      button("Export", () => offer(this.exhibits(scene))),
    );
  }
}
