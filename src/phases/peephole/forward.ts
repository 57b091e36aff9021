/**
 * The rules that look back: they rewrite an instruction by what is known of its operands. What they leave unused is
 * dead code for the rules in `backward.ts`.
 */

import type { Fact, Known } from "../../mips/analysis/available.js";
import { type Instruction, immediate, isRegister, type Operand } from "../../mips/code.js";
import { copyInstruction } from "../../mips/edit.js";
import { instructionTable, isUnaligned, type Opcode, oppositeBranch } from "../../mips/instructions.js";
import { fitsSigned, loadConstant, takesImmediate } from "../../mips/macros.js";
import { addressOf } from "../../mips/operands.js";
import { callerSaved, isFloat, isVirtual, RA, type Register, ZERO } from "../../mips/registers.js";
import type { Target } from "../../mips/targets.js";
import { constant, immediateValue, only, type Rule, withOperand } from "./rule.js";

export interface Before {
  readonly known: Known;
  readonly target: Target;
  /** What the instruction at hand would make true. */
  fact: Fact | undefined;
}

const evaluate: Partial<Record<Opcode, (left: number, right: number) => number>> = {
  move: (left) => left,
  addu: (left, right) => left + right,
  subu: (left, right) => left - right,
  mul: Math.imul,
  and: (left, right) => left & right,
  or: (left, right) => left | right,
  xor: (left, right) => left ^ right,
  nor: (left, right) => ~(left | right),
  slt: (left, right) => Number(left < right),
  sltu: (left, right) => Number(left >>> 0 < right >>> 0),
  sll: (left, right) => left << right,
  srl: (left, right) => left >>> right,
  sra: (left, right) => left >> right,
};

const isTaken: Partial<Record<Opcode, (left: number, right: number) => boolean>> = {
  beq: (left, right) => left === right,
  bne: (left, right) => left !== right,
  bltz: (left) => left < 0,
  blez: (left) => left <= 0,
  bgtz: (left) => left > 0,
  bgez: (left) => left >= 0,
};

const opsWhere = (test: (op: Opcode) => unknown): Opcode[] => (Object.keys(instructionTable) as Opcode[]).filter(test);
const commutative: readonly Opcode[] = ["addu", "mul", "and", "or", "xor"];
const shifts: readonly Opcode[] = ["sll", "srl", "sra"];
const loads = opsWhere((op) => instructionTable[op].kind === "load");
const transfers = opsWhere((op) => instructionTable[op].bytes > 0);

function definitionOf(operand: Operand | undefined, { known }: Before): Instruction | undefined {
  return isRegister(operand) ? known.definitionOf(operand) : undefined;
}

function constantIn(operand: Operand | undefined, context: Before): number | undefined {
  if (!isRegister(operand)) return immediateValue(operand);
  const definition = definitionOf(operand, context);
  const value = operand === ZERO ? 0 : immediateValue(definition?.operands[1]);
  return value !== undefined && definition?.op === "lui" ? value << 16 : value;
}

/** The register and the constant, if the instruction adds the two. */
function asOffset(instruction: Instruction | undefined): [Register, number] | undefined {
  if (instruction?.op !== "addu" && instruction?.op !== "subu") return undefined;
  const [, base, last] = instruction.operands;
  const value = immediateValue(last);
  return value !== undefined && isRegister(base) ? [base, instruction.op === "addu" ? value : -value] : undefined;
}

/** An older register with the same value, for an operand of the given bank. */
function originalOf(register: Register, bank: string, context: Before): Register {
  const definition = context.known.definitionOf(register);
  if (!definition || bank === "I") return register;
  const { op, operands } = definition;
  if (op === "li" && immediateValue(operands[1]) === 0) return ZERO;
  const isCopy = op === "move" || op === "mov.d" || (op === "mov.s" && bank === "f");
  const source = operands[1];
  if (!isCopy || !isRegister(source) || source === RA) return register;
  // An argument or a result is copied to a virtual register so that the allocator is free to place it.
  return isVirtual(register) && callerSaved.includes(source) ? register : source;
}

