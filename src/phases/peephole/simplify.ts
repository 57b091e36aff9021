/** Walks a function with the rules: forwards, backwards, and along its jumps. */

import { availableExpressions, type Fact, factOf, Known } from "../../mips/analysis/available.js";
import { liveness, stepBack } from "../../mips/analysis/liveness.js";
import { linkBlocks } from "../../mips/cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../../mips/code.js";
import { addressOf } from "../../mips/operands.js";
import { calleeSaved, SP } from "../../mips/registers.js";
import type { Target } from "../../mips/targets.js";
import { type After, backwardRules } from "./backward.js";
import type { Changes } from "./changes.js";
import { type Before, forwardRules } from "./forward.js";
import { simplifyJumps } from "./jumps.js";
import { assemblesSafely, byOpcode, type Rule } from "./rule.js";

const forwardRulesFor = byOpcode(forwardRules);
const backwardRulesFor = byOpcode(backwardRules);

/** The sets of the global analysis grow with blocks times instructions. Past this, each block starts afresh. */
const MOST_GLOBAL_WORK = 4_000_000;

export function isSmallEnough({ blocks }: MachineFunction): boolean {
  return blocks.length * blocks.reduce((sum, block) => sum + block.instructions.length, 0) <= MOST_GLOBAL_WORK;
}

function firstMatch<Context, R extends Rule<Context>>(
  rules: readonly R[],
  instruction: Instruction,
  context: Context,
): [R, Instruction[]] | undefined {
  for (const rule of rules) {
    const replacement = rule.rewrite(instruction, context);
    if (replacement?.every(assemblesSafely)) return [rule, replacement];
  }
  return undefined;
}

/**
 * How far back a round looks: along the blocks that only follow one another, or along every path. `leftovers` is the
 * first for compiled code, in which it visits few blocks and leaves the schedule alone.
 */
export type Reach = "leftovers" | "local" | "global";

/** What holds at the top of each block; `undefined` means the same as at the bottom of the one before. */
function factsAtEntry(fn: MachineFunction, reach: Reach): (block: MachineBlock, index: number) => Fact[] | undefined {
  if (reach === "global" && fn.blocks.length > 1 && isSmallEnough(fn)) {
    const { facts, blocks } = availableExpressions(fn);
    return ({ id }) => blocks[id].in.members().map((member) => facts[member]);
  }
  return ({ predecessors }, index) =>
    predecessors.length === 1 && predecessors[0] === fn.blocks[index - 1] ? undefined : [];
}

/** Compiled code has been through value numbering. What is left to find came with copies, spills and the frame. */
function mayImprove({ instructions }: MachineBlock): boolean {
  const mentionsStack = (at: Instruction): boolean => at.operands[1] === SP || addressOf(at)?.base === SP;
  return instructions.some((at) => at.op === "move" || at.op === "mov.s" || mentionsStack(at));
}

function walkForward(fn: MachineFunction, target: Target, changes: Changes, reach: Reach): void {
  const known = new Known(fn);
  const context: Before = { known, target, fact: undefined };
  const atEntry = factsAtEntry(fn, reach);
  for (const [index, block] of fn.blocks.entries()) {
    if (reach === "leftovers" && !mayImprove(block)) {
      known.startBlock([]);
      continue;
    }
    const facts = atEntry(block, index);
    if (facts) known.startBlock(facts);
    const pending = block.instructions.reverse();
    block.instructions = [];
    for (let instruction = pending.pop(); instruction; instruction = pending.pop()) {
      context.fact = factOf(instruction);
      const match = firstMatch(forwardRulesFor(instruction.op), instruction, context);
      if (match) {
        pending.push(...changes.replace(match[0].name, [instruction], match[1]).toReversed());
      } else {
        known.pass(instruction, context.fact);
        block.instructions.push(instruction);
      }
    }
  }
}

function walkBackward(fn: MachineFunction, changes: Changes, macros: boolean): void {
  const facts = liveness(fn, calleeSaved);
  for (const block of fn.blocks) {
    const context: After = { live: facts[block.id].out, previous: undefined, macros };
    const pending = block.instructions;
    const done: Instruction[] = [];
    for (let instruction = pending.pop(); instruction; instruction = pending.pop()) {
      context.previous = pending.at(-1);
      const match = firstMatch(backwardRulesFor(instruction.op), instruction, context);
      if (match) {
        const [{ name, takesPair }, replacement] = match;
        const before = takesPair ? [...pending.splice(-1), instruction] : [instruction];
        pending.push(...changes.replace(name, before, replacement));
      } else {
        stepBack(context.live, instruction);
        done.push(instruction);
      }
    }
    block.instructions = done.reverse();
  }
}

/** One round of all the rules. Gives the number of changes. */
export function simplify(fn: MachineFunction, target: Target, changes: Changes, reach: Reach): number {
  const before = changes.count;
  linkBlocks(fn);
  walkForward(fn, target, changes, reach);
  if (reach === "leftovers" && changes.count === before) return 0;
  linkBlocks(fn);
  walkBackward(fn, changes, reach !== "leftovers");
  simplifyJumps(fn, changes);
  return changes.count - before;
}
