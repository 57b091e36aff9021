/** What a rule is, and the small tools that rules are written with. */

import { type Instruction, immediate, instruction, isRegister, type Operand } from "../../mips/code.js";
import type { Opcode } from "../../mips/instructions.js";
import { addressOf, defsOf } from "../../mips/operands.js";

export interface Rule<Context> {
  readonly name: string;
  /** The instructions that it may apply to. By default all. */
  readonly ops?: readonly Opcode[];
  /** Gives what replaces the instruction, or `undefined` if the rule does not apply. */
  rewrite(instruction: Instruction, context: Context): Instruction[] | undefined;
}

/** Remembers which rules to try for each kind of instruction. */
export function byOpcode<R extends { readonly ops?: readonly Opcode[] }>(rules: readonly R[]): (op: Opcode) => R[] {
  const chosen = new Map<Opcode, R[]>();
  return (op) => {
    const applicable = chosen.get(op) ?? rules.filter(({ ops }) => !ops || ops.includes(op));
    chosen.set(op, applicable);
    return applicable;
  };
}

export function only(op: Opcode, ...operands: Operand[]): Instruction[] {
  return [instruction(op, operands)];
}

export function constant(to: Operand, value: number): Instruction[] {
  return only("li", to, immediate(value | 0));
}

export function withOperand(original: Instruction, index: number, operand: Operand): Instruction[] {
  return [{ ...original, operands: original.operands.with(index, operand) }];
}

export function immediateValue(operand: Operand | undefined): number | undefined {
  return operand !== undefined && !isRegister(operand) && operand.kind === "immediate" ? operand.value : undefined;
}

/** xgcc gets `lw $3,name($3)` wrong, and `dlw` would overwrite its address halfway. */
export function assemblesSafely(candidate: Instruction): boolean {
  const address = addressOf(candidate);
  if (!address?.base || candidate.op === "la") return true;
  if (candidate.op !== "dlw" && (address.symbol === undefined || address.half)) return true;
  return !defsOf(candidate).some((register) => register === address.base || register === address.index);
}
