/** What the debugger needs of a machine. `mips.ts` and `vm.ts` supply it. */

import type { ScalarType } from "../../ast/nodes.js";
import type { Span } from "../../source/file.js";
import type { Streams } from "../streams.js";
import type { Value } from "../vm/values.js";

/** A number, or an array as the machine knows it: on MIPS its address, on the VM an object. */
export type MachineValue = Value | object;

export interface MachineInstruction {
  /** Its module, by index, and its statement in that module's assembly. The C library has neither. */
  readonly module?: number;
  readonly written?: Span;
  readonly functionName: string;
  readonly isInLibrary: boolean;
  readonly flow: "call" | "return" | "onward";
}

/** A register, or a place on the VM's stack. */
export interface Cell {
  readonly name: string;
  readonly value: string;
}

export interface SteppedMachine {
  /** The index of the next instruction. */
  readonly pc: number;
  readonly executed: number;
  /** Runs it, and gives an estimate of its cycles if those were asked for. Ends by throwing `Exit` or `Fault`. */
  step(): number;
  /** The value that the next instruction shows, if that is a watch. */
  watched(): MachineValue;
  element(array: MachineValue, index: number, type: ScalarType): Value;
  cells(): Cell[];
}

export interface LoadedProgram {
  readonly kind: "mips" | "vm";
  readonly code: readonly MachineInstruction[];
  readonly faultStatus: number;
  /** Each call starts afresh. */
  start(streams: Streams, estimatesCycles: boolean): SteppedMachine;
}
