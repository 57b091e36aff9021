/** Everything that is done with one seed: generate a program, compare it in several variants, shrink what fails. */

import { phases } from "../../src/pipeline.js";
import { qemu, simulator, simulatorOf, spim, xgcc } from "../support/machines.js";
import type { Module } from "../support/samples.js";
import { appliesTo, compare, describeVariant, type Subject, subjectOf, type Variant } from "./compare.js";
import { generate } from "./generator/program.js";
import { Random } from "./generator/random.js";
import { checkPasses } from "./passes.js";
import { shrink } from "./shrink.js";

export interface Failure {
  readonly variant: string;
  readonly detail: string;
  readonly modules: readonly Module[];
  readonly input: string;
}

export interface Trial {
  readonly seed: number;
  /** The phases that remarked on the program, each alone and with the first word of what it said. */
  readonly remarks: readonly string[];
  readonly failure?: Failure;
}

/** The first program from this stream whose behaviour the rules decide. */
export function definedProgram(random: Random): Subject {
  for (;;) {
    const subject = subjectOf(generate(random));
    if (subject) return subject;
  }
}

export interface TrialOptions {
  /** Run only one variant on the simulator, most often a plain -O2. */
  readonly isQuick?: boolean;
  /** Also read the SSA text back after each pass, and run the passes in a random order. */
  readonly shufflesPasses?: boolean;
  readonly onQemu?: boolean;
  readonly onSpim?: boolean;
  readonly onXgcc?: boolean;
  /** Report a failing program whole. */
  readonly skipsShrinking?: boolean;
}

export function runTrial(seed: number, options: TrialOptions = {}): Trial {
  const random = new Random(seed);
  const subject = definedProgram(random);
  const remarks = new Set<string>();
  for (const variant of variantsFor(subject, random, options)) {
    const disagreement = compare(subject, variant, ({ name }, _span, message) => {
      remarks.add(name).add(`${name} ${message.split(" ")[0]}`);
    });
    if (!disagreement) continue;
    const smallest = options.skipsShrinking ? subject : shrinkFailure(subject, variant, disagreement.symptom);
    const { detail } = compare(smallest, variant) ?? disagreement;
    const { modules, input } = smallest;
    return { seed, remarks: [...remarks], failure: { variant: describeVariant(variant), detail, modules, input } };
  }
  const fault = options.shufflesPasses ? checkPasses(subject, random) : undefined;
  return {
    seed,
    remarks: [...remarks],
    failure: fault && { ...fault, modules: subject.modules, input: subject.input },
  };
}

/** The simplest come first, so that a fault is reported in the simplest variant that shows it. */
function variantsFor(subject: Subject, random: Random, { isQuick, onQemu, onSpim, onXgcc }: TrialOptions): Variant[] {
  const mustFail = subject.meaning.kind === "fault";
  const plain: Variant = { machine: simulator, optimize: 2, checks: mustFail };
  const mixed: Variant = { ...plain, checks: random.chance(0.25) || mustFail };
  const levels = ([0, 1, 2] as const).map((optimize) => ({ ...plain, optimize }));
  const optionalPhases = phases.filter(({ level }) => level > 0);
  const unusual: Variant[] = [
    { ...mixed, disablePhases: [random.pick(optionalPhases).name] },
    // Unrolling takes most of the loops that would otherwise be pipelined.
    { ...plain, disablePhases: ["unroll"] },
    // This leaves work for the peephole rules.
    { ...mixed, disablePhases: ["gvn"] },
    { ...mixed, machine: simulatorOf(random.pick(["linux", "spim"])) },
  ];
  const usual = [...levels, { ...plain, checks: true }];
  const variants = isQuick
    ? [random.chance(0.55) ? plain : random.pick([...usual, ...unusual, ...unusual])]
    : [...usual, ...unusual.filter(() => random.chance(0.2))];
  if (onSpim) variants.push({ ...mixed, machine: spim });
  if (onQemu) variants.push({ ...mixed, machine: qemu });
  if (onXgcc) variants.push({ ...mixed, machine: xgcc });
  return variants;
}

function shrinkFailure(subject: Subject, variant: Variant, symptom: string): Subject {
  let smallest = subject;
  shrink(subject.modules, (modules) => {
    const candidate = subjectOf(modules);
    if (!candidate || !appliesTo(candidate, variant) || compare(candidate, variant)?.symptom !== symptom) return false;
    smallest = candidate;
    return true;
  });
  return smallest;
}

export function describeFailure(seed: number, { variant, detail, modules }: Failure): string {
  const sources = modules.map(({ name, text }) => `// ${name}\n${text}`);
  return [`seed ${seed} fails with ${variant}`, detail, "", ...sources].join("\n");
}
