/**
 * Where each register is live, in code that still has virtual registers. There can be tens of thousands, nearly all
 * short-lived, so this walks back from each use to the definitions instead of solving for sets at every block.
 */

import { tableFor } from "../flow/graph.js";
import type { MachineBlock, MachineFunction } from "./code.js";
import { defsOf, usesOf } from "./operands.js";
import type { Register } from "./registers.js";

/** By block id. */
export interface LiveRegisters {
  readonly liveIn: Register[][];
  readonly liveOut: Register[][];
}

export function findLiveRegisters({ blocks, nextVirtual }: MachineFunction): LiveRegisters {
  const writers = new Array<MachineBlock[] | undefined>(nextVirtual).fill(undefined);
  const lastMention = new Array<MachineBlock | undefined>(nextVirtual).fill(undefined);
  const firstReaders = new Map<Register, MachineBlock[]>();
  for (const block of blocks) {
    const read = (register: Register): void => {
      if (lastMention[register] === block) return;
      lastMention[register] = block;
      const readers = firstReaders.get(register);
      if (readers) readers.push(block);
      else firstReaders.set(register, [block]);
    };
    const write = (register: Register): void => {
      lastMention[register] = block;
      const known = writers[register];
      if (!known) writers[register] = [block];
      else if (known[known.length - 1] !== block) known.push(block);
    };
    for (const instruction of block.instructions) {
      usesOf(instruction).forEach(read);
      defsOf(instruction).forEach(write);
    }
  }

  const writes = tableFor(blocks, -1);
  const liveIn = writes.map((): Register[] => []);
  const liveOut = writes.map((): Register[] => []);
  for (const [register, pending] of firstReaders) {
    for (const { id } of writers[register] ?? []) writes[id] = register;
    for (let block = pending.pop(); block; block = pending.pop()) {
      if (liveIn[block.id].at(-1) === register) continue;
      liveIn[block.id].push(register);
      for (const predecessor of block.predecessors) {
        if (liveOut[predecessor.id].at(-1) !== register) liveOut[predecessor.id].push(register);
        if (writes[predecessor.id] !== register) pending.push(predecessor);
      }
    }
  }
  return { liveIn, liveOut };
}

/**
 * The stretches of the text in which a register is live, as `start, end, start, end, …` in rising order, with each
 * end excluded. Instruction number `n` reads at position `2n` and writes at `2n + 1`.
 */
export type Lifetime = number[];

/** By register. Also gives the number of positions. */
export function findLifetimes(
  { blocks, nextVirtual }: MachineFunction,
  { liveOut }: LiveRegisters,
): { lifetimes: (Lifetime | undefined)[]; positions: number } {
  const lifetimes = new Array<Lifetime | undefined>(nextVirtual).fill(undefined);
  // The walk goes backwards, so until it is over each list is reversed, and ends with its earliest start.
  const cover = (register: Register, start: number, end: number): void => {
    const lifetime = lifetimes[register];
    if (!lifetime) lifetimes[register] = [end, start];
    else if (lifetime[lifetime.length - 1] <= end) lifetime[lifetime.length - 1] = start;
    else lifetime.push(end, start);
  };

  const positions = 2 * blocks.reduce((count, block) => count + block.instructions.length, 0);
  let position = positions;
  for (const { id, instructions } of blocks.toReversed()) {
    if (instructions.length === 0) continue;
    const blockStart = position - 2 * instructions.length;
    const read = (register: Register): void => cover(register, blockStart, position + 1);
    // Either this cuts a stretch that reached back to the block's start, or it covers just the unused result.
    const write = (register: Register): void => cover(register, position + 1, position + 2);
    for (const register of liveOut[id]) cover(register, blockStart, position);
    for (let index = instructions.length - 1; index >= 0; index--) {
      position -= 2;
      defsOf(instructions[index]).forEach(write);
      usesOf(instructions[index]).forEach(read);
    }
  }
  for (const lifetime of lifetimes) lifetime?.reverse();
  return { lifetimes, positions };
}
