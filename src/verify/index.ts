/**
 * `--verify`: runs each phase between checks, so that a fault is caught in the phase that makes it. Every form has a
 * verifier, and the phases that only rename or reorder instructions are also compared with what they were given.
 */

import { freezeTree, verifyTree } from "../ast/verify.js";
import { functionsOf, type MachineFunction } from "../mips/code.js";
import { verifyMachineFunction } from "../mips/verify.js";
import type { Compilation } from "../phases/compilation.js";
import type { Phase, Snapshot } from "../phases/phase.js";
import { isStackOverflow } from "../source/limits.js";
import { verifyModule } from "../ssa/verify.js";
import { verifyVmModule } from "../vm/verify.js";
import { watchAllocation } from "./allocation.js";
import { watchOrder } from "./order.js";
import { watchPipelining } from "./pipelining.js";

/** By phase. Each looks at a function before the phase, and gives the check to make after it. */
const watchers: Partial<Record<string, (fn: MachineFunction) => () => void>> = {
  coalesce: watchAllocation,
  shrinkwrap: watchAllocation,
  regalloc: watchAllocation,
  modulo: watchPipelining,
  schedule: watchOrder,
  reschedule: watchOrder,
};

export class Verifier {
  private readonly past = new Set<string>();

  constructor(private readonly compilation: Compilation) {}

  /** Throws an error that names the phase, the function and the instruction, if the phase is at fault. */
  run(phase: Phase, input: Snapshot): Snapshot {
    const watch = watchers[phase.name];
    const comparisons = watch && input.form === "mips" ? functionsOf(input.program).map(watch) : [];
    try {
      const output = phase.run(input, this.compilation);
      this.past.add(phase.name);
      // What is left of a faulty program keeps no promises.
      if (!this.compilation.reporter.failed) this.verify(output);
      for (const compare of comparisons) compare();
      return output;
    } catch (cause) {
      if (!(cause instanceof Error) || isStackOverflow(cause)) throw cause;
      throw new Error(`the phase ${phase.name} is at fault: ${cause.message}`, { cause });
    }
  }

  private verify({ form, program }: Snapshot): void {
    const isPast = (phase: string): boolean => this.past.has(phase);
    if (form === "ast") {
      freezeTree(program);
      verifyTree(program, isPast);
    } else if (form === "ssa") {
      verifyModule(program);
    } else if (form === "vm") {
      // Assembly that was read is the user's, and need not be this tidy.
      if (isPast("stackcode")) verifyVmModule(program);
    } else if (form === "mips") {
      const progress = { isAllocated: isPast("regalloc"), hasFrame: isPast("frame") };
      for (const fn of functionsOf(program)) verifyMachineFunction(fn, this.compilation.target, progress);
    }
  }
}
