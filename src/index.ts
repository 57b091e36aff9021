/**
 * The civicc library: text in, values and diagnostics out. It touches neither files nor the process, so it also runs
 * in a browser. A fault in the program is a diagnostic; only a wrong option throws.
 */

import { checkCanDisable, namesGiven, oneOf, phasesNamed, targetNames } from "./choices.js";
import { type CodeOptions, compileFile, compileModules, tableFor } from "./compile.js";
import { formerNames } from "./phases/aliases.js";
import { runModules } from "./simulator/choose.js";
import type { Diagnostic } from "./source/diagnostics.js";
import { listingText } from "./source/listing.js";
import { observeStages, printStage } from "./views/dump.js";

export { formatDiagnostic } from "./source/format.js";
export type { Diagnostic };

export interface CompileOptions extends CodeOptions {
  /** Shown in diagnostics. A name that ends in `.s` makes the input assembly, and one in `.ssa` SSA text. */
  fileName?: string;
  /** The phases after which to take a dump, or `all`. */
  dumpPhases?: readonly string[];
}

export interface CompileResult {
  /** Absent if there are errors. */
  assembly: string | undefined;
  diagnostics: Diagnostic[];
  /** By phase name. */
  dumps: Record<string, string>;
}

const defaultFileName = "input.cvc";

export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  checkOptions(options);
  const name = options.fileName ?? defaultFileName;
  const { dumpPhases = [] } = options;
  const wanted = phasesNamed(dumpPhases, tableFor({ name, text: source }, options));
  const dumps: Record<string, string> = {};
  const observer = observeStages((stage) => {
    const names = namesGiven(stage.phase, dumpPhases);
    if (names.length === 0) return;
    const value = listingText(printStage(stage));
    // After `all`, a former name still finds its dump, but a list of the dumps has each phase once.
    for (const key of [...names, ...formerNames(stage.phase.name)])
      Object.defineProperty(dumps, key, { value, enumerable: names.includes(key), writable: true, configurable: true });
  });
  const { assembly, diagnostics } = compileFile(name, source, options, wanted.size > 0 ? observer : undefined);
  return { assembly, diagnostics, dumps };
}

export interface RunOptions extends Omit<CompileOptions, "dumpPhases"> {
  /** The program's standard input. */
  input?: string;
  /** Stop with a fault after about this many instructions. */
  instructionLimit?: number;
}

export interface RunResult {
  output: string;
  errorOutput: string;
  /** Absent if the program did not compile or link. */
  exitStatus: number | undefined;
  instructions: number;
  /** From compiling, linking and running. */
  diagnostics: Diagnostic[];
}

/** Compiles, links and runs one source text, or several named modules. A `.s` module runs as it is. */
export function run(
  program: string | Uint8Array | readonly { name: string; text: string | Uint8Array }[],
  options: RunOptions = {},
): RunResult {
  checkOptions(options);
  const sources =
    typeof program === "string" || program instanceof Uint8Array
      ? [{ name: options.fileName ?? defaultFileName, text: program }]
      : program;
  const { modules, diagnostics } = compileModules(sources, options);
  if (!modules) return { output: "", errorOutput: "", exitStatus: undefined, instructions: 0, diagnostics };

  const unread = [new TextEncoder().encode(options.input)];
  const written = { output: "", error: "" };
  const decoders = { output: new TextDecoder(), error: new TextDecoder() };
  const result = runModules(modules, {
    read: () => unread.pop() ?? new Uint8Array(),
    write(stream, bytes) {
      written[stream] += decoders[stream].decode(bytes, { stream: true });
      return true;
    },
    instructionLimit: options.instructionLimit,
  });
  return {
    output: written.output,
    errorOutput: written.error,
    exitStatus: result.exitStatus,
    instructions: result.instructions,
    diagnostics: diagnostics.concat(result.diagnostics),
  };
}

/** JavaScript callers have no compiler to do this for them. */
function checkOptions({ optimize = 2, target = "xgcc", disablePhases = [], passes }: CodeOptions): void {
  oneOf("optimisation level", optimize, [0, 1, 2]);
  oneOf("target", target, targetNames);
  checkCanDisable(disablePhases, passes);
}
