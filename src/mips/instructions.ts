/** The instruction table. Selection, allocation, scheduling, the peephole rules, the reader and the simulator share it. */

import { FCC, HI, LO, RA, type Register } from "./registers.js";

/** What an operand is. A `value` is a register that is read, or an immediate. */
export type Role = "def" | "use" | "value" | "immediate" | "address" | "label";

export type Unit = "alu" | "multiplier" | "memory" | "floatAdder" | "floatMultiplier";

export interface InstructionInfo {
  /**
   * `compute` has no effect beyond its registers, and cannot fault. A `checked` one traps on overflow. Nothing moves
   * across a `barrier`.
   */
  readonly kind: "compute" | "checked" | "divide" | "load" | "store" | "branch" | "jump" | "call" | "barrier";
  readonly roles: readonly Role[];
  /** A letter for each operand: `i` for an integer register, `f` for a float one, a capital for an even-odd pair. */
  readonly banks: string;
  /** How many bytes a load or store moves. */
  readonly bytes: number;
  /** It replaces only part of its first operand, and so reads it too. */
  readonly merges: boolean;
  /** It writes one register, its first operand, and nothing else. */
  readonly writesOnlyFirst: boolean;
  readonly implicitDefs: readonly Register[];
  readonly implicitUses: readonly Register[];
  readonly unit: Unit;
  /** Cycles until the result can be used. */
  readonly latency: number;
  /** Cycles until the unit takes another instruction. */
  readonly occupancy: number;
}

const defaults = { banks: "iii", bytes: 0, merges: false, unit: "alu", latency: 1, occupancy: 1 } as const;

function row(kind: InstructionInfo["kind"], roles: Role[], rest: Partial<InstructionInfo> = {}): InstructionInfo {
  const info = { kind, roles, implicitDefs: [], implicitUses: [], ...defaults, ...rest };
  const writesOnlyFirst = roles.lastIndexOf("def") === 0 && !isPair(info, 0) && info.implicitDefs.length === 0;
  return { ...info, writesOnlyFirst };
}

const multiplier = { implicitDefs: [HI, LO], unit: "multiplier", latency: 3 } as const;
const floatAdder = { unit: "floatAdder", latency: 2 } as const;
const floatMultiplier = { unit: "floatMultiplier", latency: 4 } as const;
const floatDivider = { unit: "floatMultiplier", latency: 12, occupancy: 12 } as const;
const floatRoot = { unit: "floatMultiplier", latency: 24, occupancy: 24 } as const;

type Timing = Partial<InstructionInfo>;

const arithmetic = row("compute", ["def", "use", "value"]);
/** SPIM goes on after the trap, with the old value in the register. */
const checked = row("checked", ["def", "use", "value"], { merges: true });
const constant = row("compute", ["def", "immediate"]);
const multiply = row("compute", ["use", "use"], multiplier);
const accumulate = row("compute", ["use", "use"], { ...multiplier, implicitUses: [HI, LO] });
const divide = row("divide", ["def", "use", "value"], { ...multiplier, latency: 20, occupancy: 19 });
const unary = (banks: string, timing: Timing = floatAdder) => row("compute", ["def", "use"], { ...timing, banks });
const binary = (banks: string, timing: Timing) => row("compute", ["def", "use", "use"], { ...timing, banks });
const truncate = (banks: string) => row("compute", ["def", "use", "def"], { ...floatAdder, banks });
const compare = (banks: string) => row("compute", ["use", "use"], { ...floatAdder, banks, implicitDefs: [FCC] });
const load = (banks: string, bytes: number) =>
  row("load", ["def", "address"], { banks, bytes, unit: "memory", latency: 2 });
const store = (banks: string, bytes: number) => row("store", ["use", "address"], { banks, bytes, unit: "memory" });
const branchOnTwo = row("branch", ["use", "value", "label"]);
const branchOnSign = row("branch", ["use", "label"]);
const branchOnFlag = row("branch", ["label"], { implicitUses: [FCC] });
const barrier = row("barrier", []);

