/**
 * Orders the blocks so that the likeliest edges need no jump, by growing chains along the hottest edges first, after
 * Pettis and Hansen. The machine stops fetching at every taken branch, so falling through is faster even when the
 * branch is predicted. Blocks that only pass control on are dropped on the way.
 *
 *         beq  $4,$0,L1                 bne  $4,$0,L2
 *         j    L2              →    L1: …
 *     L1: …
 *
 * Once the registers are real, `layout/arms.ts` and `layout/tails.ts` do away with some of the jumps that are left.
 */

import { Dominators } from "../flow/dominators.js";
import { linkBlocks, terminatorOf } from "../mips/cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../mips/code.js";
import { blockMaker, edgeFrequency, isReturn, jumpTo, retarget } from "../mips/edit.js";
import { oppositeBranch } from "../mips/instructions.js";
import { addressOf } from "../mips/operands.js";
import { FIRST_VIRTUAL } from "../mips/registers.js";
import { instructionText } from "../mips/writer.js";
import type { Compilation } from "./compilation.js";
import { hoistArms } from "./layout/arms.js";
import { copyTails } from "./layout/tails.js";

/** Removing a jump saves an instruction as well as the break in fetching. */
const JUMP_BONUS = 1.4;
/** Instructions. Longer blocks are seldom equal. */
const LONGEST_SIDE_EXIT = 4;

export function layout(fn: MachineFunction, { level }: Compilation): void {
  if (fn.blocks.length === 1) return;
  const isAllocated = fn.nextVirtual === FIRST_VIRTUAL;
  if (isAllocated) hoistArms(fn);
  takeOutJumps(fn, isAllocated);
  const dominators = new Dominators(fn.blocks[0]);
  const newBlock = blockMaker(fn);
  const order = buildChains(dominators);
  fn.blocks = order.flatMap((block, index) => restoreJumps(block, order[index + 1], dominators, newBlock));
  linkBlocks(fn);
  if (!isAllocated || level < 2) return;
  copyTails(fn);
  linkBlocks(fn);
}

/** Leaves the edges only in `successors`, where they skip empty blocks and share equal returns and side exits. */
function takeOutJumps({ blocks }: MachineFunction, isAllocated: boolean): void {
  const standIns = new Map<MachineBlock, MachineBlock>();
  const byText = new Map<string, MachineBlock>();
  for (const block of blocks) {
    const { instructions, successors } = block;
    const terminator = terminatorOf(block);
    // An empty loop keeps its jump, which is all that tells where in the source it is.
    const isEmptyLoop = instructions.length === 1 && successors[0] === block;
    if (terminator && successors.length === 1 && !isEmptyLoop) instructions.pop();
    if (instructions.length === 0 && successors[0] !== block) standIns.set(block, successors[0]);
    const isShareable = (terminator && isReturn(terminator)) || (isAllocated && isSideExit(block));
    if (!isShareable || standIns.has(block) || block.predecessors.some((from) => from.successors.length === 1))
      continue;
    const text = [...instructions.map(instructionText), successors[0]?.label].join("\n");
    const twin = byText.get(text);
    if (twin && touchSameMemory(block, twin)) standIns.set(block, twin);
    else byText.set(text, block);
  }

  const destination = (first: MachineBlock): MachineBlock => {
    let block = first;
    // The limit ends the walk around an empty endless loop.
    for (let steps = 0; steps < blocks.length && standIns.has(block); steps++) block = standIns.get(block) ?? block;
    return block;
  };
  for (const block of blocks) {
    block.successors = block.successors.map(destination);
    block.predecessors = [];
    if (block.successors.length === 2 && block.successors[0] === block.successors[1]) {
      block.instructions.pop();
      block.successors.pop();
    }
  }
  for (const block of blocks) for (const successor of block.successors) successor.predecessors.push(block);
}

/** A short block that an unlikely branch leads to. It will stand out of line, so any equal one does as well. */
function isSideExit({ instructions, successors, predecessors, frequency }: MachineBlock): boolean {
  const isUnlikely = predecessors.length === 1 && frequency < predecessors[0].frequency / 2;
  return isUnlikely && successors.length === 1 && instructions.length <= LONGEST_SIDE_EXIT;
}

/** Equal text is not enough: two arrays in the frame can have one name, and the scheduler trusts each `access`. */
function touchSameMemory(block: MachineBlock, twin: MachineBlock): boolean {
  return block.instructions.every((one, index) => {
    const other = twin.instructions[index];
    return addressOf(one)?.slot === addressOf(other)?.slot && describeAccess(one) === describeAccess(other);
  });
}

function describeAccess({ access }: Instruction): string | undefined {
  return access && `${[...access.regions]} ${access.origin} ${access.offset}`;
}

function buildChains(dominators: Dominators<MachineBlock>): MachineBlock[] {
  const { order } = dominators;
  const edges: { from: MachineBlock; to: MachineBlock; weight: number }[] = [];
  for (const from of order) {
    const isJump = from.successors.length === 1;
    for (const to of from.successors) {
      // A loop that is tested at the bottom should stay that way.
      if (isJump || !dominators.dominates(to, from))
        edges.push({ from, to, weight: edgeFrequency(from, to) * (isJump ? JUMP_BONUS : 1) });
    }
  }
  const next = new Map<MachineBlock, MachineBlock>();
  const isFollower = new Set<MachineBlock>();
  const otherEnd = new Map<MachineBlock, MachineBlock>();
  edges.sort((a, b) => b.weight - a.weight || dominators.position(a.to) - dominators.position(b.to));
  for (const { from, to } of edges) {
    const head = otherEnd.get(from) ?? from;
    const tail = otherEnd.get(to) ?? to;
    if (next.has(from) || isFollower.has(to) || head === to) continue;
    next.set(from, to);
    isFollower.add(to);
    otherEnd.set(head, tail).set(tail, head);
  }

  const chains = order
    .filter((block) => !isFollower.has(block))
    .map((head) => {
      const chain = [head];
      for (let block = next.get(head); block; block = next.get(block)) chain.push(block);
      const earliest = chain.reduce((least, block) => Math.min(least, dominators.position(block)), Infinity);
      return { chain, rank: earliest + (head.frequency === 0 ? order.length : 0) };
    });
  return chains.sort((a, b) => a.rank - b.rank).flatMap(({ chain }) => chain);
}

function restoreJumps(
  block: MachineBlock,
  next: MachineBlock | undefined,
  dominators: Dominators<MachineBlock>,
  newBlock: (frequency: number) => MachineBlock,
): MachineBlock[] {
  const { instructions, successors } = block;
  const last = instructions.at(-1);
  if (successors.length === 1 && successors[0] !== next && !terminatorOf(block))
    instructions.push(jumpTo(successors[0], last?.span));
  if (successors.length < 2 || !last) return [block];

  // If neither way can fall through, the likelier one gets the branch and the other pays for a jump. A loop wins a tie.
  const taken = last.probability ?? 0.5;
  const isSecondLikelier = taken < 0.5 || (taken === 0.5 && dominators.dominates(successors[1], block));
  if (successors[0] === next || (successors[1] !== next && isSecondLikelier)) {
    invert(last);
    successors.reverse();
  }
  retarget(last, successors[0]);
  if (successors[1] === next) return [block];
  const trampoline = newBlock(edgeFrequency(block, successors[1]));
  trampoline.instructions.push(jumpTo(successors[1], last.span));
  return [block, trampoline];
}

function invert(branch: Instruction): void {
  branch.op = oppositeBranch[branch.op] ?? branch.op;
  branch.probability = 1 - (branch.probability ?? 0.5);
}
