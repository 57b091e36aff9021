/**
 * Strength reduction, after Allen, Cocke and Kennedy: a product or an address that is linear in a loop's counter gets
 * a register that steps along with it.
 *
 *     L: mul   %r2,%r1,%r9            L: lw    %r4,4(%r5)
 *        addu  %r3,%r8,%r2      →        addu  %r5,%r5,%r9
 *        lw    %r4,4(%r3)                addu  %r1,%r1,1
 *        addu  %r1,%r1,1
 */

import {
  type Instruction,
  immediate,
  instructionsOf,
  isRegister,
  type MachineFunction,
  type Operand,
} from "../../mips/code.js";
import { insertBeforeExit } from "../../mips/edit.js";
import { instructionTable } from "../../mips/instructions.js";
import { fitsSigned } from "../../mips/macros.js";
import { addressOf, usesOf } from "../../mips/operands.js";
import { isVirtual, type Register, ZERO } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { immediateValue, only } from "../peephole/rule.js";
import { type LoopEditor, stepped } from "./loops.js";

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
  private readonly increments: Instruction[] = [];

  constructor(
    private readonly editor: LoopEditor,
    private readonly changes: Changes,
  ) {}

  run(): void {
    const { loop, loops, written } = this.editor;
    const [latch] = loop.latches;
    const blocks = loop.blocks.filter((block) => loops.of(block) === loop && loops.dominators.dominates(block, latch));
    for (const at of blocks.flatMap((block) => block.instructions)) {
      const [counter, amount] = [stepped(at), this.linearOf(at.operands[2])];
      if (counter && amount && written.get(counter) === 1)
        this.steps.set(counter, combine(fixed(0), at.op === "addu" ? 1 : -1, amount));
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
    return this.editor.written.has(operand) ? this.values.get(operand) : single(operand);
  }

  private stepOf({ terms }: Linear): Linear {
    return [...terms].reduce((sum, [term, count]) => combine(sum, count, this.steps.get(term) ?? fixed(0)), fixed(0));
  }

  private varies({ terms }: Linear): boolean {
    return [...terms.keys()].some((term) => this.steps.has(term));
  }

  private visit(at: Instruction): Instruction {
    const { written, liveAtTop } = this.editor;
    const [to] = at.operands;
    const reduced = this.increments.length < MOST_NEW_COUNTERS ? this.reduce(at) : undefined;
    if (reduced) this.changes.replace("strength reduction", [at], [reduced]);
    const value = this.evaluate(reduced ?? at);
    const isSettled = isRegister(to) && written.get(to) === 1 && (this.steps.has(to) || !liveAtTop.has(to));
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
          : single(this.editor.compute("mul", this.emit(value), factor));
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
    const counter = this.editor.compute("addu", this.emit(start), ZERO);
    const amount = step.terms.size === 0 && fitsSigned(step.constant) ? immediate(step.constant) : this.emit(step);
    this.steps.set(counter, step);
    this.increments.push(...only("addu", counter, counter, amount));
    return counter;
  }

  /** The value at the top of the first trip. */
  private emit({ terms, constant }: Linear): Register {
    let sum = ZERO;
    for (const [term, count] of terms) {
      const product = this.editor.compute("mul", term, immediate(Math.abs(count) | 0));
      sum = sum === ZERO && count > 0 ? product : this.editor.compute(count > 0 ? "addu" : "subu", sum, product);
    }
    return this.editor.compute("addu", sum, immediate(constant));
  }
}

export function reduceStrength(editor: LoopEditor, changes: Changes): void {
  if (editor.isSimple) new Reducer(editor, changes).run();
}

/** Removes the counters that only their own steps still read. */
export function dropIdleCounters(fn: MachineFunction, changes: Changes): void {
  const read = new Set(instructionsOf(fn).flatMap((at) => usesOf(at).slice(stepped(at) ? 1 : 0)));
  for (const block of fn.blocks) {
    block.instructions = block.instructions.flatMap((at) => {
      const counter = stepped(at);
      return counter && !read.has(counter) ? changes.replace("dead code", [at], []) : at;
    });
  }
}
