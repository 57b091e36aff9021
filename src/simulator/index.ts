/** The built-in simulator: assembles, links and runs assembly text, so that a user needs no MIPS tools. */

import type { TargetName } from "../mips/targets.js";
import type { Diagnostic } from "../source/diagnostics.js";

export interface AssemblyModule {
  /** For messages about the text itself. Faults in compiled code are reported at the source that it came from. */
  readonly name: string;
  readonly text: string;
  /** Whose assembler to imitate. By default the text tells. */
  readonly target?: TargetName;
}

export interface SimulatorIo {
  /** Waits for more standard input. No bytes means that it has ended. All output has been written before. */
  read(): Uint8Array;
  /** The callee may keep the bytes. Returning `false` ends the run quietly, as a closed pipe should. */
  write(stream: "output" | "error", bytes: Uint8Array): boolean | undefined;
  /** Stop with a fault after about this many instructions. */
  readonly instructionLimit?: number;
}

export interface SimulationResult {
  /** Absent if the program did not assemble or link, and 1 after a fault. */
  readonly exitStatus: number | undefined;
  /** Real instructions executed, with macros expanded. A call of the C library counts as one. */
  readonly instructions: number;
  readonly diagnostics: Diagnostic[];
}

export declare function simulate(modules: readonly AssemblyModule[], io: SimulatorIo): SimulationResult;
