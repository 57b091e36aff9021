/**
 * One attempt to give every virtual register a real one. They choose in order of priority, which is how often a
 * register is used for each position that it occupies. Each takes a real one that is free for all of its lifetime,
 * and no choice is taken back.
 */

import type { LiveSets } from "../../mips/analysis/liveness.js";
import type { MachineFunction } from "../../mips/code.js";
import { findLifetimes, type Lifetime } from "../../mips/lifetimes.js";
import { asCopy, defsOf, usesOf } from "../../mips/operands.js";
import { F0, FP, HI, isFloat, isVirtual, type Register, registerRange } from "../../mips/registers.js";
import { bitOf, Occupancy } from "./occupancy.js";

/** The registers of one bank in order of preference. Argument registers come late, to stay free for arguments. */
interface Bank {
  /** A call may overwrite these. */
  readonly scratch: readonly Register[];
  /** Each of these costs a save and a restore, once for the function. */
  readonly preserved: readonly Register[];
}

/** The usual names of `$2`, `$3` and so on. */
const [V0, V1, A0, T5, T6, T7, S0, S7, T8, T9] = [2, 3, 4, 13, 14, 15, 16, 23, 24, 25];

export const intBank: Bank = {
  scratch: [V1, T8, T9, T7, T6, V0, ...registerRange(A0, T5).reverse()],
  preserved: [...registerRange(S0, S7), FP],
};

/** Arithmetic on an odd float register faults. Results come in `$f0`, and arguments in `$f12` and `$f14`. */
export const floatBank: Bank = {
  scratch: [2, 4, 6, 0, 8, 10, 18, 16, 14, 12].map((number) => F0 + number),
  preserved: registerRange(F0 + 20, F0 + 30, 2),
};

/**
 * Positions added to the length of every lifetime, which is four instructions' worth. Without them the shortest
 * lifetimes would always come first, however seldom they run.
 */
const LENGTH_HANDICAP = 8;

/**
 * Reads and writes in one call of the function. A constant with no more than these is made again where it is needed,
 * which is cheaper than the save and restore of a preserved register to keep it in.
 */
const MOST_USES_TO_REMAKE = 4;

export interface SpillAdvice {
  /** It lives for one instruction, so spilling it would gain nothing. */
  isUnspillable(register: Register): boolean;
  /** It can be made again, with no stack slot. */
  isConstant(register: Register): boolean;
}

export interface Assignment {
  /** By register. A real one stands for itself. */
  readonly registers: Int32Array;
  /** The virtual registers that found none free, or none that was worth saving for them. */
  readonly failed: Register[];
}

export function assignRegisters(fn: MachineFunction, live: LiveSets, advice: SpillAdvice): Assignment {
  const { lifetimes, positions } = findLifetimes(fn, live);
  const { weights, partners } = survey(fn);
  const [ints, floats] = [new Occupancy(positions), new Occupancy(positions)];
  const occupancyOf = (register: Register): Occupancy => (isFloat(register) ? floats : ints);
  const registers = new Int32Array(fn.nextVirtual);

  // The real registers that the code names already, as for arguments and in calls, are taken from the start. A
  // call writes all that it may overwrite, so a lifetime that spans it finds those taken. Calls need no other rule.
  const queue: { register: Register; lifetime: Lifetime; priority: number }[] = [];
  for (let register = 0; register < lifetimes.length; register++) {
    const lifetime = lifetimes[register];
    if (!isVirtual(register)) {
      registers[register] = register;
      if (lifetime && register < HI) occupancyOf(register).take(register, lifetime);
    } else if (lifetime) {
      const density = weights[register] / (lengthOf(lifetime) + LENGTH_HANDICAP);
      queue.push({ register, lifetime, priority: advice.isUnspillable(register) ? Number.MAX_VALUE : density });
    }
  }

  const paidFor = new Set<Register>();
  /** The best free register: one that makes a copy vanish, then one that costs nothing, then one that must be saved. */
  const choose = (register: Register, taken: number): Register | undefined => {
    const { scratch, preserved } = isFloat(register) ? floatBank : intBank;
    const isFree = (real: Register): boolean => (taken & bitOf(real)) === 0;
    const isOnOffer = (real: Register): boolean => isFree(real) && (scratch.includes(real) || preserved.includes(real));
    const isWorthSaving = (): boolean =>
      weights[register] > MOST_USES_TO_REMAKE || !advice.isConstant(register) || advice.isUnspillable(register);
    return (
      partners
        .get(register)
        ?.map((partner) => registers[partner])
        .find(isOnOffer) ??
      scratch.find(isFree) ??
      preserved.find((real) => paidFor.has(real) && isFree(real)) ??
      (isWorthSaving() ? preserved.find(isFree) : undefined)
    );
  };

  const failed: Register[] = [];
  for (const { register, lifetime } of queue.sort((a, b) => b.priority - a.priority)) {
    const chosen = choose(register, occupancyOf(register).takenDuring(lifetime));
    if (chosen === undefined) {
      failed.push(register);
      continue;
    }
    registers[register] = chosen;
    paidFor.add(chosen);
    occupancyOf(register).take(chosen, lifetime);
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
