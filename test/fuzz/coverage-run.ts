/** The work that `coverage.ts` measures: compiles random programs, each with options picked at random. */

import { type CodeOptions, compileFile } from "../../src/compile.js";
import { type Observer, phases } from "../../src/pipeline.js";
import { describeDiagnostics } from "../support/compiler.js";
import { Random } from "./generator/random.js";
import { definedProgram, describeFailure, runTrial } from "./trial.js";

const optionalPhases = phases.filter(({ level }) => level > 0).map(({ name }) => name);

export function compileRandomProgram(seed: number): void {
  // The fuzzer's own checks use some of the helpers too, but are slow.
  const { failure } = seed % 20 === 0 ? runTrial(seed, { isQuick: true, skipsShrinking: true }) : {};
  if (failure) throw new Error(describeFailure(seed, failure));
  const random = new Random(seed);
  const { modules, trees } = definedProgram(random);
  const options: CodeOptions = {
    optimize: random.pick([0, 1, 2, 2, 2, 2, 2, 2, 2, 2]),
    target: random.pick(["xgcc", "xgcc", "xgcc", "linux", "spim"]),
    checks: random.chance(0.25),
    annotate: random.chance(0.1),
    // Unrolling takes the loops that would be pipelined, and gvn what the peephole rules would simplify.
    disablePhases: random.pick([[], [], [], ["unroll"], ["gvn"], [random.pick(optionalPhases)]]),
  };
  const observer = random.pick<Observer>([{}, { remark() {} }, { remark() {}, afterPhase() {}, takesDumps: true }]);
  for (const [at, { name, text }] of modules.entries()) {
    const { assembly, diagnostics } = compileFile(name, text, options, { ...observer, parsed: trees[at] });
    if (assembly === undefined) throw new Error(`seed ${seed}: ${describeDiagnostics(diagnostics)}`);
  }
}
