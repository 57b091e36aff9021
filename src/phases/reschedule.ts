/**
 * Schedules each block once more, now that spills, saves and restores are in it. Real registers leave less freedom
 * than virtual ones did. This also runs on assembly that was read from a file.
 *
 *     lw    $2,16($sp)              lw    $2,16($sp)
 *     addu  $2,$2,1          →      lw    $31,20($sp)
 *     lw    $31,20($sp)             addu  $2,$2,1
 */

import type { Instruction, MachineFunction } from "../mips/code.js";
import { instructionTable } from "../mips/instructions.js";
import { timed } from "../mips/timing/machine.js";
import type { Compilation } from "./compilation.js";
import { listSchedule } from "./schedule/list.js";
import { costIn, instructionsOf, isBarrier, noteCycles, splitIntoRuns } from "./schedule/runs.js";

export function reschedule(fn: MachineFunction, { observed }: Compilation): void {
  for (const block of fn.blocks) {
    if (block.instructions.length > 2 && block.instructions.some(isSlow)) {
      const runs = splitIntoRuns(block.instructions.map(timed), isBarrier).map((run) => {
        const order = run.length > 2 ? listSchedule(run, [], fn) : run;
        return order !== run && costIn(block, order) < costIn(block, run) ? order : run;
      });
      block.instructions = instructionsOf(runs);
    }
    if (observed) noteCycles(block);
  }
}

/** Without one of these, a block has no stall that is worth hiding. */
function isSlow({ op }: Instruction): boolean {
  return instructionTable[op].unit !== "alu";
}
