/** The page's options, as the compiler takes them. */

import { UsageError } from "../../choices.js";
import type { HostOptions } from "../../compile.js";
import type { Diagnostic } from "../../source/diagnostics.js";
import { isVmAssembly } from "../../vm/recognise.js";
import { isPastedAssembly, kindOf } from "../kinds.js";
import type { Subject } from "../trace.js";

export function codeOptions({ project, options }: Pick<Subject, "project" | "options">): HostOptions {
  const files = [...project.modules, ...project.includes];
  // The choice of target outlasts a program, and MIPS assembly and SSA text have no way to the VM.
  const isForMips = project.modules.some((module) => kindOf(module) !== "civic" && !isVmAssembly(module.text));
  return {
    ...options,
    ...(options.target === "civvm" && (isForMips ? { target: undefined } : { passes: undefined })),
    ...(isPastedAssembly(project) && { target: undefined }),
    readFile: (path) => files.find(({ name }) => name === path)?.text,
    identifyFile: (path) => files.find(({ name }) => name === path)?.identity,
    runProgram: (path, input) => options.recordedPasses?.find((run) => run.path === path && run.input === input),
  };
}

/** Options may not fit the program, and those of a link may name a pass that does not exist. */
export function reportingUsage<Result>(file: string, compile: () => Result): Result | { diagnostics: Diagnostic[] } {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const hint = "Reset puts the options back";
    return { diagnostics: [{ severity: "error", file, line: 1, column: 1, message: error.message, hint }] };
  }
}
