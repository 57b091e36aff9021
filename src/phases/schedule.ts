/**
 * Reorders instructions so that the machine does not wait for results, while registers are still virtual. Most are
 * written once, and so impose no order of their own; those that `coalesce` has merged keep theirs.
 * Where a slot would stay empty, an instruction from a block further on moves up into it.
 *
 *     lw    %r1,0(%r0)              lw    %r1,0(%r0)
 *     addu  %r2,%r1,1        →      lw    %r3,4(%r0)
 *     lw    %r3,4(%r0)              addu  %r2,%r1,1
 *
 * The scheduler itself is `schedule/list.ts`. It holds back when the registers would run out.
 */

import { has, type SharedSet } from "../flow/sharedset.js";
import { findLiveSets } from "../mips/analysis/liveness.js";
import type { Instruction, MachineBlock, MachineFunction } from "../mips/code.js";
import { edgeFrequency } from "../mips/edit.js";
import { instructionTable } from "../mips/instructions.js";
import { asCopy } from "../mips/operands.js";
import { HI, isVirtual, type Register } from "../mips/registers.js";
import { type Timed, timed } from "../mips/timing/machine.js";
import type { Compilation } from "./compilation.js";
import { floatBank, intBank } from "./regalloc/assign.js";
import { type Guest, listSchedule } from "./schedule/list.js";
import { type PerBank, Pressure, peakPressure } from "./schedule/pressure.js";
import { costIn, instructionsOf, isBarrier, noteCycles, splitIntoRuns } from "./schedule/runs.js";

/** A loop may use the preserved registers, as it pays for saving them only once. A few are left for the loops around it. */
export const loopLimits: PerBank = [
  intBank.scratch.length + intBank.preserved.length - 4,
  floatBank.scratch.length + floatBank.preserved.length - 1,
];
const straightLimits: PerBank = [intBank.scratch.length - 6, floatBank.scratch.length - 2];

const MOST_GUESTS_PER_BLOCK = 12;
/** Below this, a speculated instruction is wasted too often. */
const LEAST_LIKELIHOOD = 0.6;

export function schedule(fn: MachineFunction, compilation: Compilation): void {
  new FunctionScheduler(fn).run(compilation);
}

/** Arguments and results stay next to their call, or they would tie up their real registers. */
export function staysInPlace(next: Timed): boolean {
  const from = asCopy(next.instruction)?.from;
  return (
    isBarrier(next) || next.defs.some((register) => register < HI) || (from !== undefined && from > 0 && from < HI)
  );
}

class FunctionScheduler {
  private readonly code: Map<MachineBlock, Timed[]>;
  /** Only a long run needs this. It describes the blocks as they were before scheduling. */
  private liveOut: readonly SharedSet[] | undefined;
  private readonly definitionCounts: Int32Array;
  private readonly origins = new Map<Instruction, string>();

  constructor(private readonly fn: MachineFunction) {
    this.code = new Map(fn.blocks.map((block) => [block, block.instructions.map(timed)]));
    this.definitionCounts = new Int32Array(fn.nextVirtual);
    for (const code of this.code.values())
      for (const { defs } of code) for (const register of defs) this.definitionCounts[register]++;
  }

  run({ observed }: Compilation): void {
    for (const block of this.fn.blocks) if (block.frequency > 0) this.scheduleBlock(block);
    for (const [block, code] of this.code) {
      block.instructions = instructionsOf([code]);
      if (observed) noteCycles(block, this.origins);
    }
  }

