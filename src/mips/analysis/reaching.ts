/** A definition of a register reaches the places that some path leads to without writing the register again. */

import { BitSet } from "../../flow/bitset.js";
import { type BlockFacts, solve } from "../../flow/dataflow.js";
import type { Instruction, MachineBlock, MachineFunction } from "../code.js";
import { defsOf, namedRegisters } from "../operands.js";
import type { Register } from "../registers.js";

export interface Definition {
  readonly register: Register;
  readonly instruction: Instruction;
}

export interface ReachingDefinitions {
  /** In the order of the code. */
  readonly definitions: readonly Definition[];
  /** Each register's, as indices into `definitions`. */
  readonly byRegister: ReadonlyMap<Register, readonly number[]>;
  /** By block id, with those indices as the facts. */
  readonly blocks: readonly BlockFacts[];
}

/** Only registers that some operand names are followed. */
export function reachingDefinitions(fn: MachineFunction): ReachingDefinitions {
  const named = new Set(fn.blocks.flatMap(({ instructions }) => instructions.flatMap(namedRegisters)));
  const byRegister = new Map<Register, number[]>(Array.from(named, (register) => [register, []]));
  const definitions: Definition[] = [];
  const define = (register: Register, instruction: Instruction): number => {
    byRegister.get(register)?.push(definitions.length);
    return definitions.push({ register, instruction }) - 1;
  };

  const lastInBlock = new Map<MachineBlock, Map<Register, number>>();
  for (const block of fn.blocks) {
    const last = new Map<Register, number>();
    for (const instruction of block.instructions) {
      for (const register of defsOf(instruction))
        if (named.has(register)) last.set(register, define(register, instruction));
    }
    lastInBlock.set(block, last);
  }

  const size = definitions.length;
  const blocks = solve<MachineBlock>(fn.blocks, {
    direction: "forward",
    paths: "any",
    size,
    effect(block) {
      const [gen, kill] = [new BitSet(size), new BitSet(size)];
      for (const [register, last] of lastInBlock.get(block) ?? []) {
        gen.add(last);
        kill.addAll(byRegister.get(register) ?? []).delete(last);
      }
      return { gen, kill };
    },
    boundary: (block) => (block === fn.blocks[0] ? new BitSet(size) : undefined),
  });
  return { definitions, byRegister, blocks };
}
