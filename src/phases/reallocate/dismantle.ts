/**
 * Takes away the code that builds and leaves a function's frame, and has the rest name the frame as compiled code
 * does, by slots.
 *
 *     subu  $sp,$sp,32
 *     sw    $fp,24($sp)
 *     move  $fp,$sp
 *     lw    $2,20($fp)        →     lw    $2,<locals+4>($sp)
 *     addu  $4,$fp,16               la    $4,<locals>($sp)
 */

import { reversePostorder } from "../../flow/graph.js";
import {
  type Address,
  type FrameSlot,
  type Instruction,
  instruction,
  instructionsOf,
  isRegister,
  type MachineBlock,
  type MachineFunction,
  newRegister,
  type Operand,
} from "../../mips/code.js";
import { isCall, isReturn } from "../../mips/edit.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf, defsOf, namedRegisters, renameRegisters, usesOf } from "../../mips/operands.js";
import { calleeSaved, FP, RA, type Register, SP } from "../../mips/registers.js";
import { immediateValue } from "../peephole/rule.js";
import type { Description } from "./description.js";

export interface Frame {
  /**
   * The old frame from its locals up, as one piece that the incoming arguments follow. Nothing in it may shift, because
   * `a[i - 3]` is computed from an address outside `a`.
   */
  readonly locals: FrameSlot;
  readonly outgoing: FrameSlot;
  /** It calls `alloca`, so `$sp` wanders. What `$sp` reaches then is no slot. */
  readonly grows: boolean;
}

/** How far `$sp` and `$fp` are above the bottom of the frame. `$sp` may wander, and `$fp` be an ordinary register. */
interface Pointers {
  sp: number | undefined;
  fp: number | undefined;
}

export function inSlot(slot: FrameSlot, offset: number): Address {
  return { kind: "address", base: SP, offset, slot };
}

/** The constant that an instruction adds to its second operand, if that is all it does. */
export function stepOf({ op, operands }: Instruction): number | undefined {
  const value = op === "move" ? 0 : op === "addu" || op === "subu" ? immediateValue(operands[2]) : undefined;
  return value && op === "subu" ? -value : value;
}

class Dismantler {
  /** The preserved registers that the function saves, and those that it works with. */
  readonly saved = new Set<Register>();
  readonly used = new Set<Register>();
  private readonly makesCalls: boolean;

  constructor(
    private readonly fn: MachineFunction,
    private readonly frame: Frame,
    private readonly description: Description,
  ) {
    this.makesCalls = instructionsOf(fn).some(isCall);
  }

  /** Gives what stands for the instruction, or `undefined` if it is beyond following. */
  step(at: Instruction, pointers: Pointers): Instruction[] | undefined {
    const { size } = this.description;
    const [to, from] = at.operands;
    const heightOf = (register?: Operand) =>
      register === SP ? pointers.sp : register === FP ? pointers.fp : undefined;
    const [step, source] = [stepOf(at), heightOf(from)];
    if (step !== undefined && source !== undefined && (to === SP || (to === FP && at.op === "move"))) {
      pointers[to === SP ? "sp" : "fp"] = source + step;
      if (to === FP && this.frame.grows) pointers.sp = undefined;
      return source + step === 0 || source + step === size ? [] : undefined;
    }
    if (isReturn(at)) return pointers.sp === size && pointers.fp === undefined ? [at] : undefined;
    if ((isCall(at) && pointers.sp) || (pointers.sp !== undefined && defsOf(at).includes(SP))) return undefined;

    const code = this.rewrite(at, heightOf, pointers.fp !== undefined);
    if (defsOf(at).includes(FP)) pointers.fp = undefined;
    for (const register of code?.filter((each) => !isCall(each)).flatMap(namedRegisters) ?? []) {
      if (register === RA || calleeSaved.includes(register)) this.used.add(register);
    }
    return code;
  }