  private scheduleBlock(block: MachineBlock): void {
    if (block.instructions.length < 2) return;
    const runs = splitIntoRuns(this.code.get(block) ?? [], staysInPlace);
    const readLater = new Set<Register>();
    const isLiveAfter = (register: Register): boolean => {
      this.liveOut ??= findLiveSets(this.fn).liveOut;
      return readLater.has(register) || has(this.liveOut[block.id], register);
    };
    const limits = block.frequency > 1 ? loopLimits : straightLimits;
    for (let index = runs.length - 1; index >= 0; index--) {
      const run = runs[index];
      const donors = index === runs.length - 1 && !staysInPlace(run[0]) ? donorsOf(block) : [];
      const guests: Guest[] = [];
      for (const donor of donors) guests.push(...this.guestsFrom(donor.block, donor.likelihood));
      while (guests.length > 0 && !guests[guests.length - 1].canMove) guests.pop();
      if (run.length > 2 || (run.length > 1 && guests.length > 0)) {
        runs[index] = this.scheduleRun(block, run, guests, isLiveAfter, limits);
      }
      if (runs[index].length > run.length) for (const donor of donors) this.takeFrom(donor.block, runs[index]);
      if (index > 0) for (const { uses } of run) for (const register of uses) readLater.add(register);
    }
    this.code.set(block, runs.length === 1 ? runs[0] : runs.flat());
  }

  /** The greedy order is kept only if it is no slower, and needs no more registers than there are or than before. */
  private scheduleRun(
    block: MachineBlock,
    run: Timed[],
    guests: Guest[],
    isLiveAfter: (register: Register) => boolean,
    limits: PerBank,
  ): Timed[] {
    // A run that names few registers cannot overfill them.
    const mayOverfill = 2 * run.length + guests.length > Math.min(...limits);
    const order = listSchedule(run, guests, this.fn, mayOverfill ? new Pressure(run, isLiveAfter, limits) : undefined);
    if (order.every((next, index) => next === run[index])) return run;
    const isOverfull = (peak: number, bank: number): boolean =>
      peak > limits[bank] && peak > peakPressure(run, isLiveAfter)[bank];
    if (mayOverfill && peakPressure(order, isLiveAfter).some(isOverfull)) return run;
    return costIn(block, order) < costIn(block, run) + Number(order.length > run.length) ? order : run;
  }

  /**
   * A speculated instruction must not fault, and must not overwrite a value that the other path needs. A virtual
   * register with one definition holds no such value.
   */
  private guestsFrom(donor: MachineBlock, likelihood: number): Guest[] {
    const code = this.code.get(donor) ?? [];
    const end = code.findIndex((next, index) => index === MOST_GUESTS_PER_BLOCK || staysInPlace(next));
    return code.slice(0, end < 0 ? undefined : end).map((next) => {
      const { kind } = instructionTable[next.instruction.op];
      const isPlain = next.defs.every(isVirtual) && next.uses.every((register) => isVirtual(register) || register < HI);
      const isHarmless = kind === "compute" && next.defs.every((register) => this.definitionCounts[register] === 1);
      const canMove =
        isPlain &&
        (likelihood === 1 ? kind === "compute" || kind === "load" : isHarmless && likelihood >= LEAST_LIKELIHOOD);
      return { timed: next, canMove, likelihood };
    });
  }

  private takeFrom(donor: MachineBlock, placed: readonly Timed[]): void {
    const stays = (next: Timed): boolean => {
      if (placed.includes(next)) this.origins.set(next.instruction, `from ${donor.label}`);
      return !placed.includes(next);
    };
    this.code.set(donor, this.code.get(donor)?.filter(stays) ?? []);
  }
}

/**
 * The blocks that can give instructions to this one: the successors that only it leads to, and, after a short `if`,
 * the block where its ways meet again, which is sure to run.
 */
function donorsOf(block: MachineBlock): { block: MachineBlock; likelihood: number }[] {
  const arms = block.successors.filter((next) => next.predecessors.length === 1 && next !== block);
  const donors = arms.map((arm) => ({
    block: arm,
    likelihood: block.successors.length === 1 ? 1 : Math.min(edgeFrequency(block, arm) / block.frequency, 0.99),
  }));
  const [join, otherJoin] = block.successors.map((next) =>
    arms.includes(next) && next.successors.length === 1 ? next.successors[0] : next,
  );
  const isWhollyKnown = ({ instructions }: MachineBlock): boolean =>
    instructions.length <= MOST_GUESTS_PER_BLOCK && !instructions.map(timed).some(staysInPlace);
  const meetAgain = join !== undefined && join === otherJoin && join !== block && join.predecessors.length === 2;
  return meetAgain && arms.every(isWhollyKnown) ? [...donors, { block: join, likelihood: 1 }] : donors;
}
