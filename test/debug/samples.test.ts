import { expect, test } from "vitest";
import { coursePrograms, ignoringSpace } from "../support/course.js";
import { samplesIn } from "../support/samples.js";
import { trialAt } from "./random.js";
import { debug } from "./support.js";

const samples = [...samplesIn("test/programs"), ...samplesIn("examples")].filter(({ errors }) => errors.length === 0);

/** These two show what becomes of a mistake that nothing checks. */
const isMistaken = ({ name, fault }) => fault || /(unchecked_by_default|scan_bad_input)$/.test(name);

test.each(samples.filter((sample) => !isMistaken(sample)))("$name runs as it does without --debug", (sample) => {
  const { modules, input, output, exitStatus } = sample;
  expect(debug(modules, input)).toMatchObject({ output, exitStatus, fault: undefined });
});

test.each(samples.filter(isMistaken))("$name is stopped, with its calls", ({ modules, input, output, fault }) => {
  const outcome = debug(modules, input);
  expect(outcome).toMatchObject({ exitStatus: 1, fault: { severity: "error", calls: expect.any(Array) } });
  if (fault) expect(outcome.output).toBe(output);
});

for (const { name, modules, output } of coursePrograms) {
  test(`the course's ${name} runs without a report`, () => {
    const outcome = debug(modules);
    expect([outcome.fault, ignoringSpace(outcome.output)]).toEqual([undefined, ignoringSpace(output)]);
  });
}

test("random programs fault where the oracle says, in the same calls", () => {
  const trials = Array.from({ length: 40 }, (_, seed) => trialAt(seed + 1));
  expect(trials.flatMap(({ disagreement }) => disagreement ?? [])).toEqual([]);
  expect(new Set(trials.map(({ ending }) => ending)).size).toBeGreaterThan(3);
});