  private rewrite(
    at: Instruction,
    heightOf: (register?: Operand) => number | undefined,
    hasFramePointer: boolean,
  ): Instruction[] | undefined {
    const { localsStart, localsEnd, size } = this.description;
    const { locals, outgoing } = this.frame;
    const { op, operands } = at;
    const [first, second] = operands;
    const address = addressOf(at);
    const isPlain = address && instructionTable[op].bytes > 0 && address.index === undefined && !address.symbol;
    const height = isPlain ? heightOf(address.base) : undefined;
    if (address && height !== undefined) {
      const offset = address.offset + height;
      if (offset >= localsEnd && offset < size) {
        const isSave = isRegister(first) && (first === RA || calleeSaved.includes(first)) && address.base === SP;
        if (!isSave) return undefined;
        for (const register of usesOf(at)) if (register !== RA) this.saved.add(register);
        return [];
      }
      if (offset < 0) return undefined;
      operands[operands.length - 1] =
        offset < localsStart ? inSlot(outgoing, offset) : inSlot(locals, offset - localsStart);
    } else if (isPlain && address.base === SP && address.offset >= localsStart && !at.volatile) {
      // Optimised code saves registers through `$sp` after it has set `$fp`.
      return undefined;
    }

    const named = usesOf({ op, operands: height === undefined ? operands : operands.slice(0, -1) });
    const [pointer, other] = named.filter((register) => heightOf(register) !== undefined);
    if (pointer === undefined) return [at];
    // Without `$fp`, nothing tells an address among the outgoing arguments from one that belongs to a local.
    if (other !== undefined || (!hasFramePointer && this.makesCalls)) return undefined;
    const start = (heightOf(pointer) ?? 0) + (second === pointer ? (stepOf(at) ?? 0) : 0);
    const place = pointer === SP && hasFramePointer ? inSlot(outgoing, start) : inSlot(locals, start - localsStart);
    if (stepOf(at) !== undefined) return [Object.assign(at, { op: "la", operands: [first, place] })];
    const standIn = newRegister(this.fn, false);
    renameRegisters(
      { op, operands: height === undefined ? operands : [] },
      (use) => (use === pointer ? standIn : use),
      (def) => def,
    );
    if (height !== undefined) operands[0] = standIn;
    return [instruction("la", [standIn, place], at.span), at];
  }
}

/** Gives `undefined`, and leaves the function half changed, if its frame is built in some other way. */
export function dismantleFrame(fn: MachineFunction, description: Description): Frame | undefined {
  const { size, localsStart } = description;
  const isAlloca = (at: Instruction): boolean => at.operands[0] === SP && at.op !== "sw" && !isFrameStep(at);
  const isFrameStep = (at: Instruction): boolean =>
    at.op === "move" ? at.operands[1] === FP : at.operands[1] === SP && Math.abs(stepOf(at) ?? Number.NaN) === size;
  const frame: Frame = {
    locals: { kind: "local", name: "locals", bytes: size - localsStart },
    outgoing: { kind: "outgoing", name: "outgoing", bytes: localsStart },
    grows: instructionsOf(fn).some(isAlloca),
  };
  const dismantler = new Dismantler(fn, frame, description);
  const atTop = new Map<MachineBlock, Pointers>([[fn.blocks[0], { sp: size, fp: undefined }]]);
  for (const block of reversePostorder(fn.blocks[0])) {
    const pointers = { sp: 0, fp: undefined, ...atTop.get(block) };
    const code = block.instructions.map((at) => dismantler.step(at, pointers));
    if (code.includes(undefined)) return undefined;
    block.instructions = code.flatMap((each) => each ?? []);
    for (const successor of block.successors) {
      const { sp, fp } = atTop.get(successor) ?? pointers;
      if (sp !== pointers.sp || fp !== pointers.fp) return undefined;
      atTop.set(successor, pointers);
    }
  }
  const isWhole = fn.blocks.every((block) => atTop.has(block));
  const savesAll = [...dismantler.used].every((register) => dismantler.saved.has(register));
  return isWhole && savesAll ? frame : undefined;
}
