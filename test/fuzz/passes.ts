/** Checks on a random program that SSA text loses nothing, and that the SSA passes give right code in any order. */

import type { HostOptions } from "../../src/compile.js";
import { isSsaPass, phases } from "../../src/pipeline.js";
import { listingText } from "../../src/source/listing.js";
import { printModule } from "../../src/ssa/print.js";
import { compileVerified } from "../support/compiler.js";
import { type Machine, simulator } from "../support/machines.js";
import { compare, type Disagreement, type Subject, type Variant } from "./compare.js";
import type { Random } from "./generator/random.js";

const usualOrder = phases.filter(isSsaPass).map(({ name }) => name);
const distinctPasses = phases.filter((phase) => isSsaPass(phase) && !phase.repeats).map(({ name }) => name);

/** A pass from outside that changes nothing, so that the module is only printed and read back. */
const identity = "/bin/cat";
const runProgram: HostOptions["runProgram"] = (_path, input) => ({ output: input });

/** What a `.ssa` file compiles to still has that name, under which it would be compiled again. */
const simulatorForSsa: Machine = {
  ...simulator,
  run: (modules, ...rest) =>
    simulator.run(
      modules.map(({ name, text }) => ({ name: `${name}.s`, text })),
      ...rest,
    ),
};

/** Every pass once and some again, or now and then only a few. */
function shuffledPasses(random: Random): string[] {
  const some = random.repeat(1, 15, () => random.pick(distinctPasses));
  const left = random.chance(0.25) ? some : [...distinctPasses, ...some];
  return Array.from({ length: left.length }, () => left.splice(random.between(0, left.length - 1), 1)[0]);
}

/** The program with each module replaced by its dump after one phase. */
function dumped(subject: Subject, { checks }: Variant, stopAfter: string): Subject {
  const modules = subject.modules.map((module, at) => {
    let text = "";
    compileVerified(
      module,
      { checks },
      {
        stopAfter,
        parsed: subject.trees[at],
        afterPhase({ name }, snapshot) {
          if (name === stopAfter && snapshot.form === "ssa") text = listingText(printModule(snapshot.program));
        },
      },
    );
    return { name: module.name.replace(/\.cvc$/, ".ssa"), text };
  });
  return { ...subject, modules, trees: [] };
}

/** Gives the first way of compiling that changes what the program does, as options of the command. */
export function checkPasses(subject: Subject, random: Random): (Disagreement & { variant: string }) | undefined {
  const plain: Variant = {
    machine: simulator,
    optimize: 2,
    checks: subject.meaning.kind === "fault" || random.chance(0.25),
  };
  const flags = plain.checks ? "--checks " : "";
  const orders = [
    [identity, ...usualOrder.flatMap((name) => [name, identity])],
    shuffledPasses(random).flatMap((name) => (random.chance(0.1) ? [name, identity] : name)),
  ];
  for (const passes of orders) {
    const variant = { ...plain, passes, runProgram };
    const disagreement = compare(subject, variant);
    if (disagreement) return { ...disagreement, variant: `${flags}--passes=${passes}` };
  }
  if (!random.chance(0.2)) return undefined;
  const phase = random.pick(["ssa", ...usualOrder]);
  const disagreement = compare(dumped(subject, plain, phase), { ...plain, machine: simulatorForSsa });
  return disagreement && { ...disagreement, variant: `${flags}--dump-phase=${phase}, compiled again as .ssa` };
}
