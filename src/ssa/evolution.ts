/**
 * How integers evolve in a loop, as chains of recurrences, after Bachmann, Wang and Zima. The chain `[a, b]` starts at
 * `a` and grows by `b` on each trip. In `[a, b, c]` the growth itself grows by `c`, and `[a]` never changes.
 *
 *     i = 0;  s = 0;                                    i            [0, 1]
 *     do { s = s + i;  a[2 * i] = s;  i = i + 1; }      &a[2 * i]    [&a, 8]
 *     while (i != n);                                   s            [0, 0, 1]          it repeats n - 1 times
 *
 * Trip counts, closed forms, unrolling, splitting and strength reduction all ask here, so it does not matter to any of
 * them how a loop is spelled.
 */

import { INT_MAX, INT_MIN } from "../source/numbers.js";
import { append, incomingValues, resolve } from "./edit.js";
import { Emitter } from "./emitter.js";
import { type Block, isConstant, type Phi, type SsaFunction, type Value } from "./ir.js";
import { addMultiple, isLinear, LinearSum } from "./linear.js";
import { isInvariant, preheaderOf, type SsaLoop, type SsaLoops } from "./loops.js";

/** Each part is invariant. */
export type Chain = readonly Value[];

/** A branch that runs on every trip, and leaves the loop when a counter has gone far enough. */
export interface CountedExit {
  readonly from: Block;
  readonly to: Block;
  /** What the branch tests, and the constant by which that moves. */
  readonly counter: Value;
  readonly step: number;
  /** For a branch that tests for equality: how far the counter has to go from its first value. */
  readonly distance: Value | undefined;
  /** How often the branch stays in the loop before it leaves, unsigned. It is right if `proviso` is true. */
  readonly repeats: Value;
  /** That the counter neither starts beyond its bound, nor steps over it or wraps around. Often this is simply 1. */
  readonly proviso: Value;
  /** Whether it leaves in the end, also if the proviso fails. */
  readonly isSure: boolean;
}

/** A sum of squares has four parts. */
const LONGEST_CHAIN = 4;
/** How far a question follows operands. */
const DEEPEST = 40;
/** Multiplying a multiple of 3 by this divides it by 3, since the product wraps. */
const INVERSE_OF_3 = 0xaaaaaaab;

/** For a loop that has a preheader. */
export class Evolution {
  /** What this makes waits in a block apart, until `keep` moves it ahead of the loop. */
  readonly aside: Emitter;
  private readonly chains = new Map<Value, Chain | undefined>();
  private readonly kept = new Set<Value>();
  private readonly preheader: Block;

  constructor(
    readonly fn: SsaFunction,
    readonly loops: SsaLoops,
    readonly loop: SsaLoop,
  ) {
    this.preheader = preheaderOf(loop);
    this.aside = new Emitter(fn, { ...this.preheader, values: [] });
  }

  /** Makes a value from this analysis part of the function. Use the result in its place. */
  keep(original: Value): Value {
    const keepAll = (value: Value): Value => {
      if (value.block !== this.aside.block) return value;
      value.args.forEach(keepAll);
      this.kept.add(value);
      return append(this.preheader, value);
    };
    return keepAll(this.tidy(original));
  }

  /** Formulas are full of terms that cancel, as in `(n - (i + 1)) + 1 + i`. */
  tidy(value: Value): Value {
    const { fn, aside } = this;
    if (value.block !== aside.block) return value;
    const { terms, constant, opened } = new LinearSum((it) => it.block === aside.block || this.kept.has(it)).add(value);
    if (opened.length < 2 || new Set(opened).size < terms.size + Number(constant !== 0)) return value;
    const positiveFirst = [...terms].sort(([, a], [, b]) => Math.sign(b) - Math.sign(a));
    const sum = positiveFirst.reduce<Value>((sum, [term, factor]) => addMultiple(sum, term, factor, aside), fn.int(0));
    return aside.make("add", sum, fn.int(constant));
  }

