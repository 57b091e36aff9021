/** What the page asks of the compiler. Questions and answers are plain data, as they pass between threads. */

import { UsageError } from "../../choices.js";
import { compileFile, compileModules } from "../../compile.js";
import { isSsaPass, type Observer } from "../../pipeline.js";
import { runModules } from "../../simulator/choose.js";
import { openSource } from "../../source/decode.js";
import { type Diagnostic, Reporter } from "../../source/diagnostics.js";
import type { Analysis } from "../../views/analyses.js";
import { compare, withoutNote } from "../../views/diff.js";
import { stageToDot } from "../../views/dot.js";
import { functionNames, languageOf, observeStages, printSource, printStage } from "../../views/dump.js";
import { quote, rootLine } from "../../views/lines.js";
import { Remarks } from "../../views/remarks.js";
import { asWritten } from "../kinds.js";
import { linesOf, listingBefore, type PackedListing, pack, type Step, type Subject, type Trace } from "../trace.js";
import { codeOptions } from "./options.js";

/** The phases up to the one on show. */
export type Preview = Pick<Trace, "source" | "steps">;

/** The lines that each phase added and removed, unless it translates the program into another language. */
export type Counts = ReadonlyMap<string, { readonly added: number; readonly removed: number }>;

function compileSubject(subject: Subject, observer: Observer): ReturnType<typeof compileFile> {
  const { name, text } = asWritten(subject.project.modules[subject.moduleIndex]);
  return compileFile(name, text, codeOptions(subject), observer);
}

function isSameCode(before: PackedListing, after: PackedListing): boolean {
  if (before.language !== after.language || before.sources.length !== after.sources.length) return false;
  if (before.text === after.text) return true;
  const old = linesOf(before);
  return linesOf(after).every(({ text }, index) => withoutNote(text) === withoutNote(old[index].text));
}

export function tracePhases(subject: Subject & { previewed?: string }, preview: (early: Preview) => void): Trace {
  const { name, text } = asWritten(subject.project.modules[subject.moduleIndex]);
  const source = pack(printSource(openSource(name, text, new Reporter())), "text");
  const steps: Step[] = [];
  const functions = new Set<string>();
  const remarks = new Remarks();
  const observer = observeStages((stage) => {
    const { phase, ran } = stage;
    const { name, repeats, summary, level } = phase;
    const before = steps.at(-1)?.listing ?? source;
    const listing = pack(printStage(stage, subject.functionName), languageOf(stage));
    const isIdle = isSameCode(before, listing);
    steps.push({ name, repeats, summary, level, ran, isMovable: isSsaPass(phase), isIdle, listing });
    for (const found of functionNames(stage)) functions.add(found);
    if (name === subject.previewed) preview({ source, steps });
  });
  let diagnostics: readonly Diagnostic[];
  try {
    diagnostics = compileSubject(subject, { ...observer, remark: remarks.add }).diagnostics;
  } catch (error) {
    // A link may name a pass that does not exist.
    if (!(error instanceof UsageError)) throw error;
    const hint = "Reset puts the options back";
    diagnostics = [{ severity: "error", file: name, line: 1, column: 1, message: error.message, hint }];
  }
  return {
    source,
    steps,
    functions: [...functions],
    remarks: remarks
      .sorted()
      .map(({ phase, span, message }) => ({ phase, text: message, quoted: quote(span), source: rootLine(span) })),
    diagnostics,
  };
}

export function countChanges(trace: Preview): Counts {
  const counted = trace.steps.flatMap((step) => {
    const before = listingBefore(trace, step);
    if (step.isIdle || before.language !== step.listing.language) return [];
    const changes = compare(linesOf(before), linesOf(step.listing)).filter(({ same }) => !same);
    const added = changes.reduce((sum, change) => sum + change.after.length, 0);
    const removed = changes.reduce((sum, change) => sum + change.before.length, 0);
    return [[step.name, { added, removed }] as const];
  });
  return new Map(counted);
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
  const { modules, diagnostics } = compileModules(question.project.modules.map(asWritten), codeOptions(question));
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
