/**
 * A branch holds its distance in 16 bits, and an assembler refuses or garbles one that goes further.
 * A jump reaches anywhere, so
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
import { sizeOnSpim } from "../mips/spim.js";
import type { Target } from "../mips/targets.js";
import type { Compilation } from "./compilation.js";

/** The part of a branch's reach that is used, in case an assembler makes a little more of a macro than we expect. */
const USABLE_REACH = 0.975;
/** The most instructions that an assembler makes of one line. */
const LONGEST_MACRO = 16;

export function longbranch(fn: MachineFunction, { target: machine }: Compilation): void {
  const furthest = (machine.limits.branchReach * USABLE_REACH) / (machine.delaySlots ? 2 : 1);
  const lines = fn.blocks.reduce((count, { instructions }) => count + instructions.length, 0);
  if (lines * LONGEST_MACRO <= furthest) return;

  const starts = new Map<string | undefined, { block: MachineBlock; position: number }>();
  let position = 0;
  const ends = fn.blocks.map((block) => {
    starts.set(block.label, { block, position });
    for (const instruction of block.instructions) position += largestSize(instruction, machine);
    return position;
  });

  const newBlock = blockMaker(fn);
  fn.blocks = fn.blocks.flatMap((block, index, blocks) => {
    const branch = terminatorOf(block);
    const opposite = branch && oppositeBranch[branch.op];
    const target = branch && starts.get(targetOf(branch));
    const next = blocks.at(index + 1);
    if (!opposite || !target || !next || Math.abs(target.position - ends[index]) <= furthest) return block;
    const detour = newBlock(edgeFrequency(block, target.block));
    detour.instructions.push(jumpTo(target.block, branch.span));
    branch.op = opposite;
    retarget(branch, next);
    return [block, detour];
  });
  linkBlocks(fn);
}

/** Every branch is counted with a jump, so that those which get one cannot push another out of reach. */
function largestSize(instruction: Instruction, { dialect }: Target): number {
  const size = dialect === "spim" ? sizeOnSpim(instruction) : expandMacro(instruction, () => false).length;
  return size + (instruction.op in oppositeBranch ? 1 : 0);
}
