/**
 * Gives the virtual registers real ones again, by priority-based colouring after Chow and Hennessy. The compiler's own
 * allocator lays out a frame as it likes; this one has to make do with the words that the old frame has free.
 */

import { liveness, stepBack } from "../../mips/analysis/liveness.js";
import { type Instruction, isRegister, type MachineFunction, newRegister } from "../../mips/code.js";
import { isCall } from "../../mips/edit.js";
import { instructionTable, isPair } from "../../mips/instructions.js";
import { addressOf, defsOf, namedRegisters, renameRegisters, usesOf } from "../../mips/operands.js";
import {
  calleeSaved,
  callerSaved,
  F0,
  isFloat,
  isVirtual,
  type Register,
  registerRange,
} from "../../mips/registers.js";
import { type FreeWords, type Home, transfer } from "./frame.js";
import { Partition } from "./webs.js";

/** Argument registers come last, to leave them to the values that arrive or leave in them. */
const integers = [2, 3, ...registerRange(8, 15), 24, 25, 7, 6, 5, 4, ...calleeSaved.filter((each) => !isFloat(each))];
const floats = [0, 2, 4, 6, 8, 10, 16, 18, 14, 12, ...registerRange(20, 30, 2)].map((number) => F0 + number);

/** A preserved register costs a store and a load for each call of the function. */
const SAVE_COST = 2;
const MOST_ROUNDS = 6;

/** A virtual register, or several that copies join. */
class Range {
  readonly conflicts = new Set<Register>();
  /** The other ends of its copies, and how often each runs. */
  readonly partners: [Register, number][] = [];
  /** How often it is read or written, and for how many instructions it is live. */
  weight = 0;
  length = 1;
  bytes = 4;
  crossesCall = false;
}

/** Float registers are handed out in pairs, which go by their even half. */
function whole(register: Register): Register {
  return isFloat(register) && !isVirtual(register) ? register & ~1 : register;
}

function copied({ op, operands }: Instruction): [Register, Register] | undefined {
  if (op !== "move" && op !== "mov.s" && op !== "mov.d") return undefined;
  const [to, from] = operands;
  return isRegister(to) && isRegister(from) ? [to, from] : undefined;
}

function findRanges(fn: MachineFunction, preserved: readonly Register[]): Map<Register, Range> {
  const ranges = new Map<Register, Range>();
  const rangeOf = (register: Register): Range => {
    let range = ranges.get(register);
    if (!range) {
      range = new Range();
      ranges.set(register, range);
    }
    return range;
  };
  const separate = (first: Register, second: Register): void => {
    if (first === second || isFloat(first) !== isFloat(second)) return;
    if (isVirtual(first)) rangeOf(first).conflicts.add(whole(second));
    if (isVirtual(second)) rangeOf(second).conflicts.add(whole(first));
  };
  const facts = liveness(fn, preserved);
  for (const { id, instructions, frequency } of fn.blocks) {
    const live = facts[id].out;
    for (const at of instructions.toReversed()) {
      const ends = copied(at);
      const others = live.members();
      // `lw $3,name($3)` is assembled wrongly.
      const address = addressOf(at);
      if (address?.base && (address.symbol || at.op === "dlw"))
        others.push(address.base, address.index ?? address.base);
      const defs = isCall(at) ? [] : defsOf(at);
      for (const other of others) {
        if (isVirtual(other)) rangeOf(other).length++;
        if (isVirtual(other) && isCall(at)) rangeOf(other).crossesCall = true;
        // A copy's two ends hold the same value, so they can share a register.
        if (ends && (at.op === "mov.d" ? whole(other) : other) === ends[1]) continue;
        for (const def of defs) separate(def, other);
      }
      for (const register of namedRegisters(at).filter(isVirtual)) {
        const range = rangeOf(register);
        range.weight += frequency;
        if (at.operands.some((operand, index) => operand === register && isPair(instructionTable[at.op], index)))
          range.bytes = 8;
        if (ends) range.partners.push([ends[0] === register ? ends[1] : ends[0], frequency]);
      }
      stepBack(live, at);
    }
  }
  return ranges;
}

function renameAll(fn: MachineFunction, rename: (register: Register) => Register): void {
  for (const block of fn.blocks) {
    for (const at of block.instructions) renameRegisters(at, rename, rename);
    block.instructions = block.instructions.filter((at) => {
      const ends = copied(at);
      return !ends || ends[0] !== ends[1];
    });
  }
}

