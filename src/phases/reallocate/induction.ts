/**
 * Strength reduction, after Allen, Cocke and Kennedy: a product or an address that is linear in a loop's counter gets
 * a register that steps along with it.
 *
 *     L: mul   %r2,%r1,%r9            L: lw    %r4,4(%r5)
 *        addu  %r3,%r8,%r2      →        addu  %r5,%r5,%r9
 *        lw    %r4,4(%r3)                addu  %r1,%r1,1
 *        addu  %r1,%r1,1
 */

import type { BitSet } from "../../flow/bitset.js";
import type { Loop, Loops } from "../../flow/loops.js";
import { liveness } from "../../mips/analysis/liveness.js";
import {
  type Instruction,
  immediate,
  isRegister,
  type MachineBlock,
  type MachineFunction,
  newRegister,
  type Operand,
} from "../../mips/code.js";
import { insertBeforeExit, isCall } from "../../mips/edit.js";
import { instructionTable } from "../../mips/instructions.js";
import { fitsSigned } from "../../mips/macros.js";
import { addressOf, defsOf, usesOf } from "../../mips/operands.js";
import { HI, isVirtual, LO, type Register, ZERO } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { immediateValue, only } from "../peephole/rule.js";
import { addPreheaders, countDefinitions, findLoops } from "./hoist.js";

/** Each takes a register, and an addition on every trip. */
const MOST_NEW_COUNTERS = 8;

/** A constant plus multiples of registers, modulo 2³², and how many instructions of the loop go into it. */
interface Linear {
  readonly terms: ReadonlyMap<Register, number>;
  readonly constant: number;
  readonly cost: number;
}

const fixed = (constant: number): Linear => ({ terms: new Map(), constant, cost: 0 });
const single = (register: Register): Linear => ({ terms: new Map([[register, 1]]), constant: 0, cost: 0 });

/** `left + factor * right`. */
function combine(left: Linear, factor: number, right: Linear): Linear {
  const terms = new Map(left.terms);
  for (const [register, count] of right.terms) {
    terms.set(register, ((terms.get(register) ?? 0) + Math.imul(factor, count)) | 0);
    if (terms.get(register) === 0) terms.delete(register);
  }
  return { terms, constant: (left.constant + Math.imul(factor, right.constant)) | 0, cost: left.cost + right.cost };
}

class Reducer {
  /** By counter, what a trip adds to it. */
  private readonly steps = new Map<Register, Linear>();
  /** What registers hold, in terms of invariants and of the counters as they were at the top of the trip. */
  private readonly values = new Map<Register, Linear>();
  private readonly pointers = new Map<string, Register>();
  private readonly written: Map<Register, number>;
  readonly increments: Instruction[] = [];

  constructor(
    private readonly fn: MachineFunction,
    private readonly loop: Loop<MachineBlock>,
    private readonly setUp: Instruction[],
    private readonly liveAtTop: BitSet,
    private readonly changes: Changes,
  ) {
    this.written = countDefinitions(loop.blocks);
  }

  run(loops: Loops<MachineBlock>): void {
    const [latch] = this.loop.latches;
    const isOnEveryTrip = (block: MachineBlock): boolean =>
      loops.of(block) === this.loop && loops.dominators.dominates(block, latch);
    const blocks = this.loop.blocks.filter(isOnEveryTrip);
    for (const { op, operands } of blocks.flatMap((block) => block.instructions)) {
      const [to, from, amount] = operands;
      if ((op !== "addu" && op !== "subu") || !isRegister(to) || to !== from || this.written.get(to) !== 1) continue;
      const step = this.linearOf(amount);
      if (step && isVirtual(to)) this.steps.set(to, combine(fixed(0), op === "addu" ? 1 : -1, step));
    }
    for (const counter of this.steps.keys()) this.values.set(counter, single(counter));
    for (const block of blocks) block.instructions = block.instructions.map((at) => this.visit(at));
    // At the very end of the trip, the new counters are right for all of it.
    for (const increment of this.increments) insertBeforeExit(latch, increment);
  }

  private linearOf(operand: Operand | undefined): Linear | undefined {
    const constant = operand === ZERO ? 0 : immediateValue(operand);
    if (constant !== undefined) return fixed(constant | 0);
    if (!isRegister(operand) || !isVirtual(operand)) return undefined;
    return this.written.has(operand) ? this.values.get(operand) : single(operand);
  }

  private stepOf({ terms }: Linear): Linear {
    return [...terms].reduce((sum, [term, count]) => combine(sum, count, this.steps.get(term) ?? fixed(0)), fixed(0));
  }

  private varies({ terms }: Linear): boolean {
    return [...terms.keys()].some((term) => this.steps.has(term));
  }

  private visit(at: Instruction): Instruction {
    const [to] = at.operands;
    const reduced = this.increments.length < MOST_NEW_COUNTERS ? this.reduce(at) : undefined;
    if (reduced) this.changes.replace("strength reduction", [at], [reduced]);
    const value = this.evaluate(reduced ?? at);
    const isSettled = isRegister(to) && this.written.get(to) === 1 && (this.steps.has(to) || !this.liveAtTop.has(to));
    if (value && isSettled) this.values.set(to, this.steps.has(to) ? { ...value, cost: 0 } : value);
    return reduced ?? at;
  }

