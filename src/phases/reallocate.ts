/**
 * Moves the variables that unoptimised C keeps on the stack into registers.
 *
 *     lw    $3,16($fp)
 *     addu  $2,$3,1         →     addu  $8,$8,1
 *     sw    $2,16($fp)
 *
 * It undoes the C compiler's allocation: slots and registers all become virtual registers, on which the peephole rules
 * find much more. Then it allocates again. The work is done on a copy, which is kept only if it is faster.
 */

import { targetOf, terminatorOf } from "../mips/cfg.js";
import { functionsOf, type MachineFunction, type MachineModule } from "../mips/code.js";
import { isReturn } from "../mips/edit.js";
import { instructionTable } from "../mips/instructions.js";
import { FIRST_VIRTUAL } from "../mips/registers.js";
import type { Target } from "../mips/targets.js";
import type { Compilation } from "./compilation.js";
import { Changes, sizeOf } from "./peephole/changes.js";
import { isSmallEnough, simplify } from "./peephole/simplify.js";
import { colourRegisters } from "./reallocate/colour.js";
import { dismantleFrame } from "./reallocate/dismantle.js";
import { rebuildFrame } from "./reallocate/frame.js";
import { findLoops, hoistInvariants } from "./reallocate/hoist.js";
import { promoteSlots } from "./reallocate/slots.js";
import { renameWebs } from "./reallocate/webs.js";

const TRIPS_PER_LOOP = 8;

/** Worth another attempt, without the values that hoisting keeps in registers. */
const NO_ROOM = "its frame has no room to save more of them";

export function reallocate(module: MachineModule, compilation: Compilation): MachineModule {
  for (const fn of functionsOf(module)) {
    if (!fn.input || fn.input.untouchable) continue;
    const { target } = fn.input;
    let obstacle = obstacleIn(fn) ?? attempt(fn, target, compilation, true);
    if (obstacle === NO_ROOM) obstacle = attempt(fn, target, compilation, false);
    if (obstacle) compilation.remark(fn.span, `'${fn.name}' keeps its frame and registers, because ${obstacle}`);
  }
  return module;
}

function obstacleIn(fn: MachineFunction): string | undefined {
  if (!fn.input?.ordinaryCalls) return "not every call in its file follows o32 and returns";
  if (!isSmallEnough(fn)) return "it is too large";
  for (const at of fn.blocks.flatMap((block) => block.instructions)) {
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

function copyOf(fn: MachineFunction): MachineFunction {
  const blocks = fn.blocks.map((block) => ({
    ...block,
    instructions: block.instructions.map((at) => ({ ...at, operands: [...at.operands] })),
  }));
  return { ...fn, blocks };
}

/** Sets the blocks' frequencies, and gives the instructions that a call is likely to run. */
function estimateCost(fn: MachineFunction): number {
  const loops = findLoops(fn);
  for (const block of fn.blocks) block.frequency = TRIPS_PER_LOOP ** loops.depth(block);
  return fn.blocks.reduce((cost, block) => cost + block.frequency * sizeOf(block.instructions), 0);
}

/** Changes the function, or else says why not. */
function attempt(
  original: MachineFunction,
  target: Target,
  compilation: Compilation,
  hoist: boolean,
): string | undefined {
  const fn = copyOf(original);
  const changes = new Changes(fn, compilation);
  const costBefore = estimateCost(fn);
  const frame = dismantleFrame(fn);
  if (!frame) return "its frame is built in an unusual way";

  const words = promoteSlots(fn, frame, changes);
  renameWebs(fn, frame.base);
  // The first round halves the code, and so the cost of the analysis in the others.
  simplify(fn, target, changes, "local");
  simplify(fn, target, changes, "global");
  if (hoist && hoistInvariants(fn, changes)) simplify(fn, target, changes, "global");
  estimateCost(fn);
  const saves = colourRegisters(fn, words.without(fn));
  if (!saves) return NO_ROOM;
  rebuildFrame(fn, frame, saves);
  if (estimateCost(fn) >= costBefore) return "changing them would gain nothing";

  const size = ({ blocks }: MachineFunction): number => sizeOf(blocks.flatMap((block) => block.instructions));
  const unaccounted = size(original) - size(fn) - changes.removed;
  changes.note("registers allocated again", unaccounted, undefined, "the registers and the frame below are new");
  changes.commit();
  Object.assign(original, { blocks: fn.blocks, nextVirtual: FIRST_VIRTUAL });
  if (frame.escapes)
    compilation.remark(fn.span, `'${fn.name}' keeps its variables on the stack, because an address there is taken`);
  return undefined;
}
