/** Keeps the trace up with the program. The phase on show arrives first, then all the others, and last their counts. */

import type { Diagnostic } from "../source/diagnostics.js";
import { Background } from "./background.js";
import type { Subject, Trace } from "./trace.js";
import type { Counts, countChanges, tracePhases } from "./workers/jobs.js";

/**
 * Milliseconds without a key, after which the program is compiled. A long job waits longer: the next key would cost it
 * its worker, and a new one runs at half the speed.
 */
function pauseBefore(duration: number): number {
  return Math.min(Math.max(100, duration / 2), 400);
}

/** Milliseconds. If all the phases take less, the one on show is not fetched ahead. */
const worthPreviewing = 200;

function hasErrors({ diagnostics }: Trace): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

export interface TracerListener {
  /** The subject has been compiled, with or without errors. */
  checked(diagnostics: readonly Diagnostic[]): void;
  failed(message: string): void;
  traced(): void;
  counted(): void;
}

export class Tracer {
  private readonly compiler = new Background<typeof tracePhases>("compiler", "tracePhases");
  private readonly counter = new Background<typeof countChanges>("compiler", "countChanges");
  private pause: ReturnType<typeof setTimeout> | undefined;
  /** The last that compiled, which stays on show while an edit is half done. */
  compiled: { readonly subject: Subject; readonly trace: Trace } | undefined;
  counts: Counts = new Map();
  /** How long each kind of job took last, in milliseconds. */
  private readonly durations = { preview: 0, whole: 0 };

  constructor(private readonly listener: TracerListener) {}

  /** `phase` is the one on show, if the view is of one phase. */
  afterEdit(subject: Subject, phase: string | undefined): void {
    this.interrupt();
    const { preview, whole } = this.durations;
    const due = performance.now() + pauseBefore(whole);
    const compileWhenDue = (): void => {
      this.pause = setTimeout(() => this.compile(subject), due - performance.now());
    };
    if (phase === undefined || whole < worthPreviewing) compileWhenDue();
    else
      this.pause = setTimeout(
        () => this.preview(subject, phase).then(compileWhenDue, compileWhenDue),
        pauseBefore(preview),
      );
  }

  /** For another program, of which the old trace says nothing. */
  forget(): void {
    this.compiled = undefined;
    this.counts = new Map();
    this.listener.traced();
  }

  async compile(subject: Subject): Promise<void> {
    this.interrupt();
    try {
      const trace = await this.timed("whole", subject);
      const failed = hasErrors(trace);
      document.body.classList.toggle("stale", failed);
      this.listener.checked(trace.diagnostics);
      if (!failed) {
        this.compiled = { subject, trace };
        this.listener.traced();
        // The listener may have asked for another compilation.
        if (this.compiler.isBusy) return;
        this.counts = await this.counter.ask({ source: trace.source, steps: trace.steps });
        this.listener.counted();
      }
    } catch (error) {
      document.body.classList.add("stale");
      this.listener.failed(`This is a fault in civicc, not in your program: ${error}`);
    }
    document.body.ariaBusy = "false";
  }

  private interrupt(): void {
    clearTimeout(this.pause);
    this.compiler.stop();
    this.counter.stop();
    document.body.ariaBusy = "true";
  }

  private async timed(job: "preview" | "whole", question: Parameters<typeof tracePhases>[0]): Promise<Trace> {
    const start = performance.now();
    const trace = await this.compiler.ask(question);
    if (!hasErrors(trace)) this.durations[job] = performance.now() - start;
    return trace;
  }

  /** Renews one phase and the one before it. The others stay as they were for a moment. */
  private async preview(subject: Subject, phase: string): Promise<void> {
    const old = this.compiled?.trace;
    const index = old?.steps.findIndex(({ name }) => name === phase) ?? -1;
    if (!old || index < 0) return;
    const only = old.steps.slice(Math.max(0, index - 1), index + 1).map(({ name }) => name);
    const fresh = await this.timed("preview", { ...subject, only });
    if (hasErrors(fresh) || fresh.steps.length !== only.length) return;
    const steps = old.steps.map((step) => {
      const renewed = fresh.steps.find(({ name }) => name === step.name) ?? step;
      return step.name === phase ? renewed : { ...step, listing: renewed.listing };
    });
    this.compiled = { subject, trace: { ...old, source: fresh.source, steps } };
    this.listener.traced();
  }
}
