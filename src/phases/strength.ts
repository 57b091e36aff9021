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
import { Emitter } from "../ssa/emitter.js";
import { hasEffect, type SsaFunction, type Value } from "../ssa/ir.js";
import {
  asCounted,
  asInduction,
  type CountedLoop,
  findLoops,
  isInvariant,
  mayHaveLoops,
  preheaderOf,
  type SsaLoop,
  type SsaLoops,
} from "../ssa/loops.js";
import { splitOffset } from "../ssa/memory.js";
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
  /** Blocks that do not dominate each other each have a value of their own for it. */
  readonly addresses: Set<Value>;
  hasOffsets: boolean;
  onEveryTrip: boolean;
}

/** Each new induction variable takes a register for the whole loop. */
const MOST_NEW_VARIABLES = 10;

export function strength(fn: SsaFunction, { target }: Compilation): void {
  if (!mayHaveLoops(fn)) return;
  const loops = findLoops(fn);
  const users = findUsers(fn);
  for (const loop of loops.innerFirst) {
    if (loop.latches.length === 1) new LoopReduction(fn, loops, loop, users, target.indexedAddressing).run();
  }
  applyReplacements(fn);
}

class LoopReduction {
  private readonly ahead: Emitter;
  private readonly recurrences = new Map<Value, Recurrence>();
  private readonly ownValues: Value[];
  private newVariables = 0;

  constructor(
    private readonly fn: SsaFunction,
    private readonly loops: SsaLoops,
    private readonly loop: SsaLoop,
    private readonly users: readonly (Value[] | undefined)[],
    private readonly canAddRegisters: boolean,
  ) {
    this.ahead = new Emitter(fn, preheaderOf(loop));
    this.ownValues = loop.blocks.filter((block) => loops.of(block) === loop).flatMap(({ values }) => values);
  }

  run(): void {
    const { fn, loops, loop } = this;
    for (const value of [...loop.header.phis, ...this.ownValues]) {
      const recurrence = asInduction(loops, loop, value) ?? this.derive(value);
      if (recurrence) this.recurrences.set(value, recurrence);
    }
    const counted = asCounted(fn, loops, loop);
    const counterCanGo =
      counted !== undefined && this.runsToItsEnd() && this.servesOnlyAddresses(counted.counter.phi, counted);
    const steady = this.reduceAddresses(counterCanGo);
    if (counterCanGo && steady) this.replaceTest(counted, steady);
    for (const value of this.ownValues) {
      const recurrence =
        value.op === "mul" && !value.replacement && this.isOnEveryTrip(value) && this.recurrences.get(value);
      if (recurrence && this.newVariables < 2 * MOST_NEW_VARIABLES)
        value.replacement = this.addVariable(recurrence).phi;
    }
  }

  private derive(value: Value): Recurrence | undefined {
    const { op, args } = value;
    if (op !== "add" && op !== "sub" && op !== "mul" && op !== "shl") return undefined;
    if (!args.some((arg) => this.recurrences.has(arg))) return undefined;
    const zero = this.fn.int(0);
    const [left, right] = args.map(
      (arg) => this.recurrences.get(arg) ?? (isInvariant(this.loops, this.loop, arg) && { start: arg, step: zero }),
    );
    if (!left || !right) return undefined;
    const { ahead } = this;
    ahead.span = value.span;
    const start = ahead.make(op, left.start, right.start);
    if (op === "add" || op === "sub") return { start, step: ahead.make(op, left.step, right.step) };
    if (right.step === zero) return { start, step: ahead.make(op, left.step, right.start) };
    return op === "mul" && left.step === zero ? { start, step: ahead.make(op, left.start, right.step) } : undefined;
  }

  private isOnEveryTrip({ block }: Value): boolean {
    return block !== undefined && this.loops.dominators.dominates(block, this.loop.latches[0]);
  }

  /** Then every address that a steady pointer passes is in its array, so the pointer cannot wrap around to its end. */
  private runsToItsEnd(): boolean {
    const mayStop = (value: Value): boolean => value.op !== "store" && hasEffect(value);
    return this.loops.exits(this.loop).length === 1 && !this.loop.blocks.some(({ values }) => values.some(mayStop));
  }

