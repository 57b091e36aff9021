/**
 * A false claim seldom changes a program's output, so this tests the claims themselves. Ahead of each phase that trusts
 * some, it runs the module in the form that it then has, linked with plain versions of the other modules.
 */

import { compileFile } from "../../../src/compile.js";
import type { Observer, Phase, Snapshot } from "../../../src/pipeline.js";
import type { SsaModule } from "../../../src/ssa/ir.js";
import type { Subject } from "../compare.js";
import { MipsRunner } from "./mips.js";
import { SsaRunner } from "./ssa.js";
import { Stop, World } from "./world.js";

/** A claim stays on its instruction or function, so a few stops see those of all the phases in between. */
const stops = new Set(["ranges", "select", "modulo", "schedule", "emit"]);

export class FalseClaim extends Error {}

/** Stopping ahead of every phase is slow, but shows which one made the claim. */
export function watchClaims(subject: Subject, index: number, checks: boolean, stopsEverywhere: boolean): Observer {
  let source: SsaModule | undefined;
  const past: string[] = [];
  const run = (snapshot: Snapshot, checksRanges: boolean): void => {
    const world = new World(subject.input);
    for (const [other, module] of subject.modules.entries()) {
      if (other !== index) new SsaRunner(world, plainForm(subject, module, checks));
      else if (snapshot.form === "ssa") new SsaRunner(world, snapshot.program, checksRanges);
      else if (snapshot.form === "mips") new MipsRunner(world, snapshot.program, source, past.includes("frame"));
    }
    expectMeaning(subject, world);
  };
  const blame = (culprit: string, check: () => void): void => {
    try {
      check();
    } catch (cause) {
      throw new FalseClaim(`a run shows a fault of the phase ${culprit}: ${cause.message}`, { cause });
    }
  };
  return {
    beforePhase({ name }: Phase, snapshot) {
      if (snapshot.form === "ssa") source = snapshot.program;
      const isRanges = /^ranges\d*$/.test(name);
      if (source && stopsEverywhere) blame(past.at(-1), () => run(snapshot, false));
      if (isRanges || (!stopsEverywhere && stops.has(name))) blame(name, () => run(snapshot, isRanges));
      past.push(name);
    },
  };
}

function expectMeaning({ meaning }: Subject, world: World): void {
  let ending = "a fault";
  try {
    ending = `status ${world.external("main").call([]) & 255}`;
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
  }
  if (world.library.output !== meaning.output) throw new Error("the program prints something else");
  const expected = meaning.kind === "exit" ? `status ${meaning.exitStatus}` : "a fault";
  if (ending !== expected) throw new Error(`the program ends with ${ending}, not with ${expected}`);
}

const plainForms = new WeakMap<object, SsaModule[]>();

function plainForm(subject: Subject, module: Subject["modules"][number], checks: boolean): SsaModule {
  const forms = plainForms.get(module) ?? [];
  plainForms.set(module, forms);
  const parsed = subject.trees[subject.modules.indexOf(module)];
  const afterPhase = (_: Phase, { form, program }: Snapshot): void => {
    if (form === "ssa") forms[Number(checks)] = program;
  };
  if (!forms[Number(checks)])
    compileFile(module.name, module.text, { optimize: 0, checks }, { parsed, afterPhase, stopAfter: "ssa" });
  return forms[Number(checks)];
}
