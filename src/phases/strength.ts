/**
 * Strength reduction. A value that grows by the same amount on every trip can be kept up to date with one addition,
 * instead of being multiplied out from the counter. If the counter then serves only to end the loop, a pointer takes
 * over the test (linear function test replacement), and `dce` removes the counter.
 *
 *     do { s = s + b[k * m + j];           p = &b[j];  end = p + 4 * m * n;
 *          k = k + 1;               →      do { s = s + *p;  p = p + 4 * m; } while (…);
 *     } while (k != n);
 *
 * Where a load can add two registers, arrays that are walked in step share one pointer.
 */

import { addPhi, append, applyReplacements, findUsers, redefine } from "../ssa/edit.js";
import { type CountedExit, Evolution } from "../ssa/evolution.js";
import { hasEffect, isConstant, type SsaFunction, type Value } from "../ssa/ir.js";
import { constantDifference } from "../ssa/linear.js";
import { findLoops, isInvariant, mayHaveLoops, type SsaLoop, type SsaLoops } from "../ssa/loops.js";
import { splitOffset } from "../ssa/memory.js";
import { findLoopsThatMayHang } from "../ssa/termination.js";
import type { Compilation } from "./compilation.js";

/** A value that is `start + step * trip`. Both parts are worked out ahead of the loop. */
interface Recurrence {
  readonly start: Value;
  readonly step: Value;
}

interface Pointer extends Recurrence {
  readonly phi: Value;
  readonly next: Value;
}

/** How the loads and stores of a loop use one address. */
interface Walk {
  readonly recurrence: Recurrence;
  /** Those that lie a constant distance from it, with that distance. */
  readonly addresses: Map<Value, number>;
  hasOffsets: boolean;
  onEveryTrip: boolean;
}

/** Each new induction variable takes a register for the whole loop. */
const MOST_NEW_VARIABLES = 10;
/** In bytes. An instruction reaches this far from a pointer, with room to spare for `modulo`. */
const LARGEST_DISTANCE = 0x3800;
/** A pointer that moves no further than this, in bytes, cannot wrap around. */
const LONGEST_WALK = 2 ** 31;

export function strength(fn: SsaFunction, { target }: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const users = findUsers(fn);
  const mayHang = findLoopsThatMayHang(fn, loops);
  for (const loop of loops.innerFirst) {
    if (loop.latches.length === 1)
      new LoopReduction(fn, loops, loop, users, target.indexedAddressing).run(mayHang.has(loop));
  }
  applyReplacements(fn);
}

class LoopReduction {
  private readonly evolution: Evolution;
  private readonly ownValues: Value[];
  private newVariables = 0;

  constructor(
    private readonly fn: SsaFunction,
    private readonly loops: SsaLoops,
    private readonly loop: SsaLoop,
    private readonly users: readonly (Value[] | undefined)[],
    private readonly canAddRegisters: boolean,
  ) {
    this.evolution = new Evolution(fn, loops, loop);
    this.ownValues = loop.blocks.filter((block) => loops.of(block) === loop).flatMap(({ values }) => values);
  }

  run(mayHang: boolean): void {
    const exit = this.evolution.countedExits().find(({ proviso, distance }) => distance || isConstant(proviso, 1));
    const canGo = exit !== undefined && !mayHang && this.runsToItsEnd(exit) && this.servesOnlyAddresses(exit);
    const products = this.ownValues.filter((value) => value.op === "mul" && this.isOnEveryTrip(value));
    const recurrences = products.map((product) => this.recurrenceOf(product));
    const steady = this.reduceAddresses(canGo);
    if (canGo && steady) this.replaceTest(exit, steady);
    for (const [index, recurrence] of recurrences.entries()) {
      if (recurrence && !products[index].replacement && this.newVariables < 2 * MOST_NEW_VARIABLES)
        products[index].replacement = this.addVariable(recurrence).phi;
    }
  }

  private recurrenceOf(value: Value): Recurrence | undefined {
    const chain = this.evolution.chainOf(value);
    return chain?.length === 2 ? { start: chain[0], step: this.evolution.tidy(chain[1]) } : undefined;
  }

  private isOnEveryTrip({ block }: Value): boolean {
    return block !== undefined && this.evolution.isOnEveryTrip(block);
  }

  /** Then every address that a steady pointer passes is in its array, so the pointer cannot wrap around to its end. */
  private runsToItsEnd({ repeats, proviso }: CountedExit): boolean {
    if (isConstant(proviso, 1) && repeats.op === "const" && repeats.constant >>> 0 < LONGEST_WALK / LARGEST_DISTANCE)
      return true;
    const mayStop = (value: Value): boolean => value.op !== "store" && hasEffect(value);
    return this.loops.exits(this.loop).length === 1 && !this.loop.blocks.some(({ values }) => values.some(mayStop));
  }

