/**
 * Finds intervals for the integers that a walk through one function cannot bound: the phis of loops, the parameters
 * and results of private functions, and what is loaded from private globals. It writes an equation for each integer
 * of the module, and a new one wherever a branch tells more about it. `cells.ts` solves them.
 *
 *     int at;                                                at = hull(0, r)
 *     void advance(int by) { at = (at + by) % 10; }          r = (at + by) % 10        →    at lies in [0, 9]
 *     … advance(1); … advance(3); …                          by = hull(1, 3)
 */

import { ARRAY_LENGTH_LIMIT, INT_MAX, INT_MIN } from "../../source/numbers.js";
import { asElement } from "../../ssa/addresses.js";
import { Evolution } from "../../ssa/evolution.js";
import { ANY_INT, clip, fitsInt, type Interval, intervalOf, without } from "../../ssa/intervals.js";
import {
  type Block,
  type Call,
  isOperation,
  type MemoryAccess,
  type Phi,
  type SsaFunction,
  type SsaModule,
  type Value,
} from "../../ssa/ir.js";
import { asInduction, findLoops, type SsaLoop, type SsaLoops } from "../../ssa/loops.js";
import { type Operator, operators } from "../../ssa/operators.js";
import { mostTrips, NEAR_BYTES } from "../../ssa/sweeps.js";
import { anything, Cell, type Formula, MODEST } from "./cells.js";
import { Contents, cellFor } from "./contents.js";

export type Bounds = (value: Value) => Interval;

export function findBounds({ functions }: SsaModule): Bounds {
  const shared: Shared = { cells: new Map(), contents: new Contents() };
  for (const fn of functions) new Equations(fn, shared).write();
  shared.contents.connect();
  return (value) => shared.cells.get(value)?.solve() ?? ANY_INT;
}

interface Shared {
  /** For the values that are asked about, and for the result of each function. */
  readonly cells: Map<Value | SsaFunction, Cell>;
  readonly contents: Contents;
}

const formulas = new Map<string, Formula>();
for (const op of Object.keys(operators) as Operator[]) {
  formulas.set(op, (left, right) => {
    const result = intervalOf(op, left, right);
    return fitsInt(result) ? result : ANY_INT;
  });
}

const below: Formula = (x, y) => clip(x, INT_MIN, y[1] - 1);
const above: Formula = (x, y) => clip(x, y[0] + 1, INT_MAX);
const atMost: Formula = (x, y) => clip(x, INT_MIN, y[1]);
const atLeast: Formula = (x, y) => clip(x, y[0], INT_MAX);
const within: Formula = (x, y) => clip(x, y[0], y[1]);
const unequal: Formula = (x, y) => (y[0] === y[1] ? without(x, y[0]) : x);
const belowUnsigned: Formula = (x, y) => (y[0] >= 0 ? clip(x, 0, y[1] - 1) : x);

/**
 * An index lies in its array, unless it is so large that the address has wrapped around. The limits are loose on
 * purpose: a program that reads just outside an array, and then tests the index, keeps its test.
 */
const asIndex: Formula = (x) =>
  x[0] >= MODEST[0] && x[1] <= MODEST[1] ? clip(x, -NEAR_BYTES, ARRAY_LENGTH_LIMIT + NEAR_BYTES) : x;

/** So many trips take a counter through every int. */
const ENDLESS = 2 ** 32;

class Equations {
  private readonly loops: SsaLoops;
  /** By id: the cell that describes a value where the walk is. */
  private readonly current: (Cell | undefined)[];
  /** What `refine` has hidden. */
  private readonly hidden: { id: number; cell: Cell }[] = [];
  /** By id: the hull of what the edges bring to a phi. */
  private readonly arriving: (Cell | undefined)[];

  constructor(
    private readonly fn: SsaFunction,
    private readonly shared: Shared,
  ) {
    this.loops = findLoops(fn);
    this.current = new Array<Cell | undefined>(fn.valueCount).fill(undefined);
    this.arriving = this.current.slice();
  }

  write(): void {
    const { fn, loops, hidden } = this;
    for (const parameter of fn.signature.isPublic ? [] : fn.parameters)
      this.current[parameter.id] = cellFor(this.shared.cells, parameter);
    const checkpoints: number[] = [];
    for (const block of loops.dominators.preorder()) {
      const parent = loops.dominators.parent(block);
      this.restore(parent ? checkpoints[parent.id] : 0);
      if (block.predecessors.length === 1) this.assumeEdge(block.predecessors[0], block);
      for (const phi of block.phis) if (phi.type === "int") this.current[phi.id] = this.hullOf(phi);
      const loop = loops.of(block);
      if (loop?.header === block) this.enterLoop(loop);
      for (const value of block.values) this.current[value.id] = this.visit(value);
      checkpoints[block.id] = hidden.length;
      this.leave(block);
    }
  }

