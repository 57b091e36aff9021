/** The command's main job: compile the inputs, then write the assembly or run it. */

import { parse } from "node:path";
import type { Program } from "../ast/nodes.js";
import { findPhase, isProgram, UsageError } from "../choices.js";
import {
  compileFile,
  isAssembly,
  isCivic,
  mipsTarget,
  openAssembly,
  optionsFor,
  type Source,
  tableFor,
} from "../compile.js";
import type { ProgramRunner } from "../phases/compilation.js";
import { printPreprocessed } from "../phases/preprocess.js";
import type { RunnableModule } from "../simulator/choose.js";
import { listingText } from "../source/listing.js";
import type { RecordedPass } from "../web/page.js";
import type { Request } from "./arguments.js";
import { dependencyRule } from "./dependencies.js";
import { exitStatus } from "./errors.js";
import { Files, type Input, identifyFile, type Output, standardInputName } from "./files.js";
import type { Messages } from "./messages.js";
import type { CompiledModule } from "./run.js";
import { isTerminal, STDIN } from "./terminal.js";
import { combine, ruleCounter, timed, type Watcher } from "./watchers.js";

/** What one input became: assembly, or under `-E` and `-M` its preprocessed text. */
interface Unit extends CompiledModule {
  readonly includes: readonly string[];
}

/** Gives the exit status. */
export async function build(request: Request, messages: Messages): Promise<number> {
  const { action, output, report, namesOutputs, product } = request;
  const files = new Files();
  const units: Unit[] = [];
  const inputs = readInputs(request.inputs, files);
  const recorded: RecordedPass[] = [];
  const runProgram = request.code.passes?.some(isProgram) ? await recordingRunner(recorded) : undefined;
  const code = optionsFor(inputs.map(sourceOf), { ...request.code, runProgram });
  for (const input of inputs) {
    const unit = await translate(input, { ...request, code }, files, messages);
    if (unit) units.push(unit);
  }
  if (messages.failed) return exitStatus.faultyProgram;
  if (units.length === 0) return exitStatus.success;

  const outputs: Output[] = [];
  const oneForEach = output === undefined && namesOutputs && product === "assembly";
  for (const group of oneForEach ? units.map((unit) => [unit]) : [units]) {
    const { name } = group[0];
    const path = oneForEach && name !== standardInputName ? assemblyNameFor(name) : output;
    // The rule comes first: should writing fail halfway, `make` must not find a new output with an old rule.
    outputs.push(...dependencyOutputs(group, path, request));
    if (product === "preprocessed") {
      outputs.push({ path: path ?? "-", text: group.map(({ text }) => text).join(""), kind: "preprocessed text" });
    } else if (product === "assembly" && (path !== undefined || !printsOtherwise(request))) {
      const text = group.length === 1 ? group[0].text : await joinForSpim(group, messages);
      if (text === undefined) return exitStatus.faultyProgram;
      outputs.push({ path: path ?? "-", text, kind: "assembly" });
    }
  }
  if (report !== undefined) {
    outputs.push({
      path: report,
      text: (await import("./page.js")).reportPage(inputs, request, files, recorded),
      kind: "page",
    });
  }
  files.writeOutputs(outputs);
  return action === "run" ? (await import("./run.js")).run(units, request, messages) : exitStatus.success;
}

async function recordingRunner(recorded: RecordedPass[]): Promise<ProgramRunner> {
  const { runProgram } = await import("./programs.js");
  return (path, input) => {
    const result = runProgram(path, input);
    recorded.push({ path, input, output: result.output });
    return result;
  };
}

function printsOtherwise({ action, report, dump }: Request): boolean {
  return action === "run" || report !== undefined || (dump.phases.length > 0 && !dump.toStandardError);
}

/** Like GCC's, it is in the working folder. */
function assemblyNameFor(input: string): string {
  return `${input === standardInputName ? "stdin" : parse(input).name}.s`;
}

