/** Keeps the trace up with the program. The phase on show arrives first, then all the others, and last their counts. */

import type { Diagnostic } from "../source/diagnostics.js";
import { Background } from "./background.js";
import type { Subject, Trace } from "./trace.js";
import type { Counts, countChanges, Preview, tracePhases } from "./workers/jobs.js";

/** Milliseconds without a key, after which the program is compiled. */
const typingPause = 120;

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

  constructor(private readonly listener: TracerListener) {}

  /** `phase` is the one on show. */
  afterEdit(subject: Subject, phase: string): void {
    this.interrupt();
    this.pause = setTimeout(() => this.compile(subject, phase), typingPause);
  }

  /** For another program, of which the old trace says nothing. */
  forget(): void {
    this.compiled = undefined;
    this.counts = new Map();
    this.listener.traced();
  }

  async compile(subject: Subject, previewed?: string): Promise<void> {
    this.interrupt();
    try {
      const trace = await this.compiler.ask({ ...subject, previewed }, (early) => this.preview(subject, early));
      const failed = trace.diagnostics.some(({ severity }) => severity === "error");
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

  /** The later phases stay as they were for a moment. */
  private preview(subject: Subject, { source, steps }: Preview): void {
    const old = this.compiled?.trace;
    if (!old || steps.some(({ name }, index) => old.steps[index]?.name !== name)) return;
    document.body.classList.remove("stale");
    this.compiled = { subject, trace: { ...old, source, steps: [...steps, ...old.steps.slice(steps.length)] } };
    this.listener.traced();
  }
}
