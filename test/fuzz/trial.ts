/** Everything that is done with one seed: generate a program, compare it in several variants, shrink what fails. */

import { phases } from "../../src/pipeline.js";
import { type Machine, simulator, simulatorOf } from "../support/machines.js";
import type { Module } from "../support/samples.js";
import { appliesTo, compare, describeVariant, type Subject, subjectOf, type Variant } from "./compare.js";
import { generate } from "./generator/program.js";
import { Random } from "./generator/random.js";
import { shrink } from "./shrink.js";

export interface Failure {
  readonly variant: string;
  readonly detail: string;
  readonly modules: readonly Module[];
  readonly input: string;
}

export interface Trial {
  readonly seed: number;
  /** The phases that remarked on the program at -O2, each alone and with the first word of what it said. */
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

/** The program runs on the built-in simulator, and then on the `realMachines`. */
export function runTrial(seed: number, realMachines: readonly Machine[] = [], shrinks = true): Trial {
  const random = new Random(seed);
  const subject = definedProgram(random);
  const remarks = new Set<string>();
  const plain: Variant = { machine: simulator, optimize: 2 };
  for (const variant of variantsAround(plain, random, realMachines)) {
    if (!appliesTo(subject, variant)) continue;
    const disagreement = compare(subject, variant, ({ name }, _span, message) => {
      if (variant === plain) remarks.add(name).add(`${name} ${message.split(" ")[0]}`);
    });
    if (!disagreement) continue;
    const smallest = shrinks ? shrinkFailure(subject, variant, disagreement.symptom) : subject;
    const { detail } = compare(smallest, variant) ?? disagreement;
    const { modules, input } = smallest;
    return { seed, remarks: [...remarks], failure: { variant: describeVariant(variant), detail, modules, input } };
  }
  return { seed, remarks: [...remarks] };
}

/** The simplest come first, so that a fault is reported in the simplest variant that shows it. */
function variantsAround(plain: Variant, random: Random, realMachines: readonly Machine[]): Variant[] {
  const variants: Variant[] = [{ ...plain, optimize: 0 }, { ...plain, optimize: 1 }, plain, { ...plain, checks: true }];
  const optional = phases.filter(({ level }) => level > 0);
  if (random.chance(0.2)) variants.push({ ...plain, disablePhases: [random.pick(optional).name] });
  const other: Omit<Variant, "machine"> = { optimize: random.pick([0, 1, 2, 2, 2, 2]), checks: random.chance(0.25) };
  if (random.chance(0.1)) variants.push({ ...other, machine: simulatorOf("linux") });
  return [...variants, ...realMachines.map((machine) => ({ ...other, optimize: 2 as const, machine }))];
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
