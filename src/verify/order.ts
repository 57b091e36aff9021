/**
 * Checks a list scheduler against the dependences. It looks at every instruction that has passed another, within its
 * block or on the way up from a later one, and asks whether the two may change places. It builds no graph, so it
 * shares no fault with the scheduler's.
 */

import { Dominators } from "../flow/dominators.js";
import { has, type SharedSet } from "../flow/sharedset.js";
import { findLiveSets } from "../mips/analysis/liveness.js";
import type { Instruction, MachineBlock, MachineFunction } from "../mips/code.js";
import { instructionTable } from "../mips/instructions.js";
import { addressOf, defsOf, usesOf } from "../mips/operands.js";
import { registerName } from "../mips/registers.js";
import { mustKeepOrder, needsOrder } from "../mips/timing/dependences.js";
import { faultAt, quote } from "../mips/verify.js";

interface Position {
  readonly block: MachineBlock;
  readonly index: number;
}

/** Call this before the phase, and its result afterwards. That throws on the first fault. */
export function watchOrder(fn: MachineFunction): () => void {
  const before = new Map(fn.blocks.map((block) => [block, block.instructions.slice()]));
  return () => new OrderChecker(fn, before).run();
}

class OrderChecker {
  private readonly positions = new Map<Instruction, Position>();
  private readonly dominators: Dominators<MachineBlock>;
  private liveIn: readonly SharedSet[] | undefined;

  constructor(
    private readonly fn: MachineFunction,
    private readonly before: ReadonlyMap<MachineBlock, readonly Instruction[]>,
  ) {
    this.dominators = new Dominators(fn.blocks[0]);
    for (const block of fn.blocks)
      for (const [index, at] of block.instructions.entries()) this.positions.set(at, { block, index });
  }

  run(): void {
    const originals = new Set([...this.before.values()].flat());
    for (const at of this.positions.keys()) if (!originals.has(at)) throw faultAt(this.fn, at, "is new");
    for (const [home, code] of this.before) {
      // An insertion sort into the new order meets exactly the pairs that have changed places.
      const sorted: Instruction[] = [];
      for (const [index, at] of code.entries()) {
        if (this.positionOf(at).block !== home) this.checkMoveUp(at, home);
        let place = sorted.length;
        while (place > 0 && !this.precedes(sorted[place - 1], at)) {
          const passed = sorted[--place];
          this.checkPassing(passed, at, code.slice(code.lastIndexOf(passed, index), index));
        }
        sorted.splice(place, 0, at);
      }
    }
  }

  private positionOf(at: Instruction): Position {
    const position = this.positions.get(at);
    if (!position) throw faultAt(this.fn, at, "was lost");
    return position;
  }

  private precedes(first: Instruction, second: Instruction): boolean {
    const [one, other] = [this.positionOf(first), this.positionOf(second)];
    return one.block === other.block ? one.index < other.index : this.dominators.dominates(one.block, other.block);
  }

  private checkMoveUp(at: Instruction, home: MachineBlock): void {
    const { fn } = this;
    const { block: host } = this.positionOf(at);
    if (!this.dominators.dominates(host, home)) throw faultAt(fn, at, `is not on every path to ${home.label}`);
    const crossed = new Set(home.predecessors);
    for (const block of crossed) if (block !== host) for (const from of block.predecessors) crossed.add(from);
    if (crossed.has(home)) throw faultAt(fn, at, "has left its loop");
    for (const block of crossed) {
      const onward = new Set([block]);
      for (const { successors } of onward)
        for (const next of successors) if (crossed.has(next) && next !== host) onward.add(next);
      const way = [...onward, home].flatMap((each) => this.before.get(each) ?? []);
      for (const [index, passed] of (this.before.get(block) ?? []).entries())
        if (!this.precedes(passed, at)) this.checkPassing(passed, at, way.slice(index, way.indexOf(at)));
      for (const away of block.successors.filter((next) => next !== home && (next === host || !crossed.has(next)))) {
        if (instructionTable[at.op].kind !== "compute") throw faultAt(fn, at, `may fault on the way to ${away.label}`);
        this.liveIn ??= findLiveSets(fn).liveIn;
        const lost = defsOf(at).find((register) => has(this.liveIn?.[away.id], register));
        if (lost) throw faultAt(fn, at, `overwrites ${registerName(lost)}, which ${away.label} needs`);
      }
    }
  }

  /** `between` starts with `passed`. */
  private checkPassing(passed: Instruction, at: Instruction, between: readonly Instruction[]): void {
    const fail = (reason: string): never => {
      throw faultAt(this.fn, at, `has passed ${quote(passed)}, but ${reason}`);
    };
    const kinds = [passed, at].map(({ op }) => instructionTable[op].kind);
    if (kinds.includes("call") || kinds.includes("barrier")) fail("nothing may");
    const [reads, writes] = [usesOf(passed), defsOf(passed)];
    const shared =
      usesOf(at).find((it) => writes.includes(it)) ??
      defsOf(at).find((it) => writes.includes(it) || reads.includes(it));
    if (shared !== undefined) fail(`they share ${registerName(shared)}`);
    if (!needsOrder(passed) || !needsOrder(at)) return;
    const { base, index } = addressOf(at) ?? {};
    const isAddressUnchanged = between.every((other) => !defsOf(other).some((it) => it === base || it === index));
    if (mustKeepOrder(passed, at, isAddressUnchanged, this.fn)) fail("they may touch the same word, or fault");
  }
}
