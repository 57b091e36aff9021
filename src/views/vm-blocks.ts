/** The VM's code has no blocks, so a graph of it needs them found: each starts at a label or after a jump. */

import { type Instruction, LABEL, type VmFunction } from "../vm/code.js";
import { leaves } from "../vm/instructions.js";

export interface VmBlock {
  readonly id: number;
  readonly label: string;
  readonly instructions: Instruction[];
  /** For a branch: its target first. */
  readonly successors: VmBlock[];
  readonly predecessors: VmBlock[];
}

const jumps = (instruction: Instruction | undefined): boolean => /^(jump|branch)/.test(instruction?.op ?? "");

export function blocksOf({ code }: VmFunction): VmBlock[] {
  const blocks: VmBlock[] = [];
  for (const [index, instruction] of code.entries()) {
    const isLabel = instruction.op === LABEL;
    if (index === 0 || isLabel || jumps(code[index - 1]) || leaves(code[index - 1])) {
      const label = (isLabel && instruction.label) || `(${blocks.length})`;
      blocks.push({ id: blocks.length, label, instructions: [], successors: [], predecessors: [] });
    }
    if (!isLabel) blocks[blocks.length - 1].instructions.push(instruction);
  }
  const byLabel = new Map<string | undefined, VmBlock>(blocks.map((block) => [block.label, block]));
  for (const block of blocks) {
    const last = block.instructions.at(-1);
    for (const next of [jumps(last) && byLabel.get(last?.label), !(last && leaves(last)) && blocks.at(block.id + 1)]) {
      if (!next) continue;
      block.successors.push(next);
      next.predecessors.push(block);
    }
  }
  return blocks;
}
