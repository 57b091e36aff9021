/** The worker's half of running and stepping. It holds the paused program from one question to the next. */

import { compileModules } from "../../compile.js";
import { loadProgram, type Program } from "../../simulator/debug/program.js";
import { type Breakpoint, Session, type Stride } from "../../simulator/debug/session.js";
import { type AssemblyLine, assemblyOf, pausingLines, type State, stateOf } from "../../simulator/debug/state.js";
import type { Diagnostic, Location } from "../../source/diagnostics.js";
import { locationOf } from "../../views/lines.js";
import { asWritten } from "../kinds.js";
import type { Subject } from "../trace.js";
import { codeOptions, reportingUsage } from "./options.js";

export interface Move {
  readonly direction: "forwards" | "backwards";
  readonly stride: Stride;
}

export interface Order {
  /** Starts this program afresh, before its first line. */
  readonly start?: Pick<Subject, "project" | "options"> & { readonly debug: boolean };
  readonly move?: Move;
  readonly breakpoints: readonly Breakpoint[];
}

/** What stays the same throughout a run. */
export interface Loaded {
  readonly kind: Program["kind"];
  /** By module. */
  readonly assembly: readonly (readonly AssemblyLine[])[];
}

export type Outcome =
  | { readonly errors: readonly Diagnostic[] }
  | {
      readonly state: State;
      readonly loaded: Loaded | undefined;
      readonly wasStopped: boolean;
      /** The first read that found no input left. Only Debug notices one. */
      readonly endOfInput: Location | undefined;
    };

/** Milliseconds of work between two looks at whether the move is still wanted. */
const turn = 60;

let session: Session | undefined;

/** `print` gets all the output so far. */
export async function stepProgram(
  { start, move, breakpoints }: Order,
  print: (output: string) => void,
  stop: AbortSignal,
): Promise<Outcome> {
  if (start) {
    const { project, debug } = start;
    const sources = project.modules.map(asWritten);
    const compiled = reportingUsage(sources[0].name, () => compileModules(sources, { ...codeOptions(start), debug }));
    const { program, diagnostics } =
      "modules" in compiled && compiled.modules ? loadProgram(compiled.modules) : { ...compiled, program: undefined };
    if (!program) return { errors: diagnostics.filter(({ severity }) => severity === "error") };
    session = new Session(program, project.input);
  }
  if (!session) throw new Error("no program has been started");

  const { program, execution } = session;
  const pauses = breakpoints.map((breakpoint) => onCode(breakpoint, program));
  const { module, sourceLine } = execution.point;
  const startsAtPause = start && pauses.some((pause) => pause.module === module && pause.line === sourceLine);
  const wasStopped = move !== undefined && !startsAtPause && !(await carryOut(session, move, pauses, print, stop));
  const loaded = start && {
    kind: program.kind,
    assembly: program.modules.map((_, index) => assemblyOf(program, index)),
  };
  const { endOfInput } = session.execution.checks;
  return { state: stateOf(session), loaded, wasStopped, endOfInput: endOfInput && locationOf(endOfInput) };
}

/** A breakpoint on a line without code pauses at the next that has some. */
function onCode({ module, line }: Breakpoint, program: Program): Breakpoint {
  const later = [...pausingLines(program, module)].filter((other) => other >= line);
  return { module, line: later.reduce((least, other) => Math.min(least, other), Infinity) };
}

/** Says whether the move came to its end. */
async function carryOut(
  session: Session,
  { direction, stride }: Move,
  breakpoints: readonly Breakpoint[],
  print: (output: string) => void,
  stop: AbortSignal,
): Promise<boolean> {
  let printed = session.output;
  let turnEnd = performance.now() + turn;
  for (const _ of session[direction](stride, breakpoints)) {
    if (performance.now() < turnEnd) continue;
    // Going back runs the program again, which is nothing to watch.
    if (direction === "forwards" && session.output !== printed) print(session.output);
    printed = session.output;
    await new Promise((resolve) => setTimeout(resolve));
    if (stop.aborted) return false;
    turnEnd = performance.now() + turn;
  }
  return true;
}