function propagateCopies(instruction: Instruction, context: Before): Instruction[] | undefined {
  const { roles, banks } = instructionTable[instruction.op];
  for (let index = 0; index < instruction.operands.length; index++) {
    const operand = instruction.operands[index];
    if (isRegister(operand)) {
      // Processors predict a return by its register.
      if (roles[index] === "def" || operand === RA) continue;
      const original = originalOf(operand, banks[index], context);
      if (original !== operand) return withOperand(instruction, index, original);
    } else if (operand.kind === "address" && operand.base) {
      const base = originalOf(operand.base, "i", context) || operand.base;
      const second = operand.index && originalOf(operand.index, "i", context);
      if (base !== operand.base || second !== operand.index) {
        return withOperand(instruction, index, { ...operand, base, index: second });
      }
    }
  }
  return undefined;
}

function foldConstants(instruction: Instruction, context: Before): Instruction[] | undefined {
  const { op, operands } = instruction;
  const [to, first, second = ZERO] = operands;
  const left = constantIn(first, context);
  const right = constantIn(second, context);
  if (left !== undefined && right !== undefined) {
    const value = (evaluate[op]?.(left, right) ?? 0) | 0;
    const isNoLonger = loadConstant(ZERO, value).length === 1 || op === "mul";
    if (isNoLonger && !(op === "move" && first === ZERO)) return constant(to, value);
  }
  if (!isRegister(second) || op === "move") return undefined;
  if (right !== undefined && second !== ZERO && takesImmediate(op, right)) {
    return only(op, to, first, immediate(shifts.includes(op) ? right & 31 : right));
  }
  const swaps = left !== undefined && right === undefined && commutative.includes(op);
  return swaps && takesImmediate(op, left) ? only(op, to, second, immediate(left)) : undefined;
}

function simplifyIdentity(
  { op, operands: [to, first, second] }: Instruction,
  context: Before,
): Instruction[] | undefined {
  const right = constantIn(second, context);
  if (right === 0) return op === "and" || op === "mul" ? constant(to, 0) : only("move", to, first);
  if ((op === "and" && right === -1) || (op === "mul" && right === 1)) return only("move", to, first);
  if (first !== second || op === "addu" || op === "mul") return undefined;
  return op === "and" || op === "or" ? only("move", to, first) : constant(to, 0);
}

function multiplyByShifting({ operands: [to, ...factors] }: Instruction, context: Before): Instruction[] | undefined {
  for (const [factor, other] of [factors, factors.toReversed()]) {
    const value = constantIn(factor, context);
    if (value && (value & (value - 1)) === 0 && isRegister(other)) {
      return only("sll", to, other, immediate(31 - Math.clz32(value)));
    }
  }
  return undefined;
}

function combineSteps(instruction: Instruction, context: Before): Instruction[] | undefined {
  const [to, from, last] = instruction.operands;
  const earlier = definitionOf(from, context);
  const [outer, inner] = [asOffset(instruction), asOffset(earlier)];
  if (outer && inner && fitsSigned(outer[1] + inner[1]))
    return only("addu", to, inner[0], immediate(outer[1] + inner[1]));
  if (earlier?.op !== instruction.op || !shifts.includes(earlier.op)) return undefined;
  const distance = (immediateValue(last) ?? 32) + (immediateValue(earlier.operands[2]) ?? 32);
  return distance < 32 ? only(earlier.op, to, earlier.operands[1], immediate(distance)) : undefined;
}

function foldAddress(instruction: Instruction, context: Before): Instruction[] | undefined {
  const address = addressOf(instruction);
  if (!address || address.symbol !== undefined || address.index !== undefined) return undefined;
  const sum = definitionOf(address.base, context);
  const [base, offset] = asOffset(sum) ?? [];
  if (base && offset !== undefined && fitsSigned(address.offset + offset)) {
    return withOperand(instruction, -1, { ...address, base, offset: address.offset + offset });
  }
  const canIndex = context.target.indexedAddressing && address.offset === 0 && !isUnaligned(instruction.op);
  if (sum?.op !== "addu" || !canIndex) return undefined;
  const [, left, right] = sum.operands;
  if (!isRegister(left) || !isRegister(right) || left === ZERO) return undefined;
  return withOperand(instruction, -1, { kind: "address", base: left, index: right, offset: 0 });
}

