/** A module for the CiviC VM, the stack machine of the course: its code, and the tables that the code indexes. */

import type { Span } from "../source/file.js";

export type Scalar = "int" | "float" | "bool";

export interface Instruction {
  /** A mnemonic, or `LABEL` for a line that only defines its `label`. */
  readonly op: string;
  /** Slots, counts and indices into the tables. */
  readonly operands: readonly number[];
  readonly label?: string;
  readonly span?: Span;
  /** A comment, such as the name of the variable in a slot. */
  readonly note?: string;
  /** The peephole rule that wrote it. */
  readonly rule?: string;
}

export const LABEL = "label";

/** The VM has no instruction that stops with a message. A note that starts with this says why an instruction fails. */
export const FAULT_NOTE = "fault: ";

/** The VM knows only labels, and control may pass from one function's code into another's. */
export interface VmFunction {
  readonly name: string;
  /** It starts with the function's label. */
  readonly code: readonly Instruction[];
}

export interface Constant {
  readonly type: Scalar;
  /** As it is written, which tells `0.0` from `-0.0`. */
  readonly text: string;
}

/** A type is written as in the directives: `int`, `float[]`, or for a result `void`. */
export interface Variable {
  readonly name: string;
  readonly type: string;
  readonly span?: Span;
}

export interface Signature {
  readonly name: string;
  readonly result: string;
  readonly parameters: readonly string[];
  readonly span?: Span;
}

export interface VmModule {
  readonly functions: readonly VmFunction[];
  readonly constants: Constant[];
  /** Their names are only comments. */
  readonly globals: Variable[];
  readonly importedVariables: Variable[];
  readonly importedFunctions: Signature[];
  readonly exportedVariables: { readonly name: string; readonly global: number; readonly span?: Span }[];
  readonly exportedFunctions: (Signature & { readonly label: string })[];
}

export function emptyModule(): VmModule {
  return {
    functions: [],
    constants: [],
    globals: [],
    importedVariables: [],
    importedFunctions: [],
    exportedVariables: [],
    exportedFunctions: [],
  };
}

export function codeOf({ functions }: VmModule): Instruction[] {
  return functions.flatMap(({ code }) => code);
}

export function mapCode(module: VmModule, change: (code: readonly Instruction[]) => readonly Instruction[]): VmModule {
  return { ...module, functions: module.functions.map(({ name, code }) => ({ name, code: change(code) })) };
}

/** Where in `code` each label is defined. */
export function labelPositions(code: readonly Instruction[]): Map<string | undefined, number> {
  return new Map(code.flatMap(({ op, label }, index) => (op === LABEL ? [[label, index]] : [])));
}

/** The label that an instruction jumps to or calls. */
export function targetOf({ op, label }: Instruction): string | undefined {
  return op === LABEL ? undefined : label;
}
