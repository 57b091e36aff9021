/** A target is data: what the machine can do, and what its assembler wants to see. */

import { glibcLayer, spimLayer, sstrixLayer } from "./runtime/system.js";
import { inSpimDialect } from "./spim.js";

export type TargetName = "xgcc" | "linux" | "spim";

export interface Target {
  readonly name: TargetName;
  /** Loads and stores can add two registers: `($4+$5)`. */
  readonly indexedAddressing: boolean;
  /** How many bytes of a module's scalars may go in `.sdata`, where one instruction reaches them. */
  readonly smallDataBytes: number;
  /** `div` faults by itself when the divisor is zero. */
  readonly divisionFaults: boolean;
  /** The largest local array that goes in the stack frame. Larger ones come from the runtime. */
  readonly largestFrameArrayBytes: number;
  /** The directives that open a file. */
  readonly preamble: readonly string[];
  /** It has SimpleScalar's assembler, with its extra instructions and its faults. */
  readonly pisa: boolean;
  /** The directive for data that starts as zeros. */
  readonly zeroSection: string;
  /** How many bytes of local arrays the runtime hands out before it turns to the heap. A power of two. */
  readonly arrayChunkBytes: number;
  /** Rewrites a line of the output for an assembler that has a dialect of its own. */
  readonly dialect?: (line: string) => string[];
  /** The routines through which the runtime reaches the system. */
  readonly systemLayer: string;
}

export const targets: Readonly<Record<TargetName, Target>> = {
  xgcc: {
    name: "xgcc",
    indexedAddressing: true,
    smallDataBytes: 4096,
    divisionFaults: true,
    largestFrameArrayBytes: 1 << 18,
    preamble: [],
    pisa: true,
    zeroSection: "\t.bss",
    arrayChunkBytes: 1 << 18,
    systemLayer: sstrixLayer,
  },
  linux: {
    name: "linux",
    indexedAddressing: false,
    smallDataBytes: 0,
    divisionFaults: false,
    largestFrameArrayBytes: 1 << 16,
    preamble: ["\t.abicalls", "\t.option\tpic0"],
    pisa: false,
    zeroSection: "\t.bss",
    arrayChunkBytes: 1 << 18,
    systemLayer: glibcLayer,
  },
  spim: {
    name: "spim",
    indexedAddressing: false,
    smallDataBytes: 0,
    divisionFaults: false,
    largestFrameArrayBytes: 1 << 10,
    preamble: [],
    pisa: false,
    zeroSection: "\t.data",
    arrayChunkBytes: 1 << 10,
    dialect: inSpimDialect,
    systemLayer: spimLayer,
  },
};
