/**
 * Undoes the C compiler's allocation, so that code which was read can go through the same back end as compiled code.
 * Its registers become virtual ones, and so do the variables that unoptimised C keeps on the stack.
 *
 *     lw    $3,16($fp)
 *     addu  $2,$3,1         →     addu  %r1,%r1,1
 *     sw    $2,16($fp)
 *
 * In that form the peephole rules find much more, and loops can be improved. `regalloc` and `frame` then build the
 * function up again.
 */

import { linkBlocks, targetOf, terminatorOf } from "../mips/cfg.js";
import { functionsOf, instructionsOf, isUntouchable, type MachineFunction, type MachineModule } from "../mips/code.js";
import { copyOf, isCall, isReturn } from "../mips/edit.js";
import { instructionTable } from "../mips/instructions.js";
import { namedRegisters } from "../mips/operands.js";
import { isUpperHalf } from "../mips/registers.js";
import type { Target } from "../mips/targets.js";
import type { Compilation } from "./compilation.js";
import { straighten } from "./jumps.js";
import { Changes, sizeOf } from "./peephole/changes.js";
import { isSmallEnough, simplify } from "./peephole/simplify.js";
import { inlineCalls, isSmallLeaf, type Leaves } from "./reallocate/calls.js";
import { delaySteps, mergeCopies } from "./reallocate/copies.js";
import { type Description, describeFunctions, dropDirectives } from "./reallocate/description.js";
import { dismantleFrame } from "./reallocate/dismantle.js";
import { simplifyExit } from "./reallocate/exits.js";
import { handOver } from "./reallocate/handover.js";
import { hoistInvariants } from "./reallocate/hoist.js";
import { dropIdleCounters, reduceStrength } from "./reallocate/induction.js";
import { changeLoops } from "./reallocate/loops.js";
import { expandCompounds, joinHalves, markObjects } from "./reallocate/plain.js";
import { promoteSlots } from "./reallocate/slots.js";
import { renameWebs } from "./reallocate/webs.js";
import { dropExtensions } from "./reallocate/widths.js";

export const REALLOCATED = "registers allocated again";

export function reallocate(module: MachineModule, compilation: Compilation): MachineModule {
  const descriptions = describeFunctions(module);
  const functions = functionsOf(module);
  const leaves: Leaves = new Map();
  // Leaves come first, to be ready when their callers want them.
  const makesCalls = (fn: MachineFunction): boolean => instructionsOf(fn).some(isCall);
  for (const fn of [...functions.filter((each) => !makesCalls(each)), ...functions.filter(makesCalls)]) {
    if (isUntouchable(fn)) continue;
    const obstacle = fn.fixed?.reason ?? obstacleIn(fn) ?? attempt(fn, descriptions.get(fn), leaves, compilation);
    if (obstacle) compilation.remark(fn.span, `'${fn.name}' keeps its frame and registers, because ${obstacle}`);
  }
  shareOverwrites(functions);
  return module;
}

/** As in compiled code, a caller may keep values in the scratch registers that a callee allocated before it leaves alone. */
function shareOverwrites(functions: readonly MachineFunction[]): void {
  const earlier = new Map<string | undefined, MachineFunction>();
  for (const fn of functions.filter(({ fixed }) => !fixed)) {
    for (const call of instructionsOf(fn).filter(isCall))
      call.extraDefs = earlier.get(targetOf(call))?.overwrites ?? call.extraDefs;
    earlier.set(fn.name, fn);
  }
}

function obstacleIn(fn: MachineFunction): string | undefined {
  if (!isSmallEnough(fn)) return "it is too large";
  for (const at of instructionsOf(fn)) {
    const { kind } = instructionTable[at.op];
    if (kind === "barrier" && at.op !== "directive") return "it holds an instruction that may use any register";
    if (kind === "call" && /setjmp|vfork|getcontext/.test(targetOf(at) ?? ""))
      return "it makes a call that can return twice";
    if (kind !== "call" && at.extraUses && !isReturn(at)) return "it jumps into other code";
  }
  const last = fn.blocks.findLast((block) => sizeOf(block.instructions) > 0 || block.predecessors.length > 0);
  const ending = last && terminatorOf(last);
  return ending && instructionTable[ending.op].kind === "jump" ? undefined : "it runs on into other code";
}

/** Changes the function, or else says why not. An obstacle may show only halfway, so the work is done on a copy. */
function attempt(
  original: MachineFunction,
  description: Description | undefined,
  leaves: Leaves,
  compilation: Compilation,
): string | undefined {
  if (!description) return "no compiler has described its frame";
  const { target } = compilation;
  const fn = copyOf(original);
  const changes = new Changes(fn, compilation);
  dropDirectives(fn);
  straighten(fn, changes);
  const frame = dismantleFrame(fn, description);
  if (!frame) return "its frame is built in an unusual way";

  joinHalves(fn);
  fn.splitsPairs = instructionsOf(fn).flatMap(namedRegisters).some(isUpperHalf);
  promoteSlots(fn, frame, description, changes, compilation);
  expandCompounds(fn);
  inlineCalls(fn, leaves, description.hasLibraryRoot && target.pisa, changes);
  renameWebs(fn);
  if (description.isUnoptimised) markObjects(fn);
  improve(fn, target, changes);
  if (description.isUnoptimised && isSmallLeaf(fn)) leaves.set(fn.name, copyOf(fn));
  handOver(fn, frame);
  linkBlocks(fn);

  const unaccounted = sizeOf(instructionsOf(original)) - sizeOf(instructionsOf(fn)) - changes.removed;
  changes.note(REALLOCATED, unaccounted, undefined, "the registers and the frame below are new");
  changes.commit();
  Object.assign(original, fn, { fixed: undefined });
  return undefined;
}

function improve(fn: MachineFunction, target: Target, changes: Changes): void {
  const tidy = (): number => simplify(fn, target, changes, "global");
  // The first round halves the code, and so the cost of the analysis in the others.
  simplify(fn, target, changes, "local");
  tidy();
  dropExtensions(fn, changes);
  tidy();
  if (changeLoops(fn, changes, hoistInvariants)) tidy();
  // A counter shows as one only when its step has lost its copies.
  mergeCopies(fn);
  delaySteps(fn);
  simplify(fn, target, changes, "local");
  const before = changes.count;
  if (changeLoops(fn, changes, reduceStrength)) tidy();
  if (changeLoops(fn, changes, simplifyExit)) tidy();
  if (changes.count > before) {
    dropIdleCounters(fn, changes);
    changeLoops(fn, changes, hoistInvariants);
    tidy();
  }
}
