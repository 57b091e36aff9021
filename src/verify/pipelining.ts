/**
 * Checks the modulo scheduler against the dependences. For each small number of trips, it follows both the plain loop
 * and the pipeline that stands in for it. They must end with the same values, and make the same loads and stores, in
 * the same order wherever two may touch one word.
 *
 * Only sums and the guard are computed, as they steer the branches and give the addresses. Any other result is a hash of
 * its operation and operands, so that equal results were computed in the same way.
 */

import { membersOf } from "../flow/sharedset.js";
import { shareRegion } from "../mips/analysis/alias.js";
import { findLiveSets } from "../mips/analysis/liveness.js";
import { targetOf } from "../mips/cfg.js";
import { type Instruction, isRegister, type MachineBlock, type MachineFunction, type Operand } from "../mips/code.js";
import { instructionTable } from "../mips/instructions.js";
import { addressOf, asCopy, defsOf, usesOf } from "../mips/operands.js";
import { type Register, registerName, ZERO } from "../mips/registers.js";
import { shareOrigin } from "../mips/timing/dependences.js";
import { faultAt, quote } from "../mips/verify.js";
import { describeLoop, type PipelineLoop } from "../phases/modulo/loop.js";

/** Enough to fill the longest pipeline and then to go round its kernel. */
const MOST_TRIPS = 10;
/** A pipeline that passes more blocks than this has missed its end. */
const MOST_BLOCKS = 2 * MOST_TRIPS;

interface Touch {
  readonly at: Instruction;
  readonly address: number;
  /** Equal for the same access in the plain loop and in the pipeline. */
  readonly key: number;
  /** In the plain loop, this is the trip. */
  readonly blocksPassed: number;
}

/** Call this before the phase, and its result afterwards. That throws on the first fault. */
export function watchPipelining(fn: MachineFunction): () => void {
  const before = new Set(fn.blocks);
  return () => {
    for (const block of fn.blocks.filter((it) => before.has(it) && it.successors[0] === it)) {
      const guard = block.predecessors.find((from) => !before.has(from) && from.successors.length === 2);
      const loop = guard && describeLoop(block);
      if (!loop || typeof loop === "string") continue;
      const results = membersOf(findLiveSets(fn).liveIn[block.successors[1].id]);
      for (let trips = 1; trips <= MOST_TRIPS; trips++) {
        compare(fn, new Trace(fn, loop, block, trips), new Trace(fn, loop, guard, trips), results);
      }
    }
  };
}

function compare(fn: MachineFunction, plain: Trace, pipelined: Trace, results: readonly Register[]): void {
  const when = `with ${plain.trips} trips`;
  const unmatched = new Set(pipelined.touches.keys());
  const places = plain.touches.map(({ key, at }) => {
    const place = [...unmatched].find((index) => pipelined.touches[index].key === key);
    if (place === undefined) throw faultAt(fn, at, `has another address or value in the pipeline, ${when}`);
    unmatched.delete(place);
    return place;
  });
  for (const place of unmatched) throw faultAt(fn, pipelined.touches[place].at, `runs once too often, ${when}`);
  for (const [later, second] of plain.touches.entries()) {
    const passed = plain.touches.find((it, i) => i < later && places[i] > places[later] && mayMeet(it, second));
    if (passed) throw faultAt(fn, second.at, `passes ${quote(passed.at)}, which may touch the same word, ${when}`);
  }
  // The code after the loop takes each origin for that of the last trip, and may come to share a block with the epilogue.
  const originOf = ({ at, address }: Touch): number => (address - (at.access?.offset ?? 0)) | 0;
  const origins = new Map(plain.touches.map((touch) => [touch.at.access?.origin, originOf(touch)]));
  for (const touch of pipelined.touches.filter((it) => it.blocksPassed === pipelined.touches.at(-1)?.blocksPassed)) {
    const origin = touch.at.access?.origin;
    if (origin !== undefined && (origins.get(origin) ?? originOf(touch)) !== originOf(touch))
      throw faultAt(fn, touch.at, `claims an origin that the code after the loop knows at another address, ${when}`);
  }
  for (const register of results) {
    if (plain.read(register) === pipelined.read(register)) continue;
    const writer = plain.loop.block.instructions.find((at) => defsOf(at).includes(register)) ?? plain.test;
    throw faultAt(fn, writer, `leaves another value in ${registerName(register)} than the pipeline does, ${when}`);
  }
}

