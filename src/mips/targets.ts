/** A target is data: what the machine can do, and what its assembler wants to see. */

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
}

export const targets: Readonly<Record<TargetName, Target>> = {
  xgcc: {
    name: "xgcc",
    indexedAddressing: true,
    smallDataBytes: 4096,
    divisionFaults: true,
    largestFrameArrayBytes: 1 << 18,
    preamble: [],
  },
  linux: {
    name: "linux",
    indexedAddressing: false,
    smallDataBytes: 0,
    divisionFaults: false,
    largestFrameArrayBytes: 1 << 16,
    preamble: ["\t.abicalls", "\t.option\tpic0"],
  },
  spim: {
    name: "spim",
    indexedAddressing: false,
    smallDataBytes: 0,
    divisionFaults: false,
    largestFrameArrayBytes: 1 << 10,
    preamble: [],
  },
};
