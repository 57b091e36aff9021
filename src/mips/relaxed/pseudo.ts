/**
 * The instructions of SPIM and MARS, in terms of those in the instruction table.
 *
 *     rol  $t0, $t1, 3        →        srl $1,$9,29;  sll $8,$9,3;  or $8,$8,$1
 */

import type { Span } from "../../source/file.js";
import { suggest } from "../../source/spelling.js";
import type { Instruction } from "../code.js";
import { instructionTable, pisaOnly } from "../instructions.js";
import { AssemblyError, parseInstruction } from "../parser.js";
import type { Target } from "../targets.js";
import { isRegisterText } from "./operands.js";

/** In an expansion, the label of whatever follows it. */
export const ONWARD = ".onward";

/** The codes of `break` by which assemblers tell these faults. */
export const breakCodes = { overflow: 6, divisionByZero: 7 } as const;

/** Its parameters say how many operands it takes. */
type Expansion = (...operands: string[]) => string;

const isConstant = (operand: string): boolean => !operand.startsWith("$");
const isZero = (operand: string): boolean => operand === "$0" || operand === "0";
const copy = (to: string, from: string): string => `${isConstant(from) ? "li" : "move"} ${to},${from}`;
const nextRegister = (register: string): string => register.replace(/\d+$/, (number) => `${Number(number) + 1}`);
const displaced = (address: string, bytes: number): string => address.replace(/(\(\$\w+\))?$/, `+${bytes}$1`);

function inRegister(operand: string, use: (register: string) => string): string {
  return isConstant(operand) ? `li $1,${operand}; ${use("$1")}` : use(operand);
}

/** A sum with zero cannot overflow, and is how many write a copy. */
function add(to: string, left: string, right: string): string {
  if (isZero(left)) return copy(to, right);
  return isZero(right) ? `move ${to},${left}` : `add ${to},${left},${right}`;
}

function withConstant(expand: (to: string, from: string, constant: string) => string): Expansion[] {
  const checked = (to: string, from: string, constant: string): string => {
    if (!isConstant(constant)) throw new AssemblyError(`expected a number, not '${constant}'`);
    return expand(to, from, constant);
  };
  return [checked, (to, constant) => checked(to, to, constant)];
}

function rotation(toward: string, back: string): Expansion {
  return (to, from, by) =>
    `${isConstant(by) ? `${back} $1,${from},${-Number(by) & 31}` : `subu $1,$0,${by}; ${back} $1,${from},$1`};
     ${toward} ${to},${from},${by}; or ${to},${to},$1`;
}

function division(op: string): Expansion {
  return (to, left, right) => `${op} ${to},${left},${right}`;
}

function unalignedHalf(load: string): Expansion {
  return (to, at) => `la $1,${at}; ${load} ${to},1($1); lbu $1,0($1); sll ${to},${to},8; or ${to},${to},$1`;
}

function floatBits(text: string, Type: typeof Float32Array | typeof Float64Array): Int32Array {
  if (Number.isNaN(Number(text))) throw new AssemblyError(`expected a number, not '${text}'`);
  return new Int32Array(Type.of(Number(text)).buffer);
}

const { overflow } = breakCodes;

