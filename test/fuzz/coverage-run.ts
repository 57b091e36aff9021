/** The work that `coverage.ts` measures: compiles random programs, each with options picked at random. */

import type { CodeOptions } from "../../src/compile.js";
import { type Observer, phases } from "../../src/pipeline.js";
import { translate } from "../support/compiler.js";
import { watchClaims } from "./claims/watch.js";
import { Random } from "./generator/random.js";
import { definedProgram } from "./trial.js";

const optionalPhases = phases.filter(({ level }) => level > 0).map(({ name }) => name);

export function compileRandomProgram(seed: number): void {
  const random = new Random(seed);
  const subject = definedProgram(random);
  const checks = random.chance(0.25) || subject.meaning.kind === "fault";
  // The fuzzer always checks the compiler's work. That is slow, and reaches little more.
  const verify = random.chance(0.03);
  const options: CodeOptions = {
    optimize: random.pick([0, 1, 2, 2, 2, 2, 2, 2, 2, 2]),
    target: random.pick(["xgcc", "xgcc", "xgcc", "linux", "spim"]),
    checks,
    verify,
    annotate: random.chance(0.1),
    // Unrolling takes the loops that would be pipelined, and gvn what the peephole rules would simplify.
    disablePhases: random.pick([[], [], [], ["unroll"], ["gvn"], [random.pick(optionalPhases)]]),
  };
  const observer = random.pick<Observer>([{}, { remark() {} }, { remark() {}, afterPhase() {}, takesDumps: true }]);
  for (const [at, module] of subject.modules.entries()) {
    const claims = verify && options.target === "xgcc" && watchClaims(subject, at, checks, false);
    translate(module, options, { ...observer, ...claims, parsed: subject.trees[at] });
  }
}
