/**
 * Runs a module in SSA form, and throws as soon as it does something that the optimiser holds to be impossible:
 * two places without a common region meet, a function goes beyond its effects, or an integer leaves its range.
 */

import { findBeliefs } from "../../../src/phases/ranges.js";
import { INT_MIN } from "../../../src/source/numbers.js";
import type { Belief } from "../../../src/ssa/facts.js";
import {
  type Block,
  type Call,
  isInFrame,
  isOperation,
  type MemoryAccess,
  type SsaFunction,
  type SsaModule,
  type Storage,
  type Value,
} from "../../../src/ssa/ir.js";
import type { Place } from "../../../src/ssa/memory.js";
import { operators } from "../../../src/ssa/operators.js";
import { blockName, valueName } from "../../../src/ssa/print.js";
import { type Callable, fromBits, Segment, Stop, toBits, type World } from "./world.js";

/** For each place, the lowest address that was touched through it. */
type Touched = Map<Place, { address: number; by: MemoryAccess }>;

interface Activation {
  readonly fn: SsaFunction;
  readonly values: Float64Array;
  readonly areas: Map<Storage, number>;
  readonly reads: Touched;
  readonly writes: Touched;
}

export class SsaRunner {
  private readonly segment: Segment;
  private readonly beliefs: Map<Value | Block, Belief[]> | undefined;
  /** By address: the places that it has been touched through. */
  private readonly placesAt = new Map<number, Place[]>();
  private current: Activation | undefined;

  constructor(
    private readonly world: World,
    module: SsaModule,
    checksRanges = false,
  ) {
    const bySymbol = new Map(module.functions.map((fn) => [fn.signature.symbol, this.callable(fn)]));
    this.segment = new Segment(world, module.data, (symbol) => bySymbol.get(symbol) ?? world.external(symbol));
    for (const fn of module.functions) {
      if (fn.signature.isPublic) world.exportedFunctions.set(fn.signature.symbol, this.callable(fn));
    }
    if (checksRanges) this.beliefs = findBeliefs(module);
  }

  private callable(fn: SsaFunction): Callable {
    return {
      floatParameters: fn.parameters.map(({ type }) => type === "float"),
      returnsFloat: fn.signature.returnType === "float",
      call: (args) => this.call(fn, args),
    };
  }

  private call(fn: SsaFunction, args: readonly number[]): number {
    const caller = this.current;
    const born = this.world.nextAddress;
    const values = new Float64Array(fn.valueCount);
    for (const [index, { id }] of fn.parameters.entries()) values[id] = args[index];
    const frame: Activation = { fn, values, areas: new Map(), reads: new Map(), writes: new Map() };
    this.current = frame;
    const result = this.runBlocks(frame);
    this.current = caller;
    for (const kind of ["reads", "writes"] as const) {
      // What was allocated during the call is nothing to the caller.
      for (const [place, touch] of frame[kind]) {
        if (touch.address >= born) continue;
        if (fn.effects && !fn.effects[kind].touches(place))
          throw falseClaim(fn, touch.by, `${kind} ${place.name}, which is not among the function's effects`);
        if (caller) noteTouch(caller[kind], touch.by, touch.address);
      }
    }
    return result;
  }

  private runBlocks(frame: Activation): number {
    const { beliefs } = this;
    const read = (value: Value): number => this.read(frame, value);
    for (let block = frame.fn.entry; ; ) {
      this.world.countSteps(block.values.length + 1);
      if (beliefs) checkBeliefs(frame.fn, block, beliefs.get(block), read);
      for (const value of block.values) {
        frame.values[value.id] = this.execute(frame, value);
        if (beliefs) checkBeliefs(frame.fn, value, beliefs.get(value), read);
      }
      const { op, args } = block.exit;
      if (op === "return") return args.length > 0 ? read(args[0]) : 0;
      const next = block.successors[op === "branch" && read(args[0]) === 0 ? 1 : 0];
      if (next.phis.length > 0) {
        const edge = next.predecessors.indexOf(block);
        const incoming = next.phis.map((phi) => read(phi.args[edge]));
        for (const [index, { id }] of next.phis.entries()) frame.values[id] = incoming[index];
      }
      block = next;
    }
  }