  private evaluate({ op, operands }: Instruction): Linear | undefined {
    const [left, right] = [this.linearOf(operands[1]), this.linearOf(operands[2])];
    if (op === "move" || op === "li") return left;
    if (!left || !right) return undefined;
    const isScaling = (op === "sll" || op === "mul") && right.terms.size === 0;
    const result = isScaling
      ? combine(fixed(0), op === "sll" ? 1 << right.constant : right.constant, left)
      : (op === "addu" || op === "subu") && combine(left, op === "addu" ? 1 : -1, right);
    return result ? { ...result, cost: result.cost + 1 } : undefined;
  }

  private reduce(at: Instruction): Instruction | undefined {
    if (at.op === "mul") {
      const [left, right] = [this.linearOf(at.operands[1]), this.linearOf(at.operands[2])];
      if (!left || !right || this.varies(left) === this.varies(right)) return undefined;
      const [varying, factor] = this.varies(left) ? [left, this.emit(right)] : [right, this.emit(left)];
      const times = (value: Linear): Linear =>
        value.terms.size === 0
          ? combine(fixed(0), value.constant, single(factor))
          : single(this.compute("mul", this.emit(value), factor));
      return only("move", at.operands[0], this.newCounter(times(varying), times(this.stepOf(varying))))[0];
    }
    const address = instructionTable[at.op].bytes > 0 ? addressOf(at) : undefined;
    const [base, index] = [this.linearOf(address?.base), this.linearOf(address?.index ?? ZERO)];
    if (!address || address.symbol || !base || !index) return undefined;
    const sum = combine(base, 1, index);
    const offset = sum.constant + address.offset;
    const key = `${[...sum.terms].sort()}`;
    // Stepping a pointer costs one instruction itself.
    if (!this.varies(sum) || !fitsSigned(offset) || (sum.cost < 2 && !this.pointers.has(key))) return undefined;
    const pointer = this.pointers.get(key) ?? this.newCounter({ ...sum, constant: 0 }, this.stepOf(sum));
    this.pointers.set(key, pointer);
    return { ...at, operands: at.operands.with(-1, { kind: "address", base: pointer, offset }) };
  }

  private newCounter(start: Linear, step: Linear): Register {
    const counter = this.compute("addu", this.emit(start), ZERO);
    const amount = step.terms.size === 0 && fitsSigned(step.constant) ? immediate(step.constant) : this.emit(step);
    this.steps.set(counter, step);
    this.increments.push(...only("addu", counter, counter, amount));
    return counter;
  }

  /** Computes a value ahead of the loop. The rules remove what is needless. */
  private emit({ terms, constant }: Linear): Register {
    let sum = ZERO;
    for (const [term, count] of terms) {
      const product = this.compute("mul", term, immediate(Math.abs(count) | 0));
      sum = sum === ZERO && count > 0 ? product : this.compute(count > 0 ? "addu" : "subu", sum, product);
    }
    return this.compute("addu", sum, immediate(constant));
  }

  private compute(op: "addu" | "subu" | "mul", left: Register, right: Operand): Register {
    const result = newRegister(this.fn, false);
    this.setUp.push(...only(op, result, left, right));
    return result;
  }
}

/** Its trips end in one place, no call makes new registers dear, and a product can be computed ahead of it. */
function isSimple(loop: Loop<MachineBlock>, loops: Loops<MachineBlock>, liveAtTop: BitSet): boolean {
  const [latch, otherLatch] = loop.latches;
  const makesCalls = loop.blocks.some((block) => block.instructions.some(isCall));
  return !otherLatch && loops.of(latch) === loop && !makesCalls && !liveAtTop.has(HI) && !liveAtTop.has(LO);
}

/** Visits the simple loops, inner ones first. Gives whether that changed anything. */
export function improveSimpleLoops(
  fn: MachineFunction,
  changes: Changes,
  improve: (loop: Loop<MachineBlock>, preheader: MachineBlock, loops: Loops<MachineBlock>, liveAtTop: BitSet) => void,
): boolean {
  const preheaders = addPreheaders(fn);
  const loops = findLoops(fn);
  const live = liveness(fn);
  const before = changes.count;
  for (const loop of loops.innerFirst) {
    const [preheader, liveAtTop] = [preheaders.get(loop.header), live[loop.header.id].in];
    if (preheader && isSimple(loop, loops, liveAtTop)) improve(loop, preheader, loops, liveAtTop);
  }
  return changes.count > before;
}

/** Gives whether it changed anything. */
export function reduceStrength(fn: MachineFunction, changes: Changes): boolean {
  return improveSimpleLoops(fn, changes, (loop, preheader, loops, liveAtTop) =>
    new Reducer(fn, loop, preheader.instructions, liveAtTop, changes).run(loops),
  );
}

/** Removes the counters that only their own steps still read. */
export function dropIdleCounters({ blocks }: MachineFunction, changes: Changes): void {
  const isStep = ({ op, operands: [to, from] }: Instruction): boolean =>
    (op === "addu" || op === "subu") && to === from && isRegister(to) && isVirtual(to);
  const otherUses = (at: Instruction): Register[] => usesOf(at).slice(isStep(at) ? 1 : 0);
  const read = new Set(blocks.flatMap((block) => block.instructions.flatMap(otherUses)));
  for (const block of blocks) {
    block.instructions = block.instructions.flatMap((at) =>
      isStep(at) && !read.has(defsOf(at)[0]) ? changes.replace("dead code", [at], []) : at,
    );
  }
}
