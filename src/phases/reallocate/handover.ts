/** Gives a dismantled function what the back end expects of selected code. */

import { reversePostorder } from "../../flow/graph.js";
import { membersOf } from "../../flow/sharedset.js";
import { findLiveSets } from "../../mips/analysis/liveness.js";
import { linkBlocks, targetOf, terminatorOf } from "../../mips/cfg.js";
import { type FrameSlot, instructionsOf, type MachineFunction, newRegister } from "../../mips/code.js";
import { blockMaker, copyInstruction, edgeFrequency, isReturn, jumpTo, retarget } from "../../mips/edit.js";
import { addressOf } from "../../mips/operands.js";
import { FP, isVirtual, SP, ZERO } from "../../mips/registers.js";
import { only } from "../peephole/rule.js";
import { type Frame, inSlot } from "./dismantle.js";
import { findLoops } from "./loops.js";

const TRIPS_PER_LOOP = 10;
/** `frame` puts the largest slot on top, next to the incoming arguments, and no spill is as large as this. */
const LEAST_LOCALS_BYTES = 16;

export function handOver(fn: MachineFunction, frame: Frame): void {
  cutOffUnreachable(fn);
  isolateCases(fn);
  estimateFrequencies(fn);
  settleSlots(fn, frame);
  // The allocator knows only this copy of a float. `doubles` widens it again.
  if (!fn.splitsPairs) for (const at of instructionsOf(fn)) if (at.op === "mov.d") at.op = "mov.s";
  const [entry] = fn.blocks;
  // A variable may be read before it is set, on a path that never runs.
  const unset = membersOf(findLiveSets(fn).liveIn[entry.id]).filter(isVirtual);
  entry.instructions.unshift(...unset.map((register) => copyInstruction(register, ZERO)));
  if (!frame.grows) return;
  entry.instructions.unshift(...only("la", FP, inSlot(frame.outgoing, 0)));
  for (const { instructions } of fn.blocks) {
    if (instructions.some(isReturn)) instructions.splice(-1, 0, ...only("move", SP, FP));
    // No other value may take `$fp`, even on the way into an endless loop.
    const last = instructions.at(-1);
    if (last && !isReturn(last) && (last.op === "j" || last.op === "jr")) last.extraUses = [FP];
  }
}

/** A jump table keeps the labels of its cases even if its `switch` can never run. */
function cutOffUnreachable(fn: MachineFunction): void {
  linkBlocks(fn);
  const reachable = new Set(reversePostorder(fn.blocks[0]));
  fn.blocks = fn.blocks.filter((block) => reachable.has(block) || block.addressTaken);
  for (const block of fn.blocks) if (!reachable.has(block)) block.instructions = [jumpTo(block)];
  linkBlocks(fn);
}

/** Spill code cannot go on an edge from a jump table, so each case gets a block that only one `jr` leads to. */
function isolateCases(fn: MachineFunction): void {
  const newBlock = blockMaker(fn);
  const switches = fn.blocks.filter((block) => terminatorOf(block)?.op === "jr" && block.successors.length > 0);
  if (switches.length > 1) {
    const [dispatch, target] = [newBlock(1), newRegister(fn, false)];
    dispatch.instructions = only("jr", target);
    for (const { instructions } of switches) {
      const [jump] = instructions.splice(-1);
      instructions.push(...only("move", target, jump.operands[0]), jumpTo(dispatch, jump.span));
    }
    fn.blocks.push(dispatch);
  }
  const shared = fn.blocks.filter((to) => to.addressTaken && to.predecessors.some((from) => !switches.includes(from)));
  for (const block of shared) {
    // The table is text, so the new block takes over the label.
    const landing = newBlock(1);
    [landing.label, block.label] = [block.label, landing.label];
    [landing.addressTaken, block.addressTaken] = [true, false];
    for (const jump of block.predecessors.map(terminatorOf))
      if (jump && targetOf(jump) === landing.label) retarget(jump, block);
    landing.instructions.push(jumpTo(block));
    fn.blocks.push(landing);
  }
  linkBlocks(fn);
}

/** Loops go round, and other branches go either way. */
function estimateFrequencies(fn: MachineFunction): void {
  const loops = findLoops(fn);
  const { dominators } = loops;
  for (const block of dominators.order) {
    const arrivals = block.predecessors
      .filter((from) => dominators.position(from) >= 0 && dominators.position(from) < dominators.position(block))
      .map((from) => (from.successors.length > 2 ? from.frequency / 4 : edgeFrequency(from, block)));
    const loop = loops.of(block);
    const frequency = block === fn.blocks[0] ? 1 : arrivals.reduce((sum, each) => sum + each, 0);
    block.frequency = frequency * (loop?.header === block ? TRIPS_PER_LOOP : 1);
    const branch = terminatorOf(block);
    if (!branch || block.successors.length !== 2) continue;
    const [taken, other] = block.successors.map((next) => !loop || loops.contains(loop, next));
    branch.probability ??= taken === other ? 0.5 : taken ? 1 - 1 / TRIPS_PER_LOOP : 1 / TRIPS_PER_LOOP;
  }
}

/** If no address is taken, the arguments can be reached without the rest of the old frame. */
function settleSlots(fn: MachineFunction, { locals }: Frame): void {
  const users = instructionsOf(fn).filter((at) => addressOf(at)?.slot === locals);
  const isAddressTaken = users.some(({ op }) => op === "la");
  const padded: FrameSlot = { ...locals, bytes: Math.max(locals.bytes, LEAST_LOCALS_BYTES), holdsDoubles: true };
  const incoming: FrameSlot = { kind: "incoming", name: "incoming", bytes: 0 };
  for (const at of users) {
    const aboveTop = (addressOf(at)?.offset ?? 0) - locals.bytes;
    at.operands[at.operands.length - 1] =
      aboveTop >= 0 && !isAddressTaken ? inSlot(incoming, aboveTop) : inSlot(padded, padded.bytes + aboveTop);
  }
}
