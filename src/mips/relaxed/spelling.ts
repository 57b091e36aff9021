/** Writes an instruction as a student would, in a form that both SPIM and MARS take: `addiu $t0, $t1, 4`. */

import { type Instruction, immediate, isRegister, type Operand } from "../code.js";
import type { Opcode } from "../instructions.js";
import { takesImmediate } from "../macros.js";
import { RA, ZERO } from "../registers.js";
import { withImmediate, withRegister } from "../spim.js";
import { operandText } from "../writer.js";
import { registerNames } from "./operands.js";

/** The macros for these get some constants wrong. Those for `x < 6` are sound, and mean the same as `x <= 5`. */
const withNextConstant: Partial<Record<Opcode, Opcode>> = { ble: "blt", bleu: "bltu", bgtu: "bgeu" };

function formOf({ op, operands, written }: Instruction): [string, readonly Operand[]] {
  const [first, second, third] = operands;
  const [constant] = operands.flatMap((it) => (!isRegister(it) && it.kind === "immediate" ? it.value : []));
  if ((op === "div" || op === "divu") && first === ZERO) return [op, [second, third]];
  if (op === "jalr" && first === RA) return [op, [second]];
  if ((op === "beq" || op === "bne") && second === ZERO) return [`${op}z`, [first, third]];
  if (op === "nor" && third === ZERO) return ["not", [first, second]];
  if (constant === undefined) return [withRegister[op] ?? op, operands];
  const strict = constant !== -1 && constant !== 0x7fff_ffff && withNextConstant[op];
  if (strict) return [strict, [first, immediate(constant + 1), third]];
  const short = op === "add" ? "addi" : withImmediate[op];
  // SPIM wants `and` for a large constant and MARS `andi`. No rule makes one, so the input shows which.
  const isShort = takesImmediate(op, constant) || (short && written?.text.toLowerCase().startsWith(short));
  return [(isShort && short) || op, operands];
}

export function spellForSpim(instruction: Instruction, namesRegisters: boolean): string {
  const [mnemonic, operands] = formOf(instruction);
  const spell = (operand: Operand): string =>
    operandText(operand)
      .replace(/(?<=[\w.$])-/, "+-")
      .replace(/(?<![\w.$])\$(\d+)\b/, (numbered, number) => (namesRegisters ? registerNames[number] : numbered));
  return `${mnemonic} ${operands.map(spell).join(", ")}`.trimEnd();
}
