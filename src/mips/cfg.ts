/** The control-flow graph of MIPS code follows from its branches and the order of its blocks. */

import { type Instruction, isRegister, type MachineBlock, type MachineFunction } from "./code.js";
import { instructionTable } from "./instructions.js";
import { RA } from "./registers.js";

/** The branch or jump that ends a block. */
export function terminatorOf(block: MachineBlock): Instruction | undefined {
  const last = block.instructions.at(-1);
  const kind = last && instructionTable[last.op].kind;
  return kind === "branch" || kind === "jump" ? last : undefined;
}

/** The label that a branch, jump or call goes to. */
export function targetOf({ operands }: Instruction): string | undefined {
  const last = operands.at(-1);
  return last !== undefined && !isRegister(last) && last.kind === "symbol" ? last.name : undefined;
}

/** Recomputes every block's edges. A jump to a label outside the function leaves it, as a return does. */
export function linkBlocks({ blocks }: MachineFunction): void {
  const byLabel = new Map<string | undefined, MachineBlock>();
  for (const block of blocks) {
    byLabel.set(block.label, block);
    block.predecessors = [];
  }
  const tableTargets = blocks.filter((block) => block.addressTaken);
  for (const [index, block] of blocks.entries()) {
    const terminator = terminatorOf(block);
    const target = terminator && byLabel.get(targetOf(terminator));
    const next = terminator && instructionTable[terminator.op].kind === "jump" ? undefined : blocks[index + 1];
    block.successors = target ? [target] : [];
    if (terminator?.op === "jr" && terminator.operands[0] !== RA) block.successors = [...tableTargets];
    if (next && next !== target) block.successors.push(next);
    for (const successor of block.successors) successor.predecessors.push(block);
  }
}
