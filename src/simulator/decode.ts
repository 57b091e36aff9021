/** Turns real instructions into the four numbers each that the interpreter runs. */

import { type Instruction, isRegister, type Operand } from "../mips/code.js";
import { instructionTable, type Opcode } from "../mips/instructions.js";
import { FCC, HI, LO, RA, ZERO } from "../mips/registers.js";
import type { Target } from "../mips/targets.js";
import { isRuntimeSymbol } from "../source/linkage.js";
import { DISCARD, FIRST_CONSTANT, Op, pcOf, RUNTIME_CALLER, ZERO_PAIR } from "./cpu.js";
import { seldomUsed } from "./seldom.js";

export type Decoded = [op: Op, a: number, b: number, c: number];

/** The instructions whose operands are the operation's, in the same order and with zeros for the missing ones. */
// biome-ignore format: a line for each family
const direct: Partial<Record<Opcode, Op>> = {
  addu: Op.Add, subu: Op.Subtract, and: Op.And, or: Op.Or, xor: Op.Xor, nor: Op.Nor, slt: Op.Less, sltu: Op.LessUnsigned,
  sll: Op.ShiftLeft, srl: Op.ShiftRight, sra: Op.ShiftRightSigned, mult: Op.Multiply, multu: Op.MultiplyUnsigned,
  add: Op.AddChecked, sub: Op.SubtractChecked, move: Op.Add, li: Op.Add, mfc1: Op.Add, "mov.s": Op.Add, dmfc1: Op.CopyPair, "mov.d": Op.CopyPair,
  lw: Op.LoadWord, "l.s": Op.LoadWord, dlw: Op.LoadPair, "l.d": Op.LoadPair, lwl: Op.LoadLeft, lwr: Op.LoadRight,
  sw: Op.StoreWord, "s.s": Op.StoreWord, dsw: Op.StorePair, "s.d": Op.StorePair, swl: Op.StoreLeft, swr: Op.StoreRight,
  lb: Op.LoadByte, lbu: Op.LoadByteUnsigned, lh: Op.LoadHalf, lhu: Op.LoadHalfUnsigned, sb: Op.StoreByte, sh: Op.StoreHalf,
  "add.s": Op.AddSingle, "sub.s": Op.SubtractSingle, "mul.s": Op.MultiplySingle, "div.s": Op.DivideSingle,
  "add.d": Op.AddDouble, "sub.d": Op.SubtractDouble, "mul.d": Op.MultiplyDouble, "div.d": Op.DivideDouble,
  "sqrt.s": Op.RootSingle, "sqrt.d": Op.RootDouble, "neg.d": Op.NegateDouble, "abs.d": Op.AbsoluteDouble,
  "c.eq.s": Op.EqualSingle, "c.lt.s": Op.LessSingle, "c.le.s": Op.AtMostSingle,
  "c.olt.s": Op.LessSingle, "c.ole.s": Op.AtMostSingle,
  "c.eq.d": Op.EqualDouble, "c.lt.d": Op.LessDouble, "c.le.d": Op.AtMostDouble,
  "cvt.s.w": Op.WordToSingle, "cvt.d.w": Op.WordToDouble, "cvt.d.s": Op.SingleToDouble, "cvt.s.d": Op.DoubleToSingle,
  "cvt.w.s": Op.SingleToWord, "trunc.w.s": Op.SingleToWord, "cvt.w.d": Op.DoubleToWord, "trunc.w.d": Op.DoubleToWord,
  beq: Op.IfEqual, bne: Op.IfUnequal, jalr: Op.JumpRegister, syscall: Op.SystemCall,
};

/** The registers after the real ones, which hold the program's constants. */
export class ConstantPool {
  readonly registers = new Map<number, number>();

  registerFor(value: number): number {
    if (!this.registers.has(value)) this.registers.set(value, FIRST_CONSTANT + this.registers.size);
    return this.registers.get(value) ?? ZERO;
  }
}

