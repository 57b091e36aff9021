/** The VM's instruction set, as one table for the reader, the verifier and the built-in VM. */

import { type Instruction, LABEL, type Scalar } from "./code.js";

/** What a slot or a place on the stack can hold. */
export type Kind = Scalar | "array";

/** The first letter of a mnemonic. */
export const prefixes: Readonly<Record<Kind, string>> = { int: "i", float: "f", bool: "b", array: "a" };

export function kindOf(type: string): Kind {
  return type === "int" || type === "float" || type === "bool" ? type : "array";
}

/** A `constant`, `global`, `variable` or `function` is an index into that table; the last two are of imports. */
export type OperandKind = "slot" | "depth" | "count" | "constant" | "global" | "variable" | "function" | "label";

export function operandBytes(kind: OperandKind): number {
  return kind === "slot" || kind === "depth" || kind === "count" ? 1 : 2;
}

export type Action =
  | "compute"
  | "constant"
  | "load"
  | "store"
  | "loadGlobal"
  | "storeGlobal"
  | "increase"
  | "decrease"
  | "newArray"
  | "loadElement"
  | "storeElement"
  | "pop"
  | "jump"
  | "branch"
  | "prepareCall"
  | "call"
  | "callImport"
  | "reserve"
  | "return";

export interface Definition {
  readonly action: Action;
  readonly operands: readonly OperandKind[];
  /** What it pops, with the top of the stack last. A call's arguments and result are not listed. */
  readonly takes: readonly Kind[];
  readonly gives?: Kind;
  /** The type of the variable, constant or elements that it works on. */
  readonly type?: Kind;
  /** What the mnemonic itself says: the slot of `iload_2`, the value of `bloadc_t`, the outcome of `branch_t`. */
  readonly implied?: number;
}

const table = new Map<string, Definition>();

function define(ops: string, action: Action, parts: Partial<Definition> = {}): void {
  for (const op of ops.split(" ")) table.set(op, { action, operands: [], takes: [], ...parts });
}

define("iadd isub imul idiv irem", "compute", { takes: ["int", "int"], gives: "int" });
define("fadd fsub fmul fdiv", "compute", { takes: ["float", "float"], gives: "float" });
define("badd bmul beq bne", "compute", { takes: ["bool", "bool"], gives: "bool" });
define("ieq ine ilt ile igt ige", "compute", { takes: ["int", "int"], gives: "bool" });
define("feq fne flt fle fgt fge", "compute", { takes: ["float", "float"], gives: "bool" });
define("ineg", "compute", { takes: ["int"], gives: "int" });
define("fneg", "compute", { takes: ["float"], gives: "float" });
define("bnot", "compute", { takes: ["bool"], gives: "bool" });
define("i2f", "compute", { takes: ["int"], gives: "float" });
define("f2i", "compute", { takes: ["float"], gives: "int" });

for (const type of ["int", "float", "bool", "array"] as const) {
  const t = prefixes[type];
  const [loads, stores] = [
    { type, gives: type },
    { type, takes: [type] },
  ];
  define(`${t}load`, "load", { ...loads, operands: ["slot"] });
  for (const implied of [0, 1, 2, 3]) define(`${t}load_${implied}`, "load", { ...loads, implied });
  define(`${t}loadn`, "load", { ...loads, operands: ["depth", "slot"] });
  define(`${t}loadg`, "loadGlobal", { ...loads, operands: ["global"] });
  define(`${t}loade`, "loadGlobal", { ...loads, operands: ["variable"] });
  define(`${t}store`, "store", { ...stores, operands: ["slot"] });
  define(`${t}storeg`, "storeGlobal", { ...stores, operands: ["global"] });
  define(`${t}storee`, "storeGlobal", { ...stores, operands: ["variable"] });
  if (type === "array") continue;
  define(`${t}storen`, "store", { ...stores, operands: ["depth", "slot"] });
  define(`${t}loadc`, "constant", { ...loads, operands: ["constant"] });
  define(`${t}loadc_${type === "bool" ? "f" : 0}`, "constant", { ...loads, implied: 0 });
  define(`${t}loadc_${type === "bool" ? "t" : 1}`, "constant", { ...loads, implied: 1 });
  define(`${t}newa`, "newArray", { type, takes: ["int"], gives: "array" });
  define(`${t}loada`, "loadElement", { ...loads, takes: ["int", "array"] });
  define(`${t}storea`, "storeElement", { type, takes: [type, "int", "array"] });
  define(`${t}pop`, "pop", stores);
  define(`${t}return`, "return", stores);
}

define("iloadc_m1", "constant", { type: "int", gives: "int", implied: -1 });
define("iinc", "increase", { type: "int", operands: ["slot", "constant"] });
define("idec", "decrease", { type: "int", operands: ["slot", "constant"] });
define("iinc_1", "increase", { type: "int", operands: ["slot"] });
define("idec_1", "decrease", { type: "int", operands: ["slot"] });
define("jump", "jump", { operands: ["label"] });
define("branch_t", "branch", { operands: ["label"], takes: ["bool"], implied: 1 });
define("branch_f", "branch", { operands: ["label"], takes: ["bool"], implied: 0 });
define("isr isrl isrg", "prepareCall");
define("isrn", "prepareCall", { operands: ["depth"] });
define("jsr", "call", { operands: ["count", "label"] });
define("jsre", "callImport", { operands: ["function"] });
define("esr", "reserve", { operands: ["count"] });
define("return", "return");

export const definitions: ReadonlyMap<string, Definition> = table;

export function definitionOf({ op }: Instruction): Definition {
  const definition = table.get(op);
  if (!definition) throw new Error(`there is no instruction ${op}`);
  return definition;
}

/** The operand of this kind, if the instruction has one. */
export function operandOf({ op, operands }: Instruction, kind: OperandKind): number | undefined {
  return operands[table.get(op)?.operands.indexOf(kind) ?? -1];
}

/** Whether the next instruction can only be reached through a label. */
export function leaves({ op }: Instruction): boolean {
  const action = table.get(op)?.action;
  return action === "jump" || action === "return";
}

export function bytesOf(instruction: Instruction): number {
  if (instruction.op === LABEL) return 0;
  return definitionOf(instruction).operands.reduce((sum, kind) => sum + operandBytes(kind), 1);
}
