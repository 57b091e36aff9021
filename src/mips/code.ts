/** MIPS code: what instruction selection makes of a program, and what reading a `.s` file gives. */

import type { Span } from "../source/file.js";
import type { Opcode } from "./instructions.js";
import type { Register } from "./registers.js";
import type { Target } from "./targets.js";

export interface Immediate {
  readonly kind: "immediate";
  readonly value: number;
}

/** `name+offset`, or one half of it: `%hi(name+offset)`. */
export interface SymbolOperand {
  readonly kind: "symbol";
  readonly name: string;
  readonly offset: number;
  readonly half?: "hi" | "lo";
}

/** `8($4)`, `($4+$5)`, `name+8`, `name+8($4)` or `%lo(name+8)($4)`. */
export interface Address {
  readonly kind: "address";
  readonly base?: Register;
  readonly index?: Register;
  readonly offset: number;
  readonly symbol?: string;
  readonly half?: "lo";
  /** Until the frame is laid out: the part of it that `offset` counts from. The base is then `$sp`. */
  readonly slot?: FrameSlot;
}

export type Operand = Register | Immediate | SymbolOperand | Address;

/** What is known about the memory that a load or store touches. Without it, it may touch anything. */
export interface Access {
  readonly name: string;
  /** Two accesses can overlap only if they share one of these. */
  readonly regions: ReadonlySet<number>;
  /** Accesses in one block with the same origin lie `offset` bytes from the same address. */
  readonly origin?: number;
  readonly offset: number;
  /** How many bytes the address moves on each trip of the innermost loop, if that is constant. */
  readonly stride?: number;
}

export interface Instruction {
  op: Opcode;
  operands: Operand[];
  span?: Span;
  access?: Access;
  /** On a branch: an estimate of how likely it is to be taken. */
  probability?: number;
  /** What a call or a return reads beyond its operands: the arguments, or the result. */
  extraUses?: readonly Register[];
  /** What a call overwrites. */
  extraDefs?: readonly Register[];
  /** Written behind the instruction in the assembly. */
  comment?: string;
  /** Written behind the instruction in a dump only. */
  note?: string;
  /** Written above the instruction: what `--annotate` says of the changes here. */
  changes?: string[];
  /** The text of a `directive` or an `unknown` instruction. */
  text?: string;
  /** A load or store of a C `volatile` variable, which must stay as it is. */
  volatile?: boolean;
  /** How a person spelled it. That is written back for as long as it still prints as `meaning`. */
  written?: { readonly text: string; readonly meaning: string; readonly comment: string | undefined };
}

export interface MachineBlock {
  readonly id: number;
  label: string;
  /** Only the last may be a branch or jump. Unless it is a jump, control can fall into the next block. */
  instructions: Instruction[];
  /** Derived from the instructions by `linkBlocks`. A branch's target comes before the next block. */
  successors: MachineBlock[];
  predecessors: MachineBlock[];
  /** An estimate of how often the block runs for each call of its function. */
  frequency: number;
  /** Lines of explanation, shown above the block in a dump. */
  notes?: string[];
  /** Its label is used other than by a branch of its function: in a jump table, say. Any `jr` may come here. */
  addressTaken?: boolean;
  /** Its label shows in the object file, so it is written even if nothing uses it. */
  readonly isNamed?: boolean;
}

export interface FrameSlot {
  /** Arguments lie where the calling convention puts them; `frame` chooses the offsets of the rest. */
  readonly kind: "local" | "incoming" | "outgoing";
  readonly name: string;
  readonly bytes: number;
  /** It is aligned for doubles. */
  readonly holdsDoubles?: boolean;
}

export interface MachineFunction {
  readonly kind: "function";
  /** Its label. */
  readonly name: string;
  /** Its name in the source, with those of the functions around it: `outer.inner`. */
  readonly sourceName: string;
  readonly span?: Span;
  /** Directives to write before the label and after the last block. */
  readonly header: string[];
  readonly footer: string[];
  /** In the order in which they are written. The first is the entry. */
  blocks: MachineBlock[];
  /** The lowest even register number that is not in use. */
  nextVirtual: Register;
  /** What a call to it overwrites. The calls in its module share this list, so they see it shrink once it is allocated. */
  readonly overwrites?: Register[];
  /** What the back end may not choose for it. */
  fixed?: Fixed;
  /** No access through one symbol reaches another's bytes. That is so in C; elsewhere `a+4` may well be `b`. */
  readonly symbolsLieApart?: boolean;
  /** It deals in the halves of doubles, in real registers. Otherwise a float register stands for its whole pair. */
  splitsPairs?: boolean;
  /** What the labels of its new blocks start with. By default they are made from its name. */
  readonly labelPrefix?: string;
  /** The bytes of code that it had, if what follows it should keep its address. */
  room?: number;
  /** Written behind its label. */
  readonly comment?: string;
}

/** Code that is read comes with a frame and real registers, which stay until `reallocate` takes them away. */
export interface Fixed {
  readonly part: "frame" | "everything";
  /** Present if it must stay so for good. */
  readonly reason?: string;
}

export interface Style {
  readonly target: Target;
  /** A person wrote it for SPIM or MARS. */
  readonly isForSpim: boolean;
  readonly namesRegisters: boolean;
}

/** Data and directives, which no phase changes. */
export interface Verbatim {
  readonly kind: "verbatim";
  readonly lines: readonly string[];
}

export interface MachineModule {
  /** Present if it was read from assembly: how to write it back. */
  readonly style?: Style;
  readonly items: (MachineFunction | Verbatim)[];
}

export function functionsOf(module: MachineModule): MachineFunction[] {
  return module.items.filter((item) => item.kind === "function");
}

export function isUntouchable({ fixed }: MachineFunction): boolean {
  return fixed?.part === "everything";
}

export function isRegister(operand: Operand | undefined): operand is Register {
  return typeof operand === "number";
}

export function immediate(value: number): Immediate {
  return { kind: "immediate", value };
}

export function symbol(name: string, offset = 0, half?: "hi" | "lo"): SymbolOperand {
  return { kind: "symbol", name, offset, half };
}

export function instruction(op: Opcode, operands: Operand[], span?: Span): Instruction {
  // With the common fields always present, all instructions have one shape, which keeps JavaScript engines fast.
  return {
    op,
    operands,
    span,
    access: undefined,
    probability: undefined,
    extraUses: undefined,
    extraDefs: undefined,
    comment: undefined,
    note: undefined,
  };
}

export function newRegister(fn: MachineFunction, float: boolean): Register {
  fn.nextVirtual += 2;
  return fn.nextVirtual - (float ? 1 : 2);
}

export function instructionsOf({ blocks }: MachineFunction): Instruction[] {
  return blocks.flatMap((block) => block.instructions);
}
