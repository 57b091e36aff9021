/**
 * The dependence graph: which instructions must stay in order, and how many cycles apart. It covers registers, with
 * `hi`, `lo` and the float flag among them, and memory. Calls and other barriers are not in it: they end a graph.
 */

import { mayOverwrite, shareRegion } from "../analysis/alias.js";
import type { Access, Instruction, MachineFunction } from "../code.js";
import { instructionTable } from "../instructions.js";
import { addressOf } from "../operands.js";
import type { Register } from "../registers.js";
import type { Timed } from "./machine.js";

/** Node `to` of some trip of a loop must start `latency` cycles after node `from` of `distance` trips earlier. */
export interface Dependence {
  readonly from: number;
  readonly to: number;
  readonly latency: number;
  readonly distance: number;
  /** `to` reads what `from` wrote, overwrites what it read, or overwrites what it wrote. Else they only keep their order. */
  readonly kind: "flow" | "anti" | "output" | "order";
  readonly register: Register | undefined;
}

/** Within one run of the code. Nodes are positions in it. */
export function findDependences(code: readonly Timed[], fn: MachineFunction): Dependence[] {
  const edges: Dependence[] = [];
  const writers = new Map<Register, number>();
  const readers = new Map<Register, number[]>();
  const inMemory: number[] = [];
  for (const [to, { instruction, uses, defs }] of code.entries()) {
    const after = (from: number | undefined, latency: number, kind: Dependence["kind"], register?: Register): void => {
      if (from !== undefined && from !== to) edges.push({ from, to, latency, distance: 0, kind, register });
    };
    if (needsOrder(instruction)) {
      const address = addressOf(instruction);
      const addressChanged = Math.max(writers.get(address?.base ?? 0) ?? -1, writers.get(address?.index ?? 0) ?? -1);
      for (const from of inMemory) {
        if (mustKeepOrder(code[from].instruction, instruction, addressChanged < from, fn)) after(from, 1, "order");
      }
      inMemory.push(to);
    }
    for (const register of uses) {
      const writer = writers.get(register);
      if (writer !== undefined) after(writer, code[writer].latency, "flow", register);
      const known = readers.get(register);
      if (known) known.push(to);
      else readers.set(register, [to]);
    }
    for (const register of defs) {
      after(writers.get(register), 0, "output", register);
      for (const reader of readers.get(register) ?? []) after(reader, 0, "anti", register);
      readers.delete(register);
      writers.set(register, to);
    }
  }
  return edges;
}

/** Between the loads and stores of a loop's body, over all its trips. */
export function findLoopMemoryDependences(body: readonly Instruction[]): Dependence[] {
  const edges: Dependence[] = [];
  for (const [later, second] of body.entries()) {
    for (const [earlier, first] of body.slice(0, later).entries()) {
      if (!needsOrder(first) || !needsOrder(second) || !(isStore(first) || isStore(second))) continue;
      for (const lag of meetings(first.access, second.access)) {
        const [from, to] = lag >= 0 ? [earlier, later] : [later, earlier];
        edges.push({ from, to, latency: 1, distance: Math.abs(lag), kind: "order", register: undefined });
      }
    }
  }
  return edges;
}

/** How many trips after `first` touches a word `second` may touch it. Of unknown lags, the two nearest imply the rest. */
function meetings(first: Access | undefined, second: Access | undefined): number[] {
  if (!first || !second) return [0, -1];
  if (!shareRegion(first, second)) return [];
  if (!shareOrigin(first, second)) return [0, -1];
  const gap = first.offset - second.offset;
  if (first.stride === undefined) return gap === 0 ? [0, -1] : [1, -1];
  if (first.stride === 0) return gap === 0 ? [0, -1] : [];
  return gap % first.stride === 0 ? [gap / first.stride] : [];
}

function isStore({ op }: Instruction): boolean {
  return instructionTable[op].kind === "store";
}

export function needsOrder({ op }: Instruction): boolean {
  const { kind } = instructionTable[op];
  return kind === "load" || kind === "store" || kind === "divide";
}

export function shareOrigin(first: Access, second: Access): boolean {
  return first.origin !== undefined && first.origin === second.origin;
}

export function mustKeepOrder(
  first: Instruction,
  second: Instruction,
  isAddressUnchanged: boolean,
  fn: MachineFunction,
): boolean {
  // Of two divisions, the first must be the one whose fault is reported.
  if (instructionTable[first.op].kind === "divide") return true;
  if (first.volatile || second.volatile) return true;
  if (instructionTable[second.op].kind === "divide") return false;
  if (!isStore(first) && !isStore(second)) return false;
  if (first.access && second.access) {
    return (
      shareRegion(first.access, second.access) &&
      (!shareOrigin(first.access, second.access) || first.access.offset === second.access.offset)
    );
  }
  // Code that was read from assembly has only its addresses to go by.
  if (!isAddressUnchanged) return true;
  return isStore(first) ? mayOverwrite(first, second, fn) : mayOverwrite(second, first, fn);
}
