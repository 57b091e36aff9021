/**
 * The machine that sim-outorder models, when it issues in order. Each instruction's unit and latency are in the
 * instruction table. The schedulers and the cycle estimate all work from this one description.
 */

import type { Instruction } from "../code.js";
import { instructionTable, type Unit } from "../instructions.js";
import { expandMacro } from "../macros.js";
import { defsOf, usesOf } from "../operands.js";
import type { Register } from "../registers.js";

export const machine = {
  /** Instructions a cycle. */
  width: 4,
  units: { alu: 4, multiplier: 1, memory: 2, floatAdder: 4, floatMultiplier: 1 } satisfies Record<Unit, number>,
  /** Nothing starts after a load or store until its address is known, which is this many cycles later. */
  addressCycles: 2,
  /** From the moment that a mispredicted branch is decided until the right instruction starts. */
  mispredictionCycles: 3,
} as const;

/** An instruction with what timing needs to know of it, looked up once. */
export interface Timed {
  readonly instruction: Instruction;
  readonly uses: readonly Register[];
  readonly defs: readonly Register[];
  readonly unit: Unit;
  readonly latency: number;
  readonly occupancy: number;
  /** How many real instructions it is. */
  readonly slots: number;
}

const mayBeMacro = new Set(["li", "la", "mul"]);

export function timed(instruction: Instruction): Timed {
  const { unit, latency, occupancy } = instructionTable[instruction.op];
  // Scalars are taken to be in small data, and arrays outside it.
  const slots = mayBeMacro.has(instruction.op) ? expandMacro(instruction, () => false).length : 1;
  return {
    instruction,
    uses: usesOf(instruction),
    defs: defsOf(instruction),
    unit,
    latency: latency + slots - 1,
    occupancy,
    slots,
  };
}

/**
 * Follows instructions through the machine. Up to four start in a cycle. One whose operands are not there yet still
 * starts, but then holds up all that follow until they are.
 */
export class Pipeline {
  /** When the next instruction can start. */
  cycle = 0;
  freeSlots: number = machine.width;
  private readonly resultCycles = new Map<Register, number>();
  /** Only the two multipliers are scarce enough to wait for. */
  private readonly unitCycles: Record<Unit, number> = {
    alu: 0,
    multiplier: 0,
    memory: 0,
    floatAdder: 0,
    floatMultiplier: 0,
  };

  /** When all of an instruction's operands are there. */
  operandsReady({ uses }: Timed): number {
    let ready = 0;
    for (const register of uses) ready = Math.max(ready, this.resultCycles.get(register) ?? 0);
    return ready;
  }

  /** When its unit can take it. */
  unitReady({ unit }: Timed): number {
    return this.unitCycles[unit];
  }

  /** Starts an instruction, and gives the cycle in which it reaches its unit. */
  start(next: Timed): number {
    const ready = this.operandsReady(next);
    const issue = Math.max(this.cycle + 1, ready, this.unitReady(next));
    if (machine.units[next.unit] === 1) this.unitCycles[next.unit] = issue + next.occupancy;
    for (const register of next.defs) this.resultCycles.set(register, issue + next.latency);
    this.freeSlots -= next.slots;
    if (next.unit === "memory") this.waitUntil(issue + machine.addressCycles - 1);
    else if (ready > this.cycle) this.waitUntil(ready);
    else if (this.freeSlots <= 0) this.waitUntil(this.cycle + 1);
    return issue;
  }

  waitUntil(cycle: number): void {
    if (cycle <= this.cycle) return;
    this.cycle = cycle;
    this.freeSlots = machine.width;
  }

  /** Fetching stops at a taken branch, so its target starts a new cycle. */
  takeBranch(): void {
    if (this.freeSlots < machine.width) this.waitUntil(this.cycle + 1);
  }
}

/** The cycles that a run of instructions takes, until its last one is under way. */
export function cyclesOnce(code: readonly Timed[]): number {
  const pipeline = new Pipeline();
  let last = 0;
  for (const next of code) last = Math.max(last, pipeline.start(next));
  return last;
}

/** The cycles that each trip of a loop takes, once it is in its stride. */
export function cyclesPerTrip(body: readonly Timed[]): number {
  const pipeline = new Pipeline();
  const runTrip = (): number => {
    let last = 0;
    for (const next of body) last = Math.max(last, pipeline.start(next));
    pipeline.takeBranch();
    return last;
  };
  runTrip();
  const second = runTrip();
  return runTrip() - second;
}
