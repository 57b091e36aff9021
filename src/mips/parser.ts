/** Parses one instruction as xgcc's assembler would, guided by the instruction table. */

import type { Span } from "../source/file.js";
import { type Address, type Instruction, immediate, isRegister, type Operand, symbol } from "./code.js";
import { instructionTable, isOpcode, type Opcode, type Role } from "./instructions.js";
import { AT, F0, FP, GP, RA, type Register, SP } from "./registers.js";

export class AssemblyError extends Error {}

const registersByName = new Map<string, Register>(Object.entries({ $at: AT, $gp: GP, $sp: SP, $fp: FP }));
for (let number = 0; number < 32; number++) registersByName.set(`$${number}`, number).set(`$f${number}`, F0 + number);

/** Spellings that insist on an immediate, with its range. The table has one row for both forms. */
const immediateForms = new Map<string, [Opcode, number, number]>([
  ["addiu", ["addu", -0x8000, 0x7fff]],
  ["addi", ["add", -0x8000, 0x7fff]],
  ["slti", ["slt", -0x8000, 0x7fff]],
  ["sltiu", ["sltu", -0x8000, 0x7fff]],
  ["andi", ["and", 0, 0xffff]],
  ["ori", ["or", 0, 0xffff]],
  ["xori", ["xor", 0, 0xffff]],
]);

const variableShifts = new Map<string, Opcode>([
  ["sllv", "sll"],
  ["srlv", "srl"],
  ["srav", "sra"],
]);

/** A sum of numbers, and of at most one symbol. */
export interface Expression {
  readonly name?: string;
  readonly offset: number;
}

export function parseExpression(text: string): Expression {
  if (/^-?(0|[1-9]\d{0,9})$/.test(text)) return { offset: Number(text) | 0 };
  const term = /\s*([+-]?)\s*(-?)(?:(0x[\da-f]+|[1-9]\d*)|(0[0-7]*)|([a-z_.$][\w.$]*))\s*(?=[+-]|$)/iy;
  let name: string | undefined;
  let offset = 0;
  do {
    const match = term.exec(text);
    const negative = (match?.[1] === "-") !== (match?.[2] === "-");
    if (!match || (match[5] && (name || negative))) {
      throw new AssemblyError(`expected a number or a symbol, not '${text}'`);
    }
    if (match[5]) name = match[5];
    else offset += (negative ? -1 : 1) * (match[3] ? Number(match[3]) : Number.parseInt(match[4], 8));
  } while (term.lastIndex < text.length);
  return { name, offset: offset | 0 };
}

function parseRegister(text: string, bank: string): Register {
  const register = registersByName.get(text);
  const float = bank === "f" || bank === "F";
  if (register === undefined || register >= F0 !== float) {
    const hint =
      register === undefined && /^\$[a-z]/.test(text) ? ": registers go by number, apart from $sp and $fp" : "";
    throw new AssemblyError(`expected ${float ? "a float" : "an integer"} register, not '${text}'${hint}`);
  }
  if (register % 2 === 1 && (bank === "I" || bank === "F")) {
    throw new AssemblyError(`a pair starts at an even register, not at '${text}'`);
  }
  return register;
}

function parseImmediate(text: string): Operand {
  const half = /^%(hi|lo)\((.*)\)$/.exec(text);
  const { name, offset } = parseExpression(half ? half[2] : text);
  if (half && name) return symbol(name, offset, half[1] === "hi" ? "hi" : "lo");
  if (half || name) throw new AssemblyError(`expected a number, not '${text}'`);
  return immediate(offset);
}

function parseAddress(text: string): Address {
  const registers = /\(\s*(\$\w+)\s*(?:\+\s*(\$\w+)\s*)?\)$/.exec(text);
  const bracketed = registers && !/%lo$/.test(text.slice(0, registers.index)) ? registers : undefined;
  const base = bracketed && parseRegister(bracketed[1], "i");
  const displacement = text.slice(0, bracketed?.index).trim();
  if (bracketed?.[2]) {
    if (displacement) throw new AssemblyError("an address of two registers takes no offset");
    return { kind: "address", base, index: parseRegister(bracketed[2], "i"), offset: 0 };
  }
  const low = /^%lo\((.*)\)$/.exec(displacement);
  const { name, offset } = parseExpression(low ? low[1] : displacement || (bracketed ? "0" : ""));
  return { kind: "address", base, offset, symbol: name, half: low && name ? "lo" : undefined };
}