/** The rules for the units that go to `path`, in the file where GCC would put them. */
function dependencyOutputs(units: readonly Unit[], path: string | undefined, request: Request): Output[] {
  const { dependencies, product } = request;
  if (!dependencies) return [];
  const named = path === "-" ? undefined : path;
  const rules = units.map(({ name, includes }) => {
    const target = (product === "assembly" && named) || assemblyNameFor(name);
    return dependencyRule(target, name === standardInputName ? [] : [name], includes, dependencies);
  });
  const stem = named ?? assemblyNameFor(units[0].name);
  const beside = `${stem.slice(0, stem.length - parse(stem).ext.length)}.d`;
  const file = dependencies.file ?? (product === "dependencies" ? (path ?? "-") : beside);
  return [{ path: file, text: rules.join(""), kind: "dependencies" }];
}

/** Like civcc, with no file named it reads what is piped in. */
function readInputs(paths: readonly string[], files: Files): Input[] {
  if (paths.length > 0) return paths.map((path) => files.readInput(path));
  const piped = isTerminal(STDIN) ? undefined : files.readInput("-");
  if (!piped?.content.length) throw new UsageError("no input file; --help shows how to call civicc");
  return [piped];
}

/** Gives nothing if the input has errors, or if the run stops early. */
async function translate(input: Input, request: Request, files: Files, messages: Messages): Promise<Unit | undefined> {
  const { action, output, code } = request;
  const includes: string[] = [];
  const readFile = (path: string): Uint8Array | undefined => {
    const content = files.readInclude(path);
    if (content) includes.push(path);
    return content;
  };
  const runsAsItIs = action === "run" && isAssembly(sourceOf(input)) && output === undefined;
  const result = runsAsItIs
    ? open(input, messages)
    : await compile(input, { ...request, code: { ...code, readFile, identifyFile } }, messages);
  return (
    result && { ...result, name: input.name, isCivic: isCivic(sourceOf(input)), target: mipsTarget(code), includes }
  );
}

function sourceOf({ name, content }: Input): Source {
  return { name, text: content };
}

type Translation = Pick<Unit, "text" | "listing" | "watches" | "tree"> | undefined;

function open({ name, content }: Input, messages: Messages): Translation {
  const { assembly, diagnostics } = openAssembly(name, content);
  messages.report(diagnostics);
  return assembly === undefined ? undefined : { text: assembly };
}

async function compile(input: Input, request: Request, messages: Messages): Promise<Translation> {
  const { phases } = request.dump;
  const onlyPreprocesses = request.product !== "assembly";
  const table = tableFor(sourceOf(input), request.code);
  const last = onlyPreprocesses ? "preprocess" : request.dump.stopAfter;
  const stopAfter = last && findPhase(last, table).name;
  const watchers: Watcher[] = [];
  if (phases.length > 0) watchers.push((await import("./dump.js")).dumpWatcher(table, request, messages));
  if (request.explain) watchers.push((await import("./dump.js")).explainWatcher(input.name));
  if (request.stats && request.action !== "run") watchers.push(ruleCounter());
  let preprocessed: string | undefined;
  if (onlyPreprocesses) {
    watchers.push({
      afterPhase(_phase, { form, program }) {
        if (form === "text") preprocessed = listingText(printPreprocessed(program));
      },
      finish() {},
    });
  }
  let tree: Program | undefined;
  if (request.profile) {
    watchers.push({
      afterPhase(_phase, { form, program }) {
        if (form === "ast") tree ??= program;
      },
      finish() {},
    });
  }
  const watcher = request.timePhases ? timed(combine(watchers)) : combine(watchers);

  const { assembly, listing, watches, diagnostics } = compileFile(input.name, input.content, request.code, {
    ...watcher,
    stopAfter,
  });
  messages.report(diagnostics);
  await watcher.finish();
  const text = preprocessed ?? assembly;
  return text === undefined ? undefined : { text, listing, watches, tree };
}

async function joinForSpim(modules: readonly RunnableModule[], messages: Messages): Promise<string | undefined> {
  const { assembly, diagnostics } = (await import("../simulator/index.js")).linkForSpim(modules);
  messages.report(diagnostics);
  return assembly;
}
