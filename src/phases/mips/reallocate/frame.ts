/**
 * Takes a function's frame apart, and builds it again. In between, `$sp` is constant, there is no frame pointer, and
 * every access to the frame is a plain offset from `$sp`.
 */

import { reversePostorder } from "../../../flow/graph.js";
import {
  type Instruction,
  immediate,
  instruction,
  type MachineBlock,
  type MachineFunction,
} from "../../../mips/code.js";
import { isCall, isReturn } from "../../../mips/edit.js";
import { instructionTable } from "../../../mips/instructions.js";
import { addressOf, defsOf, namedRegisters, renameRegisters, usesOf } from "../../../mips/operands.js";
import { FP, isFloat, type Register, SP } from "../../../mips/registers.js";
import { immediateValue } from "../peephole/rule.js";

export interface Frame {
  readonly size: number;
  /** Below this offset lie the arguments of the calls that it makes. */
  readonly localsStart: number;
  /** From this offset up to `size` lie saved registers. */
  readonly localsEnd: number;
  /** The address of something in it is computed, so a load, a store or a call can reach any variable there. */
  readonly escapes: boolean;
}

/** How far `$sp` and `$fp` are above the bottom of the frame. `$fp` may be an ordinary register instead. */
interface Pointers {
  sp: number;
  fp: number | undefined;
}

/** By how much an instruction moves `$sp`, if it adds a constant to it. */
function stackStep({ op, operands: [to, from, amount] }: Instruction): number | undefined {
  const value = to === SP && from === SP ? immediateValue(amount) : undefined;
  return value === undefined || (op !== "addu" && op !== "subu") ? undefined : op === "addu" ? value : -value;
}

class Dismantler {
  escapes = false;
  lowestLocal = Infinity;

  constructor(private readonly size: number) {}

  /** Rewrites the instruction in place. Gives whether it stays, or `undefined` if it is beyond following. */
  step(at: Instruction, pointers: Pointers): boolean | undefined {
    const { op, operands } = at;
    const [to, from] = operands;
    const heightOf = (register: unknown) => (register === SP ? pointers.sp : register === FP ? pointers.fp : undefined);
    const step = stackStep(at);
    if (step !== undefined || (op === "move" && (to === SP || to === FP) && heightOf(from) !== undefined)) {
      pointers[to === SP ? "sp" : "fp"] = (heightOf(from) ?? 0) + (step ?? 0);
      return pointers.sp === 0 || pointers.sp === this.size ? false : undefined;
    }
    if (isCall(at) && pointers.sp !== 0) return undefined;
    if (isReturn(at) && (pointers.sp !== this.size || pointers.fp !== undefined)) return undefined;

    const address = addressOf(at);
    const height = heightOf(address?.base);
    const isSlot = address && height !== undefined && op !== "la" && address.index === undefined && !address.symbol;
    // What is left of the uses, once a slot's address is set aside, are those that take an address in the frame.
    const taken = usesOf({ op, operands: isSlot ? operands.slice(0, -1) : operands }).filter(
      (use) => heightOf(use) !== undefined,
    );
    if (isSlot) {
      if (address.base === FP) this.lowestLocal = Math.min(this.lowestLocal, address.offset + height);
      operands[operands.length - 1] = { ...address, base: SP, offset: address.offset + height };
    }
    if (taken.length > 0) {
      this.escapes = true;
      const offset = op === "addu" ? immediateValue(operands[2]) : undefined;
      if (offset !== undefined) operands[2] = immediate(offset + (heightOf(from) ?? 0));
      else if (taken.some((use) => heightOf(use) !== 0)) return undefined;
      renameRegisters(
        at,
        (use) => (taken.includes(use) ? SP : use),
        (def) => def,
      );
    }
    const defs = defsOf(at);
    if (defs.includes(FP)) pointers.fp = undefined;
    return defs.includes(SP) ? undefined : true;
  }
}

