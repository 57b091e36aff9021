/** Moves what is the same on every trip out of loops. */

import type { BitSet } from "../../flow/bitset.js";
import { Dominators } from "../../flow/dominators.js";
import { type Loop, Loops } from "../../flow/loops.js";
import { mayOverwrite, writesMemory } from "../../mips/analysis/alias.js";
import { liveness } from "../../mips/analysis/liveness.js";
import { linkBlocks, targetOf, terminatorOf } from "../../mips/cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../../mips/code.js";
import { blockMaker, isCall, retarget } from "../../mips/edit.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf, defsOf, usesOf } from "../../mips/operands.js";
import { HI, isVirtual, LO, type Register, SP } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";

/** Each may take a register for the whole loop. */
const MOST_HOISTED = 20;

export function findLoops(fn: MachineFunction): Loops<MachineBlock> {
  linkBlocks(fn);
  return new Loops(new Dominators(fn.blocks[0]));
}

/** Puts an empty block on the way into each loop, just above its header, and gives them by header. */
export function addPreheaders(fn: MachineFunction): Map<MachineBlock, MachineBlock> {
  const loops = findLoops(fn);
  const newBlock = blockMaker(fn);
  const preheaders = new Map<MachineBlock, MachineBlock>();
  fn.blocks = fn.blocks.flatMap((block, index) => {
    const loop = loops.of(block);
    if (loop?.header !== block || block.addressTaken || loop.latches.includes(fn.blocks[index - 1])) return [block];
    const preheader = newBlock(1);
    for (const from of block.predecessors.filter((each) => !loop.latches.includes(each))) {
      const jump = terminatorOf(from);
      if (jump && targetOf(jump) === block.label) retarget(jump, preheader);
    }
    preheaders.set(block, preheader);
    return [preheader, block];
  });
  return preheaders;
}

export function countDefinitions(blocks: readonly MachineBlock[]): Map<Register, number> {
  const counts = new Map<Register, number>();
  for (const { instructions } of blocks) {
    for (const register of instructions.flatMap(defsOf)) counts.set(register, (counts.get(register) ?? 0) + 1);
  }
  return counts;
}

/** Gives the instructions that it took out. */
function takeInvariants(
  fn: MachineFunction,
  loop: Loop<MachineBlock>,
  loops: Loops<MachineBlock>,
  liveAtTop: BitSet,
): Instruction[] {
  const writers = loop.blocks.flatMap((block) => block.instructions.filter(writesMemory));
  const makesCalls = writers.some(isCall);
  const written = countDefinitions(loop.blocks);
  const ends = [...loop.latches, ...loops.exits(loop).map(({ from }) => from)];
  const comesBefore = (block: MachineBlock, others: readonly MachineBlock[]): boolean =>
    others.every((other) => loops.dominators.dominates(block, other));
  // Writing it earlier must not spoil an older value. Nothing reads what `mul` leaves in `hi` and `lo`.
  const isFree = (register: Register): boolean =>
    !liveAtTop.has(register) &&
    (isVirtual(register) ? written.get(register) === 1 : register === HI || register === LO);

  const isInvariant = (at: Instruction, block: MachineBlock): boolean => {
    const { kind } = instructionTable[at.op];
    const defs = defsOf(at);
    if (instructionTable[at.op].implicitUses.length > 0) return false;
    if (!defs.some(isVirtual) || !defs.every(isFree) || usesOf(at).some((use) => written.get(use))) return false;
    if (kind !== "load") return kind === "compute";
    // A pointer may be invalid on a trip that would not have followed it.
    const base = addressOf(at)?.base;
    const cannotFault = comesBefore(block, ends) || base === undefined || (base === SP && !addressOf(at)?.index);
    return cannotFault && !at.volatile && !writers.some((writer) => mayOverwrite(writer, at, fn));
  };
  const taken: Instruction[] = [];
  for (const block of loop.blocks) {
    // Across a call a value takes a preserved register, which a rare path does not repay.
    if (makesCalls && !comesBefore(block, loop.latches)) continue;
    block.instructions = block.instructions.filter((at) => {
      if (taken.length === MOST_HOISTED || !isInvariant(at, block)) return true;
      for (const register of defsOf(at).filter(isVirtual)) written.delete(register);
      taken.push(at);
      return false;
    });
  }
  return taken;
}

/** Gives whether it changed anything. */
export function hoistInvariants(fn: MachineFunction, changes: Changes): boolean {
  const preheaders = addPreheaders(fn);
  const loops = findLoops(fn);
  const live = liveness(fn);
  for (const loop of loops.innerFirst) {
    const preheader = preheaders.get(loop.header);
    if (!preheader) continue;
    preheader.instructions = takeInvariants(fn, loop, loops, live[loop.header.id].in);
    for (const at of preheader.instructions) changes.note("loop invariant", 0, at, "moved out of the loop");
  }
  return [...preheaders.values()].some((block) => block.instructions.length > 0);
}