/** Copies a value from the register that holds it already. */
function reuseValue({ op }: Instruction, { known, fact }: Before): Instruction[] | undefined {
  if (!fact) return undefined;
  const { holder: to, instruction, expression } = fact;
  const holders = known.holdersOf(expression).map(({ holder }) => holder);
  if (holders.length === 0) return undefined;
  if (holders.includes(to)) return [];
  const isCheap =
    op === "li" ? loadConstant(to, immediateValue(instruction.operands[1]) ?? 0).length === 1 : op === "lui";
  const [from] = holders;
  if (isCheap || /^(d?m[tf]c1|mov)/.test(op)) return undefined;
  if (!/^[IF]/.test(instructionTable[op].banks)) return [copyInstruction(to, from)];
  if (isFloat(to)) return isFloat(from) ? only("mov.d", to, from) : only("dmtc1", from, to);
  return isFloat(from) ? only("dmfc1", to, from) : undefined;
}

function decideBranch(branch: Instruction, context: Before): Instruction[] | undefined {
  const { op, operands } = branch;
  const [first, second] = operands.length === 3 ? operands : [operands[0], ZERO];
  const [left, right] = first === second ? [0, 0] : [constantIn(first, context), constantIn(second, context)];
  if (left === undefined || right === undefined) return undefined;
  return isTaken[op]?.(left, right) ? [{ ...branch, op: "j", operands: operands.slice(-1) }] : [];
}

/** The branch, without its label, that is taken when the instruction gives something other than zero. */
function branchIfSet(
  { op, operands: [, left, right] }: Instruction,
  context: Before,
): [Opcode, ...Operand[]] | undefined {
  const value = constantIn(right, context);
  if (op === "slt" && value === 0) return ["bltz", left];
  if (op === "slt" && value === 1) return ["blez", left];
  if (op === "slt" && left === ZERO && isRegister(right)) return ["bgtz", right];
  if (op === "sltu" && value === 1) return ["beq", left, ZERO];
  if (op === "sltu" && left === ZERO && isRegister(right)) return ["bne", right, ZERO];
  if ((op === "xor" || op === "subu") && isRegister(right)) return ["bne", left, right];
  const negatesFlag = op === "xor" && value === 1 && definitionOf(left, context)?.op.startsWith("slt");
  return negatesFlag ? ["beq", left, ZERO] : undefined;
}

function fuseComparison(branch: Instruction, context: Before): Instruction[] | undefined {
  const [flag, zero, label] = branch.operands;
  const comparison = zero === ZERO ? definitionOf(flag, context) : undefined;
  const fused = comparison && branchIfSet(comparison, context);
  if (!fused) return undefined;
  const [ifSet, ...operands] = fused;
  return [
    { ...branch, op: branch.op === "bne" ? ifSet : (oppositeBranch[ifSet] ?? ifSet), operands: [...operands, label] },
  ];
}

export const forwardRules: readonly Rule<Before>[] = [
  {
    name: "move to itself",
    ops: ["move", "mov.s", "mov.d"],
    rewrite: ({ operands: [to, from] }) => (to === from ? [] : undefined),
  },
  { name: "copy propagation", rewrite: propagateCopies },
  { name: "constant folding", ops: opsWhere((op) => evaluate[op]), rewrite: foldConstants },
  {
    name: "shift by zero",
    ops: shifts,
    rewrite: ({ operands: [to, from, distance] }, context) =>
      constantIn(distance, context) === 0 ? only("move", to, from) : undefined,
  },
  { name: "identity", ops: ["subu", ...commutative], rewrite: simplifyIdentity },
  { name: "multiplication by a power of two", ops: ["mul"], rewrite: multiplyByShifting },
  { name: "two steps in one", ops: ["addu", "subu", ...shifts], rewrite: combineSteps },
  { name: "addition folded into an address", ops: transfers, rewrite: foldAddress },
  { name: "load of a known value", ops: loads, rewrite: reuseValue },
  { name: "common subexpression", ops: opsWhere((op) => instructionTable[op].kind === "compute"), rewrite: reuseValue },
  {
    name: "division without checks",
    ops: ["div", "divu", "rem", "remu"],
    rewrite: ({ op, operands: [to, left, right] }, { target }) =>
      to !== ZERO && isRegister(right) && target.divisionFaults
        ? [
            ...only(op.endsWith("u") ? "divu" : "div", ZERO, left, right),
            ...only(op.startsWith("div") ? "mflo" : "mfhi", to),
          ]
        : undefined,
  },
  { name: "branch on a constant", ops: opsWhere((op) => isTaken[op]), rewrite: decideBranch },
  { name: "comparison folded into a branch", ops: ["beq", "bne"], rewrite: fuseComparison },
];
