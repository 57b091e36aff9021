/** Runs assembly on the machine that it is written for: the course's VM, or MIPS. */

import type { Watches } from "../ast/sites.js";
import type { Diagnostic } from "../source/diagnostics.js";
import { isVmAssembly } from "../vm/recognise.js";
import { type AssemblyModule, type SimulationResult, type SimulatorIo, simulate } from "./index.js";
import { runVm, type VmResult, type VmSource } from "./vm/index.js";

export interface RunnableModule extends AssemblyModule, VmSource {
  /** Present if it was compiled for the debugger. */
  readonly watches?: Watches;
}

export function runModules(modules: readonly RunnableModule[], io: SimulatorIo): SimulationResult & VmResult {
  const mixture = mixtureIn(modules);
  if (mixture) return { exitStatus: undefined, instructions: 0, diagnostics: [mixture] };
  return modules.some(({ text }) => isVmAssembly(text)) ? runVm(modules, io) : simulate(modules, io);
}

/** An error if the modules are not all for one machine. */
export function mixtureIn(modules: readonly RunnableModule[]): Diagnostic | undefined {
  const forVm = modules.find(({ text }) => isVmAssembly(text));
  const other = forVm && modules.find(({ text }) => !isVmAssembly(text));
  if (!other) return undefined;
  const message = `this is not assembly for the CiviC VM, so it cannot be linked with ${forVm.name}`;
  return { severity: "error", file: other.name, line: 1, column: 1, message };
}
