/** The built-in VM: reads, links and runs the course's assembly as `civas` and `civvm` do, and explains its faults. */

import { type Details, type Diagnostic, Reporter } from "../../source/diagnostics.js";
import { SourceFile, type Span } from "../../source/file.js";
import { withCommas } from "../../source/limits.js";
import type { Listing } from "../../source/listing.js";
import { FAULT_NOTE, type VmModule } from "../../vm/code.js";
import { sizeOf } from "../../vm/limits.js";
import { readVmModule } from "../../vm/reader.js";
import { Exit, FLUSH_INTERVAL, Interrupt, type SimulatorIo, Streams } from "../streams.js";
import { link, type Step, type VmProgram } from "./linker.js";
import { Machine } from "./machine.js";
import { VmFault } from "./values.js";

export interface VmSource {
  readonly name: string;
  readonly text: string;
  /** The same text as the compiler listed it, so that faults are reported in the CiviC that it came from. */
  readonly listing?: Listing;
}

export interface VmResult {
  /** Absent if the program did not assemble or link. */
  readonly exitStatus: number | undefined;
  readonly hasFaulted?: boolean;
  /** As `civvm --instrs` counts them. */
  readonly instructions: number;
  /** Of each module, as `civvm --size` gives it. */
  readonly sizes?: readonly number[];
  readonly diagnostics: Diagnostic[];
}

/** That of `civvm`. */
export const FAULT_STATUS = 255;

const MOST_CALLS_SHOWN = 12;

/** Gives a program for a `Machine`, unless it reports an error. */
export function loadVmProgram(
  sources: readonly VmSource[],
  reporter: Reporter,
): { program: VmProgram; modules: VmModule[]; start: Span } | undefined {
  const modules = sources.map((source) => readSource(source, reporter));
  if (reporter.failed) return undefined;
  const start = { file: new SourceFile(sources.at(0)?.name ?? "", ""), start: 0, end: 0 };
  const program = link(modules, start, reporter);
  return reporter.failed ? undefined : { program, modules, start };
}

/** Where a piece of a module's assembly came from. */
function traced(span: Span | undefined, { listing }: VmSource): Span | undefined {
  return span && listing ? listing[span.file.locate(span.start).line - 1].span : span;
}

function readSource(source: VmSource, reporter: Reporter): VmModule {
  const module = readVmModule(new SourceFile(source.name, source.text), reporter);
  if (!source.listing) return module;
  const inSource = <T extends { span?: Span }>(item: T): T => ({ ...item, span: traced(item.span, source) });
  return {
    ...module,
    // The compiler's labels are the names in the source, with a prefix.
    functions: module.functions.map(({ name, code }) => ({ name: name.replace(/^_/, ""), code })),
    importedFunctions: module.importedFunctions.map(inSource),
    importedVariables: module.importedVariables.map(inSource),
  };
}

export function runVm(sources: readonly VmSource[], io: SimulatorIo): VmResult {
  const reporter = new Reporter();
  const loaded = loadVmProgram(sources, reporter);
  if (!loaded) return { exitStatus: undefined, instructions: 0, diagnostics: reporter.diagnostics() };
  const streams = new Streams(io);
  const machine = new Machine(loaded.program, streams);
  const { guard = (run) => run(), instructionLimit = Infinity } = io;
  const spanOf = ({ instruction, module }: Step): Span => traced(instruction.span, sources[module]) ?? loaded.start;
  try {
    guard(() => runToEnd(machine, streams, instructionLimit));
  } catch (end) {
    if (end instanceof VmFault || end instanceof Interrupt) {
      const step = machine.program.steps[machine.pc];
      const message = `in '${step.functionName}': ${causeOf(end, machine)}`;
      reporter.error(spanOf(step), message, { notes: activeCalls(machine, spanOf) });
    } else if (!(end instanceof Exit)) throw end;
    machine.exitStatus = end instanceof Exit ? end.status : FAULT_STATUS;
  }
  streams.drain();
  const { exitStatus, executed: instructions } = machine;
  const sizes = loaded.modules.map(sizeOf);
  return { exitStatus, hasFaulted: reporter.failed, instructions, sizes, diagnostics: reporter.diagnostics() };
}

function runToEnd(machine: Machine, streams: Streams, limit: number): void {
  while (machine.exitStatus === undefined) {
    if (machine.executed >= limit) throw new VmFault(`stopped at the limit of ${limit} instructions`);
    const pause = Math.min(limit, machine.executed + FLUSH_INTERVAL);
    while (machine.exitStatus === undefined && machine.executed < pause) machine.step();
    if (machine.exitStatus === undefined) streams.flush();
  }
}

export function causeOf({ message }: Error, { program, pc }: Machine): string {
  const { note } = program.steps[pc].instruction;
  return note?.startsWith(FAULT_NOTE) ? note.slice(FAULT_NOTE.length) : message;
}

/** Innermost first. A recursion through one call is told once. */
function activeCalls({ frame: innermost, program }: Machine, spanOf: (step: Step) => Span): Details["notes"] {
  const calls: { at: number; times: number }[] = [];
  for (let frame = innermost; frame.caller; frame = frame.caller) {
    const last = calls.at(-1);
    if (last?.at === frame.calledAt) last.times++;
    else calls.push({ at: frame.calledAt, times: 1 });
  }
  const hidden = calls.splice(MOST_CALLS_SHOWN - 1, calls.length - MOST_CALLS_SHOWN);
  const skipped = hidden.reduce((sum, { times }) => sum + times, 0);
  return calls.map(({ at, times }, index) => {
    const step = program.steps[at];
    const often = times > 1 ? `, ${withCommas(times)} times` : "";
    const through = skipped > 0 && index === calls.length - 1 ? `, through ${withCommas(skipped)} more calls` : "";
    return { span: spanOf(step), message: `called from '${step.functionName}'${often}${through}` };
  });
}