  private servesOnlyAddresses({ counter, from }: CountedExit): boolean {
    const { base: phi } = splitOffset(counter);
    const reached = new Set([phi]);
    for (const value of reached) {
      for (const user of this.users[value.id] ?? []) {
        const isOwn = user.block && this.loops.of(user.block) === this.loop;
        const isAddress = (user.op === "load" || user.op === "store") && user.args[1] !== value;
        if (isOwn && this.recurrenceOf(user) && (user.op !== "phi" || user === phi)) reached.add(user);
        else if (!isOwn || !(isAddress || user === from.exit || user === from.exit.args[0])) return false;
      }
    }
    return phi.op === "phi";
  }

  private findWalks(): Walk[] {
    const walks: Walk[] = [];
    for (const access of this.ownValues) {
      if (access.op !== "load" && access.op !== "store") continue;
      const [address] = access.args;
      const recurrence = splitOffset(address).base.op !== "phi" && this.recurrenceOf(address);
      if (!recurrence) continue;
      const distanceFrom = ({ recurrence: { start, step } }: Walk): number =>
        (step === recurrence.step ? constantDifference(recurrence.start, start) : undefined) ?? Infinity;
      let walk = walks.slice(-MOST_NEW_VARIABLES).find((it) => Math.abs(distanceFrom(it)) < LARGEST_DISTANCE);
      walk ??= { recurrence, addresses: new Map(), hasOffsets: false, onEveryTrip: false };
      if (walk.addresses.size === 0) walks.push(walk);
      const distance = walk.addresses.size === 0 ? 0 : distanceFrom(walk);
      walk.addresses.set(address, distance);
      walk.hasOffsets ||= distance !== 0;
      walk.onEveryTrip ||= this.isOnEveryTrip(access);
    }
    return walks;
  }

  /** Gives a pointer that every trip uses and that moves by a constant, if there is one. */
  private reduceAddresses(counterCanGo: boolean): Pointer | undefined {
    const { fn, evolution } = this;
    const leaders = new Map<Value, Pointer>();
    let steady: Pointer | undefined;
    const rank = ({ hasOffsets, onEveryTrip }: Walk): number => Number(hasOffsets) + 2 * Number(onEveryTrip);
    for (const walk of this.findWalks().sort((a, b) => rank(b) - rank(a))) {
      const { start, step } = walk.recurrence;
      const addresses = [...walk.addresses.keys()];
      const leader = leaders.get(step);
      const canIndex = this.canAddRegisters && !walk.hasOffsets;
      const gains = counterCanGo || !canIndex || !addresses.every((address) => this.isCheapAlready(address));
      if (canIndex && leader) {
        const gap = evolution.keep(evolution.aside.make("sub", start, leader.start));
        for (const address of addresses) redefine(address, "add", [leader.phi, gap]);
      } else if (gains && this.newVariables < MOST_NEW_VARIABLES) {
        const pointer = this.addVariable(walk.recurrence);
        for (const [address, distance] of walk.addresses) {
          if (distance === 0) address.replacement = pointer.phi;
          else redefine(address, "add", [pointer.phi, fn.int(distance)]);
        }
        if (!leader) leaders.set(step, pointer);
        if (walk.onEveryTrip && step.op === "const" && Math.abs(step.constant) < LARGEST_DISTANCE) steady ??= pointer;
      }
    }
    return steady;
  }

  /** `a + (i << 2)` costs one instruction a trip and `a + i` none, so a pointer beside the counter gains nothing. */
  private isCheapAlready({ op, args }: Value): boolean {
    const [moving, other] = args.filter((arg) => !isInvariant(this.loops, this.loop, arg));
    return op === "add" && !other && splitOffset(moving.op === "shl" ? moving.args[0] : moving).base.op === "phi";
  }

  private addVariable(recurrence: Recurrence): Pointer {
    const { fn, evolution } = this;
    const { header, latches } = this.loop;
    const [start, step] = [evolution.keep(recurrence.start), evolution.keep(recurrence.step)];
    const phi = addPhi(fn, header, [], { name: "", type: "int" });
    const next = append(latches[0], fn.operation("add", [phi, step], latches[0].exit.span));
    phi.args = header.predecessors.map((from) => (from === latches[0] ? next : start));
    this.newVariables++;
    return { start, step, phi, next };
  }

  private replaceTest(exit: CountedExit, { start, step, phi, next }: Pointer): void {
    const { fn, evolution } = this;
    const { from, to, distance, repeats, proviso } = exit;
    const ratio = step.op === "const" ? step.constant / Math.abs(exit.step) : Number.NaN;
    const travel =
      distance && Number.isInteger(ratio) ? evolution.aside.make("mul", distance, fn.int(ratio)) : undefined;
    if (!travel && !isConstant(proviso, 1)) return;
    const { span } = from.exit;
    evolution.aside.span = span;
    // The pointer steps in the latch.
    const [tested, first] = from === next.block ? [next, evolution.aside.make("add", start, step)] : [phi, start];
    const last = evolution.keep(
      travel ? evolution.aside.make("add", first, travel) : evolution.valueAfter([first, step], repeats),
    );
    from.exit.args[0] = append(from, fn.operation("eq", [tested, last], span));
    if (from.successors[0] !== to) from.successors.reverse();
  }
}
