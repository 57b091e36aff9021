import { describe, expect, test } from "vitest";
import { compileVerified } from "./support/compiler.js";
import { mars, qemu, simulator, spim, xgcc } from "./support/machines.js";
import { samplesIn } from "./support/samples.js";
import { describeOn, expectOutcome, testSamples } from "./support/suites.js";

const samples = [...samplesIn("test/programs"), ...samplesIn("examples")];
const runnable = samples.filter(({ errors }) => errors.length === 0);

describeOn(simulator, [0, 1, 2], (run) => testSamples(runnable, run));
describeOn(qemu, [0, 2], (run) => testSamples(runnable, run));
describeOn(xgcc, [0, 2], (run) => testSamples(runnable, run));

// SPIM has a megabyte for data.
const small = runnable.filter(({ name }) => !name.endsWith("arrays/ten_million"));
describeOn(spim, [0, 2], (run) => testSamples(small, run));
// MARS warns about the common symbol of an import that no module defines.
const whole = small.filter(({ name }) => !name.endsWith("modules/unused_import"));
describeOn(mars, [2], (run) => testSamples(whole, run));

describe("--checks leaves a correct program alone", () => {
  const correct = runnable.filter(({ fault, name }) => !fault && !name.startsWith("test/programs/checks/"));
  describeOn(simulator, [2], (run) => {
    for (const sample of correct) test(sample.name, () => expectOutcome(sample, run(sample, { checks: true })));
  });
});

describe("messages", () => {
  for (const { name, modules, errors, warnings } of samples) {
    if (errors.length + warnings.length === 0) continue;
    test(name, () => {
      const diagnostics = modules.flatMap((module) => compileVerified(module, {}).diagnostics);
      const severity = errors.length > 0 ? "error" : "warning";
      const expected = errors.length > 0 ? errors : warnings;
      const found = diagnostics.filter((diagnostic) => diagnostic.severity === severity);
      expect(found.map(({ line, message }) => ({ line, message }))).toEqual(
        expected.map(({ line, words }) => ({ line, message: expect.stringContaining(words) })),
      );
    });
  }
});
