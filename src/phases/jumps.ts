/**
 * Straightens the control flow of assembly that was read. Besides applying the peephole rules for jumps, it copies a
 * loop's test to the bottom of the loop, which saves a jump on every trip.
 *
 *     L1: slt  $2,$4,$5                  slt  $2,$4,$5
 *         bne  $2,$0,L2                  beq  $2,$0,L3
 *         j    L3               →    L2: …
 *     L2: …                              slt  $2,$4,$5
 *         j    L1                        bne  $2,$0,L2
 *     L3:                            L3:
 */

import { targetOf, terminatorOf } from "../mips/cfg.js";
import {
  functionsOf,
  type Instruction,
  isUntouchable,
  type MachineFunction,
  type MachineModule,
} from "../mips/code.js";
import { blockMaker, jumpTo } from "../mips/edit.js";
import { oppositeBranch } from "../mips/instructions.js";
import type { Compilation } from "./compilation.js";
import { Changes, sizeOf } from "./peephole/changes.js";
import { invertedBranch, simplifyJumps } from "./peephole/jumps.js";

const LONGEST_TEST = 16;

/** PISA has no delay slots, so what xgcc says about them means nothing, and would only stand in the rules' way. */
const aboutDelaySlots = /^(#nop|\.set\s+(no)?(reorder|macro))\b/;

export function jumps(module: MachineModule, compilation: Compilation): MachineModule {
  for (const fn of functionsOf(module)) {
    if (isUntouchable(fn)) {
      compilation.remark(fn.span, `'${fn.name}' is left as it is, because ${fn.fixed?.reason}`);
      continue;
    }
    for (const block of fn.blocks)
      block.instructions = block.instructions.filter(({ text }) => !aboutDelaySlots.test(text ?? ""));
    // xgcc's assembler gets `lw $2,table($2)` wrong, in xgcc's own code too, unless the table comes first.
    for (const line of fn.footer.splice(0)) fn.header.push(line);
    const changes = new Changes(fn, compilation);
    straighten(fn, changes);
    changes.commit();
  }
  return module;
}

export function straighten(fn: MachineFunction, changes: Changes): void {
  simplifyJumps(fn, changes);
  testAtBottom(fn, changes);
  simplifyJumps(fn, changes);
}

function testAtBottom(fn: MachineFunction, changes: Changes): void {
  const newBlock = blockMaker(fn);
  const positions = new Map(fn.blocks.map((block, index) => [block, index]));
  const copy = (instruction: Instruction): Instruction => ({ ...instruction, operands: [...instruction.operands] });
  fn.blocks = fn.blocks.flatMap((block, index) => {
    const jump = terminatorOf(block);
    const [test] = block.successors;
    if (jump?.op !== "j" || !test || (positions.get(test) ?? index) >= index) return [block];
    const branch = terminatorOf(test);
    const [exit, body] = test.successors;
    if (!branch || !oppositeBranch[branch.op] || !body || targetOf(branch) !== exit.label) return [block];
    if (sizeOf(test.instructions) > LONGEST_TEST) return [block];

    const steps = test.instructions.filter(({ op }) => op !== "directive").slice(0, -1);
    const leave = newBlock(block.frequency);
    const bottom = [...steps.map(copy), invertedBranch(branch, body.label), jumpTo(exit)];
    changes.replace("loop tested at the bottom", [jump], bottom);
    leave.instructions = bottom.splice(-1);
    block.instructions.splice(-1, 1, ...bottom);
    return [block, leave];
  });
}
