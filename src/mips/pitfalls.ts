/**
 * What xgcc's assembler gets wrong or chokes on, and what to write instead.
 *
 *     lw  $2,table($2)        →        lui $1,%hi(table);  addu $1,$1,$2;  lw $2,%lo(table)($1)
 *     seq $2,$0,1             →        li  $2,0
 */

import { type Instruction, immediate, instruction, isRegister, type Operand } from "./code.js";
import { instructionTable, type Opcode } from "./instructions.js";
import { expandMacro } from "./macros.js";
import { addressOf } from "./operands.js";
import { isFloat, ZERO } from "./registers.js";

/** The assembler reaches an item of up to this size through `$28`. */
export const SMALL_BYTES = 8;

/** Tells a symbol outside small data that nothing before the instruction has defined or declared. */
export type IsUnsized = (name: string) => boolean;

/** A load is safe if it can build the address in its own destination. */
export function isMisassembled(access: Instruction, isUnsized: IsUnsized): boolean {
  const { op, operands } = access;
  const address = addressOf(access);
  if (op === "la" || address?.symbol === undefined || address.half || !isUnsized(address.symbol)) return false;
  const { kind, merges } = instructionTable[op];
  const [to] = operands;
  return !(kind === "load" && isRegister(to) && !isFloat(to) && to !== address.base && op !== "dlw" && !merges);
}

function directive(text: string): Instruction {
  return { op: "directive", operands: [], text };
}

/** Tells the assembler that the code means to use `$1`. */
export function namingAt(steps: readonly Instruction[]): Instruction[] {
  return [directive(".set\tnoat"), ...steps, directive(".set\tat")];
}

function constantIn(operand: Operand | undefined): number | undefined {
  if (isRegister(operand)) return operand === ZERO ? 0 : undefined;
  return operand?.kind === "immediate" ? operand.value : undefined;
}

/** The assembler warns of a comparison whose outcome it can tell, and fails on some. */
function settled({ op, operands }: Instruction): [Opcode, Operand[]] | undefined {
  const [first, second, third] = operands.map(constantIn);
  if ((op === "seq" || op === "sne") && second === 0 && third !== undefined)
    return ["li", [operands[0], immediate(Number((third === 0) === (op === "seq")))]];
  const isSettled =
    ((op === "bgeu" || op === "bltu") && second === 0) ||
    ((op === "bleu" || op === "bgtu") && (first === 0 || second === -1));
  return isSettled ? [op === "bgeu" || op === "bleu" ? "beq" : "bne", [ZERO, ZERO, operands[2]]] : undefined;
}

export function safeForm(original: Instruction, isUnsized: IsUnsized): Instruction[] {
  const plain = settled(original);
  if (plain) return [instruction(...plain, original.span)];
  if (!isMisassembled(original, isUnsized)) return [original];
  const steps = expandMacro(original, () => false);
  const last = { ...original, operands: steps[steps.length - 1].operands };
  return namingAt([...steps.slice(0, -1).map((step) => ({ ...step, span: original.span })), last]);
}
