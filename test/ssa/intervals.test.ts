/** Every result that an operator gives lies in the interval that is worked out for it. */

import { expect, test } from "vitest";
import { fitsInt, intervalOf } from "../../src/ssa/intervals.js";
import { operators } from "../../src/ssa/operators.js";

const points = [-(2 ** 31), -65536, -33, -2, -1, 0, 1, 3, 31, 32, 1000, 2 ** 30, 2 ** 31 - 1];
const stretches = points.flatMap((_, start) =>
  points.slice(start).map((_, more) => points.slice(start, start + more + 1)),
);
const ends = (stretch) => [stretch[0], stretch.at(-1)];

test.each(Object.keys(operators).filter((op) => !op.includes("f") && !op.startsWith("mulhi")))("%s", (op) => {
  const misses = [];
  for (const xs of stretches) {
    for (const ys of stretches) {
      const [low, high] = intervalOf(op, ends(xs), ends(ys));
      if (!fitsInt([low, high])) continue;
      const isOutside = (result) => result < low || result > high;
      for (const x of xs) for (const y of ys) if (isOutside(operators[op].fold(x, y))) misses.push({ x, y, low, high });
    }
  }
  expect(misses.slice(0, 3)).toEqual([]);
});
