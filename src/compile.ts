/** Compiles one file, for the library, the command and the playground alike. */

import type { Watches } from "./ast/sites.js";
import { chosenPhases, isProgram, UsageError } from "./choices.js";
import { type TargetName, targets } from "./mips/targets.js";
import { survivors } from "./phases/aliases.js";
import type { OptimizationLevel, ProgramRunner, Settings } from "./phases/compilation.js";
import { onAst } from "./phases/phase.js";
import { vmAssemblyPhases } from "./phases/vm/table.js";
import { watch } from "./phases/watch.js";
import { assemblyPhases, type Observer, type Phase, phases, phasesFor, runPipeline, vmPhases } from "./pipeline.js";
import type { RunnableModule } from "./simulator/choose.js";
import { normalize, openSource } from "./source/decode.js";
import { type Diagnostic, Reporter } from "./source/diagnostics.js";
import type { SourceFile } from "./source/file.js";
import { isStackOverflow } from "./source/limits.js";
import { type Listing, listingText } from "./source/listing.js";
import { isSurelyVmAssembly, isVmAssembly } from "./vm/recognise.js";

export interface CodeOptions {
  /** 2 by default. */
  optimize?: OptimizationLevel;
  /** `xgcc` by default. */
  target?: TargetName | "civvm";
  /** Check array indices and divisors at run time. */
  checks?: boolean;
  /** Write source lines and the rules applied as comments in the assembly. */
  annotate?: boolean;
  /** Verify the program after every phase, and throw if a phase is at fault. */
  verify?: boolean;
  disablePhases?: readonly string[];
  /** The optional SSA passes to run, in this order, instead of those of the level. */
  passes?: readonly string[];
  includeDirectories?: readonly string[];
  defines?: Readonly<Record<string, string>>;
  /** Gives an included file, or `undefined` if there is none at that path. `civic.h` is built in. */
  readFile?: (path: string) => string | Uint8Array | undefined;
  /** Gives the same text for every path to one file, so that `#pragma once` sees through links. */
  identifyFile?: (path: string) => string | undefined;
}

/** What only the command and the playground ask for. */
export interface HostOptions extends CodeOptions {
  runProgram?: ProgramRunner;
  /** Compile CiviC for the debugger: unoptimised, and with watches. */
  debug?: boolean;
}

export interface CompiledFile {
  readonly file: SourceFile;
  /** Absent if there are errors, or if the observer stopped the run early. */
  readonly assembly: string | undefined;
  /** The same, with the source of each line. */
  readonly listing?: Listing;
  /** Under `debug`, if the file is CiviC. */
  readonly watches?: Watches;
  readonly diagnostics: Diagnostic[];
}

export interface Source {
  readonly name: string;
  readonly text: string | Uint8Array;
}

/** A `.s` file or standard input may hold the assembly of the course's VM. */
function isVmSource({ name, text }: Source): boolean {
  if (/\.(cvc|ssa)$/i.test(name)) return false;
  const { assembly = "" } = openAssembly(name, text);
  return phasesFor(name) === assemblyPhases ? isVmAssembly(assembly) : isSurelyVmAssembly(assembly);
}

export function isAssembly(source: Source): boolean {
  return phasesFor(source.name) === assemblyPhases || isVmSource(source);
}

export function isCivic(source: Source): boolean {
  return phasesFor(source.name) === phases && !isVmSource(source);
}

const watchPhase = onAst("watch", 0, watch, "Lets the program tell the debugger what it does");

/** The phases that a file goes through. */
export function tableFor(source: Source, options: HostOptions): readonly Phase[] {
  if (!options.debug) return usualTable(source, options);
  return usualTable(source, options).flatMap((phase) => (phase.name === "desugar" ? [phase, watchPhase] : phase));
}

