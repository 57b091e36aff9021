/** What every phase is given besides the program: the user's choices, and somewhere to report. */

import type { Watches } from "../ast/sites.js";
import type { Target } from "../mips/targets.js";
import type { Reporter } from "../source/diagnostics.js";
import type { Span } from "../source/file.js";

export type OptimizationLevel = 0 | 1 | 2;

/** Runs a user's own pass on SSA text. Gives `undefined` where programs cannot be run. */
export type ProgramRunner = (path: string, input: string) => ProgramResult | undefined;

export interface ProgramResult {
  readonly output: string;
  /** What went wrong, if it did not end well. */
  readonly failure?: string;
}

export interface Settings {
  readonly level: OptimizationLevel;
  readonly target: Target;
  /** Unless it is, assembly stays with the target that its text shows. */
  readonly isTargetChosen?: boolean;
  /** The code is for the course's VM, and no phase looks at `target`. */
  readonly forVm?: boolean;
  readonly checks: boolean;
  /** Under `--debug`: where the `watch` phase leaves its sites. */
  readonly watches?: Watches;
  readonly annotate: boolean;
  readonly verify: boolean;
  readonly disabledPhases: ReadonlySet<string>;
  readonly runProgram?: ProgramRunner;
  readonly includeDirectories: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  /** The content of an included file, or `undefined` if there is none at that path. */
  readonly readFile: (path: string) => string | Uint8Array | undefined;
  /** The same for every path to one file, where the caller can tell. */
  readonly identifyFile?: (path: string) => string | undefined;
}

export interface Compilation extends Settings {
  readonly reporter: Reporter;
  /** Says, for `--explain`, what the running phase did to a piece of source, or why it did not. */
  remark(span: Span | undefined, message: string): void;
  /** Whether anybody reads the remarks, so that it is worth looking for more to say. */
  readonly explains: boolean;
  /** Counts, for `--stats`, one use of a rewriting rule and the instructions that it removed. */
  countRule(rule: string, instructionsRemoved: number): void;
  /** Whether a dump may be taken, so that the notes which only a dump shows are worth writing. */
  readonly observed: boolean;
}
