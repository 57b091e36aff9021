/**
 * Empties the arms that only set a register for a phi, so that they need no jump of their own. The instruction can go
 * above the branch if the other way has no use for what the register held.
 *
 *         blez  $4,L1                   li    $2,0
 *         …                    →        blez  $4,L2
 *     L1: li    $2,0                    …
 *         j     L2
 */

import { EMPTY, has, including } from "../../flow/sharedset.js";
import { findLiveSets, type LiveSets } from "../../mips/analysis/liveness.js";
import { terminatorOf } from "../../mips/cfg.js";
import type { Instruction, MachineBlock, MachineFunction } from "../../mips/code.js";
import { edgeFrequency, insertBeforeExit } from "../../mips/edit.js";
import { defsOf, usesOf } from "../../mips/operands.js";
import { calleeSaved } from "../../mips/registers.js";
import { instructionText } from "../../mips/writer.js";

/** Instructions, besides the arm's jump. */
const LONGEST_ARM = 2;
/** How likely an arm must be for each instruction that it adds to the other way. It saves a jump and a break in fetching. */
const LIKELIHOOD_PER_INSTRUCTION = 0.25;

const movers = new Set(["li", "move", "mov.s"]);
const preserved = calleeSaved.reduce(including, EMPTY);

/** For code with real registers. */
export function hoistArms(fn: MachineFunction): void {
  let live: LiveSets | undefined;
  for (const head of fn.blocks) {
    const branch = terminatorOf(head);
    if (!branch || head.successors.length !== 2) continue;
    for (const [arm, other] of [head.successors, head.successors.toReversed()]) {
      const moves = arm.instructions.filter(({ op }) => op !== "j");
      const isArm = arm.predecessors.length === 1 && arm.successors.length === 1;
      if (!isArm || moves.length === 0 || moves.length > LONGEST_ARM || !moves.every(({ op }) => movers.has(op)))
        continue;
      live ??= findLiveSets(fn, ({ successors }) => (successors.length === 0 ? preserved : EMPTY));
      const needed = live.liveIn[other.id];
      const written = moves.flatMap(defsOf);
      if (written.some((register) => has(needed, register) || usesOf(branch).includes(register))) continue;

      const isIndependent = moves.every((move) => !usesOf(move).some((register) => written.includes(register)));
      const twins = isIndependent ? moves.flatMap((move) => twinIn(other, move) ?? []) : [];
      const added = moves.length - twins.length;
      if (edgeFrequency(head, arm) < added * LIKELIHOOD_PER_INSTRUCTION * head.frequency) continue;
      for (const move of moves) insertBeforeExit(head, move);
      arm.instructions = arm.instructions.filter((at) => !moves.includes(at));
      other.instructions = other.instructions.filter((at) => !twins.includes(at));
      break;
    }
  }
}

/** The same move in a block that only the branch leads to, if nothing before it changes either register. */
function twinIn({ predecessors, instructions }: MachineBlock, move: Instruction): Instruction | undefined {
  if (predecessors.length !== 1) return undefined;
  const named = [...defsOf(move), ...usesOf(move)];
  const first = instructions.find((at) => defsOf(at).some((register) => named.includes(register)));
  return first && instructionText(first) === instructionText(move) ? first : undefined;
}
