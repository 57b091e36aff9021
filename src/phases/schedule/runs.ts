/** What the schedulers before and after allocation share: cutting a block into runs, judging an order, and showing it. */

import type { Instruction, MachineBlock } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { AT, SP } from "../../mips/registers.js";
import { cyclesOnce, cyclesPerTrip, Pipeline, type Timed, timed } from "../../mips/timing/machine.js";

/** The work is quadratic in the length of a run, and an instruction gains nothing by moving further than this. */
const LONGEST_RUN = 96;

/** Nothing crosses a call or a change of the frame. Any macro may overwrite `$1`, so its users stay put too. */
export function isBarrier({ instruction, defs, uses }: Timed): boolean {
  const { kind } = instructionTable[instruction.op];
  return kind === "call" || kind === "barrier" || defs.includes(SP) || defs.includes(AT) || uses.includes(AT);
}

/** Cuts code into runs that can be reordered freely. What must stay in place is a run of its own. */
export function splitIntoRuns(code: readonly Timed[], staysInPlace: (timed: Timed) => boolean): Timed[][] {
  const runs: Timed[][] = [];
  let open: Timed[] | undefined;
  for (const next of code) {
    const stays = staysInPlace(next);
    if (open && !stays && open.length < LONGEST_RUN) {
      open.push(next);
      continue;
    }
    runs.push([next]);
    open = stays ? undefined : runs[runs.length - 1];
  }
  return runs;
}

/** The cycles for a run, or for each trip if it is a whole loop. */
export function costIn(block: MachineBlock, run: readonly Timed[]): number {
  const isWholeLoop = block.successors.includes(block) && run.length === block.instructions.length;
  return isWholeLoop ? cyclesPerTrip(run) : cyclesOnce(run);
}

export function instructionsOf(runs: readonly (readonly Timed[])[]): Instruction[] {
  const instructions: Instruction[] = [];
  for (const run of runs) for (const { instruction } of run) instructions.push(instruction);
  return instructions;
}

/** Notes, for the dump, when each instruction reaches its unit, and how long the machine waited for it. */
export function noteCycles(
  { instructions }: MachineBlock,
  comments: ReadonlyMap<Instruction, string> = new Map(),
): void {
  const pipeline = new Pipeline();
  for (const instruction of instructions) {
    const next = timed(instruction);
    const earliest = pipeline.cycle + 1;
    const issue = pipeline.start(next);
    const stall = issue > earliest ? `stalls ${issue - earliest}` : undefined;
    instruction.note = [`cycle ${issue}`, next.unit, stall, comments.get(instruction)].filter(Boolean).join(", ");
  }
}