function usualTable(source: Source, { target, passes }: CodeOptions): readonly Phase[] {
  if (isVmSource(source)) return vmAssemblyPhases;
  if (target !== "civvm") return chosenPhases(source.name, passes);
  if (phasesFor(source.name) !== phases)
    throw new UsageError(`the target civvm takes CiviC or the VM's own assembly, and '${source.name}' is neither`);
  if (passes?.length) throw new UsageError("the target civvm has no SSA passes to choose from");
  return vmPhases;
}

/** The options for each module of a program. */
export function optionsFor(sources: readonly Source[], given: HostOptions): HostOptions {
  // CiviC that is to be linked with the VM's assembly is compiled for the VM, unless a target is given.
  const target = given.target ?? (sources.some(isVmSource) ? "civvm" : undefined);
  if (!given.debug) return { ...given, target };
  // The debugger does not know the shape of an array that another language exports, but compiled checks do.
  return { ...given, target, optimize: 0, passes: undefined, checks: !sources.every(isCivic) };
}

export function mipsTarget({ target }: CodeOptions): TargetName | undefined {
  return target === "civvm" ? undefined : target;
}

export function compileFile(
  name: string,
  content: string | Uint8Array,
  options: HostOptions,
  observer?: Observer,
): CompiledFile {
  const table = tableFor({ name, text: content }, options);
  const reporter = new Reporter();
  const file = openSource(name, content, reporter);
  const watches = table.includes(watchPhase) ? { sites: [], globals: [] } : undefined;
  const settings = { ...settingsFrom(options), watches };
  let listing: Listing | undefined;
  try {
    listing = reporter.failed ? undefined : runPipeline(table, file, settings, reporter, observer);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    reporter.error(
      { file, start: 0, end: 0 },
      "this program is nested too deeply to compile; split it into smaller parts",
    );
  }
  return { file, assembly: listing && listingText(listing), listing, watches, diagnostics: reporter.diagnostics() };
}

/** Readies the modules of a program for the simulator, unless one has errors. A `.s` file runs as it is. */
export function compileModules(
  sources: readonly Source[],
  given: HostOptions,
): { modules: RunnableModule[] | undefined; diagnostics: Diagnostic[] } {
  const options = optionsFor(sources, given);
  const compiled = sources.map(({ name, text }) => ({
    name,
    ...(isAssembly({ name, text }) ? openAssembly(name, text) : compileFile(name, text, options)),
  }));
  const diagnostics = compiled.flatMap((module) => module.diagnostics);
  const modules = compiled.map(({ name, assembly = "", listing, watches }) => ({
    name,
    text: assembly,
    listing,
    watches,
    target: mipsTarget(options),
  }));
  return { modules: hasErrors(diagnostics) ? undefined : modules, diagnostics };
}

/** The text of a `.s` file that is to run as it is. */
export function openAssembly(name: string, content: string | Uint8Array): Omit<CompiledFile, "file"> {
  const reporter = new Reporter();
  // A string may be our own output, to which the limits on a source file do not apply.
  const text = typeof content === "string" ? normalize(content) : openSource(name, content, reporter).text;
  return { assembly: reporter.failed ? undefined : text, diagnostics: reporter.diagnostics() };
}

function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

function settingsFrom(options: HostOptions): Settings {
  const program = options.runProgram ? undefined : options.passes?.find(isProgram);
  if (program) throw new UsageError(`the pass '${program}' is a program, and only the command runs programs`);
  return {
    level: options.optimize ?? 2,
    target: targets[mipsTarget(options) ?? "xgcc"],
    forVm: options.target === "civvm",
    isTargetChosen: options.target !== undefined,
    checks: options.checks ?? false,
    annotate: options.annotate ?? false,
    verify: options.verify ?? false,
    disabledPhases: new Set(survivors(options.disablePhases ?? [])),
    runProgram: options.runProgram,
    includeDirectories: options.includeDirectories ?? [],
    defines: options.defines ?? {},
    readFile: options.readFile ?? (() => undefined),
    identifyFile: options.identifyFile,
  };
}
