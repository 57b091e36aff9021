/**
 * Estimates the cycles that a run would take on the in-order machine that the schedulers plan for, without its caches.
 *
 * Following an instruction through the pipeline is far slower than running it. So a long run is sampled: after each
 * window that is followed, a stretch runs at full speed and is taken to be like that window.
 */

import type { Instruction } from "../mips/code.js";
import { instructionTable } from "../mips/instructions.js";
import { machine, Pipeline, type Timed, timed } from "../mips/timing/machine.js";
import type { Cpu } from "./cpu.js";

const WINDOW = 1000;
/** A stretch is this small a part of the run so far, so that a short run is followed whole. */
const STRETCH_FRACTION = 1 / 100;

/** The states of a two-bit predictor run from 0, surely not taken, to 3. */
const WEAKLY_TAKEN = 2;

export class CycleEstimate {
  private readonly pipeline = new Pipeline();
  private readonly timings: Timed[] = [];
  private readonly predictions: Uint8Array;
  private followed = 0;
  private windowStartCycle = 0;
  private cyclesPerInstruction = 1;
  /** The count of instructions at which the stretch starts and ends. */
  private stretchStart = 0;
  private stretchEnd = 0;
  private earlierStretchCycles = 0;

  constructor(
    private readonly cpu: Cpu,
    private readonly instructions: readonly (Instruction | undefined)[],
  ) {
    this.predictions = new Uint8Array(instructions.length).fill(WEAKLY_TAKEN);
  }

  get cycles(): number {
    return Math.round(this.pipeline.cycle + this.stretchCycles());
  }

  /** How many instructions may run before the next has to be followed. */
  get leeway(): number {
    return this.stretchEnd - this.cpu.executed;
  }

  /** Takes in the instruction at `pc`, which has just run, and gives the cycles that it added. */
  follow(pc: number): number {
    const before = this.pipeline.cycle;
    const index = pc / 4;
    const instruction = this.instructions[index];
    if (!instruction) return 0;
    this.timings[index] ??= timed(instruction);
    const done = this.pipeline.start(this.timings[index]) + this.timings[index].latency;
    const taken = this.cpu.pc !== pc + 4;
    if (taken) this.pipeline.takeBranch();
    if (instructionTable[instruction.op].kind === "branch") {
      const state = this.predictions[index];
      if (taken !== state >= WEAKLY_TAKEN) this.pipeline.waitUntil(done + machine.mispredictionCycles);
      this.predictions[index] = taken ? Math.min(state + 1, 3) : Math.max(state - 1, 0);
    }
    if (++this.followed % WINDOW === 0) this.startStretch();
    return this.pipeline.cycle - before;
  }

  private stretchCycles(): number {
    const length = Math.min(this.cpu.executed, this.stretchEnd) - this.stretchStart;
    return this.earlierStretchCycles + length * this.cyclesPerInstruction;
  }

  private startStretch(): void {
    const { executed } = this.cpu;
    this.earlierStretchCycles = this.stretchCycles();
    this.cyclesPerInstruction = (this.pipeline.cycle - this.windowStartCycle) / WINDOW;
    this.windowStartCycle = this.pipeline.cycle;
    this.stretchStart = executed;
    this.stretchEnd = executed + Math.max(0, Math.floor(executed * STRETCH_FRACTION) - WINDOW);
  }
}
