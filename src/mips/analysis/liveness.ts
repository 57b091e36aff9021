/** A register is live where some path onwards reads it before writing it. */

import { BitSet } from "../../flow/bitset.js";
import { type BlockFacts, solve } from "../../flow/dataflow.js";
import { terminatorOf } from "../cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../code.js";
import { defsOf, usesOf } from "../operands.js";
import { allRegisters, type Register } from "../registers.js";

/** Turns the registers that are live after an instruction into those that are live before it. */
export function stepBack(live: BitSet, instruction: Instruction): void {
  for (const register of defsOf(instruction)) live.delete(register);
  for (const register of usesOf(instruction)) live.add(register);
}

/**
 * By block id, with registers as the facts: `gen` is the textbook's use, and `kill` its def. `preserved` are live
 * wherever the function is left, besides what its returns read.
 */
export function liveness(fn: MachineFunction, preserved: readonly Register[] = []): BlockFacts[] {
  const size = fn.nextVirtual;
  const atReturn = new BitSet(size).addAll(preserved);
  const last = fn.blocks.at(-1);
  return solve<MachineBlock>(fn.blocks, {
    direction: "backward",
    paths: "any",
    size,
    effect({ instructions }) {
      const [gen, kill] = [new BitSet(size), new BitSet(size)];
      for (const instruction of instructions) {
        for (const register of usesOf(instruction)) if (!kill.has(register)) gen.add(register);
        kill.addAll(defsOf(instruction));
      }
      return { gen, kill };
    },
    boundary(block) {
      const op = block === last && terminatorOf(block)?.op;
      // Nothing is known of the code that a function runs into if it has no end.
      if (block === last && op !== "j" && op !== "jr") return new BitSet(size).addAll(allRegisters);
      return block.successors.length === 0 ? atReturn : undefined;
    },
  });
}