  private cellOf(value: Value): Cell {
    if (value.op === "const" && value.type === "int") return Cell.fixed([value.constant, value.constant]);
    return this.current[value.id] ?? anything;
  }

  private hullOf({ id }: Phi): Cell {
    this.arriving[id] ??= new Cell();
    return this.arriving[id];
  }

  private refine(value: Value, formula: Formula, by: Cell): void {
    if (value.op === "const") return;
    const cell = this.cellOf(value);
    this.hidden.push({ id: value.id, cell });
    this.current[value.id] = new Cell([cell, by], formula);
  }

  private restore(checkpoint: number): void {
    if (this.hidden.length === checkpoint) return;
    for (const { id, cell } of this.hidden.splice(checkpoint).reverse()) this.current[id] = cell;
  }

  private assumeEdge(from: Block, to: Block): void {
    if (from.exit.op === "branch") this.assume(from.exit.args[0], from.successors[0] === to);
  }

  private assume(condition: Value, outcome: boolean): void {
    const { op, args } = condition;
    const compare = (ofLeft: Formula, ofRight: Formula): void => {
      const [left, right] = [this.cellOf(args[0]), this.cellOf(args[1])];
      this.refine(args[0], ofLeft, right);
      this.refine(args[1], ofRight, left);
    };
    const equality = outcome === (op === "eq") ? within : unequal;
    if (op === "lt") compare(outcome ? below : atLeast, outcome ? above : atMost);
    else if (op === "eq" || op === "ne") compare(equality, equality);
    else if (op === "ltu" && outcome) this.refine(args[0], belowUnsigned, this.cellOf(args[1]));
    else this.refine(condition, outcome ? unequal : within, Cell.fixed([0, 0]));
  }

  private visit(value: Value): Cell | undefined {
    const { cells, contents } = this.shared;
    if (isOperation(value)) {
      if (value.type !== "int") return undefined;
      return new Cell(
        [this.cellOf(value.args[0]), this.cellOf(value.args[1] ?? value.args[0])],
        formulas.get(value.op),
      );
    }
    if (value.op === "check") this.assume(value.args[0], true);
    if (value.op === "load" || value.op === "store") this.boundIndex(value);
    if (value.op === "store" && value.place.type !== "float") contents.store(value, this.cellOf(value.args[1]));
    if (value.op === "load" && value.type === "int") cells.set(value, contents.load(value));
    if (value.op === "call") this.call(value);
    return cells.get(value);
  }

  private boundIndex(access: MemoryAccess): void {
    const element = asElement(access);
    if (element && Math.abs(element.offset) < NEAR_BYTES) this.refine(element.index, asIndex, anything);
  }

  private call(call: Call): void {
    const { cells, contents } = this.shared;
    const { callee, args, arrays } = call;
    for (const [index, arg] of args.entries()) {
      const array = arrays[index];
      if (array) contents.pass(array, arg, callee.kind !== "function");
      if (callee.kind === "function" && !callee.signature.isPublic)
        cellFor(cells, callee.parameters[index]).include(this.cellOf(arg));
    }
    if (callee.kind === "function" && call.type === "int") cells.set(call, cellFor(cells, callee));
  }

  private leave(block: Block): void {
    const { op, args } = block.exit;
    if (op === "return" && args.length > 0) cellFor(this.shared.cells, this.fn).include(this.cellOf(args[0]));
    for (const successor of block.successors) {
      if (successor.phis.length === 0) continue;
      const checkpoint = this.hidden.length;
      const edge = successor.predecessors.indexOf(block);
      this.assumeEdge(block, successor);
      for (const phi of successor.phis) if (phi.type === "int") this.hullOf(phi).include(this.cellOf(phi.args[edge]));
      this.restore(checkpoint);
    }
  }

  /** A counter gets only so far from its start, if it never wraps or if the loop can make only so many trips. */
  private enterLoop(loop: SsaLoop): void {
    let trips: number | undefined;
    for (const phi of loop.header.phis) {
      if (phi.type !== "int") continue;
      const induction = asInduction(this.loops, loop, phi);
      const neverWraps = phi.variable?.isCounter ?? false;
      if (induction && (neverWraps || induction.step.op === "const")) {
        if (!neverWraps) trips ??= mostTrips(new Evolution(this.fn, this.loops, loop)) ?? ENDLESS;
        const reach = new Cell(
          [this.cellOf(induction.start), this.cellOf(induction.step)],
          reaching(neverWraps, trips),
        );
        this.refine(phi, within, reach);
      }
      this.shared.cells.set(phi, this.cellOf(phi));
    }
  }
}

function reaching(neverWraps: boolean, trips = ENDLESS): Formula {
  return (start, step) => {
    const reach = intervalOf("add", start, intervalOf("mul", step, [0, trips]));
    return neverWraps || fitsInt(reach) ? clip(reach, INT_MIN, INT_MAX) : ANY_INT;
  };
}
