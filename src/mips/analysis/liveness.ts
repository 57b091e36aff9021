/**
 * A register is live where some path onwards reads it before writing it. For each block,
 *
 *     out = the union of `in` over its successors
 *     in  = uses ∪ (out − defs)
 *
 * Before allocation, thousands of registers can be live in thousands of blocks, so the sets are shared ones.
 */

import { BitSet } from "../../flow/bitset.js";
import { type BlockFacts, settle } from "../../flow/dataflow.js";
import { tableFor } from "../../flow/graph.js";
import { EMPTY, excluding, forEachDifference, including, type SharedSet, sizeOf, union } from "../../flow/sharedset.js";
import { terminatorOf } from "../cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../code.js";
import { defsOf, usesOf } from "../operands.js";
import { allRegisters, type Register } from "../registers.js";

/** By block id. */
export interface LiveSets {
  readonly liveIn: readonly SharedSet[];
  readonly liveOut: readonly SharedSet[];
}

/** `readOutside` gives the registers that are live after a block because of code beyond the function. */
export function findLiveSets(fn: MachineFunction, readOutside?: (block: MachineBlock) => SharedSet): LiveSets {
  const mentions = firstMentions(fn);
  const liveIn = tableFor(fn.blocks, EMPTY);
  const liveOut = tableFor(fn.blocks, EMPTY);
  settle(fn.blocks, "backward", (block) => {
    const { id, successors } = block;
    const { uses, defs } = mentions[id];
    const known = sizeOf(liveIn[id]);
    liveOut[id] = successors.reduce((live, next) => union(live, liveIn[next.id]), readOutside?.(block));
    liveIn[id] = uses.reduce(including, defs.reduce(excluding, liveOut[id]));
    return sizeOf(liveIn[id]) > known;
  });
  return { liveIn, liveOut };
}

/** By block id, the registers that the block names, according to whether it first reads or first writes them. */
function firstMentions({ blocks, nextVirtual }: MachineFunction): { uses: Register[]; defs: Register[] }[] {
  const mentions = tableFor(blocks, { uses: [] as Register[], defs: [] as Register[] });
  const lastBlock = new Int32Array(nextVirtual).fill(-1);
  for (const { id, instructions } of blocks) {
    const note = (registers: readonly Register[], list: Register[]): void => {
      for (const register of registers) {
        if (lastBlock[register] !== id) list.push(register);
        lastBlock[register] = id;
      }
    };
    mentions[id] = { uses: [], defs: [] };
    for (const instruction of instructions) {
      note(usesOf(instruction), mentions[id].uses);
      note(defsOf(instruction), mentions[id].defs);
    }
  }
  return mentions;
}

/** Turns the registers that are live after an instruction into those that are live before it. */
export function stepBack(live: BitSet, instruction: Instruction): void {
  for (const register of defsOf(instruction)) live.delete(register);
  for (const register of usesOf(instruction)) live.add(register);
}

/**
 * The same by block id as bit vectors, for a walk with `stepBack`: `gen` is the textbook's use, and `kill` its def.
 * `preserved` are live wherever the function is left, besides what its returns read.
 */
export function liveness(fn: MachineFunction, preserved: readonly Register[] = []): BlockFacts[] {
  const atReturn = preserved.reduce(including, EMPTY);
  const { liveIn, liveOut } = findLiveSets(fn, (block) => {
    const op = terminatorOf(block)?.op;
    // Nothing is known of the code that a function runs into if it has no end.
    if (block === fn.blocks.at(-1) && op !== "j" && op !== "jr") return allRegisters.reduce(including, EMPTY);
    return block.successors.length === 0 ? atReturn : EMPTY;
  });
  const asBits = (set: SharedSet): BitSet => {
    const bits = new BitSet(fn.nextVirtual);
    forEachDifference(set, EMPTY, (register) => bits.add(register));
    return bits;
  };
  const facts: BlockFacts[] = [];
  for (const { id, instructions } of fn.blocks) {
    facts[id] = {
      in: asBits(liveIn[id]),
      out: asBits(liveOut[id]),
      // Only the views ask for these two.
      get gen(): BitSet {
        const used = asBits(EMPTY);
        for (const instruction of instructions.toReversed()) stepBack(used, instruction);
        return used;
      },
      get kill(): BitSet {
        return asBits(EMPTY).addAll(instructions.flatMap(defsOf));
      },
    };
  }
  return facts;
}

/** Calls `visit` with the registers that are live after each instruction, and gives those that are live on entry. */
export function walkBack(fn: MachineFunction, visit: (instruction: Instruction, live: BitSet) => void): BitSet {
  const facts = liveness(fn);
  for (const { id, instructions } of fn.blocks) {
    const live = facts[id].out.copy();
    for (const instruction of instructions.toReversed()) {
      visit(instruction, live);
      stepBack(live, instruction);
    }
  }
  return facts[0].in;
}
