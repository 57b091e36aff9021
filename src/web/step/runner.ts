/** Runs and steps the program in a worker. Its part of the page has the buttons, the input and the output. */

import type { State as Paused } from "../../simulator/debug/state.js";
import { formatDiagnostic } from "../../source/format.js";
import { withCommas } from "../../source/limits.js";
import { Background } from "../background.js";
import { button, div, element, fill, span } from "../dom.js";
import { kindOf } from "../kinds.js";
import type { State } from "../state.js";
import type { Loaded, Move, Outcome, stepProgram } from "../workers/stepping.js";

/** A run as it stands between two moves. */
export interface Moment extends Loaded {
  readonly now: Paused;
  readonly before: Paused | undefined;
}

export interface RunnerListener {
  state(): State;
  setInput(input: string): void;
  setDebug(debug: boolean): void;
  /** There is no moment once the run is dropped. */
  moved(moment: Moment | undefined): void;
}

/** So that a key that was held down does not step on long after. */
const mostWaiting = 8;

const toBreakpoint: Move = { direction: "forwards", stride: "breakpoint" };
const oneLine: Move = { direction: "forwards", stride: "into" };

const notStarted = "The program has errors.";

export class Runner {
  private readonly simulator = new Background<typeof stepProgram>("compiler", "stepProgram");
  private readonly runButton = element(
    "button",
    { className: "primary", title: "Ctrl+Enter", onclick: () => this.toggle() },
    "Run",
  );
  private readonly debug: HTMLInputElement = element("input", {
    type: "checkbox",
    onchange: () => this.listener.setDebug(this.debug.checked),
  });
  private readonly input: HTMLTextAreaElement = element("textarea", {
    rows: 1,
    spellcheck: false,
    ariaLabel: "Input",
    placeholder: "Input, for scanInt",
    oninput: () => this.listener.setInput(this.input.value),
  });
  private readonly status = element("span", { className: "status", role: "status" });
  private readonly output = element("pre", { className: "output", role: "log", ariaLabel: "Output", tabIndex: 0 });
  readonly root = div(
    "runner",
    div(
      "bar",
      this.runButton,
      button("Step", () => (this.isUnderWay ? this.move(oneLine) : this.start())),
      element(
        "label",
        { title: "Run as --debug does: unoptimised, with every check, and with the variables on show" },
        this.debug,
        span("", "Debug"),
      ),
      this.input,
    ),
    this.output,
    this.status,
  );
  moment: Moment | undefined;
  /** Moves that were asked for while one was under way. */
  private waiting: Move[] = [];

  constructor(private readonly listener: RunnerListener) {}

  private get isUnderWay(): boolean {
    return this.simulator.isBusy || (this.moment !== undefined && this.moment.now.exitStatus === undefined);
  }

  /** For another program. */
  open({ project, view }: State): void {
    this.drop();
    this.input.value = project.input;
    this.debug.checked = view.debug;
    this.clear();
  }

  /** The run no longer matches the program. Its output stays to be read, unlike errors that may be mended by now. */
  drop(): void {
    if (this.isUnderWay) this.finish("The program has changed, so the run has ended.");
    else if (this.status.textContent === notStarted) this.clear();
    this.simulator.stop();
    if (!this.moment) return;
    this.moment = undefined;
    this.listener.moved(undefined);
  }

  toggle(): void {
    if (!this.simulator.isBusy) this.start(toBreakpoint);
    else {
      this.waiting = [];
      this.simulator.hurry();
    }
  }

  /** With no run yet, a step starts one. */
  move(move: Move): void {
    if (this.simulator.isBusy) this.waiting = [...this.waiting, move].slice(0, mostWaiting);
    else if (this.moment) void this.perform(move);
    else this.start(move.stride === "breakpoint" ? move : undefined);
  }

  private start(move?: Move): void {
    this.drop();
    this.print("");
    void this.perform(move);
  }

  private async perform(move: Move | undefined): Promise<void> {
    const { project, options, view } = this.listener.state();
    const start = this.moment ? undefined : { project, options, debug: view.debug };
    const breakpoints = view.breakpoints
      .filter(({ moduleIndex }) => moduleIndex < project.modules.length)
      .map(({ moduleIndex, line }) => ({ module: moduleIndex, line }));
    this.root.ariaBusy = "true";
    this.runButton.textContent = "Stop";
    this.status.textContent = "Running…";
    try {
      this.arrive(await this.simulator.ask({ start, move, breakpoints }, (output) => this.print(output)));
    } catch (error) {
      this.finish(`This is a fault in civicc, not in your program: ${error}`);
      this.drop();
    }
  }

  private arrive(outcome: Outcome): void {
    const [next, ...later] = this.waiting;
    if ("errors" in outcome) {
      this.print("", outcome.errors.map((error) => formatDiagnostic(error)).join(""));
      this.finish(notStarted);
      return;
    }
    const { state, wasStopped, endOfInput } = outcome;
    const loaded = outcome.loaded ?? this.moment;
    this.moment = loaded && { ...loaded, now: state, before: this.moment?.now };
    this.print(state.output, state.fault && formatDiagnostic(state.fault));
    this.finish(`${this.describe(state, wasStopped)}, ${withCommas(state.instructions)} instructions ${this.build()}`);
    if (endOfInput)
      this.status.append(div("starved", `Input had nothing left for line ${endOfInput.line}, which read 0.`));
    this.listener.moved(this.moment);
    this.waiting = later;
    if (next) this.move(next);
  }

  private describe({ exitStatus, calls }: Paused, wasStopped: boolean): string {
    if (exitStatus !== undefined) return `Exit status ${exitStatus}`;
    return `${wasStopped ? "Stopped" : "Paused"}${calls.length > 0 ? ` at line ${calls[0].sourceLine}` : ""}`;
  }

  private build(): string {
    const { project, options, view } = this.listener.state();
    if (project.modules.every((module) => kindOf(module) === "assembly")) return "as written";
    return view.debug ? "without optimisation" : `at -O${options.optimize ?? 2}`;
  }

  /** It shows the start of a report, or else the end of the output. */
  private print(output: string, report = ""): void {
    const error = report !== "" && div("error", report);
    fill(this.output, output, error);
    this.output.hidden = output === "" && !error;
    this.output.scrollTop = error ? error.offsetTop : this.output.scrollHeight;
  }

  private clear(): void {
    this.print("");
    this.finish("");
  }

  private finish(status: string): void {
    this.waiting = [];
    this.root.ariaBusy = "false";
    this.runButton.textContent = "Run";
    this.status.textContent = status;
  }
}
