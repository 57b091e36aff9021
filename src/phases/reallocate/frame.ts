/**
 * A function's frame while its registers are allocated again. No code builds it then, and each of its slots is a plain
 * offset from one register that does not change.
 */

import { type Instruction, immediate, instruction, type MachineFunction } from "../../mips/code.js";
import { isCall, isReturn } from "../../mips/edit.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf, namedRegisters } from "../../mips/operands.js";
import { FP, isFloat, type Register, SP } from "../../mips/registers.js";

export interface Frame {
  /** `$sp`, or `$fp` in a function that calls `alloca`. Then the caller's `$fp` has a place in the frame. */
  readonly base: Register;
  readonly savedFramePointer?: number;
  readonly size: number;
  /** Below this offset lie the arguments of the calls that it makes. */
  readonly localsStart: number;
  /** From this offset up to `size` lie saved registers. */
  readonly localsEnd: number;
  /** The address of something in it is computed, so a load, a store or a call can reach any variable there. */
  readonly escapes: boolean;
}

/** The offset of a load or store from the base of a frame. */
export function slotOffset(at: Instruction, base: Register): number | undefined {
  const address = instructionTable[at.op].bytes > 0 ? addressOf(at) : undefined;
  return address?.base === base && address.index === undefined && !address.symbol ? address.offset : undefined;
}

/** Where a register is kept in the frame. */
export interface Home {
  readonly base: Register;
  readonly offset: number;
  readonly bytes: number;
}

const transfers = { load: ["lw", "l.s", "l.d"], store: ["sw", "s.s", "s.d"] } as const;

export function transfer(direction: "load" | "store", register: Register, { base, offset, bytes }: Home): Instruction {
  const op = transfers[direction][isFloat(register) ? bytes / 4 : 0];
  return instruction(op, [register, { kind: "address", base, offset }]);
}

/** `saves` gives the offset at which to keep each register. A leaf that has no more use for its frame gets none. */
export function rebuildFrame(fn: MachineFunction, frame: Frame, saves: ReadonlyMap<Register, number>): void {
  const { savedFramePointer } = frame;
  const saved = savedFramePointer === undefined ? [...saves] : [...saves, [FP, savedFramePointer]];
  const needsFrame = (at: Instruction): boolean => isCall(at) || namedRegisters(at).includes(SP);
  const size = saved.length > 0 || fn.blocks.some((block) => block.instructions.some(needsFrame)) ? frame.size : 0;
  const adjust = (op: "addu" | "subu"): Instruction[] => (size > 0 ? [instruction(op, [SP, SP, immediate(size)])] : []);
  const point = (to: Register, from: Register): Instruction[] =>
    frame.base === FP ? [instruction("move", [to, from])] : [];
  const transferAll = (direction: "load" | "store"): Instruction[] =>
    saved.map(([register, offset]) => transfer(direction, register, { base: SP, offset, bytes: 8 }));

  for (const { instructions } of fn.blocks) {
    const last = instructions.at(-1);
    if (last && isReturn(last)) instructions.splice(-1, 0, ...point(SP, FP), ...transferAll("load"), ...adjust("addu"));
  }
  // Only debuggers read these directives, and they describe the old frame.
  const [entry] = fn.blocks;
  const body = entry.instructions.filter(({ text }) => !/^\.(frame|f?mask)\b/.test(text ?? ""));
  entry.instructions = [...adjust("subu"), ...transferAll("store"), ...point(FP, SP), ...body];
}

/** The words of the frame that were given up by promoted slots, for saving and spilling registers. */
export class FreeWords {
  private readonly offsets: Set<number>;

  constructor(
    readonly base: Register,
    offsets: Iterable<number>,
  ) {
    this.offsets = new Set(offsets);
  }

  /** Leaves out the arguments that the function still loads. */
  without({ blocks: [entry] }: MachineFunction): FreeWords {
    const rest = this.copy();
    for (const at of entry.instructions) {
      const offset = slotOffset(at, this.base);
      if (offset !== undefined) rest.remove(offset, instructionTable[at.op].bytes);
    }
    return rest;
  }

  copy(): FreeWords {
    return new FreeWords(this.base, this.offsets);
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
