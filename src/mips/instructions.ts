/** The instruction table. Selection, allocation, scheduling, the peephole rules, the reader and the simulator share it. */

import { FCC, HI, LO, RA, type Register } from "./registers.js";

/** What an operand is. A `value` is a register that is read, or an immediate. */
export type Role = "def" | "use" | "value" | "immediate" | "address" | "label";

export type Unit = "alu" | "multiplier" | "memory" | "floatAdder" | "floatMultiplier";

export interface InstructionInfo {
  /** `compute` has no effect beyond its registers, and cannot fault. */
  readonly kind: "compute" | "divide" | "load" | "store" | "branch" | "jump" | "call";
  readonly roles: readonly Role[];
  readonly implicitDefs: readonly Register[];
  readonly implicitUses: readonly Register[];
  readonly unit: Unit;
  /** Cycles until the result can be used. */
  readonly latency: number;
  /** Cycles until the unit takes another instruction. */
  readonly occupancy: number;
}

function row(kind: InstructionInfo["kind"], roles: Role[], rest: Partial<InstructionInfo> = {}): InstructionInfo {
  return { kind, roles, implicitDefs: [], implicitUses: [], unit: "alu", latency: 1, occupancy: 1, ...rest };
}

const arithmetic = row("compute", ["def", "use", "value"]);
const copy = row("compute", ["def", "use"]);
const constant = row("compute", ["def", "immediate"]);
const multiply = row("compute", ["use", "use"], { implicitDefs: [HI, LO], unit: "multiplier", latency: 3 });
const floatAdder = { unit: "floatAdder", latency: 2 } as const;
const floatUnary = row("compute", ["def", "use"], floatAdder);
const floatCompare = row("compute", ["use", "use"], { ...floatAdder, implicitDefs: [FCC] });
const load = row("load", ["def", "address"], { unit: "memory", latency: 2 });
const store = row("store", ["use", "address"], { unit: "memory" });
const branchOnTwo = row("branch", ["use", "value", "label"]);
const branchOnSign = row("branch", ["use", "label"]);
const branchOnFlag = row("branch", ["label"], { implicitUses: [FCC] });

const table = {
  addu: arithmetic,
  subu: arithmetic,
  and: arithmetic,
  or: arithmetic,
  xor: arithmetic,
  nor: arithmetic,
  slt: arithmetic,
  sltu: arithmetic,
  sll: arithmetic,
  srl: arithmetic,
  sra: arithmetic,
  move: copy,
  li: constant,
  lui: constant,
  la: row("compute", ["def", "address"]),
  mult: multiply,
  multu: multiply,
  div: row("divide", ["def", "use", "use"], { implicitDefs: [HI, LO], unit: "multiplier", latency: 20, occupancy: 19 }),
  mfhi: row("compute", ["def"], { implicitUses: [HI] }),
  mflo: row("compute", ["def"], { implicitUses: [LO] }),
  lw: load,
  sw: store,
  "l.s": load,
  "s.s": store,
  mtc1: row("compute", ["use", "def"]),
  mfc1: copy,
  "mov.s": floatUnary,
  "neg.s": floatUnary,
  "abs.s": floatUnary,
  "cvt.s.w": floatUnary,
  "trunc.w.s": row("compute", ["def", "use", "def"], floatAdder),
  "add.s": row("compute", ["def", "use", "use"], floatAdder),
  "sub.s": row("compute", ["def", "use", "use"], floatAdder),
  "mul.s": row("compute", ["def", "use", "use"], { unit: "floatMultiplier", latency: 4 }),
  "div.s": row("compute", ["def", "use", "use"], { unit: "floatMultiplier", latency: 12, occupancy: 12 }),
  "c.eq.s": floatCompare,
  "c.lt.s": floatCompare,
  "c.le.s": floatCompare,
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
} satisfies Record<string, InstructionInfo>;

export type Opcode = keyof typeof table;

export const instructionTable: Readonly<Record<Opcode, InstructionInfo>> = table;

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
};
