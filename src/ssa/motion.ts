/** What may move out of a loop. */

import { Evolution } from "./evolution.js";
import { type Block, type Call, hasEffect, type MemoryAccess, type SsaFunction, type Value } from "./ir.js";
import { preheaderOf, type SsaLoop, type SsaLoops } from "./loops.js";
import { Effects, isAlwaysValid, mayOverlap } from "./memory.js";
import { sweepMisses } from "./sweeps.js";

/** Comparing every pair of accesses in a longer loop would take too long. */
const MOST_COMPARED = 200;
/** How far ahead of a loop an access to the same address is looked for. */
const MOST_BLOCKS_ABOVE = 4;

/**
 * The values that are sure to run once the loop is entered, before it can be left and before anything that could print
 * or stop the program. Such a value cannot fault any sooner by running ahead of the loop. One that the caller
 * moves out as it is given is no obstacle to those after it.
 */
export function* certainValues(loops: SsaLoops, loop: SsaLoop): Generator<Value> {
  for (const block of loop.blocks) {
    if (loops.of(block) !== loop) return;
    const isOnEveryPath = loop.latches.every((latch) => loops.dominators.dominates(block, latch));
    for (const value of block.values) {
      if (isOnEveryPath) yield value;
      if (value.block === block && value.op !== "store" && hasEffect(value)) return;
    }
    if (block.successors.some((successor) => !loops.contains(loop, successor))) return;
  }
}

/** Tells which loads and stores of a loop can meet. */
export class LoopMemory {
  readonly accesses: MemoryAccess[] = [];
  readonly calls: Call[] = [];
  private readonly ofCalls = new Effects();
  private readonly stores: MemoryAccess[] = [];
  private readonly ofStores = new Effects();
  private evolution: Evolution | undefined;

  constructor(
    private readonly fn: SsaFunction,
    private readonly loops: SsaLoops,
    private readonly loop: SsaLoop,
  ) {
    for (const block of loop.blocks) {
      for (const value of block.values) {
        if (value.op === "call") this.calls.push(value);
        if (value.op === "load" || value.op === "store") this.accesses.push(value);
        if (value.op === "store") this.stores.push(value);
      }
    }
    for (const call of this.calls) this.ofCalls.add(call);
    for (const store of this.stores) this.ofStores.add(store);
  }

  /** For an access whose address does not change in the loop. */
  mayOverwrite(access: MemoryAccess): boolean {
    if (this.ofCalls.writes.touches(access.place)) return true;
    if (!this.ofStores.writes.touches(access.place)) return false;
    return this.stores.length > MOST_COMPARED || this.stores.some((store) => this.mayMeet(store, access));
  }

  /** Whether, calls apart, only the accesses with this very address touch its word. */
  isOnlyWayTo(access: MemoryAccess): boolean {
    const { args } = access;
    if (this.accesses.length > MOST_COMPARED) return false;
    return this.accesses.every((other) => other.args[0] === args[0] || !this.mayMeet(other, access));
  }

  /** Whether its address, which does not change in the loop, is good even if no trip gets to the access. */
  isValidOnEntry(access: MemoryAccess): boolean {
    if (isAlwaysValid(access)) return true;
    const isTwin = ({ op, args }: Value): boolean => (op === "load" || op === "store") && args[0] === access.args[0];
    let block: Block | undefined = preheaderOf(this.loop);
    for (let above = 0; block && above < MOST_BLOCKS_ABOVE; above++, block = this.loops.dominators.parent(block))
      if (block.values.length <= MOST_COMPARED && block.values.some(isTwin)) return true;
    return false;
  }

  private mayMeet(other: MemoryAccess, fixed: MemoryAccess): boolean {
    if (!mayOverlap(other, fixed)) return false;
    if (other.place !== fixed.place || fixed.place.kind === "variable") return true;
    this.evolution ??= new Evolution(this.fn, this.loops, this.loop);
    return !sweepMisses(this.evolution, other.args[0], fixed.args[0]);
  }
}
