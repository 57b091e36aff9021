/** Moves what is the same on every trip out of a loop. */

import { mayOverwrite, writesMemory } from "../../mips/analysis/alias.js";
import type { Instruction, MachineBlock } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf, defsOf, usesOf } from "../../mips/operands.js";
import { HI, isVirtual, LO, type Register, SP } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import type { LoopEditor } from "./loops.js";

/** Each may take a register for the whole loop. */
const MOST_HOISTED = 20;

export function hoistInvariants(editor: LoopEditor, changes: Changes): void {
  const { fn, loop, loops, preheader, liveAtTop, written } = editor;
  const writers = editor.code.filter(writesMemory);
  const ends = [...loop.latches, ...loops.exits(loop).map(({ from }) => from)];
  const comesBefore = (block: MachineBlock, others: readonly MachineBlock[]): boolean =>
    others.every((other) => loops.dominators.dominates(block, other));
  // Writing it earlier must not spoil an older value. Nothing reads what `mul` leaves in `hi` and `lo`.
  const isFree = (register: Register): boolean =>
    !liveAtTop.has(register) &&
    (isVirtual(register) ? written.get(register) === 1 : register === HI || register === LO);

  const isInvariant = (at: Instruction, block: MachineBlock): boolean => {
    const { kind, implicitUses } = instructionTable[at.op];
    const defs = defsOf(at);
    if (implicitUses.length > 0 || usesOf(at).some((use) => written.has(use))) return false;
    if (!defs.some(isVirtual) || !defs.every(isFree)) return false;
    if (kind !== "load") return kind === "compute";
    // A pointer may be invalid on a trip that would not have followed it.
    const base = addressOf(at)?.base;
    const cannotFault = comesBefore(block, ends) || base === undefined || (base === SP && !addressOf(at)?.index);
    return cannotFault && !at.volatile && !writers.some((writer) => mayOverwrite(writer, at, fn));
  };
  for (const block of loop.blocks) {
    // Across a call a value takes a preserved register, which a rare path does not repay.
    if (editor.makesCalls && !comesBefore(block, loop.latches)) continue;
    block.instructions = block.instructions.filter((at) => {
      if (preheader.instructions.length === MOST_HOISTED || !isInvariant(at, block)) return true;
      for (const register of defsOf(at).filter(isVirtual)) written.delete(register);
      preheader.instructions.push(at);
      changes.note("loop invariant", 0, at, "moved out of the loop");
      return false;
    });
  }
}