const table = {
  addu: arithmetic,
  subu: arithmetic,
  and: arithmetic,
  or: arithmetic,
  xor: arithmetic,
  nor: row("compute", ["def", "use", "use"]),
  slt: arithmetic,
  sltu: arithmetic,
  sll: arithmetic,
  srl: arithmetic,
  sra: arithmetic,
  move: unary("ii", {}),
  li: constant,
  lui: constant,
  la: row("compute", ["def", "address"]),
  mult: multiply,
  multu: multiply,
  div: divide,
  mfhi: row("compute", ["def"], { implicitUses: [HI] }),
  mflo: row("compute", ["def"], { implicitUses: [LO] }),
  lw: load("i", 4),
  sw: store("i", 4),
  "l.s": load("f", 4),
  "s.s": store("f", 4),
  mtc1: row("compute", ["use", "def"], { banks: "if" }),
  mfc1: unary("if", {}),
  "mov.s": unary("ff"),
  "neg.s": unary("ff"),
  "abs.s": unary("ff"),
  "cvt.s.w": unary("ff"),
  "trunc.w.s": truncate("ffi"),
  "add.s": binary("fff", floatAdder),
  "sub.s": binary("fff", floatAdder),
  "mul.s": binary("fff", floatMultiplier),
  "div.s": binary("fff", floatDivider),
  "c.eq.s": compare("ff"),
  "c.lt.s": compare("ff"),
  "c.le.s": compare("ff"),
  beq: branchOnTwo,
  bne: branchOnTwo,
  bltz: branchOnSign,
  blez: branchOnSign,
  bgtz: branchOnSign,
  bgez: branchOnSign,
  bc1t: branchOnFlag,
  bc1f: branchOnFlag,
  j: row("jump", ["label"]),
  jr: row("jump", ["use"]),
  jal: row("call", ["label"], { implicitDefs: [RA] }),
  /** A call through a register, which is written `jal $31,$2`. */
  jalr: row("call", ["def", "use"]),

  // CiviC needs none of the rest, but the runtime, C programs and hand-written assembly do.
  mul: row("compute", ["def", "use", "value"], { ...multiplier, latency: 4 }),
  add: checked,
  sub: checked,
  seq: arithmetic,
  sne: arithmetic,
  sgt: arithmetic,
  sge: arithmetic,
  sle: arithmetic,
  sgtu: arithmetic,
  sgeu: arithmetic,
  sleu: arithmetic,
  divu: divide,
  rem: divide,
  remu: divide,
  mthi: row("compute", ["use"], { implicitDefs: [HI] }),
  mtlo: row("compute", ["use"], { implicitDefs: [LO] }),
  lb: load("i", 1),
  lbu: load("i", 1),
  lh: load("i", 2),
  lhu: load("i", 2),
  lwl: { ...load("i", 4), merges: true },
  lwr: { ...load("i", 4), merges: true },
  dlw: load("I", 8),
  "l.d": load("F", 8),
  sb: store("i", 1),
  sh: store("i", 2),
  swl: store("i", 4),
  swr: store("i", 4),
  dsw: store("I", 8),
  dsz: row("store", ["address"], { bytes: 8, unit: "memory" }),
  "s.d": store("F", 8),
  dmtc1: row("compute", ["use", "def"], { banks: "IF" }),
  dmfc1: unary("IF", {}),
  "mov.d": unary("FF"),
  "neg.d": unary("FF"),
  "abs.d": unary("FF"),
  "sqrt.s": unary("ff", floatRoot),
  "sqrt.d": unary("FF", floatRoot),
  "cvt.d.w": unary("Ff"),
  "cvt.d.s": unary("Ff"),
  "cvt.s.d": unary("fF"),
  "cvt.w.s": unary("ff"),
  "cvt.w.d": unary("fF"),
  "trunc.w.d": truncate("fFi"),
  "add.d": binary("FFF", floatAdder),
  "sub.d": binary("FFF", floatAdder),
  "mul.d": binary("FFF", floatMultiplier),
  "div.d": binary("FFF", floatDivider),
  "c.olt.s": compare("ff"),
  "c.ole.s": compare("ff"),
  "c.eq.d": compare("FF"),
  "c.lt.d": compare("FF"),
  "c.le.d": compare("FF"),
  blt: branchOnTwo,
  ble: branchOnTwo,
  bgt: branchOnTwo,
  bge: branchOnTwo,
  bltu: branchOnTwo,
  bleu: branchOnTwo,
  bgtu: branchOnTwo,
  bgeu: branchOnTwo,
  clz: unary("ii", {}),
  madd: accumulate,
  maddu: accumulate,
  msub: accumulate,
  msubu: accumulate,
  "round.w.s": unary("ff"),
  "round.w.d": unary("fF"),
  "floor.w.s": unary("ff"),
  "floor.w.d": unary("fF"),
  "ceil.w.s": unary("ff"),
  "ceil.w.d": unary("fF"),
  nop: row("compute", []),
  break: barrier,
  syscall: barrier,
  /** An instruction that is not in this table. It may read and write anything. */
  unknown: barrier,
  /** A directive or comment among the instructions. It does nothing. */
  directive: barrier,
} satisfies Record<string, InstructionInfo>;

export type Opcode = keyof typeof table;

export const instructionTable: Readonly<Record<Opcode, InstructionInfo>> = table;

export const pisaOnly: ReadonlySet<string> = new Set<Opcode>(["dlw", "dsw", "dsz", "dmfc1", "dmtc1"]);

export function isOpcode(name: string): name is Opcode {
  return Object.hasOwn(table, name);
}

/** The loads and stores of part of a word. */
export function isUnaligned(op: Opcode): boolean {
  return op === "lwl" || op === "lwr" || op === "swl" || op === "swr";
}

/** Whether an operand names an even register and stands for the next one too. */
export function isPair({ banks }: Pick<InstructionInfo, "banks">, index: number): boolean {
  return banks[index] === "I" || banks[index] === "F";
}

/** The branch that is taken exactly when this one is not. */
export const oppositeBranch: Readonly<Partial<Record<Opcode, Opcode>>> = {
  beq: "bne",
  bne: "beq",
  bltz: "bgez",
  bgez: "bltz",
  blez: "bgtz",
  bgtz: "blez",
  bc1t: "bc1f",
  bc1f: "bc1t",
  blt: "bge",
  bge: "blt",
  ble: "bgt",
  bgt: "ble",
  bltu: "bgeu",
  bgeu: "bltu",
  bleu: "bgtu",
  bgtu: "bleu",
};
