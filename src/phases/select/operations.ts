/** Instructions for the operators, and for branching on them. */

import { immediate, type MachineBlock, type Operand, symbol } from "../../mips/code.js";
import { type Opcode, oppositeBranch } from "../../mips/instructions.js";
import { fitsSigned } from "../../mips/macros.js";
import { type Register, ZERO } from "../../mips/registers.js";
import { isConstant, isDivision, type Operation, type Value } from "../../ssa/ir.js";
import type { Output } from "./output.js";

const isUnsigned16 = (number: number): boolean => number >= 0 && number <= 0xffff;
const isShiftAmount = (number: number): boolean => number >= 0 && number < 32;
const never = (): boolean => false;

/** The operators that are one instruction, with the constants that fit in it. */
const direct = {
  add: ["addu", fitsSigned],
  sub: ["subu", never],
  and: ["and", isUnsigned16],
  or: ["or", isUnsigned16],
  xor: ["xor", isUnsigned16],
  shl: ["sll", isShiftAmount],
  shr: ["sra", isShiftAmount],
  shru: ["srl", isShiftAmount],
  lt: ["slt", fitsSigned],
  ltu: ["sltu", (number: number) => number >= 0 && fitsSigned(number)],
  fadd: ["add.s", never],
  fsub: ["sub.s", never],
  fmul: ["mul.s", never],
  fdiv: ["div.s", never],
} as const;

const floatComparisons = { feq: "c.eq.s", flt: "c.lt.s", fle: "c.le.s" } as const;

/** `previous` is the value before this one in its block. */
export function selectOperation(out: Output, value: Operation, previous: Value | undefined): void {
  const [left, right] = value.args;
  const result = out.register(value);
  switch (value.op) {
    case "mul":
    case "mulhi":
    case "mulhiu":
      out.emit(value.op === "mulhiu" ? "multu" : "mult", out.register(left), out.register(right));
      out.emit(value.op === "mul" ? "mflo" : "mfhi", result);
      break;
    case "div":
    case "divp":
    case "rem":
    case "remp": {
      // One `div` gives both the quotient and the remainder.
      const isDone = previous && isDivision(previous) && previous.args[0] === left && previous.args[1] === right;
      if (!isDone) out.emit("div", ZERO, out.register(left), out.register(right));
      out.emit(value.op.startsWith("div") ? "mflo" : "mfhi", result);
      break;
    }
    case "eq":
      out.emit("sltu", result, difference(out, left, right), immediate(1));
      break;
    case "ne":
      out.emit("sltu", result, ZERO, difference(out, left, right));
      break;
    case "feq":
    case "flt":
    case "fle": {
      // Only a branch can read the float condition flag.
      const { frequency } = out.block;
      const after = out.newBlock(frequency);
      out.emit("li", result, immediate(1));
      emitBranch(out, selectTest(out, value), true, after, 0.5);
      out.continueIn(out.newBlock(frequency / 2));
      out.emit("li", result, immediate(0));
      out.continueIn(after);
      break;
    }
    case "fneg":
      out.emit("neg.s", result, out.register(left));
      break;
    case "itof": {
      const bits = out.temporary(true);
      out.emit("mtc1", out.register(left), bits);
      out.emit("cvt.s.w", result, bits);
      break;
    }
    case "ftoi": {
      const bits = out.temporary(true);
      out.emit("trunc.w.s", bits, out.register(left), out.temporary());
      out.emit("mfc1", result, bits);
      break;
    }
    default: {
      const [op, fits] = direct[value.op];
      out.emit(op, result, out.register(left), operandFor(out, right, fits));
    }
  }
}

function operandFor(out: Output, value: Value, fits: (number: number) => boolean): Operand {
  return value.op === "const" && fits(value.constant) ? immediate(value.constant) : out.register(value);
}

/** A register that is zero exactly if the two are equal. */
function difference(out: Output, left: Value, right: Value): Register {
  if (isConstant(right, 0)) return out.register(left);
  const bits = out.temporary();
  out.emit("xor", bits, out.register(left), operandFor(out, right, isUnsigned16));
  return bits;
}

/** A branch that is taken if a condition holds, still without its target. */
export interface Test {
  readonly op: Opcode;
  readonly operands: readonly Operand[];
}

/** Whether a branch does better with this comparison's operands than with its result. */
export function fusesWithBranch({ op, args: [left, right] }: Value): boolean {
  if (op !== "lt") return op === "eq" || op === "ne" || op in floatComparisons;
  return isConstant(right, 0) || isConstant(right, 1) || (left.op === "const" && fitsSigned(left.constant + 1));
}

export function testRegister(out: Output, condition: Value): Test {
  return { op: "bne", operands: [out.register(condition), ZERO] };
}

/** For a comparison that `fusesWithBranch`. */
export function selectTest(out: Output, { op, args: [left, right] }: Value): Test {
  if (op === "feq" || op === "flt" || op === "fle") {
    out.emit(floatComparisons[op], out.register(left), out.register(right));
    return { op: "bc1t", operands: [] };
  }
  if (op !== "lt") return { op: op === "eq" ? "beq" : "bne", operands: [out.register(left), out.register(right)] };
  if (left.op !== "const" || !fitsSigned(left.constant + 1)) {
    return { op: isConstant(right, 0) ? "bltz" : "blez", operands: [out.register(left)] };
  }
  if (left.constant === 0) return { op: "bgtz", operands: [out.register(right)] };
  if (left.constant === -1) return { op: "bgez", operands: [out.register(right)] };
  const isBelow = out.temporary();
  out.emit("slt", isBelow, out.register(right), immediate(left.constant + 1));
  return { op: "beq", operands: [isBelow, ZERO] };
}

/** Ends the block with a branch that is taken if the test gives `outcome`. */
export function emitBranch(out: Output, test: Test, outcome: boolean, target: MachineBlock, probability: number): void {
  const op = outcome ? test.op : (oppositeBranch[test.op] ?? test.op);
  out.emit(op, ...test.operands, symbol(target.label)).probability = probability;
}
