/** Turns samples and machines into Vitest suites. */

import { describe, expect, test } from "vitest";
import type { CodeOptions } from "../../src/compile.js";
import type { OptimizationLevel } from "../../src/phases/compilation.js";
import { translate } from "./compiler.js";
import type { Machine, Outcome } from "./machines.js";
import type { Module, Sample } from "./samples.js";

export type Runner = (program: { modules: readonly Module[]; input?: string }, options?: CodeOptions) => Outcome;

/** One suite for each level. A missing machine is a skipped test that says why, or a failure where CI should have it. */
export function describeOn(
  machine: Machine,
  levels: readonly OptimizationLevel[],
  define: (run: Runner) => void,
): void {
  const { name, missing, target } = machine;
  if (missing) {
    test(`on ${name}`, ({ skip }) => {
      if (machine.isPackaged && process.env.CI === "true") throw new Error(missing);
      skip(missing);
    });
    return;
  }
  for (const optimize of levels) {
    const run: Runner = ({ modules, input = "" }, options) => {
      const assembly = modules.map((module) => translate(module, { optimize, target, ...options }));
      return machine.run(assembly, input);
    };
    describe(`on ${name} -O${optimize}`, () => define(run));
  }
}

export function testSamples(samples: readonly Sample[], run: Runner): void {
  for (const sample of samples) test(sample.name, () => expectOutcome(sample, run(sample, { checks: sample.checks })));
}

export function expectOutcome({ output, exitStatus, fault }: Sample, outcome: Outcome): void {
  if (!fault) {
    expect(outcome).toEqual({ output, exitStatus, messages: "" });
    return;
  }
  expect(outcome.output).toBe(output);
  expect(outcome.exitStatus).not.toBe(0);
  for (const words of fault) expect(outcome.messages).toContain(words);
}