// biome-ignore format: a line for each instruction
const expansions = new Map<string, Expansion | Expansion[]>(Object.entries<Expansion | Expansion[]>({
  add: [add, (to, right) => add(to, to, right)],
  addi: withConstant(add),
  subi: withConstant((to, from, constant) => `sub ${to},${from},${constant}`),
  neg: (to, from) => `sub ${to},$0,${from}`,
  negu: (to, from) => `subu ${to},$0,${from}`,
  not: (to, from) => `nor ${to},${from},$0`,
  nor: (to, left, right) => inRegister(right, (it) => `nor ${to},${left},${it}`),
  abs: (to, from) => `sra $1,${from},31; xor ${to},${from},$1; subu ${to},${to},$1`,
  rol: rotation("sll", "srl"),
  ror: rotation("srl", "sll"),
  clo: (to, from) => `nor $1,${from},$0; clz ${to},$1`,
  mulu: (to, left, right) => inRegister(right, (it) => `multu ${left},${it}; mflo ${to}`),
  mulo: (to, left, right) => `mul ${to},${left},${right}; sra $1,${to},31; mfhi ${to}; xor $1,$1,${to}; mflo ${to}; beq $1,$0,${ONWARD}; break ${overflow}`,
  mulou: (to, left, right) => inRegister(right, (it) => `multu ${left},${it}; mfhi $1; mflo ${to}; beq $1,$0,${ONWARD}; break ${overflow}`),
  div: [division("div"), (left, right) => `div ${isConstant(right) ? left : "$0"},${left},${right}`],
  divu: [division("divu"), (left, right) => `divu ${isConstant(right) ? left : "$0"},${left},${right}`],
  b: (label) => `j ${label}`,
  bal: (label) => `jal ${label}`,
  beqz: (value, label) => `beq ${value},$0,${label}`,
  bnez: (value, label) => `bne ${value},$0,${label}`,
  bgezal: (value, label) => `bltz ${value},${ONWARD}; jal ${label}`,
  bltzal: (value, label) => `bgez ${value},${ONWARD}; jal ${label}`,
  jalr: [(link, to) => `jalr ${link},${to}`, (to) => `jalr $31,${to}`],
  ll: (to, at) => `lw ${to},${at}`,
  sc: (from, at) => `sw ${from},${at}; li ${from},1`,
  lwc1: (to, at) => `l.s ${to},${at}`,
  swc1: (from, at) => `s.s ${from},${at}`,
  ldc1: (to, at) => `l.d ${to},${at}`,
  sdc1: (from, at) => `s.d ${from},${at}`,
  ld: (to, at) => `la $1,${at}; lw ${to},0($1); lw ${nextRegister(to)},4($1)`,
  sd: (from, at) => `sw ${from},${at}; sw ${nextRegister(from)},${displaced(at, 4)}`,
  ulw: (to, at) => `la $1,${at}; lwl ${to},3($1); lwr ${to},0($1)`,
  usw: (from, at) => `swl ${from},${displaced(at, 3)}; swr ${from},${at}`,
  ulh: unalignedHalf("lb"),
  ulhu: unalignedHalf("lbu"),
  ush: (from, at) => {
    const turn = (by: number): string => rotation("srl", "sll")(from, from, `${by}`);
    return `sb ${from},${at}; ${turn(8)}; sb ${from},${displaced(at, 1)}; ${turn(24)}`;
  },
  "li.s": (to, value) => `li $1,${floatBits(value, Float32Array)[0]}; mtc1 $1,${to}`,
  "li.d": (to, value) => {
    const [low, high] = floatBits(value, Float64Array);
    return `li $1,${low}; mtc1 $1,${to}; li $1,${high}; mtc1 $1,${nextRegister(to)}`;
  },
  "mfc1.d": (to, from) => `mfc1 ${to},${from}; mfc1 ${nextRegister(to)},${nextRegister(from)}`,
  "mtc1.d": (from, to) => `mtc1 ${from},${to}; mtc1 ${nextRegister(from)},${nextRegister(to)}`,
}));

// MARS takes a constant of any size for these.
// biome-ignore format: one line
for (const [name, op] of Object.entries({ addiu: "addu", subiu: "subu", andi: "and", ori: "or", xori: "xor", slti: "slt", sltiu: "sltu" })) {
  const expand = (to: string, from: string, constant: string): string => {
    if (constant.startsWith("%")) return `${name} ${to},${from},${constant}`;
    return from === "$0" && (op === "addu" || op === "or") ? `li ${to},${constant}` : `${op} ${to},${from},${constant}`;
  };
  expansions.set(name, withConstant(expand));
}