/** Gives `undefined`, and leaves the function half changed, if its frame is not of one constant size: after `alloca`, say. */
export function dismantleFrame(fn: MachineFunction): Frame | undefined {
  const [entry] = fn.blocks;
  const size = -(entry.instructions.map(stackStep).find((step) => step !== undefined) ?? 0);
  const dismantler = new Dismantler(size);
  const atTop = new Map<MachineBlock, Pointers>([[entry, { sp: size, fp: undefined }]]);
  for (const block of reversePostorder(entry)) {
    const pointers = { sp: 0, fp: undefined, ...atTop.get(block) };
    const stays = block.instructions.map((at) => dismantler.step(at, pointers));
    if (stays.includes(undefined)) return undefined;
    block.instructions = block.instructions.filter((_, index) => stays[index]);
    for (const successor of block.successors) {
      const { sp, fp } = atTop.get(successor) ?? pointers;
      if (sp !== pointers.sp || fp !== pointers.fp) return undefined;
      atTop.set(successor, pointers);
    }
  }
  if (
    size < 0 ||
    fn.blocks.some((block) => !atTop.has(block) && block.instructions.some(({ op }) => op !== "directive"))
  ) {
    return undefined;
  }

  // xgcc describes the frame in a comment. Failing that, the arguments lie below whatever `$fp` reaches.
  const described = entry.instructions
    .map(({ text }) => /^\.frame.*vars= (\d+).*args= (\d+)/.exec(text ?? ""))
    .find(Boolean);
  const isLeaf = !fn.blocks.some((block) => block.instructions.some(isCall));
  const guess = isLeaf ? 0 : Math.min(Math.max(dismantler.lowestLocal, 16), size);
  const localsStart = described ? Number(described[2]) : guess;
  const localsEnd = described ? localsStart + Number(described[1]) : size;
  return { size, localsStart, localsEnd, escapes: dismantler.escapes };
}

/** The offset of a load or store in a dismantled frame. */
export function slotOffset(at: Instruction): number | undefined {
  const address = instructionTable[at.op].bytes > 0 ? addressOf(at) : undefined;
  return address?.base === SP && address.index === undefined && !address.symbol ? address.offset : undefined;
}

export function transfer(direction: "load" | "store", register: Register, offset: number, bytes: number): Instruction {
  const [load, store] = isFloat(register)
    ? bytes === 8
      ? (["l.d", "s.d"] as const)
      : (["l.s", "s.s"] as const)
    : (["lw", "sw"] as const);
  return instruction(direction === "load" ? load : store, [register, { kind: "address", base: SP, offset }]);
}

/** `saves` gives the offset at which to keep each register. A leaf that has no more use for its frame gets none. */
export function rebuildFrame(fn: MachineFunction, frame: Frame, saves: ReadonlyMap<Register, number>): void {
  const needsFrame = (at: Instruction): boolean => isCall(at) || namedRegisters(at).includes(SP);
  const size = saves.size > 0 || fn.blocks.some((block) => block.instructions.some(needsFrame)) ? frame.size : 0;
  const adjust = (op: "addu" | "subu"): Instruction[] => (size > 0 ? [instruction(op, [SP, SP, immediate(size)])] : []);
  const transfers = (direction: "load" | "store"): Instruction[] =>
    Array.from(saves, ([register, offset]) => transfer(direction, register, offset, 8));

  for (const { instructions } of fn.blocks) {
    const last = instructions.at(-1);
    if (last && isReturn(last)) instructions.splice(-1, 0, ...transfers("load"), ...adjust("addu"));
  }
  // Only debuggers read these directives, and they describe the old frame.
  const [entry] = fn.blocks;
  const body = entry.instructions.filter(({ text }) => !/^\.(frame|f?mask)\b/.test(text ?? ""));
  entry.instructions = [...adjust("subu"), ...transfers("store"), ...body];
}

/** The words of the frame that were given up by promoted slots, for saving and spilling registers. */
export class FreeWords {
  private readonly offsets: Set<number>;

  constructor(offsets: Iterable<number>) {
    this.offsets = new Set(offsets);
  }

  /** Leaves out the arguments that the function still loads. */
  without({ blocks: [entry] }: MachineFunction): FreeWords {
    const rest = this.copy();
    for (const at of entry.instructions) {
      const offset = slotOffset(at);
      if (offset !== undefined) rest.remove(offset, instructionTable[at.op].bytes);
    }
    return rest;
  }

  copy(): FreeWords {
    return new FreeWords(this.offsets);
  }

  /** A single word spares the aligned pairs if it can. */
  take(bytes: number): number | undefined {
    const all = [...this.offsets];
    const isPaired = (offset: number): boolean => this.offsets.has(offset ^ 4);
    const offset =
      bytes === 8
        ? all.find((each) => each % 8 === 0 && isPaired(each))
        : (all.find((each) => !isPaired(each)) ?? all[0]);
    if (offset !== undefined) this.remove(offset, bytes);
    return offset;
  }

  private remove(offset: number, bytes: number): void {
    for (let word = offset; word < offset + bytes; word += 4) this.offsets.delete(word);
  }
}
