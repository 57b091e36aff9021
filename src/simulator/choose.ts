/** Runs assembly on the machine that it is written for: the course's VM, or MIPS. */

import type { Diagnostic } from "../source/diagnostics.js";
import { isVmAssembly } from "../vm/recognise.js";
import { type AssemblyModule, type SimulationResult, type SimulatorIo, simulate } from "./index.js";
import { runVm, type VmResult, type VmSource } from "./vm/index.js";

export type RunnableModule = AssemblyModule & VmSource;

export function runModules(modules: readonly RunnableModule[], io: SimulatorIo): SimulationResult & VmResult {
  const forVm = modules.find(({ text }) => isVmAssembly(text));
  if (!forVm) return simulate(modules, io);
  const other = modules.find(({ text }) => !isVmAssembly(text));
  if (!other) return runVm(modules, io);
  const message = `this is not assembly for the CiviC VM, so it cannot be linked with ${forVm.name}`;
  const mismatch: Diagnostic = { severity: "error", file: other.name, line: 1, column: 1, message };
  return { exitStatus: undefined, instructions: 0, diagnostics: [mismatch] };
}
