/** Random code computes the same after optimisation. `RUNS=20000 SEED=7` makes a longer search. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { optimised, simulated } from "./helpers.js";
import { randomProgram } from "./random-code.js";

const options = { numRuns: Number(process.env.RUNS ?? 200), seed: Number(process.env.SEED ?? 1) };

test("random functions leave the same registers and memory at every level", () => {
  const totals = [0, 0, 0];
  fc.assert(
    fc.property(randomProgram, (text) => {
      const before = simulated(text);
      expect(before).toMatchObject({ status: 0, messages: [] });
      totals[0] += before.instructions;
      for (const optimize of [1, 2]) {
        const after = simulated(optimised(text, { optimize, verify: true }), "", 1e6);
        expect(after).toMatchObject({ output: before.output, status: 0, messages: [] });
        totals[optimize] += after.instructions;
      }
    }),
    options,
  );
  expect(totals[1]).toBeLessThan(totals[0]);
  expect(totals[2]).toBeLessThan(totals[1]);
});
