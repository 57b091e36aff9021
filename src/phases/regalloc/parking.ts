/**
 * Lets a value keep a scratch register in a loop that seldom calls, by parking it in its home during the calls (caller
 * saves). An inner loop that calls, and has no use for the value, counts as one long call.
 *
 *     while (…) {                         while (…) {
 *         x = x + a[i];            →          x = x + a[i];
 *         if (…) f();                         if (…) { home = x;  f();  x = home; }
 *     }                                   }
 */

import type { Loop, Loops } from "../../flow/loops.js";
import { has } from "../../flow/sharedset.js";
import type { LiveSets } from "../../mips/analysis/liveness.js";
import type { Instruction, MachineBlock } from "../../mips/code.js";
import { isCall } from "../../mips/edit.js";
import { defsOf, usesOf } from "../../mips/operands.js";
import type { Register } from "../../mips/registers.js";
import type { Plan, Reference } from "./plan.js";

type MachineLoop = Loop<MachineBlock>;

/** A place for a load or a store. */
export interface Spot {
  readonly block: MachineBlock;
  insert(plan: Plan, transfer: Instruction): void;
}

export interface Parking {
  readonly stores: readonly Spot[];
  readonly loads: readonly Spot[];
}

const frequencyOf = (spots: readonly { block: MachineBlock }[]): number =>
  spots.reduce((sum, { block }) => sum + block.frequency, 0);

/** The transfers that park a register in `loop`, if they run less often than those of a register that stays at home. */
export function findParking(
  register: Register,
  references: readonly Reference[],
  loop: MachineLoop,
  loops: Loops<MachineBlock>,
  { liveIn, liveOut }: LiveSets,
): Parking | undefined {
  const usedIn = new Set<MachineLoop>();
  for (const { block } of references)
    for (let it = loops.of(block); it && !usedIn.has(it); it = it.parent) usedIn.add(it);

  const [leavings, loads]: Spot[][] = [[], []];
  for (const user of usedIn) {
    if (!loops.contains(loop, user.header)) continue;
    for (const block of user.blocks) {
      if (loops.of(block) !== user || !makesCall(block)) continue;
      for (const { first, last } of callsAcross(register, block, has(liveOut[block.id], register))) {
        leavings.push({ block, insert: (plan, store) => plan.before(first, store) });
        loads.push({ block, insert: (plan, load) => plan.after(last, load) });
      }
    }
    for (const inner of user.children) {
      const { header, latches, blocks } = inner;
      if (usedIn.has(inner) || !has(liveIn[header.id], register) || !blocks.some(makesCall)) continue;
      for (const block of header.predecessors.filter((from) => !latches.includes(from)))
        leavings.push({ block, insert: (plan, store) => plan.atEnd.push([block, store]) });
      for (const { to: block } of loops.exits(inner).filter(({ to }) => has(liveIn[to.id], register)))
        loads.push({ block, insert: (plan, load) => plan.atStart.push([block, load]) });
    }
  }

  // The home is just as good if every write goes there at once. A value that the loop only reads is there already.
  const writes = references
    .filter(({ at }) => defsOf(at).includes(register))
    .map(({ block, at }): Spot => ({ block, insert: (plan, store) => plan.after(at, store) }));
  const stores = frequencyOf(writes) < frequencyOf(leavings) ? writes : leavings;
  const atHome = frequencyOf(references.filter(({ block }) => loops.of(block) === loop));
  return loads.length > 0 && frequencyOf(stores) + frequencyOf(loads) < atHome ? { stores, loads } : undefined;
}

export function makesCall({ instructions }: MachineBlock): boolean {
  return instructions.some(isCall);
}

/** The runs of calls that a register lives through without being named. */
function callsAcross(
  register: Register,
  { instructions }: MachineBlock,
  isLiveOut: boolean,
): { first: Instruction; last: Instruction }[] {
  const runs: { first: Instruction; last: Instruction }[] = [];
  let [isLive, isInRun] = [isLiveOut, false];
  for (const at of instructions.toReversed()) {
    if (isCall(at) && isLive) {
      if (isInRun) runs[runs.length - 1].first = at;
      else runs.push({ first: at, last: at });
      isInRun = true;
    }
    const isRead = usesOf(at).includes(register);
    if (isRead || defsOf(at).includes(register)) [isLive, isInRun] = [isRead, false];
  }
  return runs;
}