function mayMeet(first: Touch, second: Touch): boolean {
  const [one, other] = [first.at.access, second.at.access];
  if ([first, second].every(({ at }) => instructionTable[at.op].kind === "load")) return false;
  if (!one || !other) return true;
  const isDistanceKnown = one.stride !== undefined || first.blocksPassed === second.blocksPassed;
  return shareRegion(one, other) && (!shareOrigin(one, other) || !isDistanceKnown || first.address === second.address);
}

/** A run from `start` to the block after the loop. */
class Trace {
  readonly touches: Touch[] = [];
  readonly test: Instruction;
  private readonly values = new Map<Register, number>([[ZERO, 0]]);

  constructor(
    fn: MachineFunction,
    readonly loop: PipelineLoop,
    start: MachineBlock,
    readonly trips: number,
  ) {
    const { counter, end, steps, block: plain } = loop;
    this.test = plain.instructions[plain.instructions.length - 1];
    this.values.set(counter, (this.read(end) - trips * (steps.get(counter) ?? 0)) | 0);
    for (let block = start, passed = 0; block !== plain.successors[1]; passed++) {
      if (passed === MOST_BLOCKS) throw faultAt(fn, this.test, `has a pipeline that does not end after ${trips} trips`);
      for (const at of block.instructions) this.execute(at, passed, block === start && start !== plain);
      const last = block.instructions.at(-1);
      const isTaken = last && targetOf(last) && (last.op === "j" || (last.op === "beq") === this.comparesEqual(last));
      block = block.successors[isTaken ? 0 : block.successors.length - 1];
    }
  }

  read(operand: Operand): number {
    if (isRegister(operand)) return this.values.get(operand) ?? hash([operand]);
    return operand.kind === "immediate" ? operand.value : operand.offset;
  }

  private comparesEqual({ operands }: Instruction): boolean {
    return this.read(operands[0]) === this.read(operands[1]);
  }

  private execute(at: Instruction, blocksPassed: number, isGuard: boolean): void {
    const { op, operands } = at;
    const { kind } = instructionTable[op];
    const operation = hash([...op].map((letter) => letter.charCodeAt(0)));
    const inputs = [...usesOf(at), ...operands.filter((it) => !isRegister(it))].map((it) => this.read(it));
    let result = hash([operation, ...inputs]);
    if (kind === "load" || kind === "store") {
      const { base = ZERO, index = ZERO, offset = 0 } = addressOf(at) ?? {};
      const address = (this.read(base) + this.read(index) + offset) | 0;
      const [region = 0] = at.access?.regions ?? [];
      result = hash([operation, address, region, kind === "store" ? this.read(operands[0]) : 0]);
      this.touches.push({ at, address, key: result, blocksPassed });
    }
    if (op === "addu") result = (this.read(operands[1]) + this.read(operands[2])) | 0;
    if (op === "subu") result = (this.read(operands[1]) - this.read(operands[2])) | 0;
    if (op === "sltu" && isGuard) result = Number(this.read(operands[1]) >>> 0 < this.read(operands[2]) >>> 0);
    if (asCopy(at)) result = this.read(operands[1]);
    for (const [index, register] of defsOf(at).entries()) this.values.set(register, (result + index) | 0);
  }
}

/** MurmurHash's mixing step. */
function hash(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => {
    const mixed = Math.imul(sum ^ number, 0x85ebca6b);
    return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  }, 0x9e3779b1 | 0);
}
