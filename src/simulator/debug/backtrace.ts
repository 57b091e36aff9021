/** The active calls of a run, and the report of a fault. */

import { INITIALIZER } from "../../ast/build.js";
import { type ActiveCall, type Diagnostic, Reporter, SourceError } from "../../source/diagnostics.js";
import { SourceFile, type Span } from "../../source/file.js";
import type { Fault } from "../memory.js";
import type { Execution } from "./execution.js";
import type { Point } from "./program.js";
import type { Activation, Variables } from "./variables.js";

export interface Frame {
  readonly name: string;
  /** Where it is: at the call that it waits for, or if it is the innermost at its next instruction. */
  readonly point: Point;
  readonly span: Span;
  /** How many of the machine's calls are around it. */
  readonly depth: number;
  readonly activation: Activation | undefined;
  /** How many calls are left out between it and the frame before it. */
  readonly omitted: number;
}

/** Of a function with very many calls, a report shows this many at each end. */
const CALLS_IN_REPORT = 3;

/**
 * Innermost first, and of each function only the first and the last `kept` calls. The library is left out, and so is the
 * code that starts a watched module.
 */
export function framesOf(execution: Execution, kept: number): Frame[] {
  const totals = new Map<string, number>();
  for (const { name } of allFrames(execution)) totals.set(name, (totals.get(name) ?? 0) + 1);
  const seen = new Map<string, number>();
  const frames: Frame[] = [];
  let omitted = 0;
  for (const frame of allFrames(execution)) {
    const [rank, total] = [seen.get(frame.name) ?? 0, totals.get(frame.name) ?? 0];
    seen.set(frame.name, rank + 1);
    const isKept = total <= 3 * kept || rank < kept || rank >= total - kept;
    if (isKept) frames.push({ ...frame, omitted });
    omitted = isKept ? 0 : omitted + 1;
  }
  return frames;
}

export function* allFrames({ program, calls, variables, latest, point: next, ending }: Execution): Generator<Frame> {
  const { activations } = variables;
  // A failed check gets to the library by a jump, and so is still in its own call.
  const isInLibrary = !next.span && program.points[latest].flow === "call";
  let watched = activations.length - 1;
  for (let depth = calls.length - Number(isInLibrary); depth >= 0; depth--) {
    const isRunning = depth === calls.length;
    const point = program.points[isRunning ? latest : calls[depth]];
    const activation = activations[watched]?.depth === depth ? activations[watched--] : undefined;
    const span = isRunning && ending instanceof SourceError ? ending.span : point.span;
    if (span && (activation || !point.isWatched))
      yield { name: activation?.fn.name ?? point.functionName, point, span, depth, activation, omitted: 0 };
  }
}

/** `gcd(a = 12, b = 18)`, with the arguments as they were passed. */
export function callText({ name, activation }: Frame, variables: Variables): string {
  if (name === INITIALIZER) return "the initialisers of the globals";
  if (!activation) return name;
  const { fn, received } = activation;
  const passed = fn.parameters.map((parameter) => `${parameter.name} = ${variables.summary(parameter, received)}`);
  return `${name}(${passed.join(", ")})`;
}

export function faultReport(execution: Execution, fault: Fault | SourceError): Diagnostic {
  const { program, variables, checks, latest } = execution;
  const frames = framesOf(execution, CALLS_IN_REPORT);
  const top = { file: new SourceFile(program.modules[0].name, ""), start: 0, end: 0 };
  const { span = frames.at(0)?.span ?? program.points[latest].span ?? top, details = {} } =
    fault instanceof SourceError ? fault : {};
  const ended = checks.endOfInput
    ? [{ span: checks.endOfInput, message: "the input had ended here, which gave 0" }]
    : [];
  const reporter = new Reporter();
  reporter.error(span, fault.message, { ...details, notes: [...(details.notes ?? []), ...ended] });
  const calls = frames.map(
    (frame): ActiveCall => ({
      call: callText(frame, variables),
      file: frame.span.file.name,
      ...frame.span.file.locate(frame.span.start),
      ...(frame.omitted > 0 && { omittedBefore: frame.omitted }),
    }),
  );
  return { ...reporter.diagnostics()[0], calls };
}
