/** The rules that look ahead: they depend on which registers the code after an instruction still reads. */

import type { BitSet } from "../../flow/bitset.js";
import { type Instruction, isRegister } from "../../mips/code.js";
import { instructionTable, isPair } from "../../mips/instructions.js";
import { addressOf, defsOf } from "../../mips/operands.js";
import { GP, HI, LO, type Register, SP, ZERO } from "../../mips/registers.js";
import { operandText } from "../../mips/writer.js";
import { only, type Rule, withOperand } from "./rule.js";

export interface After {
  /** The registers that are live after the instruction. */
  live: BitSet;
  previous: Instruction | undefined;
  /** Whether macros may be introduced. They would undo the work of the scheduler. */
  readonly macros: boolean;
}

export interface BackwardRule extends Rule<After> {
  /** What it gives replaces the previous instruction too. */
  readonly takesPair?: boolean;
}

function areDead(registers: readonly Register[], { live }: After): boolean {
  return registers.every((register) => !live.has(register) && register !== SP && register !== GP);
}

function removeDeadCode(instruction: Instruction, context: After): Instruction[] | undefined {
  const { kind } = instructionTable[instruction.op];
  const isPure = kind === "compute" || (kind === "load" && !instruction.volatile);
  return isPure && areDead(defsOf(instruction), context) ? [] : undefined;
}

function foldMove(move: Instruction, context: After): Instruction[] | undefined {
  const { previous } = context;
  const [to, from] = move.operands;
  if (!previous || !isRegister(from) || from === ZERO || to === ZERO) return undefined;
  const info = instructionTable[previous.op];
  const index = info.roles.indexOf("def");
  if (previous.operands[index] !== from || info.merges || info.kind === "call") return undefined;
  if (isPair(info, index) !== (move.op === "mov.d")) return undefined;
  const written = defsOf({ op: move.op, operands: [from] });
  return areDead(written, context) ? withOperand(previous, index, to) : undefined;
}

function fuseMultiplication({ operands: [to] }: Instruction, context: After): Instruction[] | undefined {
  const { previous, macros } = context;
  if (!macros || (previous?.op !== "mult" && previous?.op !== "multu")) return undefined;
  return areDead([HI, LO], context) ? only("mul", to, ...previous.operands) : undefined;
}

function dropOverwrittenStore(store: Instruction, { previous }: After): Instruction[] | undefined {
  if (previous?.op !== store.op || previous.volatile || store.volatile) return undefined;
  const [first, second] = [addressOf(previous), addressOf(store)];
  return first && second && operandText(first) === operandText(second) ? [{ ...store }] : undefined;
}

export const backwardRules: readonly BackwardRule[] = [
  { name: "dead code", rewrite: removeDeadCode },
  { name: "move folded into its neighbour", ops: ["move", "mov.s", "mov.d"], takesPair: true, rewrite: foldMove },
  { name: "product in one instruction", ops: ["mflo"], takesPair: true, rewrite: fuseMultiplication },
  { name: "store overwritten", ops: ["sw", "sh", "sb", "s.s", "s.d"], takesPair: true, rewrite: dropOverwrittenStore },
];
