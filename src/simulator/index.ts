/** The built-in simulator: assembles, links and runs assembly text, so that a user needs no MIPS tools. */

import { targetOf } from "../mips/cfg.js";
import type { Excess } from "../mips/image.js";
import { joinForSpim } from "../mips/join.js";
import { optionsMarker, readModuleMarker } from "../mips/markers.js";
import { RA } from "../mips/registers.js";
import type { TargetName } from "../mips/targets.js";
import { type Diagnostic, type Location, Reporter } from "../source/diagnostics.js";
import { runtimeSymbol } from "../source/linkage.js";
import type { Listing } from "../source/listing.js";
import { isInRuntime, locate, ObjectFile, type Origin } from "./assembler.js";
import { excessOnSpim } from "./capacity.js";
import { pcOf, RUNTIME_CALLER } from "./cpu.js";
import { CycleEstimate } from "./estimate.js";
import { type Executable, errorAt, link } from "./linker.js";
import { Fault } from "./memory.js";
import { DroppedOff, PAST_THE_END, runProcess } from "./process.js";
import { Exit, Interrupt, type SimulatorIo, Streams } from "./streams.js";

export type { SimulatorIo };

export interface AssemblyModule {
  /** For messages about the text itself. Faults in compiled code are reported at the source that it came from. */
  readonly name: string;
  readonly text: string;
  /** Whose assembler to imitate. By default the text tells. */
  readonly target?: TargetName;
  /** The same text as the compiler listed it, with the source of every line. */
  readonly listing?: Listing;
}

export interface SimulationResult {
  /** Absent if the program did not assemble or link, and 1 after a fault. */
  readonly exitStatus: number | undefined;
  /** Whether the program ended in a fault, which it may have reported itself. */
  readonly hasFaulted?: boolean;
  /** Real instructions executed, with macros expanded. A call of the C library counts as one. */
  readonly instructions: number;
  /** On an in-order machine with perfect caches, if that was asked for. */
  readonly estimatedCycles?: number;
  readonly diagnostics: Diagnostic[];
}

/** A fault in the library is its caller's, and one in the runtime that of the code that entered it. */
function blamed({ cpu, origins }: Executable): Origin | undefined {
  const origin = origins[cpu.pc / 4] ?? origins[pcOf(cpu.registers[RA], cpu.spacing) / 4 - 1];
  return origin && !isInRuntime(origin) ? origin : origins[cpu.registers[RUNTIME_CALLER] / 4];
}

function faultLocation(executable: Executable): Location | undefined {
  const origin = blamed(executable);
  return origin && locate(origin);
}

/** Any instruction may be interrupted, and only those that can fault have a marker. The listing knows the others. */
function interruption(executable: Executable, modules: readonly AssemblyModule[], message: string): Diagnostic[] {
  const origin = blamed(executable);
  if (!origin) return [];
  const { file, start } = origin.statement.span;
  const { listing } = modules.find(({ text }) => text === file.text) ?? {};
  const span = listing
    ? listing.slice(0, file.locate(start).line).findLast((line) => line.span)?.span
    : origin.statement.span;
  const reporter = new Reporter();
  reporter.error(span ?? origin.statement.span, message);
  return reporter.diagnostics();
}

/** A compiled check reports its own failure, and then exits. */
function hasFailedCheck({ cpu, instructions }: Executable): boolean {
  const entry = instructions[cpu.registers[RUNTIME_CALLER] / 4];
  return entry !== undefined && targetOf(entry) === runtimeSymbol("fault");
}

function runLinked(
  executable: Executable,
  modules: readonly AssemblyModule[],
  io: SimulatorIo,
  start: Location,
): SimulationResult {
  const streams = new Streams(io);
  const estimate = io.estimateCycles ? new CycleEstimate(executable.cpu, executable.instructions) : undefined;
  const { guard = (run) => run(), instructionLimit = Infinity } = io;
  let end: unknown;
  try {
    guard(() => runProcess(executable, streams, instructionLimit, estimate));
  } catch (thrown) {
    end = thrown;
  }
  streams.drain();
  const counts = { instructions: executable.cpu.executed, estimatedCycles: estimate?.cycles };
  const location = faultLocation(executable) ?? start;
  if (end instanceof DroppedOff && executable.platform === "spim") {
    const hint = "end it with 'li $v0, 10' and 'syscall'";
    return {
      exitStatus: 0,
      ...counts,
      diagnostics: [{ severity: "warning", message: PAST_THE_END, hint, ...location }],
    };
  }
  if (end instanceof Exit)
    return { exitStatus: end.status, hasFaulted: hasFailedCheck(executable), ...counts, diagnostics: [] };
  if (!(end instanceof Fault)) throw end;
  const diagnostics =
    end instanceof Interrupt ? interruption(executable, modules, end.message) : [errorAt(location, end.message)];
  return { exitStatus: 1, hasFaulted: true, ...counts, diagnostics };
}

export function build(modules: readonly AssemblyModule[]): {
  executable?: Executable;
  objects: readonly ObjectFile[];
  start: Location;
  diagnostics: Diagnostic[];
} {
  const reporter = new Reporter();
  const objects = modules.map(({ name, text, target }) => new ObjectFile(name, text, target, reporter));
  const diagnostics = reporter.diagnostics();
  const [first = { name: "", text: "" }] = modules;
  const start = { file: readModuleMarker(first.text)?.file || first.name, line: 1, column: 1 };
  return { executable: reporter.failed ? undefined : link(objects, start, diagnostics), objects, start, diagnostics };
}

function warningsOf(excess: Excess | undefined, start: Location): Diagnostic[] {
  return excess ? [{ severity: "warning", message: excess.message, hint: excess.hint, ...start }] : [];
}

export function simulate(modules: readonly AssemblyModule[], io: SimulatorIo): SimulationResult {
  const { executable, objects, start, diagnostics } = build(modules);
  if (!executable) return { exitStatus: undefined, instructions: 0, diagnostics };
  // The compiler has warned already about a file that names its options.
  const isUnchecked =
    objects[0].target.dialect === "spim" &&
    executable.platform !== "mars" &&
    !modules.some(({ text }) => text.includes(optionsMarker("")));
  const warnings = warningsOf(isUnchecked ? excessOnSpim(objects) : undefined, start);
  const result = runLinked(executable, modules, io, start);
  return { ...result, diagnostics: [...warnings, ...result.diagnostics] };
}

/** Joins modules that were compiled for SPIM into the one file that it runs. There is none if they do not link. */
export function linkForSpim(modules: readonly AssemblyModule[]): {
  assembly: string | undefined;
  diagnostics: Diagnostic[];
} {
  const { executable, start, diagnostics } = build(modules);
  if (!executable) return { assembly: undefined, diagnostics };
  const { assembly, excess } = joinForSpim(modules.map(({ text }) => text));
  return { assembly, diagnostics: warningsOf(excess, start) };
}
