/** What the changes to loops share: a block ahead of each loop, and what they need to know of its registers. */

import type { BitSet } from "../../flow/bitset.js";
import { Dominators } from "../../flow/dominators.js";
import { type Loop, Loops } from "../../flow/loops.js";
import { liveness } from "../../mips/analysis/liveness.js";
import { linkBlocks, targetOf, terminatorOf } from "../../mips/cfg.js";
import {
  type Instruction,
  isRegister,
  type MachineBlock,
  type MachineFunction,
  newRegister,
  type Operand,
} from "../../mips/code.js";
import { blockMaker, isCall, retarget } from "../../mips/edit.js";
import type { Opcode } from "../../mips/instructions.js";
import { defsOf } from "../../mips/operands.js";
import { HI, isVirtual, LO, type Register } from "../../mips/registers.js";
import type { Changes } from "../peephole/changes.js";
import { only } from "../peephole/rule.js";

export function findLoops(fn: MachineFunction): Loops<MachineBlock> {
  linkBlocks(fn);
  return new Loops(new Dominators(fn.blocks[0]));
}

export function countDefinitions(code: readonly Instruction[]): Map<Register, number> {
  const counts = new Map<Register, number>();
  for (const register of code.flatMap(defsOf)) counts.set(register, (counts.get(register) ?? 0) + 1);
  return counts;
}

/** The virtual register that an instruction adds something to, in place. */
export function stepped({ op, operands: [to, from] }: Instruction): Register | undefined {
  return (op === "addu" || op === "subu") && to === from && isRegister(to) && isVirtual(to) ? to : undefined;
}

export class LoopEditor {
  /** As it was before the change. */
  readonly code: readonly Instruction[];
  readonly written: Map<Register, number>;
  readonly makesCalls: boolean;

  constructor(
    readonly fn: MachineFunction,
    readonly loop: Loop<MachineBlock>,
    readonly loops: Loops<MachineBlock>,
    readonly preheader: MachineBlock,
    readonly liveAtTop: BitSet,
  ) {
    this.code = loop.blocks.flatMap((block) => block.instructions);
    this.written = countDefinitions(this.code);
    this.makesCalls = this.code.some(isCall);
  }

  /** Its trips end in one place, no call makes new registers dear, and a product can be computed ahead of it. */
  get isSimple(): boolean {
    const { loop, loops, liveAtTop } = this;
    const [latch, otherLatch] = loop.latches;
    return !otherLatch && loops.of(latch) === loop && !this.makesCalls && !liveAtTop.has(HI) && !liveAtTop.has(LO);
  }

  /** Computes a value ahead of the loop. The rules remove what is needless. */
  compute(op: Opcode, left: Operand, right: Operand): Register {
    const result = newRegister(this.fn, false);
    this.preheader.instructions.push(...only(op, result, left, right));
    return result;
  }
}

/** Puts an empty block on the way into each loop, just above its header, and gives them by header. */
function addPreheaders(fn: MachineFunction): Map<MachineBlock, MachineBlock> {
  const loops = findLoops(fn);
  const newBlock = blockMaker(fn);
  const preheaders = new Map<MachineBlock, MachineBlock>();
  fn.blocks = fn.blocks.flatMap((block, index) => {
    const loop = loops.of(block);
    if (loop?.header !== block || block.addressTaken || loop.latches.includes(fn.blocks[index - 1])) return [block];
    const preheader = newBlock(1);
    for (const from of block.predecessors.filter((each) => !loop.latches.includes(each))) {
      const jump = terminatorOf(from);
      if (jump && targetOf(jump) === block.label) retarget(jump, preheader);
    }
    preheaders.set(block, preheader);
    return [preheader, block];
  });
  return preheaders;
}

export type LoopChange = (editor: LoopEditor, changes: Changes) => void;

/** Visits the loops, inner ones first. Gives whether that changed anything. */
export function changeLoops(fn: MachineFunction, changes: Changes, change: LoopChange): boolean {
  const preheaders = addPreheaders(fn);
  const loops = findLoops(fn);
  const live = liveness(fn);
  const before = changes.count;
  for (const loop of loops.innerFirst) {
    const preheader = preheaders.get(loop.header);
    if (preheader) change(new LoopEditor(fn, loop, loops, preheader, live[loop.header.id].in), changes);
  }
  return changes.count > before;
}
