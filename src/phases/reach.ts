/**
 * A branch holds its distance in 16 bits, and an assembler refuses one that goes further. A jump reaches anywhere, so
 * in a huge function the opposite branch skips over a jump instead (branch relaxation).
 *
 *     beq  $4,$0,far        →         bne  $4,$0,L1
 *                                     j    far
 *                                 L1:
 */

import { linkBlocks, targetOf, terminatorOf } from "../mips/cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../mips/code.js";
import { blockMaker, edgeFrequency, jumpTo, retarget } from "../mips/edit.js";
import { oppositeBranch } from "../mips/instructions.js";
import { expandMacro } from "../mips/macros.js";

/**
 * In instructions: 128 KiB either way, at 8 bytes each, less a margin. On real MIPS they are half the size, which
 * leaves room for a delay slot behind every one.
 */
const FURTHEST_BRANCH = 16000;
/** The most instructions that an assembler makes of one line. */
const LONGEST_MACRO = 16;

export function reach(fn: MachineFunction): void {
  const lines = fn.blocks.reduce((count, { instructions }) => count + instructions.length, 0);
  if (fn.input?.untouchable || lines * LONGEST_MACRO <= FURTHEST_BRANCH) return;

  const starts = new Map<string | undefined, { block: MachineBlock; position: number }>();
  let position = 0;
  const ends = fn.blocks.map((block) => {
    starts.set(block.label, { block, position });
    for (const instruction of block.instructions) position += largestSize(instruction);
    return position;
  });

  const newBlock = blockMaker(fn);
  fn.blocks = fn.blocks.flatMap((block, index, blocks) => {
    const branch = terminatorOf(block);
    const opposite = branch && oppositeBranch[branch.op];
    const target = branch && starts.get(targetOf(branch));
    const next = blocks.at(index + 1);
    if (!opposite || !target || !next || Math.abs(target.position - ends[index]) <= FURTHEST_BRANCH) return block;
    const detour = newBlock(edgeFrequency(block, target.block));
    detour.instructions.push(jumpTo(target.block, branch.span));
    branch.op = opposite;
    retarget(branch, next);
    return [block, detour];
  });
  linkBlocks(fn);
}

/** Every branch is counted with a jump, so that those which get one cannot push another out of reach. */
function largestSize(instruction: Instruction): number {
  return expandMacro(instruction, () => false).length + (instruction.op in oppositeBranch ? 1 : 0);
}
