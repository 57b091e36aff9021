/**
 * The compiler, as a table of phases and the loop that runs them. `--dump-phase`, `--list-phases`, the timings and
 * the report all read the table, so a new phase is one file and one row.
 */

import type { Program } from "./ast/nodes.js";
import type { MachineModule } from "./mips/code.js";
import type { Compilation, OptimizationLevel, Settings } from "./phases/compilation.js";
import { type Preprocessed, preprocess } from "./phases/preprocess.js";
import type { Reporter } from "./source/diagnostics.js";
import type { SourceFile, Span } from "./source/file.js";
import type { Listing } from "./source/listing.js";

/** The forms that a program takes on its way. */
interface Forms {
  source: SourceFile;
  text: Preprocessed;
  ast: Program;
  mips: MachineModule;
  assembly: Listing;
}

export type Form = keyof Forms;

export type Snapshot = { [F in Form]: { readonly form: F; readonly program: Forms[F] } }[Form];

export interface Phase {
  readonly name: string;
  readonly summary: string;
  /** The lowest `-O` level that runs it. A phase of level 0 is required, and cannot be disabled. */
  readonly level: OptimizationLevel;
  readonly form: Form;
  run(input: Snapshot, compilation: Compilation): Snapshot;
}

/** Makes rows for phases that turn one form into another. The table's order guarantees the casts. */
function rows<From extends Form, To extends Form>(_from: From, form: To) {
  return (
    name: string,
    level: OptimizationLevel,
    run: (program: Forms[From], compilation: Compilation) => Forms[To],
    summary: string,
  ): Phase => ({
    name,
    summary,
    level,
    form,
    run: (input, compilation) => ({ form, program: run(input.program as Forms[From], compilation) }) as Snapshot,
  });
}

export const phases: readonly Phase[] = [
  rows("source", "text")("preprocess", 0, preprocess, "Expands includes, macros and conditionals"),
];

/** The phases for a `.s` file. */
export const assemblyPhases: readonly Phase[] = [];

export function phasesFor(fileName: string): readonly Phase[] {
  return /\.s$/i.test(fileName) ? assemblyPhases : phases;
}

export interface Observer {
  /** Called for every row, also one that did not run. Later phases edit the snapshot in place, so print it now. */
  afterPhase?(phase: Phase, snapshot: Snapshot, ran: boolean): void;
  /** Set this if `afterPhase` prints, so that the phases write their notes. */
  readonly takesDumps?: boolean;
  remark?(phase: Phase, span: Span | undefined, message: string): void;
  countRule?(rule: string, instructionsRemoved: number): void;
  /** The name of the last phase to run. */
  readonly stopAfter?: string;
}

/** A repeat such as `gvn2` is disabled along with `gvn`. */
function isEnabled({ name, level }: Phase, settings: Settings): boolean {
  const disabled = settings.disabledPhases.has(name) || settings.disabledPhases.has(name.replace(/\d+$/, ""));
  return level === 0 || (level <= settings.level && !disabled);
}

/** Compiles one file to assembly. Gives `undefined` if it is at fault, or if the observer stopped the run early. */
export function runPipeline(
  file: SourceFile,
  settings: Settings,
  reporter: Reporter,
  observer: Observer = {},
): Listing | undefined {
  let snapshot: Snapshot = { form: "source", program: file };
  for (const phase of phasesFor(file.name)) {
    const enabled = isEnabled(phase, settings);
    if (enabled) {
      snapshot = phase.run(snapshot, {
        ...settings,
        reporter,
        observed: observer.takesDumps ?? false,
        remark: (span, message) => observer.remark?.(phase, span, message),
        countRule: (rule, removed) => observer.countRule?.(rule, removed),
      });
    }
    // Type checking goes ahead despite undeclared names, so that one run reports every error.
    if (reporter.failed && phase.name !== "parse" && phase.name !== "context") return undefined;
    if (!reporter.failed) observer.afterPhase?.(phase, snapshot, enabled);
    if (phase.name === observer.stopAfter) break;
  }
  return snapshot.form === "assembly" ? snapshot.program : undefined;
}