export interface Decoding {
  readonly pool: ConstantPool;
  readonly target: Target;
  readonly insideRuntime: boolean;
  readonly spacing: number;
  addressOf(name: string): number;
}

function constantValue(name: string | undefined, offset: number, half: string | undefined, context: Decoding): number {
  const value = (name === undefined ? offset : context.addressOf(name) + offset) | 0;
  return half === "hi" ? (value + 0x8000) >>> 16 : half === "lo" ? (value << 16) >> 16 : value;
}

/** A register for each operand, two for an address, and a `pc` for a label. */
function flatten({ op, operands }: Instruction, context: Decoding): number[] {
  const { roles } = instructionTable[op];
  const constant = (value: number): number => context.pool.registerFor(op === "lui" ? value << 16 : value);
  const flat: number[] = [];
  for (const [index, operand] of operands.entries()) {
    if (isRegister(operand)) {
      flat.push(operand === ZERO && roles[index] === "def" ? DISCARD : operand);
    } else if (operand.kind === "immediate") {
      flat.push(constant(operand.value));
    } else if (operand.kind === "symbol") {
      const value = constantValue(operand.name, operand.offset, operand.half, context);
      flat.push(roles[index] === "label" ? pcOf(value, context.spacing) : constant(value));
    } else {
      const { base = ZERO, index: second, symbol, offset, half } = operand;
      flat.push(base, second ?? constant(constantValue(symbol, offset, half, context)));
    }
  }
  return flat;
}

function entersRuntime(label: Operand, { insideRuntime }: Decoding): boolean {
  return !insideRuntime && !isRegister(label) && label.kind === "symbol" && isRuntimeSymbol(label.name);
}

export function decode(instruction: Instruction, context: Decoding): Decoded {
  const { op, operands } = instruction;
  const [a = ZERO, b = ZERO, c = ZERO] = flatten(instruction, context);
  const operation = direct[op];
  if (operation !== undefined) return [operation, a, b, c];
  if (op in seldomUsed) return [Op.Seldom, a, b, ZERO];
  const faults = Number(context.target.divisionFaults);
  // biome-ignore format: a line for each instruction
  switch (op) {
    case "lui": return [Op.Add, a, b, ZERO];
    case "div": return [Op.Divide, faults, b, c];
    case "divu": return [Op.DivideUnsigned, faults, b, c];
    case "mfhi": return [Op.Add, a, HI, ZERO];
    case "mflo": return [Op.Add, a, LO, ZERO];
    case "mthi": return [Op.Add, HI, a, ZERO];
    case "mtlo": return [Op.Add, LO, a, ZERO];
    case "mtc1": return [Op.Add, b, a, ZERO];
    case "dmtc1": return [Op.CopyPair, b, a, ZERO];
    case "dsz": return [Op.StorePair, ZERO_PAIR, a, b];
    case "neg.s": return [Op.Xor, a, b, context.pool.registerFor(1 << 31)];
    case "abs.s": return [Op.And, a, b, context.pool.registerFor(~(1 << 31))];
    case "bltz": return [Op.IfLess, a, ZERO, b];
    case "blez": return [Op.IfAtMost, a, ZERO, b];
    case "bgtz": return [Op.IfLess, ZERO, a, b];
    case "bgez": return [Op.IfAtMost, ZERO, a, b];
    case "bc1t": return [Op.IfUnequal, FCC, ZERO, a];
    case "bc1f": return [Op.IfEqual, FCC, ZERO, a];
    case "jr": return [Op.JumpRegister, DISCARD, a, ZERO];
    case "j": case "jal":
      return [Op.Jump, op === "jal" ? RA : DISCARD, entersRuntime(operands[0], context) ? RUNTIME_CALLER : DISCARD, a];
    case "break": return [Op.Break, Number(/\d+/.exec(instruction.text ?? "")?.[0] ?? 0), ZERO, ZERO];
    case "nop": return [Op.Add, DISCARD, ZERO, ZERO];
    default: throw new Error(`the macro '${op}' was not expanded`);
  }
}