  chainOf(original: Value, depth = 0): Chain | undefined {
    const value = resolve(original);
    if (isInvariant(this.loops, this.loop, value)) return [value];
    if (value.type !== "int" || depth > DEEPEST || this.chains.has(value)) return this.chains.get(value);
    // A value that turns out to depend on itself, other than as a sum, finds this.
    this.chains.set(value, undefined);
    const chain = value.op === "phi" ? this.ofPhi(value, depth + 1) : this.ofOperation(value, depth + 1);
    const last = chain?.findLastIndex((part, index) => index === 0 || !isConstant(part, 0)) ?? LONGEST_CHAIN;
    this.chains.set(value, last < LONGEST_CHAIN ? chain?.slice(0, last + 1) : undefined);
    return this.chains.get(value);
  }

  /** The constant that a value grows by on each trip, if it does. */
  stepOf(value: Value): number | undefined {
    const chain = this.chainOf(value);
    return chain?.length === 2 && chain[1].op === "const" ? chain[1].constant : undefined;
  }

  /** What a chain has come to after `n` whole trips: its parts, times 1, n, n(n - 1)/2 and n(n - 1)(n - 2)/6. */
  valueAfter([start, ...growth]: Chain, n: Value, emitter = this.aside): Value {
    const { fn } = this;
    const less = (amount: number): Value => emitter.make("add", n, fn.int(-amount));
    // Halving the even factor first loses nothing to wrapping.
    const pairs = (): Value =>
      emitter.make("mul", emitter.make("shru", n, fn.int(1)), emitter.make("or", less(1), fn.int(1)));
    const triples = (): Value => emitter.make("mul", emitter.make("mul", pairs(), less(2)), fn.int(INVERSE_OF_3));
    const factors = [(): Value => n, pairs, triples];
    return growth.reduce((sum, part, i) => emitter.make("add", sum, emitter.make("mul", part, factors[i]())), start);
  }

  /** The latch's comes first. */
  countedExits(): CountedExit[] {
    const { loops, loop } = this;
    return loops
      .exits(loop)
      .filter(({ from }) => loops.of(from) === loop && this.isOnEveryTrip(from))
      .flatMap(({ from, to }) => this.count(from, to) ?? [])
      .reverse();
  }

  isOnEveryTrip(block: Block): boolean {
    return this.loop.latches.every((latch) => this.loops.dominators.dominates(block, latch));
  }

  /** The two sides of a comparison, if one moves by a constant and the other stands still. */
  asCounterTest(test: Value): { counter: Value; step: number; bound: Value; isCounterLeft: boolean } | undefined {
    // A branch on a number compares it with zero.
    const sides = test.op === "lt" || test.op === "eq" ? test.args : [test, this.fn.int(0)];
    const isCounterLeft = this.chainOf(sides[1])?.length === 1;
    const [counter, other] = isCounterLeft ? sides : sides.toReversed();
    const [step, bound] = [this.stepOf(counter), this.chainOf(other)];
    return step && bound?.length === 1 ? { counter, step, bound: bound[0], isCounterLeft } : undefined;
  }

