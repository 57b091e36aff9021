/** Compiles and runs a program in one way, and compares what it does with what the oracle says. */

import type { Program } from "../../src/ast/nodes.js";
import type { CodeOptions } from "../../src/compile.js";
import type { Observer } from "../../src/pipeline.js";
import { translate } from "../support/compiler.js";
import type { Machine, Outcome } from "../support/machines.js";
import type { Module } from "../support/samples.js";
import { FalseClaim, watchClaims } from "./claims/watch.js";
import { inputOf } from "./generator/literals.js";
import { interpret, type Meaning } from "./oracle/interpreter.js";
import { parseModule } from "./oracle/parse.js";

export interface Variant extends Pick<CodeOptions, "optimize" | "checks" | "disablePhases"> {
  readonly machine: Machine;
}

/** A program whose behaviour the rules decide. */
export interface Subject {
  readonly modules: readonly Module[];
  readonly trees: readonly Program[];
  readonly input: string;
  readonly meaning: Exclude<Meaning, { kind: "unspecified" }>;
}

export interface Disagreement {
  /** Stays the same while a program shrinks, unless it has met another fault. */
  readonly symptom: string;
  readonly detail: string;
}

const stepLimit = 30_000;

export function subjectOf(modules: readonly Module[]): Subject | undefined {
  const input = modules.map(({ text }) => inputOf(text)).join("");
  const trees = modules.map(parseModule);
  const meaning = interpret(trees, input, stepLimit);
  return meaning.kind === "unspecified" ? undefined : { modules, trees, input, meaning };
}

/** Only `--checks` promises to notice a fault. */
export function appliesTo({ meaning }: Subject, { checks }: Variant): boolean {
  return meaning.kind === "exit" || checks === true;
}

export function compare(subject: Subject, variant: Variant, remark?: Observer["remark"]): Disagreement | undefined {
  const { machine } = variant;
  let outcome: Outcome;
  try {
    outcome = machine.run(compileWatched(subject, variant, remark), subject.input, stepLimit * 300);
  } catch (error) {
    const { message, stack = message } = error instanceof Error ? error : new Error(String(error));
    return { symptom: message.split("\n")[0].replace(/\d+/g, "N").slice(0, 100), detail: stack };
  }
  const { meaning } = subject;
  const failed = outcome.messages !== "" && outcome.exitStatus !== 0;
  const endsAlike =
    meaning.kind === "fault" ? failed : outcome.messages === "" && outcome.exitStatus === meaning.exitStatus;
  if (endsAlike && outcome.output === meaning.output) return undefined;
  const detail = [
    `expected ${excerpt(meaning.output, outcome.output)}, then ${meaning.kind === "fault" ? meaning.reason : `status ${meaning.exitStatus}`}`,
    `but got  ${excerpt(outcome.output, meaning.output)}, then status ${outcome.exitStatus}`,
    outcome.messages,
  ];
  return { symptom: "wrong behaviour", detail: detail.join("\n").trimEnd() };
}

/** Compiles with all checks on. The claims do not depend on the target, so they are run for one only. */
function compileWatched(subject: Subject, { machine, ...options }: Variant, remark?: Observer["remark"]): Module[] {
  const { target } = machine;
  const compileAll = (stopsEverywhere: boolean): Module[] =>
    subject.modules.map((module, at) => {
      const claims = target === "xgcc" && watchClaims(subject, at, options.checks ?? false, stopsEverywhere);
      return translate(module, { ...options, target }, { ...claims, remark, parsed: subject.trees[at] });
    });
  try {
    return compileAll(false);
  } catch (error) {
    if (error instanceof FalseClaim) compileAll(true);
    throw error;
  }
}

/** The part of a text around its first difference from another. */
function excerpt(text: string, other: string): string {
  let at = 0;
  while (at < text.length && text[at] === other[at]) at++;
  const start = Math.max(0, at - 30);
  return `${start > 0 ? "…" : ""}${JSON.stringify(text.slice(start, at + 50))}`;
}

/** As the command's options, and the machine. */
export function describeVariant({ machine, optimize, checks, disablePhases = [] }: Variant): string {
  const flags = [`-O${optimize}`, `--target=${machine.target}`, ...(checks ? ["--checks"] : [])];
  return `${[...flags, ...disablePhases.map((name) => `--disable-phase=${name}`)].join(" ")} on ${machine.name}`;
}
