/** Takes away the code that builds and leaves a function's frame, and finds out what the frame is like. */

import { reversePostorder } from "../../flow/graph.js";
import { type Instruction, immediate, type MachineBlock, type MachineFunction } from "../../mips/code.js";
import { isCall, isReturn } from "../../mips/edit.js";
import { addressOf, defsOf, renameRegisters, usesOf } from "../../mips/operands.js";
import { FP, SP } from "../../mips/registers.js";
import { immediateValue } from "../peephole/rule.js";
import { type Frame, slotOffset } from "./frame.js";

/** What a frame is like, apart from where its variables lie. */
type Shape = Pick<Frame, "base" | "escapes" | "savedFramePointer"> & { readonly lowestLocal: number };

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

/** A frame of constant size needs no frame pointer. */
function dismantleFixed({ blocks }: MachineFunction, size: number): Shape | undefined {
  const dismantler = new Dismantler(size);
  const atTop = new Map<MachineBlock, Pointers>([[blocks[0], { sp: size, fp: undefined }]]);
  for (const block of reversePostorder(blocks[0])) {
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
  const isMissed = (block: MachineBlock) =>
    !atTop.has(block) && block.instructions.some(({ op }) => op !== "directive");
  return blocks.some(isMissed)
    ? undefined
    : { base: SP, escapes: dismantler.escapes, lowestLocal: dismantler.lowestLocal };
}

function isMove({ op, operands }: Instruction, to: number, from: number): boolean {
  return op === "move" && operands[0] === to && operands[1] === from;
}

/**
 * Rewrites a prologue or an epilogue, in which `$sp` is at the bottom of the frame. Gives the saves or restores that
 * stay, and where `$fp` is kept; or `undefined` if it does anything else than those and one `step` of `$sp`.
 */
function stripFrameCode(code: readonly Instruction[], step: number): [Instruction[], number] | undefined {
  const real = code.filter(({ op }) => op !== "directive");
  const adjustment = step < 0 ? real.shift() : real.pop();
  const ofFramePointer = real.find(({ operands }) => operands[0] === FP);
  const offset = ofFramePointer && slotOffset(ofFramePointer, SP);
  if (!adjustment || stackStep(adjustment) !== step || offset === undefined) return undefined;
  for (const at of real) {
    const slot = slotOffset(at, SP);
    if (slot === undefined) return undefined;
    at.operands[at.operands.length - 1] = { kind: "address", base: FP, offset: slot };
  }
  return [code.filter((at) => at !== adjustment && at !== ofFramePointer), offset];
}

/** With `alloca`, `$sp` wanders below the frame and `$fp` stays. What `$sp` reaches there is no slot of the frame. */
function dismantleGrowing({ blocks }: MachineFunction, size: number): Shape | undefined {
  const { instructions: entry } = blocks[0];
  const start = entry.findIndex((at) => isMove(at, FP, SP));
  const [saves, savedFramePointer] = (start >= 0 && stripFrameCode(entry.slice(0, start), -size)) || [];
  if (!saves) return undefined;
  entry.splice(0, start + 1, ...saves);

  for (const { instructions } of blocks.filter((block) => block.instructions.some(isReturn))) {
    const end = instructions.findLastIndex((at) => isMove(at, SP, FP));
    const [restores, offset] = (end >= 0 && stripFrameCode(instructions.slice(end + 1, -1), size)) || [];
    if (!restores || offset !== savedFramePointer) return undefined;
    instructions.splice(end, instructions.length - end - 1, ...restores);
  }

  const code = blocks.flatMap((block) => block.instructions);
  if (code.some((at) => defsOf(at).includes(FP))) return undefined;
  const escapes = code.some(
    (at) => at.operands.includes(FP) || (usesOf(at).includes(FP) && slotOffset(at, FP) === undefined),
  );
  const lowestLocal = code.reduce((lowest, at) => Math.min(lowest, slotOffset(at, FP) ?? Infinity), Infinity);
  return { base: FP, escapes, savedFramePointer, lowestLocal };
}

/** Gives `undefined`, and leaves the function half changed, if its frame is built in some other way. */
export function dismantleFrame(fn: MachineFunction): Frame | undefined {
  const code = fn.blocks.flatMap((block) => block.instructions);
  const size = -(fn.blocks[0].instructions.map(stackStep).find((step) => step !== undefined) ?? 0);
  const grows = code.some((at) => defsOf(at).includes(SP) && stackStep(at) === undefined && !isMove(at, SP, FP));
  const shape = size < 0 ? undefined : grows ? dismantleGrowing(fn, size) : dismantleFixed(fn, size);
  if (!shape) return undefined;

  // xgcc describes the frame in a comment. Failing that, the arguments lie below whatever `$fp` reaches.
  const described = code.map(({ text }) => /^\.frame.*vars= (\d+).*args= (\d+)/.exec(text ?? "")).find(Boolean);
  const guess = code.some(isCall) ? Math.min(Math.max(shape.lowestLocal, 16), size) : 0;
  const localsStart = described ? Number(described[2]) : guess;
  // Optimised code saves registers through `$sp` after it has set `$fp`, and such a slot would have two names.
  const mayReachSlot = (at: Instruction): boolean => !at.volatile && (slotOffset(at, SP) ?? -1) >= localsStart;
  if (grows && (!described || fn.blocks.some((block) => block.instructions.some(mayReachSlot)))) return undefined;
  return { ...shape, size, localsStart, localsEnd: described ? localsStart + Number(described[1]) : size };
}
