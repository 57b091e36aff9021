/**
 * Tail duplication. Where a jump leads to a short block whose branch is likely to be taken too, a copy of that block
 * takes the place of the jump, so that the machine stops fetching once instead of twice.
 *
 *     L1: move  $5,$2               L1: move  $5,$2
 *         j     L2            →         slt   $3,$4,$5
 *     L2: slt   $3,$4,$5                bne   $3,$0,L0
 *         bne   $3,$0,L0                j     L3
 */

import { terminatorOf } from "../../mips/cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../../mips/code.js";
import { blockMaker, isCall, jumpTo } from "../../mips/edit.js";

/** Instructions, with the branch. */
const LONGEST_TAIL = 5;
/** How often a tail must run in a call of its function, which leaves out all but loops. */
const LEAST_FREQUENCY = 2;
/** The share of those runs that must come by the jump, for each instruction that is copied. */
const SHARE_PER_INSTRUCTION = 0.04;

/** For blocks that are in order and linked. The caller links them again. */
export function copyTails(fn: MachineFunction): void {
  const newBlock = blockMaker(fn);
  fn.blocks = fn.blocks.flatMap((block) => {
    const [tail] = block.successors;
    if (terminatorOf(block)?.op !== "j" || !tail || !isWorthCopying(tail, block.frequency)) return [block];
    block.instructions.splice(-1, 1, ...tail.instructions.map(copyOf));
    const onward = newBlock(block.frequency * (1 - (terminatorOf(tail)?.probability ?? 0)));
    onward.instructions.push(jumpTo(tail.successors[1], terminatorOf(tail)?.span));
    return [block, onward];
  });
}

function isWorthCopying(tail: MachineBlock, frequency: number): boolean {
  const { instructions, successors } = tail;
  const isLikelyTaken = successors.length === 2 && (terminatorOf(tail)?.probability ?? 0) > 0.5;
  const isHot =
    tail.frequency >= LEAST_FREQUENCY && frequency >= SHARE_PER_INSTRUCTION * instructions.length * tail.frequency;
  return isLikelyTaken && isHot && instructions.length <= LONGEST_TAIL && !instructions.some(isCall);
}

/** An origin holds within one block, and the copy may now follow an access of the trip before. */
function copyOf(original: Instruction): Instruction {
  const { operands, access } = original;
  const copied = operands.map((operand) => (typeof operand === "number" ? operand : { ...operand }));
  return { ...original, operands: copied, access: access && { ...access, origin: undefined } };
}
