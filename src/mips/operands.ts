/** Which registers an instruction reads and writes, according to the instruction table. */

import { type Address, type Instruction, isRegister } from "./code.js";
import { instructionTable, isPair } from "./instructions.js";
import { isVirtual, type Register, ZERO } from "./registers.js";

/** `$0` is left out here and below: nothing can change it. A virtual float register has room for a double. */
export function usesOf({ op, operands, extraUses }: Instruction): Register[] {
  const info = instructionTable[op];
  const uses: Register[] = [];
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (isRegister(operand)) {
      if (info.roles[index] === "def" && !info.merges) continue;
      if (operand !== ZERO) uses.push(operand);
      if (isPair(info, index) && !isVirtual(operand)) uses.push(operand + 1);
    } else if (operand.kind === "address") {
      if (operand.base) uses.push(operand.base);
      if (operand.index) uses.push(operand.index);
    }
  }
  if (info.implicitUses.length > 0) uses.push(...info.implicitUses);
  return extraUses ? uses.concat(extraUses) : uses;
}

export function defsOf({ op, operands, extraDefs }: Instruction): Register[] {
  const info = instructionTable[op];
  const first = operands[0];
  // The common case, which needs no array with room to grow.
  if (info.writesOnlyFirst && !extraDefs && isRegister(first)) return first === ZERO ? [] : [first];
  const defs: Register[] = [];
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (info.roles[index] !== "def" || !isRegister(operand)) continue;
    if (operand !== ZERO) defs.push(operand);
    if (isPair(info, index) && !isVirtual(operand)) defs.push(operand + 1);
  }
  if (info.implicitDefs.length > 0) defs.push(...info.implicitDefs);
  return extraDefs ? defs.concat(extraDefs) : defs;
}

/** The registers that stand in the instruction's text. */
export function namedRegisters({ operands }: Instruction): Register[] {
  const named: Register[] = [];
  for (const operand of operands) {
    if (isRegister(operand)) named.push(operand);
    else if (operand.kind === "address") named.push(operand.base ?? ZERO, operand.index ?? ZERO);
  }
  return named.filter((register) => register !== ZERO);
}

/** The address of a load, a store or a `la`. */
export function addressOf({ operands }: Instruction): Address | undefined {
  const last = operands.at(-1);
  return last !== undefined && !isRegister(last) && last.kind === "address" ? last : undefined;
}

type Renaming = (register: Register) => Register;

/** Renames, in place, the registers among the operands. */
export function renameRegisters({ op, operands }: Instruction, renameUse: Renaming, renameDef: Renaming): void {
  const { roles } = instructionTable[op];
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    if (isRegister(operand)) {
      operands[index] = roles[index] === "def" ? renameDef(operand) : renameUse(operand);
    } else if (operand.kind === "address" && operand.base !== undefined) {
      const base = renameUse(operand.base);
      const second = operand.index === undefined ? undefined : renameUse(operand.index);
      if (base !== operand.base || second !== operand.index) operands[index] = { ...operand, base, index: second };
    }
  }
}

/** The two registers of a plain copy. */
export function asCopy({ op, operands }: Instruction): { to: Register; from: Register } | undefined {
  if (op !== "move" && op !== "mov.s") return undefined;
  const [to, from] = operands;
  return isRegister(to) && isRegister(from) ? { to, from } : undefined;
}
