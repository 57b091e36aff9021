/**
 * What follows from an address that sweeps through an array, a constant step on each trip of a loop: the loop must end
 * before the array does, and an element beyond either end of the sweep is never touched by it.
 *
 *     for (int j = 0, i) x[i] = x[i] - x[j];          x[j] ends just short of x[i]
 */

import { ARRAY_LENGTH_LIMIT } from "../source/numbers.js";
import type { Evolution } from "./evolution.js";
import { isConstant, type Value } from "./ir.js";
import { constantDifference } from "./linear.js";

/** A step or a gap of less than this is too short to wrap around the addresses, also on top of the largest array. */
export const NEAR_BYTES = 2 ** 20;
const LARGEST_ARRAY_BYTES = 4 * ARRAY_LENGTH_LIMIT;

/** How often the loop can repeat, if it has an access that sweeps on every trip. */
export function mostTrips(evolution: Evolution): number | undefined {
  const { loops, loop } = evolution;
  let fewest: number | undefined;
  for (const block of loop.blocks) {
    if (loops.of(block) !== loop || !evolution.isOnEveryTrip(block)) continue;
    for (const value of block.values) {
      if (value.op !== "load" && value.op !== "store") continue;
      const step = Math.abs(evolution.stepOf(value.args[0]) ?? Infinity);
      const trips = Math.ceil((ARRAY_LENGTH_LIMIT * value.place.bytes) / step);
      if (step < NEAR_BYTES) fewest = Math.min(fewest ?? trips, trips);
    }
  }
  return fewest;
}

/** Whether `moving` differs on every trip from `fixed`, which is invariant. */
export function sweepMisses(evolution: Evolution, moving: Value, fixed: Value): boolean {
  const [chain, step] = [evolution.chainOf(moving), evolution.stepOf(moving)];
  if (!chain || !step) return false;
  const isBeside = (address: Value, side: number): boolean => {
    const gap = constantDifference(address, fixed) ?? 0;
    return Math.sign(gap) === Math.sign(side) && Math.abs(gap) < NEAR_BYTES;
  };
  const stopsShort = (): boolean => {
    const repeats = exactRepeats(evolution);
    return repeats !== undefined && isBeside(evolution.valueAfter(chain, repeats), -step);
  };
  if (!isBeside(chain[0], step) && !stopsShort()) return false;
  return Math.abs(step) * (mostTrips(evolution) ?? Infinity) < LARGEST_ARRAY_BYTES + NEAR_BYTES;
}

/** The loop must really make these trips. A call could show what it has done, and then end the program early. */
function exactRepeats(evolution: Evolution): Value | undefined {
  const { loops, loop } = evolution;
  if (loops.exits(loop).length > 1 || loop.blocks.some(({ values }) => values.some(({ op }) => op === "call")))
    return undefined;
  return evolution.countedExits().find(({ proviso }) => isConstant(proviso, 1))?.repeats;
}
