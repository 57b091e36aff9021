import { expect, test } from "vitest";
import { judge } from "./judge.js";
import { mutant } from "./mutate.js";

test("damaged programs are compiled or refused with a message", () => {
  const verdicts = Array.from({ length: 400 }, (_, seed) => {
    try {
      return judge(mutant(seed));
    } catch (error) {
      throw new Error(`repeat it with: npm run fuzz:syntax -- --seed ${seed} --count 1`, { cause: error });
    }
  });
  // Both verdicts must be common, or the mutations would test only one half of the front end.
  const accepted = verdicts.filter(Boolean).length;
  expect(accepted).toBeGreaterThan(20);
  expect(accepted).toBeLessThan(200);
});
