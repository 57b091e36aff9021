/** The loads and stores that one round of spilling inserts, gathered so that each block is rebuilt only once. */

import type { Instruction, MachineBlock, MachineFunction } from "../../mips/code.js";
import { insertBeforeExit, isCall } from "../../mips/edit.js";

/** Instructions. Over a longer gap, holding a register for the next use costs others more than a second load does. */
const LONGEST_GAP = 24;

/** An instruction that reads or writes a register. */
export interface Reference {
  readonly block: MachineBlock;
  readonly at: Instruction;
}

export class Plan {
  readonly atStart: [MachineBlock, Instruction][] = [];
  readonly atEnd: [MachineBlock, Instruction][] = [];
  private readonly surroundings = new Map<Instruction, Instruction[]>();
  private readonly positions = new Map<Instruction, number>();

  before(at: Instruction, inserted: Instruction): void {
    this.surroundings.set(at, [inserted, ...(this.surroundings.get(at) ?? [at])]);
  }

  after(at: Instruction, inserted: Instruction): void {
    this.surroundings.set(at, [...(this.surroundings.get(at) ?? [at]), inserted]);
  }

  /** Whether one piece should serve two references: they are near each other, with no call in between. */
  areClose(first: Reference, second: Reference): boolean {
    if (first.block !== second.block) return false;
    if (!this.positions.has(first.at)) {
      let position = 0;
      for (const at of first.block.instructions) {
        this.positions.set(at, position);
        position += isCall(at) ? LONGEST_GAP : 1;
      }
    }
    return (this.positions.get(second.at) ?? 0) - (this.positions.get(first.at) ?? 0) < LONGEST_GAP;
  }

  apply({ blocks }: MachineFunction): void {
    for (const block of blocks)
      block.instructions = block.instructions.flatMap((at) => this.surroundings.get(at) ?? at);
    for (const [block, inserted] of this.atStart) block.instructions.unshift(inserted);
    for (const [block, inserted] of this.atEnd) insertBeforeExit(block, inserted);
  }
}