  private servesOnlyAddresses(phi: Value, { latch }: CountedLoop): boolean {
    const reached = new Set([phi]);
    for (const value of reached) {
      for (const user of this.users[value.id] ?? []) {
        const isOwn = user.block && this.loops.of(user.block) === this.loop;
        const isAddress = (user.op === "load" || user.op === "store") && user.args[1] !== value;
        if (this.recurrences.has(user) && (user.op !== "phi" || user === phi)) reached.add(user);
        else if (!isOwn || !(isAddress || user === latch.exit || user === latch.exit.args[0])) return false;
      }
    }
    return true;
  }

  private findWalks(): Walk[] {
    const walks = new Map<string, Walk>();
    for (const access of this.ownValues) {
      if (access.op !== "load" && access.op !== "store") continue;
      const { base, offset } = splitOffset(access.args[0]);
      const recurrence = this.recurrences.get(base);
      if (!recurrence || base.op === "phi") continue;
      const key = `${recurrence.start.id} ${recurrence.step.id}`;
      const walk = walks.get(key) ?? { recurrence, addresses: new Set(), hasOffsets: false, onEveryTrip: false };
      walk.addresses.add(base);
      walk.hasOffsets ||= offset !== 0;
      walk.onEveryTrip ||= this.isOnEveryTrip(access);
      walks.set(key, walk);
    }
    return [...walks.values()];
  }

  /** Gives a pointer that every trip uses and that moves by a constant, if there is one. */
  private reduceAddresses(counterCanGo: boolean): Pointer | undefined {
    const { fn, ahead } = this;
    const leaders = new Map<Value, Pointer>();
    let steady: Pointer | undefined;
    const rank = ({ hasOffsets, onEveryTrip }: Walk): number => Number(hasOffsets) + 2 * Number(onEveryTrip);
    for (const walk of this.findWalks().sort((a, b) => rank(b) - rank(a))) {
      const { start, step } = walk.recurrence;
      const addresses = [...walk.addresses];
      const leader = leaders.get(step);
      const canIndex = this.canAddRegisters && !walk.hasOffsets;
      const gains = counterCanGo || !canIndex || !addresses.every((address) => this.isCheapAlready(address));
      if (canIndex && leader) {
        for (const address of addresses) redefine(address, "add", [leader.phi, ahead.make("sub", start, leader.start)]);
      } else if (gains && this.newVariables < MOST_NEW_VARIABLES) {
        const pointer = this.addVariable(walk.recurrence);
        for (const address of addresses) address.replacement = pointer.phi;
        if (!leader) leaders.set(step, pointer);
        if (walk.onEveryTrip && step.op === "const" && step !== fn.int(0)) steady ??= pointer;
      }
    }
    return steady;
  }

  /** `a + (i << 2)` costs one instruction a trip and `a + i` none, so a pointer beside the counter gains nothing. */
  private isCheapAlready({ op, args }: Value): boolean {
    const [moving, other] = args.filter((arg) => !isInvariant(this.loops, this.loop, arg));
    return op === "add" && !other && splitOffset(moving.op === "shl" ? moving.args[0] : moving).base.op === "phi";
  }

  private addVariable({ start, step }: Recurrence): Pointer {
    const { fn } = this;
    const { header, latches } = this.loop;
    const phi = addPhi(fn, header, [], { name: "", type: "int" });
    const next = append(latches[0], fn.operation("add", [phi, step], latches[0].exit.span));
    phi.args = header.predecessors.map((from) => (from === latches[0] ? next : start));
    this.newVariables++;
    return { start, step, phi, next };
  }

  private replaceTest({ latch, counter, step, end }: CountedLoop, pointer: Pointer): void {
    const { fn, ahead } = this;
    if (pointer.step.op !== "const" || pointer.step.constant % step !== 0) return;
    ahead.span = latch.exit.span;
    const distance = ahead.make("mul", ahead.make("sub", end, counter.start), fn.int(pointer.step.constant / step));
    const last = ahead.make("add", pointer.start, distance);
    latch.exit.args[0] = append(latch, fn.operation("eq", [pointer.next, last], latch.exit.span));
    if (latch.successors[0] === this.loop.header) latch.successors.reverse();
  }
}
