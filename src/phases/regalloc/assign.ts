/** One attempt to give every virtual register a real one. */

import type { MachineFunction } from "../../mips/code.js";
import { findLifetimes, type Lifetime, type LiveRegisters } from "../../mips/lifetimes.js";
import { asCopy, defsOf, usesOf } from "../../mips/operands.js";
import { F0, FIRST_VIRTUAL, FP, HI, isFloat, isVirtual, type Register, registerRange } from "../../mips/registers.js";

/** The registers of one bank in order of preference. Argument registers come late, to stay free for arguments. */
interface Bank {
  readonly scratch: readonly Register[];
  /** Each of these costs a save and a restore, once for the function. */
  readonly preserved: readonly Register[];
}

export const intBank: Bank = {
  scratch: [3, 24, 25, 15, 14, 2, ...registerRange(4, 13).reverse()],
  preserved: [...registerRange(16, 23), FP],
};

/** Arithmetic on an odd float register faults. */
export const floatBank: Bank = {
  scratch: [2, 4, 6, 0, 8, 10, 18, 16, 14, 12].map((number) => F0 + number),
  preserved: registerRange(F0 + 20, F0 + 30, 2),
};

const bit = (register: Register): number => 1 << (register & 31);
const maskOf = ({ scratch, preserved }: Bank): number =>
  [...scratch, ...preserved].reduce((mask, it) => mask | bit(it), 0);
const [intMask, floatMask] = [maskOf(intBank), maskOf(floatBank)];

export interface SpillAdvice {
  /** It lives for one instruction, so spilling it would gain nothing. */
  isUnspillable(register: Register): boolean;
  isConstant(register: Register): boolean;
}

export interface Assignment {
  /** By register. A real one stands for itself. */
  readonly registers: Int32Array;
  readonly failed: Register[];
}

export function assignRegisters(fn: MachineFunction, live: LiveRegisters, advice: SpillAdvice): Assignment {
  const { lifetimes, positions } = findLifetimes(fn, live);
  const { weights, partners } = survey(fn);
  const occupancy = new Occupancy(positions);
  const registers = new Int32Array(fn.nextVirtual);
  const queue: { register: Register; lifetime: Lifetime; priority: number }[] = [];
  for (let register = 0; register < lifetimes.length; register++) {
    const lifetime = lifetimes[register];
    if (!isVirtual(register)) registers[register] = register;
    if (!lifetime) continue;
    if (register < HI) occupancy.take(register, lifetime);
    if (register < FIRST_VIRTUAL) continue;
    const priority = advice.isUnspillable(register) ? Number.MAX_VALUE : weights[register] / (lengthOf(lifetime) + 8);
    queue.push({ register, lifetime, priority });
  }

  const failed: Register[] = [];
  const paidFor = new Set<Register>();
  for (const { register, lifetime } of queue.sort((a, b) => b.priority - a.priority)) {
    const free = occupancy.freeThroughout(lifetime, isFloat(register));
    const isFree = (real: Register): boolean => real !== 0 && (free & bit(real)) !== 0;
    const { scratch, preserved } = isFloat(register) ? floatBank : intBank;
    // Loading a constant again a few times is cheaper than saving a register to keep it in.
    const isWorthSaving = (): boolean =>
      weights[register] > 4 || !advice.isConstant(register) || advice.isUnspillable(register);
    const chosen =
      partners
        .get(register)
        ?.map((partner) => registers[partner])
        .find(isFree) ??
      scratch.find(isFree) ??
      preserved.find((real) => paidFor.has(real) && isFree(real)) ??
      (isWorthSaving() ? preserved.find(isFree) : undefined);
    if (chosen === undefined) {
      failed.push(register);
      continue;
    }
    registers[register] = chosen;
    paidFor.add(chosen);
    occupancy.take(chosen, lifetime);
  }
  return { registers, failed };
}

/** How often each register is read or written, and the registers that it is copied to or from, hottest first. */
function survey(fn: MachineFunction): { weights: Float64Array; partners: Map<Register, Register[]> } {
  const weights = new Float64Array(fn.nextVirtual);
  const partners = new Map<Register, Register[]>();
  const befriend = (register: Register, partner: Register): void => {
    const known = partners.get(register);
    if (known) known.push(partner);
    else partners.set(register, [partner]);
  };
  for (const { instructions, frequency } of fn.blocks.toSorted((a, b) => b.frequency - a.frequency)) {
    const weigh = (register: Register): void => {
      weights[register] += frequency;
    };
    for (const instruction of instructions) {
      usesOf(instruction).forEach(weigh);
      defsOf(instruction).forEach(weigh);
      const copy = asCopy(instruction);
      if (copy && isVirtual(copy.to)) befriend(copy.to, copy.from);
      if (copy && isVirtual(copy.from)) befriend(copy.from, copy.to);
    }
  }
  return { weights, partners };
}

function lengthOf(lifetime: Lifetime): number {
  let length = 0;
  for (let index = 0; index < lifetime.length; index += 2) length += lifetime[index + 1] - lifetime[index];
  return length;
}

/** For each position in the text, one bit for each real register that is taken there. */
class Occupancy {
  private readonly ints: Int32Array;
  private readonly floats: Int32Array;

  constructor(positions: number) {
    this.ints = new Int32Array(positions);
    this.floats = new Int32Array(positions);
  }

  take(register: Register, lifetime: Lifetime): void {
    const taken = isFloat(register) ? this.floats : this.ints;
    const mask = bit(register);
    for (let index = 0; index < lifetime.length; index += 2) {
      for (let position = lifetime[index]; position < lifetime[index + 1]; position++) taken[position] |= mask;
    }
  }

  freeThroughout(lifetime: Lifetime, float: boolean): number {
    const taken = float ? this.floats : this.ints;
    let free = float ? floatMask : intMask;
    for (let index = 0; index < lifetime.length; index += 2) {
      for (let position = lifetime[index]; position < lifetime[index + 1] && free !== 0; position++)
        free &= ~taken[position];
    }
    return free;
  }
}
