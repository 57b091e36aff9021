/** The rules about jumps. They look at the end of a block, and at the blocks that it leads to. */

import { reversePostorder } from "../../flow/graph.js";
import { linkBlocks, targetOf, terminatorOf } from "../../mips/cfg.js";
import { type Instruction, type MachineBlock, type MachineFunction, symbol } from "../../mips/code.js";
import { isReturn } from "../../mips/edit.js";
import { oppositeBranch } from "../../mips/instructions.js";
import { type Changes, sizeOf } from "./changes.js";
import { byOpcode, type Rule, withOperand } from "./rule.js";

interface Around {
  readonly block: MachineBlock;
  /** Where the jump at hand lands, and where its block would run on to without it; empty blocks are skipped. */
  readonly target: MachineBlock;
  readonly next: MachineBlock | undefined;
  /** Where running on from a block leads. */
  after(block: MachineBlock): MachineBlock | undefined;
  landing(label: string | undefined): MachineBlock | undefined;
  /** Removes a block's only instruction. */
  empty(block: MachineBlock): void;
}

/** The jump that is all there is to a block. */
function loneJump(block: MachineBlock | undefined): Instruction | undefined {
  const last = block && terminatorOf(block);
  return (last?.op === "j" || last?.op === "jr") && block?.instructions.find(({ op }) => op !== "directive") === last
    ? last
    : undefined;
}

export function invertedBranch(branch: Instruction, label: string): Instruction {
  const [inverted] = withOperand(branch, -1, symbol(label));
  return { ...inverted, op: oppositeBranch[branch.op] ?? branch.op };
}

function skipJumps(jump: Instruction, { target, landing }: Around): Instruction[] | undefined {
  const seen = new Set<MachineBlock>();
  let end = target;
  for (let next: MachineBlock | undefined = target; next; ) {
    if (seen.has(next)) return undefined;
    seen.add(next);
    end = next;
    const onward = loneJump(next);
    next = onward && landing(targetOf(onward));
  }
  return end === target ? undefined : withOperand(jump, -1, symbol(end.label));
}

function branchOverJump(
  branch: Instruction,
  { block, target, next, after, landing, empty }: Around,
): Instruction[] | undefined {
  const jump = loneJump(next);
  const label = jump && targetOf(jump);
  if (branch.op === "j" || !next || !label || !landing(label) || after(next) !== target) return undefined;
  if (next.predecessors.some((from) => from !== block) || next.addressTaken) return undefined;
  empty(next);
  return [invertedBranch(branch, label)];
}

export const jumpRules: readonly Rule<Around>[] = [
  { name: "jump to the next line", rewrite: (_, { target, next }) => (target === next ? [] : undefined) },
  { name: "branch over a jump", rewrite: branchOverJump },
  { name: "jump to a jump", rewrite: skipJumps },
  {
    name: "jump to a return",
    ops: ["j"],
    rewrite(_, { target }) {
      const last = loneJump(target);
      return last && isReturn(last) ? [{ ...last, operands: [...last.operands] }] : undefined;
    },
  },
];

const rulesFor = byOpcode(jumpRules);

function applyJumpRules({ blocks }: MachineFunction, changes: Changes): void {
  const positions = new Map<string | undefined, number>(blocks.map(({ label }, index) => [label, index]));
  const firstFrom = (start = blocks.length): MachineBlock | undefined => {
    let index = start;
    while (index < blocks.length - 1 && blocks[index].instructions.every(({ op }) => op === "directive")) index++;
    return blocks[index];
  };
  const landing = (label: string | undefined) => firstFrom(positions.get(label));
  const after = ({ label }: MachineBlock) => firstFrom((positions.get(label) ?? 0) + 1);

  for (const block of blocks) {
    const jump = terminatorOf(block);
    const target = jump && landing(targetOf(jump));
    if (!jump || !target) continue;
    const before = [jump];
    const empty = (other: MachineBlock): void => void before.push(...other.instructions.splice(-1));
    const next = after(block);
    for (const rule of rulesFor(jump.op)) {
      const replacement = rule.rewrite(jump, { block, target, next, after, landing, empty });
      if (!replacement) continue;
      block.instructions.splice(-1, 1, ...changes.replace(rule.name, before, replacement));
      // Until the blocks are linked again, the new target must not seem to have only its old ways in.
      for (const each of replacement) landing(targetOf(each))?.predecessors.push(block);
      break;
    }
  }
}

/** Directives stay, since they may open or close something. */
function removeUnreachable(fn: MachineFunction, changes: Changes): void {
  const roots = {
    ...fn.blocks[0],
    successors: [...fn.blocks[0].successors, ...fn.blocks.filter((block) => block.addressTaken)],
  };
  const reachable = new Set(reversePostorder<MachineBlock>(roots).map(({ id }) => id));
  fn.blocks = fn.blocks.filter((block) => {
    if (reachable.has(block.id)) return true;
    const code = block.instructions.filter(({ op }) => op !== "directive");
    if (sizeOf(code) > 0) changes.replace("unreachable code", code, []);
    block.instructions = block.instructions.filter(({ op }) => op === "directive");
    return block.instructions.length > 0;
  });
}

/** Joins a block to the one before it if nothing else leads there, so that the rules for neighbours see across. */
function joinBlocks(fn: MachineFunction): void {
  const joined: MachineBlock[] = [];
  for (const block of fn.blocks) {
    const previous = joined.at(-1);
    if (previous && !terminatorOf(previous) && block.predecessors.length === 1 && !block.addressTaken) {
      for (const instruction of block.instructions) previous.instructions.push(instruction);
    } else {
      joined.push(block);
    }
  }
  fn.blocks = joined;
}

export function simplifyJumps(fn: MachineFunction, changes: Changes): void {
  linkBlocks(fn);
  for (let count = -1; count !== changes.count; ) {
    count = changes.count;
    for (const step of [removeUnreachable, joinBlocks, applyJumpRules]) {
      const [blockCount, changeCount] = [fn.blocks.length, changes.count];
      step(fn, changes);
      if (fn.blocks.length !== blockCount || changes.count !== changeCount) linkBlocks(fn);
    }
  }
}