/** Joins the two ends of each copy that can share a register, the busiest copies first. */
function coalesce(fn: MachineFunction, ranges: ReadonlyMap<Register, Range>): void {
  const joined = new Partition();
  const copies = [...ranges].flatMap(([register, { partners }]) =>
    partners.map(([other, runs]) => ({ register, other, runs })),
  );
  for (const { register, other } of copies.sort((a, b) => b.runs - a.runs)) {
    const [first, second] = [joined.find(register), joined.find(other)];
    const [from, into] = [ranges.get(first), ranges.get(second)];
    if (!from || !into || from === into || [...from.conflicts].some((each) => joined.find(each) === second)) continue;
    for (const each of from.conflicts) into.conflicts.add(each);
    joined.join(first, second);
  }
  renameAll(fn, (register) => joined.find(register));
}

interface Colouring {
  readonly colours: Map<Register, Register>;
  readonly saves: Map<Register, number>;
  readonly spilled: Register[];
}

function chooseColours(
  ranges: ReadonlyMap<Register, Range>,
  unsaved: readonly Register[],
  words: FreeWords,
  firstTemporary: Register,
): Colouring {
  const colouring: Colouring = { colours: new Map(), saves: new Map(), spilled: [] };
  const { colours, saves } = colouring;
  const colourOf = (register: Register): Register => colours.get(register) ?? register;
  const priority = ([register, { weight, length }]: [Register, Range]): number =>
    register >= firstTemporary ? Number.MAX_VALUE : weight / Math.sqrt(length);

  for (const [register, range] of [...ranges].sort((a, b) => priority(b) - priority(a))) {
    const taken = new Set(range.crossesCall ? callerSaved : []);
    for (const other of range.conflicts) taken.add(colourOf(other));
    const free = (isFloat(register) ? floats : integers).filter(
      (colour) => !taken.has(colour) && colour !== words.base,
    );
    const ready = free.filter((colour) => !unsaved.includes(colour) || saves.has(colour));
    const liked = range.partners.sort((a, b) => b[1] - a[1]).map(([partner]) => colourOf(partner));
    let colour = liked.find((each) => ready.includes(each)) ?? ready.at(0);
    if (colour === undefined && free.length > 0 && (range.weight > SAVE_COST || register >= firstTemporary)) {
      const offset = words.take(isFloat(register) ? 8 : 4);
      if (offset !== undefined) [colour] = free;
      if (offset !== undefined) saves.set(free[0], offset);
    }
    if (colour === undefined) colouring.spilled.push(register);
    else colours.set(register, colour);
  }
  return colouring;
}

/** Keeps a register in the frame, with a short-lived one in its place at each use. */
function spill(fn: MachineFunction, homes: ReadonlyMap<Register, Home>): void {
  for (const block of fn.blocks) {
    block.instructions = block.instructions.flatMap((at) => {
      const around = [at];
      for (const register of new Set(namedRegisters(at))) {
        const home = homes.get(register);
        if (!home) continue;
        const temporary = newRegister(fn, isFloat(register));
        if (usesOf(at).includes(register)) around.unshift(transfer("load", temporary, home));
        if (defsOf(at).includes(register)) around.push(transfer("store", temporary, home));
        const rename = (each: Register): Register => (each === register ? temporary : each);
        renameRegisters(at, rename, rename);
      }
      return around;
    });
  }
}

/** Gives the registers to save and where, or `undefined` if the frame has too little room. */
export function colourRegisters(fn: MachineFunction, words: FreeWords): Map<Register, number> | undefined {
  // A preserved register that the code still names is saved by that code; the others can be had for a save.
  const named = new Set(fn.blocks.flatMap((block) => block.instructions.flatMap(namedRegisters)).map(whole));
  const unsaved = calleeSaved.filter((register) => !named.has(whole(register)));
  const preserved = calleeSaved.filter((register) => named.has(whole(register)));
  coalesce(fn, findRanges(fn, preserved));

  const firstTemporary = fn.nextVirtual;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const ranges = findRanges(fn, preserved);
    const { colours, saves, spilled } = chooseColours(ranges, unsaved, words.copy(), firstTemporary);
    if (spilled.length === 0) {
      renameAll(fn, (register) => colours.get(register) ?? register);
      return saves;
    }
    const homes = new Map<Register, Home>();
    for (const register of spilled) {
      const bytes = ranges.get(register)?.bytes ?? 8;
      const offset = words.take(bytes);
      if (offset === undefined) return undefined;
      homes.set(register, { base: words.base, offset, bytes });
    }
    spill(fn, homes);
  }
  return undefined;
}
