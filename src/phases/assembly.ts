/** The table of phases for a `.s` file, and what its order relies on. */

import { functionsOf, instructionsOf, isUntouchable, type MachineFunction, type MachineModule } from "../mips/code.js";
import { coalesce } from "./coalesce.js";
import type { Compilation } from "./compilation.js";
import { doubles } from "./doubles.js";
import { emitAssembly } from "./emit.js";
import { frame } from "./frame.js";
import { jumps } from "./jumps.js";
import { layout } from "./layout.js";
import { longbranch } from "./longbranch.js";
import { type Constraint, checked } from "./order.js";
import { pad } from "./pad.js";
import { sizeOf } from "./peephole/changes.js";
import { peepholeThoroughly } from "./peephole.js";
import { onMipsModule, rows } from "./phase.js";
import { read } from "./read.js";
import { REALLOCATED, reallocate } from "./reallocate.js";
import { regalloc } from "./regalloc.js";
import { reschedule } from "./reschedule.js";
import { schedule } from "./schedule.js";
import { shrinkwrap } from "./shrinkwrap.js";

type Pass = (fn: MachineFunction, compilation: Compilation) => void;
type ModulePass = (module: MachineModule, compilation: Compilation) => MachineModule;

/** Skips the functions that must stay as they are, and works for the target that the file is for. */
function ifTouchable(pass: Pass): ModulePass {
  return (module, compilation) => {
    const forFile = { ...compilation, target: module.style?.target ?? compilation.target };
    for (const fn of functionsOf(module)) if (!isUntouchable(fn)) pass(fn, forFile);
    return module;
  };
}

/** Skips the functions that kept their frames and registers, and tells `--stats` what came and went in the others. */
function ifDismantled(pass: Pass): ModulePass {
  return ifTouchable((fn, compilation) => {
    if (fn.fixed) return;
    const before = sizeOf(instructionsOf(fn));
    pass(fn, compilation);
    const removed = before - sizeOf(instructionsOf(fn));
    if (removed !== 0) compilation.countRule(REALLOCATED, removed);
  });
}

/** For the phases that take a block to have at most two successors. */
function ifWithoutTables(pass: Pass): ModulePass {
  return ifDismantled((fn, compilation) => fn.blocks.some((block) => block.addressTaken) || pass(fn, compilation));
}

const assemblyOrder: readonly Constraint[] = [
  ["jumps", "reallocate", "spill costs go by the loops, which are plainest once they are tested at the bottom"],
  ["reallocate", "coalesce", "it makes the virtual registers, and many copies"],
  ["coalesce", "regalloc", "it merges virtual registers"],
  ["schedule", "regalloc", "moving an instruction above a branch is safe because its result has a register of its own"],
  ["shrinkwrap", "regalloc", "it splits virtual registers, so that the paths without calls get no preserved ones"],
  ["regalloc", "doubles", "it widens the copies and spills that allocation leaves"],
  ["doubles", "frame", "a spilled double needs eight bytes"],
  ["frame", "peephole", "the rules remove the copies that are left, and need real stack offsets"],
  ["peephole", "reschedule", "the rules change what there is to order"],
  ["peephole", "longbranch", "its rules would turn a branch around a jump back into one branch"],
  ["longbranch", "pad", "the sizes must be final"],
];

export const assemblyPhases = checked(assemblyOrder, [
  rows("source", "mips")("read", 0, read, "Reads the assembly into functions and blocks"),
  onMipsModule("jumps", 1, jumps, "Removes needless jumps, and tests loops at the bottom"),
  onMipsModule("reallocate", 2, reallocate, "Turns stack slots and registers into virtual ones, and improves loops"),
  onMipsModule("coalesce", 0, ifDismantled(coalesce), "Merges registers that are joined by a copy"),
  onMipsModule("schedule", 2, ifWithoutTables(schedule), "Reorders instructions to hide latencies, across blocks"),
  onMipsModule("shrinkwrap", 2, ifDismantled(shrinkwrap), "Frees the paths without calls from saving registers"),
  onMipsModule("regalloc", 0, ifDismantled(regalloc), "Assigns real registers, splitting and spilling the rest"),
  onMipsModule("doubles", 0, ifDismantled(doubles), "Makes the copies and spills of floats wide enough for doubles"),
  onMipsModule("frame", 0, ifDismantled(frame), "Lays out the stack frame, and saves registers"),
  onMipsModule("layout", 2, ifWithoutTables(layout), "Orders blocks so that likely edges fall through"),
  onMipsModule("peephole", 1, ifTouchable(peepholeThoroughly), "Rewrites instructions by rules until none applies"),
  onMipsModule("reschedule", 2, ifTouchable(reschedule), "Reorders each block once more, on real registers"),
  onMipsModule("longbranch", 1, ifTouchable(longbranch), "Gives a jump to each branch that cannot reach its target"),
  onMipsModule("pad", 2, pad, "Keeps the functions of an optimised file at their addresses"),
  rows("mips", "assembly")("emit", 0, emitAssembly, "Writes the assembly"),
]);
