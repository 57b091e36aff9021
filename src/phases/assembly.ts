/** The table of phases for a `.s` file, and what its order relies on. */

import { emitAssembly } from "./emit.js";
import { jumps } from "./jumps.js";
import { longbranch } from "./longbranch.js";
import { type Constraint, checked } from "./order.js";
import { peephole } from "./peephole.js";
import { onMips, onMipsModule, rows } from "./phase.js";
import { read } from "./read.js";
import { reallocate } from "./reallocate.js";
import { reschedule } from "./reschedule.js";

const assemblyOrder: readonly Constraint[] = [
  ["jumps", "reallocate", "spill costs go by the loops, which are plainest once they are tested at the bottom"],
  ["reallocate", "peephole", "it leaves copies for the rules to remove"],
  ["peephole", "reschedule", "the rules change what there is to order"],
  ["peephole", "longbranch", "its rules would turn a branch around a jump back into one branch"],
];

export const assemblyPhases = checked(assemblyOrder, [
  rows("source", "mips")("read", 0, read, "Reads the assembly into functions and blocks"),
  onMipsModule("jumps", 1, jumps, "Removes needless jumps, and tests loops at the bottom"),
  onMipsModule("reallocate", 2, reallocate, "Moves stack slots into registers, and allocates those again"),
  onMips("peephole", 1, peephole, "Rewrites instructions by rules, until none applies"),
  onMips("reschedule", 2, reschedule, "Reorders each block once more, on real registers"),
  onMips("longbranch", 1, longbranch, "Gives a jump to each branch that cannot reach its target"),
  rows("mips", "assembly")("emit", 0, emitAssembly, "Writes the assembly"),
]);
