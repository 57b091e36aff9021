/** A target is data: what the machine can do, how much it holds, and what its assembler wants to see. */

import { publicSuffix } from "../source/linkage.js";
import { glibcLayer, spimLayer, sstrixLayer } from "./runtime/system.js";

export type TargetName = "xgcc" | "linux" | "spim";

/** Measured on the real tools, run without options. The compiler keeps within them, and the simulator enforces them. */
export interface Limits {
  /** How many instructions a branch can cross, either way. */
  readonly branchReach: number;
  readonly stackBytes: number;
  /** Static data and the heap together. */
  readonly dataBytes: number;
  /** The data that the loader fills in. Zeros may lie beyond it. */
  readonly loadedDataBytes: number;
  readonly codeBytes: number;
  /** What one instruction reaches through `$28`, for all modules together. */
  readonly smallDataBytes: number;
}

/** Names that would break the link, or the library's own work, if a program defined them. */
export interface OwnedNames {
  readonly functions: readonly string[];
  /** Variables, and the linker's marks. */
  readonly others: readonly string[];
}

export interface Target {
  readonly name: TargetName;
  readonly limits: Limits;
  /** Loads and stores can add two registers: `($4+$5)`. */
  readonly indexedAddressing: boolean;
  /** The assembler may put a `nop` behind any instruction. */
  readonly delaySlots: boolean;
  /** How many bytes of small data the module with `main` may take, and how many each other. */
  readonly smallDataShares: { readonly main: number; readonly other: number };
  /** `div` faults by itself when the divisor is zero. */
  readonly divisionFaults: boolean;
  /** The largest local array that goes in the stack frame. Larger ones come from the runtime. */
  readonly largestFrameArrayBytes: number;
  /** Likewise for a function that may be recursive, where each level of the recursion pays for it. */
  readonly largestRecursiveArrayBytes: number;
  /** Real recursions come near the end of the stack, so optimising should not make their frames grow. */
  readonly tightStack: boolean;
  /** The directives that open a file. */
  readonly preamble: readonly string[];
  /** It has SimpleScalar's assembler, with its extra instructions and its faults. */
  readonly pisa: boolean;
  /** The directive for data that starts as zeros. */
  readonly zeroSection: string;
  /** How many bytes of local arrays the runtime hands out before it turns to the heap. A power of two. */
  readonly arrayChunkBytes: number;
  /** Present if its assembler has a dialect of its own. */
  readonly dialect?: "spim";
  /** The routines through which the runtime reaches the system. */
  readonly systemLayer: string;
  readonly ownedNames: OwnedNames;
}

/** The label of a function that this module defines. */
export function linkName(symbol: string, { ownedNames: { functions, others } }: Target): string {
  return functions.includes(symbol) || others.includes(symbol) ? symbol + publicSuffix : symbol;
}

const KIB = 1 << 10;
const MIB = 1 << 20;

const names = (list: string): string[] => list.trim().split(/\s+/);

/** What the start-up code and the runtime bring in from either C library. */
const commonFunctions = "exit malloc calloc free ungetc memcpy memset strchr strrchr";
const commonVariables = "errno environ stdin stdout stderr";

export const targets: Readonly<Record<TargetName, Target>> = {
  xgcc: {
    name: "xgcc",
    limits: {
      branchReach: 16383,
      // SimpleScalar lets these two grow until they meet. This is how the simulator divides the room.
      stackBytes: 256 * MIB,
      dataBytes: 1024 * MIB,
      loadedDataBytes: Infinity,
      codeBytes: Infinity,
      smallDataBytes: 49000,
    },
    indexedAddressing: true,
    delaySlots: false,
    // Enough is left beside `main` for 150 modules.
    smallDataShares: { main: 24 * KIB, other: 160 },
    divisionFaults: true,
    largestFrameArrayBytes: 256 * KIB,
    largestRecursiveArrayBytes: 256,
    tightStack: false,
    preamble: [],
    pisa: true,
    zeroSection: "\t.bss",
    arrayChunkBytes: 256 * KIB,
    systemLayer: sstrixLayer,
    ownedNames: {
      functions: names(`${commonFunctions} atexit fclose fflush fgetc fputc`),
      others: names(`${commonVariables} end edata etext eprol syscall_error`),
    },
  },
  linux: {
    name: "linux",
    limits: {
      branchReach: 32767,
      stackBytes: 8 * MIB,
      dataBytes: 1024 * MIB,
      loadedDataBytes: Infinity,
      codeBytes: Infinity,
      smallDataBytes: 0,
    },
    indexedAddressing: false,
    delaySlots: true,
    smallDataShares: { main: 0, other: 0 },
    divisionFaults: false,
    largestFrameArrayBytes: 64 * KIB,
    largestRecursiveArrayBytes: 0,
    tightStack: true,
    // Without the note, the linker takes it that the code wants an executable stack.
    preamble: ["\t.abicalls", "\t.option\tpic0", '\t.section\t.note.GNU-stack,"",@progbits', "\t.text"],
    pisa: false,
    zeroSection: "\t.bss",
    arrayChunkBytes: 256 * KIB,
    systemLayer: glibcLayer,
    ownedNames: {
      functions: names(`${commonFunctions} realloc getenv strlen memchr memcmp memmove abort setlocale`),
      others: names(commonVariables),
    },
  },
  spim: {
    name: "spim",
    limits: {
      branchReach: 8180,
      stackBytes: 256 * KIB,
      // Both count from the low address to which `spim.ts` moves large data.
      dataBytes: MIB - 4 * KIB,
      loadedDataBytes: 124 * KIB,
      codeBytes: 64 * KIB,
      smallDataBytes: 0,
    },
    indexedAddressing: false,
    delaySlots: false,
    smallDataShares: { main: 0, other: 0 },
    divisionFaults: false,
    largestFrameArrayBytes: KIB,
    largestRecursiveArrayBytes: 0,
    tightStack: true,
    preamble: [],
    pisa: false,
    zeroSection: "\t.data",
    arrayChunkBytes: KIB,
    dialect: "spim",
    systemLayer: spimLayer,
    ownedNames: { functions: [], others: [] },
  },
};
