/**
 * Schedules each block once more, now that spills, saves and restores are in it. Real registers leave less freedom
 * than virtual ones did. This also runs on assembly that was read from a file.
 *
 *     lw    $2,16($sp)              lw    $2,16($sp)
 *     addu  $2,$2,1          →      lw    $31,20($sp)
 *     lw    $31,20($sp)             addu  $2,$2,1
 */

import { functionsOf, type MachineModule } from "../../mips/code.js";
import { timed } from "../../mips/timing/machine.js";
import type { Compilation } from "../compilation.js";
import { listSchedule } from "./schedule/list.js";
import { costIn, instructionsOf, isBarrier, noteCycles, splitIntoRuns } from "./schedule/runs.js";

export function reschedule(module: MachineModule, { observed }: Compilation): MachineModule {
  for (const fn of functionsOf(module).filter(({ input }) => !input?.untouchable)) {
    for (const block of fn.blocks) {
      const runs = splitIntoRuns(block.instructions.map(timed), isBarrier).map((run) => {
        const order = run.length > 2 ? listSchedule(run, [], fn) : run;
        return order !== run && costIn(block, order) < costIn(block, run) ? order : run;
      });
      block.instructions = instructionsOf(runs);
      if (observed) noteCycles(block);
    }
  }
  return module;
}