  private count(from: Block, to: Block): CountedExit | undefined {
    const { fn, aside } = this;
    const [test] = from.exit.args;
    const parts = this.asCounterTest(test);
    if (!parts || parts.step === INT_MIN) return undefined;
    const { counter, step, bound, isCounterLeft } = parts;
    const [first] = this.chainOf(counter) ?? [];
    const stays = from.successors[0] !== to;
    const size = Math.abs(step);
    const isBefore = (a: Value, b: Value): Value => (step > 0 ? aside.make("lt", a, b) : aside.make("lt", b, a));
    const not = (condition: Value): Value => aside.make("eq", condition, fn.int(0));
    const provisos: Value[] = [];
    let distance = step > 0 ? aside.make("sub", bound, first) : aside.make("sub", first, bound);
    let isSure = size === 1;
    if (test.op === "lt") {
      const staysWhileBelow = isCounterLeft === stays;
      if (staysWhileBelow !== step > 0) return undefined;
      // The counter leaves at the bound itself, or with `<=` one further, and at most a step later.
      const overshoot = size - Number(stays);
      const safe = fn.int(step > 0 ? INT_MAX - overshoot : INT_MIN + overshoot);
      const cannotWrap = overshoot === 0 ? fn.int(1) : not(isBefore(safe, bound));
      const end = aside.make("add", bound, fn.int(stays ? 0 : Math.sign(step)));
      provisos.push(cannotWrap, not(isBefore(end, first)));
      distance = aside.make("add", distance, fn.int(overshoot));
      isSure = isConstant(cannotWrap, 1);
    } else {
      if (stays === (test.op === "eq")) return undefined;
      provisos.push(not(aside.make("rem", distance, fn.int(size))));
    }
    // For single steps the distance is the count itself, and may use all 32 bits. To be divided, it must fit 31.
    if (size > 1) provisos.push(not(aside.make("lt", distance, fn.int(0))));
    const proviso = provisos.reduce((all, next) => aside.make("and", all, next));
    distance = this.tidy(distance);
    const repeats =
      (size & (size - 1)) === 0
        ? aside.make("shru", distance, fn.int(Math.log2(size)))
        : aside.make("div", distance, fn.int(size));
    if (isConstant(proviso, 0)) return undefined;
    return {
      from,
      to,
      counter,
      step,
      distance: test.op === "lt" ? undefined : distance,
      repeats,
      proviso,
      isSure: isSure || isConstant(proviso, 1),
    };
  }

  /** A phi of the header, if each trip adds something to it that has a chain itself. */
  private ofPhi(phi: Phi, depth: number): Chain | undefined {
    const { header, latches } = this.loop;
    if (phi.block !== header) return undefined;
    const index = header.phis.indexOf(phi);
    const [next, ...others] = latches.map((latch) => resolve(phi.args[header.predecessors.indexOf(latch)]));
    if (index < 0 || others.some((other) => other !== next)) return undefined;
    const { terms, constant } = new LinearSum((value) => !isInvariant(this.loops, this.loop, value)).add(next);
    if (terms.get(phi) !== 1) return undefined;
    let growth: Chain = [this.fn.int(constant)];
    for (const [term, factor] of terms) {
      if (term === phi) continue;
      const chain = this.chainOf(term, depth);
      if (!chain) return undefined;
      growth = this.combine("add", growth, this.scale("mul", chain, this.fn.int(factor)));
    }
    return [resolve(incomingValues(this.preheader, header)[index]), ...growth];
  }

  private ofOperation(value: Value, depth: number): Chain | undefined {
    const { op, args } = value;
    if (!isLinear(value) && op !== "mul") return undefined;
    const left = this.chainOf(args[0], depth);
    const right = left && this.chainOf(args[1], depth);
    if (!left || !right) return undefined;
    const { aside } = this;
    aside.span = value.span;
    if (op === "add" || op === "sub") return this.combine(op, left, right);
    if (right.length === 1) return this.scale(op === "shl" ? op : "mul", left, right[0]);
    if (left.length === 1) return this.scale("mul", right, left[0]);
    if (left.length > 2 || right.length > 2) return undefined;
    // (a + bn)(c + dn) grows by ad + bc + bd at first, and that by 2bd.
    const [[ac, ad], [bc, bd]] = left.map((part) => this.scale("mul", right, part));
    return [ac, aside.make("add", aside.make("add", ad, bc), bd), aside.make("add", bd, bd)];
  }

  private combine(op: "add" | "sub", left: Chain, right: Chain): Chain {
    const zero = this.fn.int(0);
    const longer = left.length > right.length ? left : right;
    return longer.map((_, index) => this.aside.make(op, left[index] ?? zero, right[index] ?? zero));
  }

  private scale(op: "mul" | "shl", chain: Chain, by: Value): Chain {
    return chain.map((part) => this.aside.make(op, part, by));
  }
}
