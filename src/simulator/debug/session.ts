/**
 * Steps through a program, forwards and backwards. A run depends on nothing but its input, so there is no need to record
 * it: to go back, the program starts again and stops earlier.
 */

import { Exit } from "../streams.js";
import { allFrames } from "./backtrace.js";
import { Execution } from "./execution.js";
import type { Program } from "./program.js";

/** `into`, `over` and `out` go by source lines. All but `instruction` and `into` also pause at a breakpoint. */
export type Stride = "instruction" | "into" | "over" | "out" | "breakpoint";

export interface Breakpoint {
  readonly module: number;
  readonly line: number;
}

/** A long move yields after this many steps, so that whoever drives it can give it up. */
const SLICE = 1 << 19;

/** In bytes. A program that prints without end must not fill the memory. */
const MOST_OUTPUT = 100_000;

export class Session {
  execution: Execution;
  output = "";

  /** It starts before the first line. */
  constructor(
    readonly program: Program,
    private readonly input: string,
  ) {
    this.execution = this.rewound();
    this.goToFirstLine();
  }

  *forwards(stride: Stride, breakpoints: readonly Breakpoint[] = []): Generator<void> {
    const { execution } = this;
    const pauses = this.pausesFor(stride, breakpoints);
    // At a watch, the instruction that is shown as the next has yet to be reached.
    if (stride === "instruction" && execution.point.isWatch) execution.run(Infinity, () => pauses(execution));
    while (!execution.run(execution.time + SLICE, () => pauses(execution)) && !execution.ending) yield;
  }

  *backwards(stride: Stride, breakpoints: readonly Breakpoint[] = []): Generator<void> {
    const now = this.execution.time;
    const pauses = this.pausesFor(stride, breakpoints, true);
    this.execution = this.rewound();
    this.goToFirstLine();
    let latestPause = this.execution.time;
    yield* this.runUntil(now - 1, (execution) => {
      if (pauses(execution)) latestPause = execution.time;
    });
    this.execution = this.rewound();
    yield* this.runUntil(latestPause);
  }

  private pausesFor(
    stride: Stride,
    breakpoints: readonly Breakpoint[],
    isBackwards = false,
  ): (execution: Execution) => boolean {
    if (stride === "instruction") return ({ point }) => point.isShown;
    const hasBreakpoint = Uint8Array.from(this.program.points, ({ module, sourceLine }) =>
      Number(breakpoints.some((it) => it.module === module && it.line === sourceLine)),
    );
    const hasExited = this.execution.ending instanceof Exit;
    const [innermost] = hasExited ? [] : allFrames(this.execution);
    const depth = innermost?.depth ?? Infinity;
    return (execution) => {
      const { boundary, calls, machine } = execution;
      // The way back out of a function ends at its call.
      if (isBackwards && stride === "out" && calls.length < depth && execution.isInUsersCode) return true;
      if (boundary === "none") return false;
      if (stride === "into" || (boundary === "line" && hasBreakpoint[machine.pc] === 1)) return true;
      if (stride === "breakpoint") return false;
      return calls.length < depth || (stride === "over" && boundary === "line" && calls.length === depth);
    };
  }

  private *runUntil(time: number, watch?: (execution: Execution) => void): Generator<void> {
    const { execution } = this;
    const look = (): boolean => {
      watch?.(execution);
      return false;
    };
    while (execution.time < time && !execution.ending) {
      execution.run(Math.min(time, execution.time + SLICE), look);
      if (execution.time < time) yield;
    }
  }

  private goToFirstLine(): void {
    const { execution } = this;
    if (execution.boundary !== "line") execution.run(SLICE, () => execution.boundary === "line");
  }

  private rewound(): Execution {
    const unread = [new TextEncoder().encode(this.input)];
    const decoder = new TextDecoder();
    let room = MOST_OUTPUT;
    this.output = "";
    return new Execution(this.program, {
      read: () => unread.pop() ?? new Uint8Array(),
      write: (_stream, bytes) => {
        if (room < 0) return true;
        this.output += decoder.decode(bytes.subarray(0, room), { stream: true });
        room -= bytes.length;
        if (room < 0) this.output += "\n[further output is not shown]\n";
        return true;
      },
    });
  }
}
