/**
 * What xgcc's assembler makes of the instructions that the machine lacks, or whose constants do not fit 16 bits.
 * The simulator runs the expansions, so that it counts real instructions.
 */

import { type Address, type Instruction, immediate, instruction, isRegister, type Operand, symbol } from "./code.js";
import { instructionTable, type Opcode } from "./instructions.js";
import { AT, GP, type Register, ZERO } from "./registers.js";

export function fitsSigned(value: number): boolean {
  return value >= -0x8000 && value <= 0x7fff;
}

/** Whether one real instruction takes this constant as its last operand. */
export function takesImmediate(op: Opcode, value: number): boolean {
  if (op === "addu" || op === "add" || op === "slt" || op === "sltu") return fitsSigned(value);
  if (op === "subu" || op === "sub") return fitsSigned(-value);
  if (op === "and" || op === "or" || op === "xor") return value >= 0 && value <= 0xffff;
  return op === "sll" || op === "srl" || op === "sra";
}

const real = (op: Opcode, ...operands: Operand[]): Instruction => instruction(op, operands);

export function loadConstant(to: Register, value: number): Instruction[] {
  if (value >= -0x8000 && value <= 0xffff) return [real("li", to, immediate(value))];
  const upper = real("lui", to, immediate(value >>> 16));
  return value & 0xffff ? [upper, real("or", to, to, immediate(value & 0xffff))] : [upper];
}

/** Tells whether a symbol is in small data, where one instruction reaches it from `$28`. */
export type IsSmall = (name: string) => boolean;

/** Uses `scratch` to bring an address within reach of a 16-bit offset. Small data counts as absolute here. */
function reach(address: Address, scratch: Register, isSmall: IsSmall): [Instruction[], Address] {
  const { base, offset, symbol: name, half } = address;
  if (name === undefined ? fitsSigned(offset) : half) return [[], address];
  if (name !== undefined && isSmall(name)) {
    return [base ? [real("addu", scratch, base, GP)] : [], address];
  }
  const upper = name === undefined ? immediate((offset + 0x8000) >>> 16) : symbol(name, offset, "hi");
  const steps = [real("lui", scratch, upper), ...(base ? [real("addu", scratch, scratch, base)] : [])];
  const lower = name === undefined ? { offset: (offset << 16) >> 16 } : { half: "lo" as const };
  return [steps, { ...address, base: scratch, ...lower }];
}

function loadAddress(to: Register, { base, offset, symbol: name }: Address, isSmall: IsSmall): Instruction[] {
  const sum = base === to ? AT : to;
  const steps =
    name === undefined
      ? loadConstant(sum, offset)
      : isSmall(name)
        ? [real("li", sum, symbol(name, offset))]
        : [real("lui", sum, symbol(name, offset, "hi")), real("addu", sum, sum, symbol(name, offset, "lo"))];
  return base ? [...steps, real("addu", to, sum, base)] : steps;
}

/** For each branch on an order: the comparison, whether it swaps its operands, and the branch on its result. */
const orderBranches: Partial<Record<Opcode, [Opcode, boolean, Opcode]>> = {
  blt: ["slt", false, "bne"],
  bge: ["slt", false, "beq"],
  bgt: ["slt", true, "bne"],
  ble: ["slt", true, "beq"],
  bltu: ["sltu", false, "bne"],
  bgeu: ["sltu", false, "beq"],
  bgtu: ["sltu", true, "bne"],
  bleu: ["sltu", true, "beq"],
};

const signBranches: Partial<Record<Opcode, Opcode>> = { blt: "bltz", bge: "bgez", bgt: "bgtz", ble: "blez" };

/** The operand as a register, and what it takes to get it there. */
function inRegister(operand: Operand): [Instruction[], Operand] {
  if (isRegister(operand) || operand.kind !== "immediate") return [[], operand];
  return operand.value === 0 ? [[], ZERO] : [loadConstant(AT, operand.value), AT];
}

function expandBranch({ op, operands: [left, right, label] }: Instruction): Instruction[] {
  const [steps, register] = inRegister(right);
  const order = orderBranches[op];
  const onSign = signBranches[op];
  if (!order) return [...steps, real(op, left, register, label)];
  if (onSign && register === ZERO) return [real(onSign, left, label)];
  const [compare, swaps, branch] = order;
  if (!isRegister(right) && right.kind === "immediate" && right.value >= 0 && right.value < 0x7fff) {
    // x > 5 is not x < 6.
    const sense = swaps === (branch === "bne") ? "beq" : "bne";
    return [real(compare, AT, left, immediate(right.value + Number(swaps))), real(sense, AT, ZERO, label)];
  }
  const test = swaps ? real(compare, AT, register, left) : real(compare, AT, left, register);
  return [...steps, test, real(branch, AT, ZERO, label)];
}

/** The comparisons that the machine lacks, in terms of `slt`, `sltu` and `xor`. */
function expandComparison({ op, operands: [to, left, right] }: Instruction): Instruction[] {
  const [steps, register] = inRegister(right);
  if (op === "seq") return [...steps, real("xor", to, left, register), real("sltu", to, to, immediate(1))];
  if (op === "sne") return [...steps, real("xor", to, left, register), real("sltu", to, ZERO, to)];
  const compare = op.endsWith("u") ? "sltu" : "slt";
  const test = op.startsWith("sge") ? real(compare, to, left, register) : real(compare, to, register, left);
  return op.startsWith("sgt") ? [...steps, test] : [...steps, test, real("xor", to, to, immediate(1))];
}

const comparisons = new Set<Opcode>(["seq", "sne", "sgt", "sge", "sle", "sgtu", "sgeu", "sleu"]);

/** The checks for zero and overflow are branches that hardly ever fall through; a `nop` stands for each step. */
function expandDivision({ op, operands: [to, left, right] }: Instruction): Instruction[] {
  const [steps, register] = inRegister(right);
  const signed = op === "div" || op === "rem";
  const divide = real(signed ? "div" : "divu", ZERO, left, register);
  if (to === ZERO) return [...steps, divide];
  const checks = Array.from({ length: !isRegister(right) ? 0 : signed ? 3 : 1 }, () => real("nop"));
  return [...steps, divide, ...checks, real(op.startsWith("div") ? "mflo" : "mfhi", to)];
}

/** The real instructions that run for one as it is written. */
export function expandMacro(written: Instruction, isSmall: IsSmall): Instruction[] {
  const { op, operands } = written;
  const { kind, roles } = instructionTable[op];
  const [first, second] = operands;
  const last = operands.at(-1);
  if (kind === "divide") return expandDivision(written);
  if (kind === "branch" && roles.length === 3) return expandBranch(written);
  if (comparisons.has(op)) return expandComparison(written);
  if (op === "mul") {
    const [steps, register] = inRegister(operands[2]);
    return [...steps, real("mult", second, register), real("mflo", first)];
  }
  if (last === undefined || isRegister(last) || last.kind === "symbol") return [written];
  if (last.kind === "address") {
    if (op === "la" && isRegister(first)) return loadAddress(first, last, isSmall);
    const [steps, address] = reach(last, AT, isSmall);
    return steps.length === 0 ? [written] : [...steps, real(op, ...operands.slice(0, -1), address)];
  }
  if (op === "li" && isRegister(first)) return loadConstant(first, last.value);
  if (op === "lui" || takesImmediate(op, last.value)) return [written];
  return [...loadConstant(AT, last.value), real(op, first, second, AT)];
}
