/** The command's main job: compile the inputs, then write the assembly or run it. */

import { findPhase, UsageError } from "../choices.js";
import { compileFile, isAssemblyFile } from "../compile.js";
import { phasesFor } from "../pipeline.js";
import type { AssemblyModule } from "../simulator/index.js";
import type { Request } from "./arguments.js";
import { exitStatus } from "./errors.js";
import { Files, type Input } from "./files.js";
import type { Messages } from "./messages.js";
import { isTerminal, read, STDERR, STDIN, STDOUT, write } from "./terminal.js";
import { combine, ruleCounter, timed, type Watcher } from "./watchers.js";

/** Gives the exit status. */
export async function build(request: Request, messages: Messages): Promise<number> {
  const { action, output, report, dump, code } = request;
  const files = new Files();
  const modules: AssemblyModule[] = [];
  const inputs = readInputs(request.inputs, files);
  for (const input of inputs) {
    const runsAsItIs = action === "run" && isAssemblyFile(input.name) && output === undefined;
    const text = runsAsItIs ? new TextDecoder().decode(input.content) : await compile(input, request, files, messages);
    if (text !== undefined) modules.push({ name: input.name, text, target: code.target });
  }
  if (messages.failed) return exitStatus.faultyProgram;
  if (modules.length === 0) return exitStatus.success;

  const printsOtherwise = action === "run" || report || (dump.phases.length > 0 && !dump.toStandardError);
  if (output !== undefined || !printsOtherwise) {
    const assembly = modules.length === 1 ? modules[0].text : await joinForSpim(modules, messages);
    if (assembly === undefined) return exitStatus.faultyProgram;
    files.writeOutput(output ?? "-", assembly);
  }
  if (report !== undefined) files.writeOutput(report, (await import("./page.js")).reportPage(inputs, request, files));
  return action === "run" ? run(modules, request, messages) : exitStatus.success;
}

/** Like civcc, with no file named it reads what is piped in. */
function readInputs(paths: readonly string[], files: Files): Input[] {
  if (paths.length > 0) return paths.map((path) => files.readInput(path));
  const piped = isTerminal(STDIN) ? undefined : files.readInput("-");
  if (!piped?.content.length) throw new UsageError("no input file; --help shows how to call civicc");
  return [piped];
}

async function compile(input: Input, request: Request, files: Files, messages: Messages): Promise<string | undefined> {
  const { stopAfter, phases } = request.dump;
  if (stopAfter !== undefined) findPhase(stopAfter, phasesFor(input.name));
  const watchers: Watcher[] = [];
  if (phases.length > 0) watchers.push((await import("./dump.js")).dumpWatcher(input.name, request, messages));
  if (request.explain) watchers.push((await import("./dump.js")).explainWatcher(input.name));
  if (request.stats && request.action !== "run") watchers.push(ruleCounter());
  const watcher = request.timePhases ? timed(combine(watchers)) : combine(watchers);

  const options = { ...request.code, readFile: (path: string) => files.readInclude(path) };
  const { assembly, diagnostics } = compileFile(input.name, input.content, options, { ...watcher, stopAfter });
  messages.report(diagnostics);
  await watcher.finish();
  return assembly;
}

async function joinForSpim(modules: readonly AssemblyModule[], messages: Messages): Promise<string | undefined> {
  const { assembly, diagnostics } = (await import("../simulator/index.js")).linkForSpim(modules);
  messages.report(diagnostics);
  return assembly;
}

async function run(modules: readonly AssemblyModule[], request: Request, messages: Messages): Promise<number> {
  const { simulate } = await import("../simulator/index.js");
  const result = simulate(modules, {
    estimateCycles: request.stats,
    read: readProgramInput,
    write: (stream, bytes) => write(stream === "output" ? STDOUT : STDERR, bytes),
  });
  messages.report(result.diagnostics);
  if (result.exitStatus === undefined) return exitStatus.faultyProgram;
  if (request.stats) {
    write(STDERR, `instructions executed: ${result.instructions}\n`);
    write(STDERR, `estimated cycles, in order: ${result.estimatedCycles}\n`);
  }
  return result.exitStatus & 0xff;
}

/** To a program, an input that cannot be read has ended. */
function readProgramInput(): Uint8Array {
  try {
    return read(STDIN);
  } catch {
    return new Uint8Array();
  }
}
