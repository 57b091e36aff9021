/**
 * Guesses how often each block runs, from the shape of the code alone, after Wu and Larus, "Static Branch Frequency
 * and Program Profile Analysis". Spill costs, block layout and the scheduler all weigh by it.
 */

import { tableFor } from "../flow/graph.js";
import { type Block, isConstant, isDivision, type Value } from "./ir.js";
import type { SsaLoops } from "./loops.js";

/** A constant from here up is a capacity or an infinity, which most numbers stay below. */
const LARGE_LIMIT = 1000;
/** Longer ladders count as this long. */
const MOST_RUNGS = 16;

/** The block that divides after all, when a guess at the result turns out not to be below the divisor. */
export function isFallback(block: Block): boolean {
  const { predecessors, values } = block;
  const division = values.at(-1);
  if (predecessors.length !== 1 || !division || !isDivision(division)) return false;
  const [{ exit, successors }] = predecessors;
  if (successors[1] !== block || exit.args[0].op !== "ltu") return false;
  const [limit, divisor] = [exit.args[0].args[1], division.args[1]];
  return limit === divisor || limit.args.includes(divisor);
}

/** How likely a block's branch is to go to its first successor. */
export function branchProbability(loops: SsaLoops, block: Block): number {
  const [first, second] = block.successors;
  if (isFallback(second)) return 0.98;
  const loop = loops.of(block);
  if (loop && loops.contains(loop, first) !== loops.contains(loop, second)) {
    const stays = loop.header.isRemainder ? 0.5 : 0.92;
    return loops.contains(loop, first) ? stays : 1 - stays;
  }
  const entersLoop = ({ successors: [next, other] }: Block): boolean =>
    next !== undefined && !other && loops.of(next)?.header === next && loops.of(next) !== loop && !next.isRemainder;
  if (entersLoop(first) !== entersLoop(second)) return entersLoop(first) ? 0.8 : 0.2;

  // An early return is the exception.
  const returnsAtOnce = ({ exit, values }: Block): boolean => exit.op === "return" && values.length === 0;
  if (returnsAtOnce(first) !== returnsAtOnce(second)) return returnsAtOnce(first) ? 0.35 : 0.65;

  // Numbers are seldom equal and seldom negative, and the cases of a ladder are equally likely.
  const [condition] = block.exit.args;
  const rungs = rungsFrom(block);
  if (rungs > 2) return condition.op === "eq" ? 1 / (rungs + 1) : rungs / (rungs + 1);
  if (condition.op === "eq" || condition.op === "feq") return 0.35;
  if (condition.op !== "lt" && condition.op !== "flt" && condition.op !== "fle") return 0.5;
  const [left, right] = condition.args;
  if (isConstant(right, 0)) return 0.35;
  return isConstant(left, 0) || isConstant(left, -1) || (right.op === "const" && right.constant >= LARGE_LIMIT)
    ? 0.65
    : 0.5;
}

/** How many tests of one value for equality follow each other from here, as in an `else if` ladder. */
function rungsFrom(top: Block): number {
  const testedIn = ({ exit: { args } }: Block): Value => (args[0].op === "eq" ? args[0].args[0] : args[0]);
  let rungs = 0;
  for (let block = top; rungs < MOST_RUNGS && block.exit.op === "branch" && testedIn(block) === testedIn(top); rungs++)
    block = block.successors[block.exit.args[0].op === "eq" ? 1 : 0];
  return rungs;
}

/** By block id, for one call of the function. */
export function estimateFrequencies(loops: SsaLoops): number[] {
  const { order } = loops.dominators;
  const frequencies = tableFor(order, 0);
  const trips = tableFor(order, 1);
  const probabilities = tableFor(order, 1);
  for (const block of order) if (block.exit.op === "branch") probabilities[block.id] = branchProbability(loops, block);
  const along = (from: Block, to: Block): number =>
    frequencies[from.id] * (from.successors[0] === to ? probabilities[from.id] : 1 - probabilities[from.id]);

  const propagate = ([head, ...rest]: readonly Block[]): void => {
    frequencies[head.id] = 1;
    for (const block of rest) {
      let arrivals = 0;
      for (const from of block.predecessors)
        if (!loops.dominators.dominates(block, from)) arrivals += along(from, block);
      frequencies[block.id] = Math.max(arrivals * trips[block.id], 1e-6);
    }
  };
  for (const { header, latches, blocks } of loops.innerFirst) {
    propagate(blocks);
    const comesBack = latches.reduce((sum, latch) => sum + along(latch, header), 0);
    trips[header.id] = 1 / Math.max(1 - comesBack, 0.05);
  }
  propagate(order);
  return frequencies;
}
