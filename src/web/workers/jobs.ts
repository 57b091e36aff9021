/** What the page asks of the compiler. Questions and answers are plain data, as they pass between threads. */

import { compileFile } from "../../compile.js";
import { isSsaPass, type Observer } from "../../pipeline.js";
import { openSource } from "../../source/decode.js";
import { Reporter } from "../../source/diagnostics.js";
import { type Analysis, blockAnalyses, isView } from "../../views/analyses.js";
import { compare, withoutNote } from "../../views/diff.js";
import { stageToDot } from "../../views/dot.js";
import { functionNames, languageOf, observeStages, printSource, printStage, type Stage } from "../../views/dump.js";
import { flowGraphs, printWithFacts } from "../../views/flow.js";
import { viewOf, viewsAt } from "../../views/lecture.js";
import { quote, rootLine } from "../../views/lines.js";
import { Remarks } from "../../views/remarks.js";
import { asWritten } from "../kinds.js";
import { linesOf, listingBefore, type PackedListing, pack, type Step, type Subject, type Trace } from "../trace.js";
import { codeOptions, reportingUsage } from "./options.js";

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

/** With `only`, it stops at the last of those phases, and gives no steps but theirs. That takes half the time or less. */
export function tracePhases(subject: Subject & { only?: readonly string[] }): Trace {
  const { name, text } = asWritten(subject.project.modules[subject.moduleIndex]);
  const source = pack(printSource(openSource(name, text, new Reporter())), "text");
  const steps: Step[] = [];
  const functions = new Set<string>();
  const remarks = new Remarks();
  const observer = observeStages((stage) => {
    const { phase, ran } = stage;
    const { name, repeats, summary, level } = phase;
    if (subject.only?.includes(name) === false) return;
    const listing = pack(printStage(stage, subject.functionName), languageOf(stage));
    const isIdle = isSameCode(steps.at(-1)?.listing ?? source, listing);
    const facts = [...viewsAt(phase), ...(["text", "ast"].includes(listing.language) ? [] : blockAnalyses)];
    steps.push({ name, repeats, summary, level, ran, isMovable: isSsaPass(phase), isIdle, facts, listing });
    for (const found of functionNames(stage)) functions.add(found);
  });
  const { diagnostics } = reportingUsage(name, () =>
    compileSubject(subject, { ...observer, remark: remarks.add, stopAfter: subject.only?.at(-1) }),
  );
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

export function countChanges(trace: Pick<Trace, "source" | "steps">): Counts {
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

/** One phase, and what to show of it. */
export interface Inquiry extends Subject {
  readonly phase: string;
  readonly facts: Analysis | undefined;
}

function atPhase<Result>(inquiry: Inquiry, look: (stage: Stage) => Result): Result | undefined {
  let result: Result | undefined;
  const observer = observeStages((stage) => {
    if (stage.phase.name === inquiry.phase) result = look(stage);
  });
  compileSubject(inquiry, { ...observer, stopAfter: inquiry.phase });
  return result;
}

export function listPhase(inquiry: Inquiry): PackedListing | undefined {
  const { facts, functionName } = inquiry;
  return atPhase(inquiry, (stage) => {
    if (facts && isView(facts)) return pack(viewOf(facts, stage, functionName).listing(), "text");
    return pack(printWithFacts(flowGraphs(stage, functionName, facts ? [facts] : []) ?? []), "text");
  });
}

/** In DOT, unless there is no graph at that point. */
export function drawPhase(inquiry: Inquiry): string | undefined {
  const { facts, functionName } = inquiry;
  return atPhase(inquiry, (stage) =>
    facts && isView(facts)
      ? viewOf(facts, stage, functionName).dot?.()
      : stageToDot(stage, functionName, facts ? [facts] : []),
  );
}