  private read({ values, areas }: Activation, value: Value): number {
    if (value.op === "const") return value.constant;
    if (value.op !== "address") return values[value.id];
    const { storage } = value;
    if (!isInFrame(storage)) return this.segment.addressOf(storage.symbol);
    const address = areas.get(storage) ?? this.world.allocate(4 * storage.length);
    areas.set(storage, address);
    return address;
  }

  private execute(frame: Activation, value: Value): number {
    if (value.op === "call") return this.makeCall(frame, value);
    const first = this.read(frame, value.args[0]);
    const second = value.args.length > 1 ? this.read(frame, value.args[1]) : first;
    if (value.op === "load" || value.op === "store") return this.access(frame, value, first, second);
    if (value.op === "check" && first === 0) throw new Stop();
    if (!isOperation(value)) return 0;
    if ((value.op === "divp" || value.op === "remp") && first < 0)
      throw falseClaim(frame.fn, value, `has the negative dividend ${first}`);
    const result = operators[value.op].fold(first, second);
    if (result === undefined && value.op !== "ftoi") throw new Stop();
    return result ?? INT_MIN;
  }

  private makeCall(frame: Activation, { callee, args }: Call): number {
    const passed = args.map((arg) => this.read(frame, arg));
    if (callee.kind === "function") return this.call(callee, passed);
    if (callee.kind !== "pointer") return this.world.external(callee.symbol).call(passed);
    return this.world.functionsByAddress.get(passed[0]).call(passed.slice(1));
  }

  private access(frame: Activation, access: MemoryAccess, address: number, stored: number): number {
    const { place } = access;
    const places = this.placesAt.get(address) ?? [];
    if (!places.includes(place)) {
      const stranger = [...places, place].find(({ regions }) => ![...regions].some((it) => place.regions.has(it)));
      if (stranger) throw falseClaim(frame.fn, access, `touches ${place.name}, and so a word of ${stranger.name}`);
      this.placesAt.set(address, [...places, place]);
    }
    noteTouch(access.op === "load" ? frame.reads : frame.writes, access, address);
    const isFloat = place.type === "float";
    if (access.op === "store") this.world.store(address, place.bytes, isFloat ? toBits(stored) : stored);
    const word = this.world.load(address, place.bytes);
    return isFloat ? fromBits(word) : word;
  }
}

function noteTouch(touched: Touched, by: MemoryAccess, address: number): void {
  if (address < (touched.get(by.place)?.address ?? Infinity)) touched.set(by.place, { address, by });
}

function checkBeliefs(fn: SsaFunction, at: Value | Block, beliefs: Belief[] = [], read: (value: Value) => number) {
  for (const belief of beliefs) {
    if ("interval" in belief) {
      const [[low, high], actual] = [belief.interval, read(belief.value)];
      if (actual >= low && actual <= high) continue;
      throw falseClaim(fn, at, `is held to leave ${valueName(belief.value)} in ${low} to ${high}, but it is ${actual}`);
    }
    const { lesser, greater, slack } = belief;
    if (read(lesser) <= read(greater) + slack) continue;
    const claim = `${valueName(lesser)} <= ${valueName(greater)} + ${slack}`;
    throw falseClaim(fn, at, `is held to leave ${claim}, but they are ${read(lesser)} and ${read(greater)}`);
  }
}

function falseClaim({ signature }: SsaFunction, at: Value | Block, fault: string): Error {
  return new Error(`${signature.name}: ${"op" in at ? `the ${at.op} ${valueName(at)}` : blockName(at)} ${fault}`);
}
