/** The civicc library. */

import { type TargetName, targets } from "./mips/targets.js";
import type { OptimizationLevel } from "./phases/compilation.js";
import { runPipeline } from "./pipeline.js";
import { openSource } from "./source/decode.js";
import { type Diagnostic, Reporter } from "./source/diagnostics.js";
import { listingText } from "./source/listing.js";

export interface CompileOptions {
  /** A name that ends in `.s` makes the input assembly. */
  fileName?: string;
  optimize?: OptimizationLevel;
  target?: TargetName;
  checks?: boolean;
  annotate?: boolean;
  disablePhases?: readonly string[];
  /** The phases after which to take a dump. */
  dumpPhases?: readonly string[];
  includeDirectories?: readonly string[];
  defines?: Readonly<Record<string, string>>;
  readFile?: (path: string) => string | Uint8Array | undefined;
}

export interface CompileResult {
  /** Absent if there are errors. */
  assembly: string | undefined;
  diagnostics: Diagnostic[];
  /** By phase name. */
  dumps: Record<string, string>;
}

export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const reporter = new Reporter();
  const listing = runPipeline(
    openSource(options.fileName ?? "input.cvc", source, reporter),
    {
      level: options.optimize ?? 2,
      target: targets[options.target ?? "xgcc"],
      checks: options.checks ?? false,
      annotate: options.annotate ?? false,
      disabledPhases: new Set(options.disablePhases),
      includeDirectories: options.includeDirectories ?? [],
      defines: options.defines ?? {},
      readFile: options.readFile ?? (() => undefined),
    },
    reporter,
  );
  return { assembly: listing && listingText(listing), diagnostics: reporter.diagnostics(), dumps: {} };
}

export interface RunOptions extends CompileOptions {
  /** The program's standard input. */
  input?: string;
  /** Stop with a fault after this many instructions. */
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

/** Compiles, links and runs one source text, or several named modules, `.s` files among them. */
export declare function run(
  program: string | readonly { name: string; text: string }[],
  options?: RunOptions,
): RunResult;
