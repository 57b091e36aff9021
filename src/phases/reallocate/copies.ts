/**
 * Gets rid of the copies by which unoptimised C assigns its variables. The rules have made later code read the
 * temporary, so that both are live at once and `coalesce` must keep them apart.
 *
 *     addu  %r2,%r1,1
 *     move  %r1,%r2           →     addu  %r1,%r1,1
 *     slt   %r3,%r2,10              slt   %r3,%r1,10
 */

import { availableExpressions, factOf, Known } from "../../mips/analysis/available.js";
import { linkBlocks, terminatorOf } from "../../mips/cfg.js";
import { type Instruction, instructionsOf, type MachineFunction, type Operand } from "../../mips/code.js";
import { isCall } from "../../mips/edit.js";
import { instructionTable } from "../../mips/instructions.js";
import { namedRegisters, renameRegisters } from "../../mips/operands.js";
import { isVirtual, type Register } from "../../mips/registers.js";
import { coalesce } from "../coalesce.js";
import { stepOf } from "./dismantle.js";
import { countDefinitions, stepped } from "./loops.js";

export function mergeCopies(fn: MachineFunction): void {
  linkBlocks(fn);
  const definitions = countDefinitions(instructionsOf(fn));
  const { facts, blocks } = availableExpressions(fn);
  const known = new Known(fn);
  const variableWith = (temporary: Register): Register => {
    if (!isVirtual(temporary) || definitions.get(temporary) !== 1) return temporary;
    const copies = ["move", "mov.s", "mov.d"].flatMap((op) => known.holdersOf(`${op} r${temporary}`));
    return copies.find(({ holder }) => isVirtual(holder))?.holder ?? temporary;
  };
  // The facts speak of the instructions as they were, so those change only at the end.
  const renamed: [Instruction, Operand[]][] = [];
  for (const block of fn.blocks) {
    known.startBlock(blocks[block.id].in.members().map((member) => facts[member]));
    for (const at of block.instructions) {
      const operands = [...at.operands];
      if (!instructionTable[at.op].merges) renameRegisters({ op: at.op, operands }, variableWith, (def) => def);
      known.pass(at, factOf(at));
      renamed.push([at, operands]);
    }
  }
  for (const [at, operands] of renamed) at.operands = operands;
  coalesce(fn);
}

/** `*p++` copies `p`, steps it, and then uses the copy. With the step last, the copy is needless. */
export function delaySteps({ blocks }: MachineFunction): void {
  for (const block of blocks) {
    const [code, end] = [block.instructions, terminatorOf(block)];
    const waiting = new Map<Register, Instruction>();
    block.instructions = [];
    for (const at of code) {
      for (const register of at === end || isCall(at) ? [...waiting.keys()] : namedRegisters(at)) {
        const step = waiting.get(register);
        if (step) block.instructions.push(step);
        waiting.delete(register);
      }
      const register = stepOf(at) === undefined ? undefined : stepped(at);
      if (register === undefined) block.instructions.push(at);
      else waiting.set(register, at);
    }
    block.instructions.push(...waiting.values());
  }
}
