/** One run of a program, an instruction at a time. It follows the calls, counts what runs, and feeds the checks. */

import { SourceError } from "../../source/diagnostics.js";
import { Fault } from "../memory.js";
import { Exit, type SimulatorIo, Streams } from "../streams.js";
import { Checks } from "./checks.js";
import type { SteppedMachine } from "./machine.js";
import type { Point, Program } from "./program.js";
import { Variables } from "./variables.js";

/** What the next instruction starts: a source line, the rest of a line after a call, or neither. */
export type Boundary = "line" | "resumption" | "none";

export type Ending = Exit | Fault | SourceError;

/** Hand-written code may use `jal` for a jump that never returns. No stack holds more real calls than this. */
const MOST_CALLS = 1 << 25;

export class Execution {
  readonly machine: SteppedMachine;
  readonly streams: Streams;
  readonly variables: Variables;
  readonly checks: Checks;
  /** The instructions that made the active calls, outermost first. */
  readonly calls: number[] = [];
  /** By instruction. What the library does is charged to the instruction that called it. */
  readonly counts: Float64Array;
  readonly cycles: Float64Array;
  /** The steps taken, watches included. A run with the same input is in the same state at the same time. */
  time = 0;
  boundary: Boundary = "none";
  ending: Ending | undefined;
  /** The latest instruction outside the library that has run, or is about to. */
  latest: number;
  /** The latest instruction of the running call that stepping could pause at, or -1. */
  private latestShown = -1;
  private hasReturned = false;
  private watchesRun = 0;

  constructor(
    readonly program: Program,
    io: SimulatorIo,
  ) {
    const isComplete = program.modules.every(({ watches }) => watches);
    this.streams = new Streams({
      read: () => (isComplete ? this.checks.input.add(io.read()) : io.read()),
      write: (stream, bytes) => io.write(stream, bytes),
    });
    this.machine = program.start(this.streams, io.estimateCycles ?? false);
    this.variables = new Variables(this.machine);
    this.checks = new Checks(this.variables, isComplete);
    this.counts = new Float64Array(program.points.length);
    this.cycles = new Float64Array(program.points.length);
    this.latest = this.machine.pc;
    this.arrive(this.machine.pc);
  }

  get point(): Point {
    return this.program.points[this.machine.pc];
  }

  /** Whether the next instruction is shown, and not part of the code that starts a watched module. */
  get isInUsersCode(): boolean {
    const { isShown, isWatched } = this.point;
    return isShown && (!isWatched || this.variables.activations.at(-1)?.depth === this.calls.length);
  }

  get instructions(): number {
    return this.machine.executed - this.watchesRun;
  }

  /** Goes on until that time or the end. Gives `true` if `pauses`, which is asked after each step, stopped it sooner. */
  run(until: number, pauses?: () => boolean): boolean {
    try {
      while (this.time < until && !this.ending) {
        this.step();
        if (pauses?.()) return true;
      }
      this.streams.flush();
    } catch (end) {
      if (!(end instanceof Exit || end instanceof Fault || end instanceof SourceError)) throw end;
      this.ending = end;
      this.time++;
    } finally {
      this.streams.drain();
    }
    return false;
  }

  private step(): void {
    const { machine, calls } = this;
    const from = machine.pc;
    const { site, isWatch, flow } = this.program.points[from];
    if (site) this.checks.hear(site, machine.watched(), calls.length);
    const cycles = machine.step();
    this.time++;
    if (isWatch) {
      this.watchesRun++;
    } else {
      this.counts[this.latest]++;
      this.cycles[this.latest] += cycles;
    }
    const to = machine.pc;
    if (flow === "call") {
      if (calls.length === MOST_CALLS) calls.length = 0;
      calls.push(from);
      this.latestShown = -1;
    } else if (flow === "return") {
      this.leave(from, to);
    }
    this.arrive(to);
  }

  /** A `jr` that goes anywhere else is a jump. The VM goes from one initialiser to the next by a return. */
  private leave(from: number, to: number): void {
    const { calls } = this;
    if (calls.length > 0 && calls[calls.length - 1] !== to - 1) return;
    this.variables.leave(calls.length);
    this.hasReturned = this.program.points[from].isShown && calls.length > 0;
    this.latestShown = calls.pop() ?? -1;
  }

  private arrive(at: number): void {
    const { points } = this.program;
    const { site, span, isShown, isWatched, sourceLine } = points[at];
    if (span) this.latest = at;
    const isNewLine = isWatched
      ? site?.kind === "line"
      : isShown &&
        (this.latestShown < 0 || at <= this.latestShown || sourceLine !== points[this.latestShown].sourceLine);
    const resumes = this.hasReturned && this.isInUsersCode;
    this.boundary = isNewLine ? "line" : resumes ? "resumption" : "none";
    if (isShown) this.latestShown = at;
    if (isShown || isNewLine) this.hasReturned = false;
  }
}
