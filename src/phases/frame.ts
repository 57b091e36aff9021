/**
 * Lays out the stack frame, and adds the code that builds it and takes it down. A function that needs no memory and
 * no preserved register gets none, and neither do the paths that return before they need one.
 *
 *     incoming arguments        ← the caller's $sp
 *     local arrays, the largest on top, so that the rest stays within reach of a 16-bit offset
 *     spilled values
 *     saved registers
 *     outgoing arguments        ← $sp
 */

import {
  type FrameSlot,
  type Instruction,
  immediate,
  instruction,
  type MachineBlock,
  type MachineFunction,
} from "../mips/code.js";
import { isCall, isReturn } from "../mips/edit.js";
import { addressOf, defsOf } from "../mips/operands.js";
import { calleeSaved, FP, isFloat, RA, type Register, SP } from "../mips/registers.js";
import { findSaveRegion } from "../mips/savepoint.js";

/** o32 has every caller leave room for the four argument registers. */
const MINIMUM_OUTGOING_BYTES = 16;

/** No array and no spill slot has this region. */
const savedRegisterRegion: ReadonlySet<number> = new Set([-(2 ** 30)]);

const mustBeSaved = new Set([...calleeSaved, RA]);

interface Needs {
  readonly saved: Set<Register>;
  readonly locals: Set<FrameSlot>;
  readonly blocks: MachineBlock[];
  outgoingBytes: number;
}

function findNeeds({ blocks }: MachineFunction): Needs {
  const needs: Needs = { saved: new Set(), locals: new Set(), blocks: [], outgoingBytes: 0 };
  for (const block of blocks) {
    for (const at of block.instructions) {
      const slot = addressOf(at)?.slot;
      const saved = isCall(at) ? [RA] : defsOf(at).filter((register) => mustBeSaved.has(register));
      for (const register of saved) needs.saved.add(isFloat(register) ? register & ~1 : register);
      if (slot?.kind === "local") needs.locals.add(slot);
      const outgoingBytes = isCall(at) ? MINIMUM_OUTGOING_BYTES : slot?.kind === "outgoing" ? slot.bytes : 0;
      needs.outgoingBytes = Math.max(needs.outgoingBytes, outgoingBytes);
      const isNeedy = saved.length > 0 || (slot && slot.kind !== "incoming");
      if (isNeedy && needs.blocks.at(-1) !== block) needs.blocks.push(block);
    }
  }
  return needs;
}

export function frame(fn: MachineFunction): void {
  const needs = findNeeds(fn);
  let size = needs.outgoingBytes;
  const reserve = (bytes: number, alignment: number): number => {
    const offset = Math.ceil(size / alignment) * alignment;
    size = offset + bytes;
    return offset;
  };
  // A C caller may keep a double in a float register and its odd neighbour, so both are saved.
  const saves = [...needs.saved]
    .sort((a, b) => a - b)
    .map((register) => ({ register, offset: isFloat(register) ? reserve(8, 8) : reserve(4, 4) }));
  const offsets = new Map(
    [...needs.locals]
      .sort((a, b) => a.bytes - b.bytes)
      .map((slot) => [slot, reserve(slot.bytes, slot.holdsDoubles ? 8 : 4)]),
  );
  reserve(0, 8);

  const region = needs.blocks.length > 0 ? findSaveRegion(fn, needs.blocks) : [];
  const inFrame = new Set(region);
  // C's `alloca` moves `$sp`. Such code has set `$fp` to the bottom of the frame.
  const grows = fn.blocks.some((block) => block.instructions.some((at) => defsOf(at).includes(SP)));
  for (const block of fn.blocks) {
    for (const at of block.instructions) {
      const address = addressOf(at);
      if (!address?.slot) continue;
      // Outgoing arguments start at `$sp`. So do incoming ones, in the blocks that run without the frame.
      const start = address.slot.kind === "incoming" && inFrame.has(block) ? size : (offsets.get(address.slot) ?? 0);
      const offset = start + address.offset;
      const base = grows && address.slot.kind !== "outgoing" ? FP : SP;
      if (at.op === "la") Object.assign(at, { op: "addu", operands: [at.operands[0], base, immediate(offset)] });
      else at.operands[at.operands.length - 1] = { kind: "address", base, offset };
    }
  }
  if (region.length === 0 || size === 0) return;

  const transfers = (intOp: "lw" | "sw", floatOp: "l.d" | "s.d"): Instruction[] =>
    saves.toReversed().map(({ register, offset }) => ({
      ...instruction(isFloat(register) ? floatOp : intOp, [register, { kind: "address", base: SP, offset }], fn.span),
      access: { name: "saved", regions: savedRegisterRegion, origin: -1, offset },
    }));
  const adjust = (op: "addu" | "subu"): Instruction => instruction(op, [SP, SP, immediate(size)], fn.span);
  region[0].instructions = [adjust("subu"), ...transfers("sw", "s.d"), ...region[0].instructions];
  for (const { instructions } of region) {
    const last = instructions.at(-1);
    if (last && isReturn(last)) instructions.splice(-1, 0, ...transfers("lw", "l.d"), adjust("addu"));
  }
}