function parseOperand(text: string, role: Role, bank: string): Operand {
  switch (role) {
    case "def":
    case "use":
      return parseRegister(text, bank);
    case "value":
      return text.startsWith("$") ? parseRegister(text, bank) : parseImmediate(text);
    case "immediate":
      return parseImmediate(text);
    case "address":
      return parseAddress(text);
    case "label": {
      const { name, offset } = parseExpression(text);
      if (!name || registersByName.has(name)) throw new AssemblyError(`expected a label, not '${text}'`);
      return symbol(name, offset);
    }
  }
}

/** Throws unless the constants and addresses are ones that the instruction takes. */
function checkOperands(mnemonic: string, operands: readonly Operand[]): void {
  const last = operands.at(-1);
  const [, least, most] = immediateForms.get(mnemonic) ?? (mnemonic === "lui" ? ["lui", 0, 0xffff] : []);
  if (last === undefined) return;
  if (least !== undefined && most !== undefined) {
    if (isRegister(last) || (last.kind === "immediate" && (last.value < least || last.value > most))) {
      throw new AssemblyError(`'${mnemonic}' takes a constant from ${least} to ${most}`);
    }
  } else if (operands.some((operand) => !isRegister(operand) && operand.kind === "symbol" && operand.half)) {
    throw new AssemblyError(`'${mnemonic}' cannot take %hi or %lo; 'lui' and 'addiu' can`);
  } else if (mnemonic === "la" && !isRegister(last) && last.kind === "address" && (last.half || last.index)) {
    throw new AssemblyError("'la' cannot take this kind of address");
  }
}

function opcodeFor(mnemonic: string, texts: readonly string[]): Opcode {
  const throughRegister = registersByName.has(texts[0]);
  if (mnemonic === "j" && throughRegister) return "jr";
  if (mnemonic === "jal" && throughRegister) return "jalr";
  if (isOpcode(mnemonic) && mnemonic !== "directive") return mnemonic;
  return immediateForms.get(mnemonic)?.[0] ?? variableShifts.get(mnemonic) ?? "unknown";
}

/** Throws an `AssemblyError` if the text is malformed. A mnemonic that is not in the table gives an `unknown`. */
export function parseInstruction(text: string, span?: Span): Instruction {
  const parts = /^([a-z][\w.]*)(?:\s+(.*))?$/is.exec(text);
  if (!parts) throw new AssemblyError("expected an instruction, a label or a directive");
  const mnemonic = parts[1].toLowerCase();
  const texts = parts[2]?.split(",").map((operand) => operand.trim()) ?? [];
  const op = opcodeFor(mnemonic, texts);
  // An address that steps its register, `4($2)+`, and the code of a `break` are beyond the table too.
  if (op === "unknown" || /\)\^?[+-]$/.test(text)) return { op: "unknown", operands: [], span, text };
  if (op === "break") return { op, operands: [], span, text };

  const { roles, banks } = instructionTable[op];
  if (texts.length === roles.length - 1) {
    if (mnemonic === "jal" && op === "jalr") texts.unshift(`$${RA}`);
    // `addu $2,5` is short for `addu $2,$2,5`.
    else if (texts.length === 2 && roles[0] === "def" && roles[2] !== "def") texts.unshift(texts[0]);
  }
  // SPIM's `trunc` takes no scratch register.
  if (texts.length !== roles.length && !(op.startsWith("trunc") && texts.length === 2)) {
    const wanted = `${roles.length} operand${roles.length === 1 ? "" : "s"}`;
    throw new AssemblyError(`'${mnemonic}' takes ${wanted}, not ${texts.length}`);
  }
  if (op === "nor" && !texts[2].startsWith("$")) return { op: "unknown", operands: [], span, text };
  const operands = texts.map((operand, index) => parseOperand(operand, roles[index], banks[index]));
  checkOperands(mnemonic, operands);
  return { op, operands, span };
}
