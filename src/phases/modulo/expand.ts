/**
 * Writes out a modulo schedule. Time goes in steps of one interval: step `j` runs stage 0 of trip `j`, stage 1 of trip
 * `j - 1`, and so on. The first steps are the prologue, the full ones the kernel, and the last the epilogue.
 *
 * A value that lives longer than a step would be overwritten by the next trip, so trips take turns among several
 * registers for it, and the kernel is repeated until the turns come round (Lam's modulo variable expansion).
 */

import { type Access, type Instruction, type MachineFunction, newRegister } from "../../mips/code.js";
import { addressOf, renameRegisters } from "../../mips/operands.js";
import { isFloat, type Register } from "../../mips/registers.js";
import type { PipelineLoop } from "./loop.js";
import type { ModuloSchedule } from "./swing.js";

export class Expansion {
  readonly stageCount: number;
  /** How many steps the kernel has. */
  readonly turns: number;
  readonly stages: number[];
  /** The operations, as they follow each other within a step. */
  private readonly order: number[];
  private readonly names = new Map<Register, Register[]>();

  constructor(
    private readonly loop: PipelineLoop,
    { interval, cycles }: ModuloSchedule,
    fn: MachineFunction,
  ) {
    const stages = cycles.map((cycle) => Math.floor(cycle / interval));
    // A pointer's step depends on nothing, so it may as well lead.
    for (const pointer of loop.pointers) stages[loop.writers.get(pointer) ?? 0] = 0;
    const endsCycle = (node: number): number => Number(loop.operations[node].parts[0].unit === "memory");
    this.order = [...cycles.keys()].sort(
      (a, b) => (cycles[a] % interval) - (cycles[b] % interval) || endsCycle(a) - endsCycle(b) || stages[b] - stages[a],
    );
    this.stages = stages;
    this.stageCount = Math.max(...stages) + 1;

    const registersNeeded = ({ from, to, distance }: PipelineLoop["flows"][number]): number =>
      stages[to] + distance - stages[from] + Number(this.order.indexOf(to) > this.order.indexOf(from));
    this.turns = Math.max(1, ...loop.flows.map(registersNeeded));
    for (const { register } of loop.flows.filter((flow) => registersNeeded(flow) > 1)) {
      const others = Array.from({ length: this.turns - 1 }, () => newRegister(fn, isFloat(register)));
      this.names.set(register, [register, ...others]);
    }
  }

  /** Where a trip keeps a value. Trip -1 is the code before the loop, which uses the original register. */
  name(register: Register, trip: number): Register {
    return this.names.get(register)?.[(trip + 1) % this.turns] ?? register;
  }

  /** The instructions of a step, of a loop that has this many trips. */
  step(step: number, trips = Infinity): Instruction[] {
    const { loop, stages, order } = this;
    return order.flatMap((node, place) => {
      const trip = step - stages[node];
      if (trip < 0 || trip >= trips) return [];
      const readsFrom = (register: Register): number => ((loop.writers.get(register) ?? 0) < node ? trip : trip - 1);
      return loop.operations[node].parts.map(({ instruction }) => {
        const copy: Instruction = {
          ...instruction,
          operands: instruction.operands.slice(),
          note: `stage ${stages[node]}`,
        };
        const address = addressOf(copy);
        if (address?.base !== undefined && loop.pointers.has(address.base)) {
          // The pointer has moved more or less often than this trip expects, so the offset makes up the difference.
          const stepsWanted = readsFrom(address.base) + 1;
          const stepsTaken = Math.min(trips, step + Number(order.indexOf(loop.writers.get(address.base) ?? 0) < place));
          copy.operands[1] = {
            ...address,
            offset: address.offset + (stepsWanted - stepsTaken) * (loop.steps.get(address.base) ?? 0),
          };
        }
        renameRegisters(
          copy,
          (register) => this.name(register, readsFrom(register)),
          (register) => this.name(register, trip),
        );
        copy.access &&= inTrip(copy.access, trip);
        return copy;
      });
    });
  }
}

/**
 * Accesses of different trips now share a block, where equal origins must still mean the same address. So a moving
 * access counts from the first trip's address. That is a new origin: the code after the loop knows the last trip's.
 */
function inTrip(access: Access, trip: number): Access {
  const { origin, offset, stride } = access;
  if (stride === 0) return access;
  if (stride === undefined || origin === undefined) return { ...access, origin: undefined, stride: undefined };
  return { ...access, origin: ~origin, offset: offset + trip * stride, stride: undefined };
}
