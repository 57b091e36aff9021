/** What there is to see of a paused program, as plain data. */

import { readWatchComment, type WatchedVariable } from "../../ast/sites.js";
import type { Diagnostic } from "../../source/diagnostics.js";
import { Exit } from "../streams.js";
import { callText, type Frame, faultReport, framesOf } from "./backtrace.js";
import type { Execution } from "./execution.js";
import type { Cell } from "./machine.js";
import { outermostLine, type Program } from "./program.js";
import type { Session } from "./session.js";
import type { Activation, Variables } from "./variables.js";

export interface VariableState {
  readonly name: string;
  /** `int`, `float[2, 3]` */
  readonly type: string;
  readonly value: string;
  /** For an array. Its first elements come row after row, with `?` for one that was never set. */
  readonly shape?: readonly number[];
  readonly elements?: readonly string[];
}

export interface CallState {
  readonly call: string;
  readonly module: number;
  readonly sourceLine: number;
  /** The `number` of its line in `assemblyOf`. */
  readonly assemblyLine: number;
  readonly variables: readonly VariableState[];
  /** How many calls are left out between it and the one before it. */
  readonly omittedBefore: number;
}

export interface State {
  /** Innermost first, so the first says what runs next or what failed. There is none after a normal end. */
  readonly calls: readonly CallState[];
  readonly globals: readonly VariableState[];
  /** The registers, or the VM's stack from the top down. */
  readonly cells: readonly Cell[];
  readonly output: string;
  readonly instructions: number;
  /** Present once the program has ended. */
  readonly exitStatus: number | undefined;
  readonly fault: Diagnostic | undefined;
  /** For each module, the instructions that each source line has run, by its number. */
  readonly heat: readonly ReadonlyMap<number, number>[];
}

const CALLS_SHOWN = 10;
const ELEMENTS_SHOWN = 400;

export function stateOf({ execution, output }: Session): State {
  const { program, variables, ending, machine, instructions } = execution;
  const hasExited = ending instanceof Exit;
  const globals = program.modules.flatMap(({ watches }) => watches?.globals ?? []);
  // A shared global is in every module that declares it.
  const distinct = new Map(globals.map((it) => [typeof it.key === "string" ? it.key : it, it]));
  return {
    calls: hasExited ? [] : framesOf(execution, CALLS_SHOWN).map((frame) => callState(frame, execution)),
    globals: variableStates([...distinct.values()], variables),
    cells: machine.cells(),
    output,
    instructions,
    exitStatus: hasExited ? ending.status : ending && program.faultStatus,
    fault: ending && !hasExited ? faultReport(execution, ending) : undefined,
    heat: heatOf(execution),
  };
}

function callState(frame: Frame, { program: { points }, variables }: Execution): CallState {
  const { point, span, activation, omitted } = frame;
  let at = points.indexOf(point);
  while (points[at].isWatch) at++;
  return {
    call: callText(frame, variables),
    module: point.module,
    sourceLine: outermostLine(span),
    assemblyLine: points[at].assemblyLine,
    variables: variableStates(activation?.fn.variables ?? [], variables, activation?.values),
    omittedBefore: omitted,
  };
}

/** A counter is there only in its loop, and an array only once it is made. */
function variableStates(
  declared: readonly WatchedVariable[],
  variables: Variables,
  values?: Activation["values"],
): VariableState[] {
  return declared.flatMap((variable): VariableState[] => {
    const { name, type, dimensions, isCounter } = variable;
    const isArray = dimensions.length > 0;
    if (name === undefined || ((isArray || isCounter) && variables.get(variable, values) === undefined)) return [];
    const value = variables.summary(variable, values);
    if (!isArray) return [{ name, type, value }];
    const shape = variables.shapeOf(variable, values);
    const elements = variables.elementsOf(variable, ELEMENTS_SHOWN, values);
    return [{ name, type: `${type}[${shape.join(", ")}]`, value, shape, elements }];
  });
}

function heatOf({ program, counts }: Execution): Map<number, number>[] {
  const heat = program.modules.map(() => new Map<number, number>());
  for (const [index, { module, sourceLine }] of program.points.entries()) {
    if (counts[index] > 0 && sourceLine !== undefined)
      heat[module].set(sourceLine, (heat[module].get(sourceLine) ?? 0) + counts[index]);
  }
  return heat;
}

export interface AssemblyLine {
  readonly number: number;
  readonly text: string;
  readonly sourceLine: number | undefined;
}

/** The assembly that runs, without the watches. */
export function assemblyOf({ modules }: Program, module: number): AssemblyLine[] {
  const { text: whole, listing, watches } = modules[module];
  return whole.split("\n").flatMap((text, index) => {
    const span = listing?.[index]?.span;
    const sourceLine = listing ? span && outermostLine(span) : index + 1;
    return watches && readWatchComment(text) ? [] : { number: index + 1, text, sourceLine };
  });
}

/** The source lines at which a breakpoint can pause. */
export function pausingLines({ points }: Program, module: number): Set<number> {
  const pausing = points.filter((it) => it.module === module && (it.isWatched ? it.site?.kind === "line" : it.isShown));
  return new Set(pausing.flatMap(({ sourceLine }) => sourceLine ?? []));
}
