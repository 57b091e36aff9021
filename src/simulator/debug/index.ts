/**
 * The debugger. It runs a program on either machine an instruction at a time, which gives the active calls and a count
 * for each instruction. Where a module was compiled with watches, it also knows the variables and checks what is done
 * with them. `--debug` and `--profile` run to the end; the playground steps through a `Session`.
 */

import type { RunnableModule } from "../choose.js";
import type { SimulationResult } from "../index.js";
import { Exit, FLUSH_INTERVAL, Interrupt, type SimulatorIo } from "../streams.js";
import { faultReport } from "./backtrace.js";
import { Execution } from "./execution.js";
import { loadProgram } from "./program.js";

export function runClosely(
  modules: readonly RunnableModule[],
  io: SimulatorIo,
): SimulationResult & { execution?: Execution } {
  const { program, diagnostics } = loadProgram(modules);
  if (!program) return { exitStatus: undefined, instructions: 0, diagnostics };
  const execution = new Execution(program, io);
  const { guard = (run) => run() } = io;
  try {
    guard(() => {
      while (!execution.ending) execution.run(execution.time + FLUSH_INTERVAL);
    });
  } catch (error) {
    if (!(error instanceof Interrupt)) throw error;
    execution.streams.drain();
    execution.ending = error;
  }
  const { ending = new Exit(0), instructions, cycles } = execution;
  const hasCycles = io.estimateCycles && program.kind === "mips";
  const estimatedCycles = hasCycles ? Math.round(cycles.reduce((sum, part) => sum + part, 0)) : undefined;
  const run = { instructions, estimatedCycles, execution };
  if (ending instanceof Exit) return { ...run, exitStatus: ending.status, diagnostics: [] };
  return { ...run, exitStatus: program.faultStatus, hasFaulted: true, diagnostics: [faultReport(execution, ending)] };
}
