/**
 * Equations between intervals, and their solution, after Rodrigues, Campos and Pereira, "A Fast and Low-Overhead
 * Technique to Secure Programs Against Integer Overflows". Each cell is worked out after those that it depends on.
 * Cells that depend on each other start empty and grow until they hold still. So that this ends soon, an interval that
 * keeps growing is widened to the next likely limit, and narrowed again afterwards.
 *
 *     i = hull(0, j)    j = below(i + 1, 100)       i:  [0, 0]  [0, 1]  [0, 2]  [0, 99]
 */

import { INT_MAX, INT_MIN } from "../../source/numbers.js";
import { ANY_INT, hull, type Interval } from "../../ssa/intervals.js";

/** Gives `undefined` for the empty interval: code that never runs. */
export type Formula = (left: Interval, right: Interval) => Interval | undefined;

/** Numbers within this are far enough from the ends of an int to be doubled, or added to each other. */
export const MODEST: Interval = [-3 * 2 ** 27, 3 * 2 ** 28];

const USUAL_LIMITS = [INT_MIN, MODEST[0], -1, 0, MODEST[1], INT_MAX];
/** Counted in sweeps over the cells of a cycle: when widening starts, when it takes only the usual limits, and the end. */
const EXACT_SWEEPS = 2;
const CAREFUL_SWEEPS = 10;
const MOST_SWEEPS = 24;
const NARROWING_SWEEPS = 2;

export class Cell {
  interval: Interval | undefined = undefined;
  isSolved = false;
  /** For the search for cycles: when the cell was met, the earliest that it leads back to, and the inputs followed. */
  private met = 0;
  private earliest = 0;
  private followed = 0;

  /** Without a formula it is the hull of its inputs. Every cycle has such a cell. */
  constructor(
    private inputs: Cell[] = [],
    private readonly formula: Formula | undefined = undefined,
  ) {}

  static fixed(interval: Interval): Cell {
    const cell = new Cell();
    cell.interval = interval;
    cell.isSolved = true;
    return cell;
  }

  /** Adds to a hull. One that can be anything needs no other inputs, which spares most cycles. */
  include(input: Cell): void {
    if (input.interval === ANY_INT) [this.inputs, this.interval, this.isSolved] = [[], ANY_INT, true];
    else if (!this.isSolved) this.inputs.push(input);
  }

  /** Tarjan's algorithm finds the cycles, each after all that it depends on. */
  solve(): Interval | undefined {
    if (this.isSolved) return this.interval;
    const path: Cell[] = [this];
    const waiting: Cell[] = [];
    let clock = 1;
    this.met = this.earliest = clock;
    while (path.length > 0) {
      const cell = path[path.length - 1];
      if (cell.followed < cell.inputs.length) {
        const input = cell.inputs[cell.followed];
        if (input.isSolved || input.met > 0) {
          if (!input.isSolved) cell.earliest = Math.min(cell.earliest, input.earliest);
          cell.followed++;
        } else {
          input.met = input.earliest = ++clock;
          path.push(input);
        }
        continue;
      }
      path.pop();
      waiting.push(cell);
      if (cell.earliest < cell.met) continue;
      const group = waiting.splice(waiting.findLastIndex(({ met }) => met < cell.met) + 1);
      if (group.length > 1) Cell.solveCycle(group);
      else cell.interval = cell.evaluate();
      for (const member of group) member.isSolved = true;
    }
    return this.interval;
  }

  private evaluate(): Interval | undefined {
    const { inputs, formula } = this;
    if (formula) {
      const left = inputs[0].interval;
      const right = inputs[inputs.length - 1].interval;
      return left && right && formula(left, right);
    }
    let result: Interval | undefined;
    for (const { interval } of inputs) if (interval) result = result ? hull(result, interval) : interval;
    return result;
  }

  private static solveCycle(group: readonly Cell[]): void {
    let limits: readonly number[] | undefined;
    for (let sweep = 0, isGrowing = true; isGrowing; sweep++) {
      if (sweep === EXACT_SWEEPS) limits = Cell.limitsIn(group);
      if (sweep === CAREFUL_SWEEPS) limits = USUAL_LIMITS;
      if (sweep === MOST_SWEEPS) for (const cell of group) cell.interval = ANY_INT;
      isGrowing = false;
      for (const cell of group) isGrowing = cell.grow(limits) || isGrowing;
    }
    for (let sweep = 0; sweep < NARROWING_SWEEPS; sweep++) for (const cell of group) cell.interval = cell.evaluate();
  }

  private grow(limits: readonly number[] | undefined): boolean {
    const before = this.interval;
    const found = this.evaluate();
    const after = before && found ? hull(before, found) : (found ?? before);
    if (after === before) return false;
    this.interval = before && after && limits && !this.formula ? widen(before, after, limits) : after;
    return true;
  }

  /** What the formulas of a cycle allow at most, such as 99 for `x % 100`, and one step further. In rising order. */
  private static limitsIn(group: readonly Cell[]): number[] {
    const limits = new Set(USUAL_LIMITS);
    const atMost = ({ isSolved, interval }: Cell): Interval => (isSolved && interval) || ANY_INT;
    for (const { formula, inputs } of group) {
      if (!formula) continue;
      const right = atMost(inputs[inputs.length - 1]);
      const [low, high] = formula(atMost(inputs[0]), right) ?? ANY_INT;
      // A counter cannot get past a number that a test takes out, as `x != 9` does.
      if (right[0] === right[1] && !formula(right, right)) limits.add(right[0]);
      if (low > MODEST[0]) limits.add(low).add(low - 1);
      if (high < INT_MAX - 1) limits.add(high).add(high + 1);
    }
    return [...limits].sort((a, b) => a - b);
  }
}

function widen(before: Interval, [low, high]: Interval, limits: readonly number[]): Interval {
  return [
    low < before[0] ? (limits.findLast((limit) => limit <= low) ?? INT_MIN) : low,
    high > before[1] ? (limits.find((limit) => limit >= high) ?? INT_MAX) : high,
  ];
}

export const anything = Cell.fixed(ANY_INT);
