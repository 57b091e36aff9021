/** The built-in VM: reads, links and runs the course's assembly as `civas` and `civvm` do, and explains its faults. */

import { type Details, type Diagnostic, Reporter } from "../../source/diagnostics.js";
import { SourceFile, type Span } from "../../source/file.js";
import { withCommas } from "../../source/limits.js";
import type { Listing } from "../../source/listing.js";
import { FAULT_NOTE, type VmModule } from "../../vm/code.js";
import { sizeOf } from "../../vm/limits.js";
import { readVmModule } from "../../vm/reader.js";
import { Exit, type SimulatorIo, Streams } from "../streams.js";
import { link, type VmProgram } from "./linker.js";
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
  /** As `civvm --instrs` counts them. */
  readonly instructions: number;
  /** Of each module, as `civvm --size` gives it. */
  readonly sizes?: readonly number[];
  readonly diagnostics: Diagnostic[];
}

/** That of `civvm`. */
const FAULT_STATUS = 255;

/** Output is flushed after this many instructions, so that a program that never ends still shows what it printed. */
const FLUSH_INTERVAL = 1 << 20;

const MOST_CALLS_SHOWN = 12;

/** Gives a program for a `Machine`, unless it reports an error. */
export function loadVmProgram(
  sources: readonly VmSource[],
  reporter: Reporter,
): { program: VmProgram; sizes: number[]; start: Span } | undefined {
  const modules = sources.map((source) => readSource(source, reporter));
  if (reporter.failed) return undefined;
  const start = { file: new SourceFile(sources.at(0)?.name ?? "", ""), start: 0, end: 0 };
  const program = link(modules, start, reporter);
  return reporter.failed ? undefined : { program, sizes: modules.map(sizeOf), start };
}

function readSource({ name, text, listing }: VmSource, reporter: Reporter): VmModule {
  const module = readVmModule(new SourceFile(name, text), reporter);
  if (!listing) return module;
  const traced = <T extends { span?: Span }>(item: T): T => ({
    ...item,
    span: item.span && listing[item.span.file.locate(item.span.start).line - 1].span,
  });
  return {
    ...module,
    // The compiler's labels are the names in the source, with a prefix.
    functions: module.functions.map((fn) => ({ name: fn.name.replace(/^_/, ""), code: fn.code.map(traced) })),
    importedFunctions: module.importedFunctions.map(traced),
    importedVariables: module.importedVariables.map(traced),
  };
}

export function runVm(sources: readonly VmSource[], io: SimulatorIo): VmResult {
  const reporter = new Reporter();
  const loaded = loadVmProgram(sources, reporter);
  if (!loaded) return { exitStatus: undefined, instructions: 0, diagnostics: reporter.diagnostics() };
  const streams = new Streams(io);
  const machine = new Machine(loaded.program, streams);
  let exitStatus: number;
  try {
    exitStatus = runToEnd(machine, streams, io.instructionLimit ?? Infinity);
  } catch (end) {
    if (end instanceof VmFault) reportFault(end, machine, loaded.start, reporter);
    else if (!(end instanceof Exit)) throw end;
    exitStatus = end instanceof Exit ? end.status : FAULT_STATUS;
  }
  streams.drain();
  return { exitStatus, instructions: machine.executed, sizes: loaded.sizes, diagnostics: reporter.diagnostics() };
}

function runToEnd(machine: Machine, streams: Streams, limit: number): number {
  while (machine.exitStatus === undefined) {
    if (machine.executed >= limit) throw new VmFault(`stopped at the limit of ${limit} instructions`);
    const pause = Math.min(limit, machine.executed + FLUSH_INTERVAL);
    while (machine.exitStatus === undefined && machine.executed < pause) machine.step();
    if (machine.exitStatus === undefined) streams.flush();
  }
  return machine.exitStatus;
}

function reportFault(fault: VmFault, machine: Machine, start: Span, reporter: Reporter): void {
  const { instruction, functionName } = machine.program.steps[machine.pc];
  const { span = start, note } = instruction;
  const cause = note?.startsWith(FAULT_NOTE) ? note.slice(FAULT_NOTE.length) : fault.message;
  reporter.error(span, `in '${functionName}': ${cause}`, { notes: activeCalls(machine, start) });
}

/** Innermost first. A recursion through one call is told once. */
function activeCalls({ frame: innermost, program }: Machine, start: Span): Details["notes"] {
  const calls: { at: number; times: number }[] = [];
  for (let frame = innermost; frame.caller; frame = frame.caller) {
    const last = calls.at(-1);
    if (last?.at === frame.calledAt) last.times++;
    else calls.push({ at: frame.calledAt, times: 1 });
  }
  const hidden = calls.splice(MOST_CALLS_SHOWN - 1, calls.length - MOST_CALLS_SHOWN);
  const skipped = hidden.reduce((sum, { times }) => sum + times, 0);
  return calls.map(({ at, times }, index) => {
    const { instruction, functionName } = program.steps[at];
    const often = times > 1 ? `, ${withCommas(times)} times` : "";
    const through = skipped > 0 && index === calls.length - 1 ? `, through ${withCommas(skipped)} more calls` : "";
    return { span: instruction.span ?? start, message: `called from '${functionName}'${often}${through}` };
  });
}
