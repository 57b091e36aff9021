/** What the page asks of the compiler. Questions and answers are plain data, as they pass between threads. */

import { compileFile, compileModules, type HostOptions } from "../../compile.js";
import type { Observer } from "../../pipeline.js";
import { runModules } from "../../simulator/choose.js";
import type { Diagnostic } from "../../source/diagnostics.js";
import type { Listing } from "../../source/listing.js";
import type { Analysis } from "../../views/analyses.js";
import { compare } from "../../views/diff.js";
import { stageToDot } from "../../views/dot.js";
import { functionNames, type Language, languageOf, observeStages, printSource, printStage } from "../../views/dump.js";
import { quote, rootLine } from "../../views/lines.js";
import { Remarks } from "../../views/remarks.js";
import { isSurelyVmAssembly, isVmAssembly } from "../../vm/recognise.js";
import type { PageOptions, Project, SourceText } from "../page.js";

export interface Subject {
  readonly project: Project;
  readonly options: PageOptions;
  /** Which of the project's modules is shown, and which of its functions, if not all. */
  readonly moduleIndex: number;
  readonly functionName: string | undefined;
}

export interface Line {
  readonly text: string;
  /** The line of the module's source that it came from. */
  readonly source: number | undefined;
}

/** A row of the phase table, with the program as that phase left it. */
export interface Step {
  readonly name: string;
  /** The pass that it runs again, if it is a repeat. */
  readonly repeats: string | undefined;
  readonly summary: string;
  readonly level: number;
  readonly language: Language;
  readonly ran: boolean;
  readonly lines: readonly Line[];
  /** Absent if the phase translates the program into another language. */
  readonly changed: { readonly added: number; readonly removed: number } | undefined;
}

export interface Trace {
  readonly source: readonly Line[];
  /** Fewer than the phases if there are errors. */
  readonly steps: readonly Step[];
  readonly functions: readonly string[];
  readonly remarks: readonly (Line & { readonly phase: string; readonly quoted: string })[];
  readonly diagnostics: readonly Diagnostic[];
}

function codeOptions({ project, options }: Pick<Subject, "project" | "options">): HostOptions {
  const files = [...project.modules, ...project.includes];
  // The choice of target outlasts a project, and MIPS assembly and SSA text have no way to the VM.
  const isForMips = project.modules.some(({ name, text }) => /\.(s|ssa)$/i.test(name) && !isVmAssembly(text));
  return {
    ...options,
    ...(options.target === "civvm" && (isForMips ? { target: undefined } : { passes: undefined })),
    readFile: (path) => files.find(({ name }) => name === path)?.text,
    identifyFile: (path) => files.find(({ name }) => name === path)?.identity,
    runProgram: (path, input) => options.recordedPasses?.find((run) => run.path === path && run.input === input),
  };
}

/** The editor cannot rename a file, so one into which the VM's assembly is pasted loses the ending that says CiviC. */
function asPasted({ name, text }: SourceText): SourceText {
  return { name: isSurelyVmAssembly(text) ? name.replace(/\.cvc$/i, ".s") : name, text };
}

function compileSubject(subject: Subject, observer: Observer): ReturnType<typeof compileFile> {
  const { name, text } = asPasted(subject.project.modules[subject.moduleIndex]);
  return compileFile(name, text, codeOptions(subject), observer);
}

function linesOf(listing: Listing): Line[] {
  return listing.map(({ text, span }) => ({ text, source: rootLine(span) }));
}

function countChanges(before: readonly Line[], after: readonly Line[]): Step["changed"] {
  const changes = compare(before, after).filter(({ same }) => !same);
  return {
    added: changes.reduce((sum, change) => sum + change.after.length, 0),
    removed: changes.reduce((sum, change) => sum + change.before.length, 0),
  };
}

export function tracePhases(subject: Subject): Trace {
  const steps: Step[] = [];
  const functions = new Set<string>();
  const remarks = new Remarks();
  const observer = observeStages((stage) => {
    const { name, repeats, summary, level } = stage.phase;
    const { snapshot } = stage;
    const previous =
      snapshot.form === "text"
        ? { language: "text", lines: linesOf(printSource(snapshot.program.file)) }
        : steps.at(-1);
    const language = languageOf(stage);
    const lines = linesOf(printStage(stage, subject.functionName));
    const changed = previous?.language === language ? countChanges(previous.lines, lines) : undefined;
    steps.push({ name, repeats, summary, level, language, ran: stage.ran, lines, changed });
    for (const found of functionNames(stage)) functions.add(found);
  });
  const { file, diagnostics } = compileSubject(subject, { ...observer, remark: remarks.add });
  return {
    source: linesOf(printSource(file)),
    steps,
    functions: [...functions],
    remarks: remarks
      .sorted()
      .map(({ phase, span, message }) => ({ phase, text: message, quoted: quote(span), source: rootLine(span) })),
    diagnostics,
  };
}

/** The graph after one phase, in DOT, unless the program has none at that point. */
export function drawPhase(question: Subject & { phase: string; show: readonly Analysis[] }): string | undefined {
  let dot: string | undefined;
  const observer = observeStages((stage) => {
    if (stage.phase.name === question.phase) dot = stageToDot(stage, question.functionName, question.show);
  });
  compileSubject(question, { ...observer, stopAfter: question.phase });
  return dot;
}

/** A program that prints without end must not fill the page's memory. */
const mostOutput = 100_000;

export function runProject(
  question: Pick<Subject, "project" | "options">,
  print: (text: string) => void,
): ReturnType<typeof runModules> {
  const { modules, diagnostics } = compileModules(question.project.modules.map(asPasted), codeOptions(question));
  if (!modules) return { exitStatus: undefined, instructions: 0, diagnostics };
  const unread = [new TextEncoder().encode(question.project.input)];
  const decoder = new TextDecoder();
  let room = mostOutput;
  return runModules(modules, {
    read: () => unread.pop() ?? new Uint8Array(),
    write(_stream, bytes) {
      if (room < 0) return true;
      print(decoder.decode(bytes.subarray(0, room), { stream: true }));
      room -= bytes.length;
      if (room < 0) print("\n[further output is not shown]\n");
      return true;
    },
  });
}