for (const [suffix, move] of Object.entries({ "": "move", ".s": "mov.s", ".d": "mov.d" })) {
  expansions.set(`movn${suffix}`, (to, from, test) => `beq ${test},$0,${ONWARD}; ${move} ${to},${from}`);
  expansions.set(`movz${suffix}`, (to, from, test) => `bne ${test},$0,${ONWARD}; ${move} ${to},${from}`);
  expansions.set(`movt${suffix}`, (to, from) => `bc1f ${ONWARD}; ${move} ${to},${from}`);
  expansions.set(`movf${suffix}`, (to, from) => `bc1t ${ONWARD}; ${move} ${to},${from}`);
}

// biome-ignore format: one line
for (const [traps, unless] of Object.entries({ "teq teqi": "bne", "tne tnei": "beq", "tlt tlti": "bge", "tge tgei": "blt", "tltu tltiu": "bgeu", "tgeu tgeiu": "bltu" })) {
  for (const name of traps.split(" ")) expansions.set(name, (left, right) => `${unless} ${left},${right},${ONWARD}; break`);
}

const internal = new Set(["unknown", "directive", ...pisaOnly]);

/** The message for a mnemonic that `expandPseudo` does not know. */
export function unknownInstruction(mnemonic: string): string {
  const known = [...Object.keys(instructionTable), ...expansions.keys()];
  const hint = suggest(
    mnemonic,
    known.filter((name) => !internal.has(name)),
  );
  return `unknown instruction '${mnemonic}'${hint ? `; ${hint}` : ""}`;
}

/** A float comparison may name the flag that it sets, and a branch or a move the one that it tests. */
function withoutFlag(mnemonic: string, operands: readonly string[]): readonly string[] {
  const [count, index] = /^c\./.test(mnemonic) ? [3, 0] : /^bc1/.test(mnemonic) ? [2, 0] : [3, 2];
  if (!/^(c\.|bc1|mov[tf])/.test(mnemonic) || operands.length !== count) return operands;
  if (!/^(\$fcc)?0$/.test(operands[index])) throw new AssemblyError("civicc knows only the float condition flag 0");
  return operands.toSpliced(index, 1);
}

function stepsAsText(mnemonic: string, operands: readonly string[], target: Target): string {
  // To GNU's assembler, `div $a,$b` is short for `div $a,$a,$b`.
  const forms = mnemonic.startsWith("div") && !target.dialect ? undefined : expansions.get(mnemonic);
  if (!forms) return `${mnemonic} ${operands.join(",")}`;
  const expand = [forms].flat().find(({ length }) => length === operands.length);
  if (expand) return expand(...operands);
  const [{ length }] = [forms].flat();
  throw new AssemblyError(`'${mnemonic}' takes ${length} operand${length === 1 ? "" : "s"}, not ${operands.length}`);
}

/** Takes plain operands. Gives one `unknown` for a mnemonic that it does not know. */
export function expandPseudo(mnemonic: string, operands: readonly string[], target: Target, span: Span): Instruction[] {
  const last = operands.at(-1) ?? "";
  if (/^(sll|srl|sra)$/.test(mnemonic) && (Number(last) < 0 || Number(last) > 31)) {
    throw new AssemblyError(`'${mnemonic}' shifts by 0 to 31 places, not ${last}`);
  }
  if (/^(l[abhw]|l[bh]u|s[bhw]|[ls]\.[sd])$/.test(mnemonic) && operands.length === 2 && isRegisterText(last)) {
    throw new AssemblyError(`expected an address such as '0(${last})', not a bare register`);
  }
  if (mnemonic === "li" && isRegisterText(last))
    throw new AssemblyError("'li' takes a number; 'move' copies a register");
  return stepsAsText(mnemonic, withoutFlag(mnemonic, operands), target)
    .split(";")
    .map((step) => parseInstruction(step.trim(), span));
}
