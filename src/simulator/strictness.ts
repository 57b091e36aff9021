/** What the real tools refuse, or get wrong without a word. A program that runs here should run there. */

import { type Instruction, isRegister } from "../mips/code.js";
import { type Dialect, isForSpim } from "../mips/dialect.js";
import { instructionTable, pisaOnly } from "../mips/instructions.js";
import { isMisassembled } from "../mips/pitfalls.js";
import { isFloat } from "../mips/registers.js";
import { unknownInstruction } from "../mips/relaxed/pseudo.js";
import { seldomUsed } from "./seldom.js";

const replacements = new Map([
  ["b", "j"],
  ["beqz", "beq with $0"],
  ["bnez", "bne with $0"],
  ["negu", "subu from $0"],
  ["not", "nor with $0"],
  ["lwc1", "l.s"],
  ["swc1", "s.s"],
  ["nor", "a register as its last operand"],
]);

/** `isUnsized` tells a symbol outside small data that nothing before this instruction has defined or declared. */
export function objectionTo(
  instruction: Instruction,
  dialect: Dialect,
  isUnsized: (name: string) => boolean,
): string | undefined {
  const { op, operands, text = "" } = instruction;
  const { target } = dialect;
  if (op === "unknown") {
    const [mnemonic] = text.split(/[\s(]/, 1);
    if (isForSpim(dialect)) return unknownInstruction(mnemonic);
    const replacement = replacements.get(mnemonic);
    return replacement
      ? `xgcc cannot assemble this '${mnemonic}'; use ${replacement}`
      : `the simulator knows no instruction '${text.replace(/\s+/g, " ")}'`;
  }
  const { unit } = instructionTable[op];
  const last = operands.at(-1);
  const address = last !== undefined && !isRegister(last) && last.kind === "address" ? last : undefined;
  if (!target.pisa && pisaOnly.has(op)) return `only the xgcc target has '${op}'`;
  if (target.pisa && (op.startsWith("c.o") || op in seldomUsed)) return `xgcc has no '${op}'`;
  if (target.pisa && op.startsWith("trunc") && operands.length < 3) return `'${op}' takes 3 operands, not 2`;
  if (!target.indexedAddressing && address?.index !== undefined) return "only the xgcc target adds two registers";
  if (
    !isForSpim(dialect) &&
    unit.startsWith("float") &&
    operands.some((operand) => isRegister(operand) && isFloat(operand) && operand % 2)
  ) {
    return "arithmetic on an odd float register faults";
  }
  if (target.pisa && isMisassembled(instruction, isUnsized)) {
    return `xgcc assembles this wrongly, because '${address?.symbol}' is not defined before it; use 'la'`;
  }
  return undefined;
}
