/** Counts the virtual registers that are live while a run of instructions is put in order. */

import { isFloat, isVirtual, type Register } from "../../mips/registers.js";
import type { Timed } from "../../mips/timing/machine.js";

/** One number for the integer registers and one for the float ones. */
export type PerBank = [ints: number, floats: number];

export const bankOf = (register: Register): number => Number(isFloat(register));

export class Pressure {
  private readonly live = new Set<Register>();
  private readonly count: PerBank = [0, 0];
  private readonly readsLeft = new Map<Register, number>();

  /** Registers that only pass through the code are left out: the allocator can keep them elsewhere meanwhile. */
  constructor(
    code: readonly Timed[],
    private readonly isLiveAfter: (register: Register) => boolean,
    private readonly limits: PerBank,
  ) {
    const written = new Set<Register>();
    for (const { uses, defs } of code) {
      for (const register of uses) {
        if (!isVirtual(register)) continue;
        this.readsLeft.set(register, (this.readsLeft.get(register) ?? 0) + 1);
        if (!written.has(register)) this.enliven(register);
      }
      for (const register of defs) written.add(register);
    }
  }

  /** How many more registers would be live after an instruction, in the banks that are full. */
  excess({ uses, defs }: Timed): number {
    const { count, limits } = this;
    if (count[0] < limits[0] && count[1] < limits[1]) return 0;
    const matters = (register: Register): boolean =>
      isVirtual(register) && count[bankOf(register)] >= limits[bankOf(register)];
    const born = defs.filter((register) => matters(register) && !this.live.has(register));
    const dying = uses.filter(
      (register) => matters(register) && this.readsLeft.get(register) === 1 && !this.isLiveAfter(register),
    );
    return born.length - dying.length;
  }

  step({ uses, defs }: Timed): void {
    for (const register of uses) {
      const left = (this.readsLeft.get(register) ?? 0) - 1;
      this.readsLeft.set(register, left);
      if (left === 0 && !this.isLiveAfter(register) && this.live.delete(register)) this.count[bankOf(register)]--;
    }
    for (const register of defs) if (isVirtual(register)) this.enliven(register);
  }

  private enliven(register: Register): void {
    if (this.live.has(register)) return;
    this.live.add(register);
    this.count[bankOf(register)]++;
  }
}

/** The most registers that are live at once, of those that the code names. */
export function peakPressure(code: readonly Timed[], isLiveAfter: (register: Register) => boolean): PerBank {
  const live = new Set<Register>();
  const count: PerBank = [0, 0];
  const peak: PerBank = [0, 0];
  const enliven = (register: Register): void => {
    if (!isVirtual(register) || live.has(register)) return;
    const bank = bankOf(register);
    live.add(register);
    peak[bank] = Math.max(peak[bank], ++count[bank]);
  };
  for (const { uses, defs } of code)
    for (const register of [...uses, ...defs]) if (isLiveAfter(register)) enliven(register);
  for (const { uses, defs } of code.toReversed()) {
    for (const register of defs) if (live.delete(register)) count[bankOf(register)]--;
    for (const register of uses) enliven(register);
  }
  return peak;
}

/** For the body of a loop, where what is read before it is written comes round from the trip before. */
export function loopPressure(body: readonly Timed[]): PerBank {
  const written = new Set<Register>();
  const comesRound = new Set<Register>();
  for (const { uses, defs } of body) {
    for (const register of uses) if (!written.has(register)) comesRound.add(register);
    for (const register of defs) written.add(register);
  }
  return peakPressure(body, (register) => comesRound.has(register));
}
