/** Liveness and reaching definitions for the VM's code, in which the slots of the frame play the part of registers. */

import { BitSet } from "../flow/bitset.js";
import { solve } from "../flow/dataflow.js";
import type { Instruction, VmFunction } from "../vm/code.js";
import { definitions, operandOf } from "../vm/instructions.js";
import { definitionFacts, type Findings, setsOf } from "./facts.js";
import type { VmBlock } from "./vm-blocks.js";

interface Touch {
  readonly instruction: Instruction;
  readonly slot: number;
  /** A call of a nested function may write a slot, and may also leave it alone. */
  readonly how: "reads" | "writes" | "mayWrite";
}

/** What an instruction does to the slots of the frame that is `depth` functions out. */
function touchesOf(instruction: Instruction, depth: number): Touch[] {
  const { action, implied } = definitions.get(instruction.op) ?? {};
  const slot = operandOf(instruction, "slot") ?? (action === "load" ? implied : undefined);
  if (slot === undefined || (operandOf(instruction, "depth") ?? 0) !== depth) return [];
  const ways: Touch["how"][] = action === "load" ? ["reads"] : action === "store" ? ["writes"] : ["reads", "writes"];
  return ways.map((how) => ({ instruction, slot, how }));
}

/** Assembly that was read does not say how its functions nest, so there any of them may be inside this one. */
function touchesFromInside(fn: VmFunction, all: readonly VmFunction[]): Touch[] {
  return all.flatMap(({ name, code }) =>
    code.flatMap((instruction) => {
      const depth = operandOf(instruction, "depth");
      const owner = depth ? name.split(".").slice(0, -depth).join(".") : undefined;
      return depth && (owner === fn.name || owner === "") ? touchesOf(instruction, depth) : [];
    }),
  );
}

/** By block id, in the order of the code. */
export function slotTouches(fn: VmFunction, blocks: readonly VmBlock[], all: readonly VmFunction[]): Touch[][] {
  const inside = fn.code.some(({ op }) => op === "isrl") ? touchesFromInside(fn, all) : [];
  const distinct = [...new Map(inside.map((touch) => [`${touch.how} ${touch.slot}`, touch])).values()];
  const prepared: string[] = [];
  return blocks.map(({ instructions }) =>
    instructions.flatMap((instruction) => {
      const action = definitions.get(instruction.op)?.action;
      if (action === "prepareCall") prepared.push(instruction.op);
      const callsNested = (action === "call" || action === "callImport") && prepared.pop() === "isrl";
      if (!callsNested) return touchesOf(instruction, 0);
      return distinct.map(({ slot, how }): Touch => ({ instruction, slot, how: how === "reads" ? how : "mayWrite" }));
    }),
  );
}

export function vmLiveness(blocks: readonly VmBlock[], touches: readonly Touch[][]): Findings<VmBlock> {
  const size = touches.flat().reduce((most, { slot }) => Math.max(most, slot + 1), 0);
  const sets = solve<VmBlock>(blocks, {
    direction: "backward",
    paths: "any",
    size,
    effect({ id }) {
      const [gen, kill] = [new BitSet(size), new BitSet(size)];
      for (const { slot, how } of touches[id]) {
        if (how === "reads" && !kill.has(slot)) gen.add(slot);
        if (how === "writes") kill.add(slot);
      }
      return { gen, kill };
    },
    boundary: () => undefined,
  });
  return { facts: ({ id }) => setsOf(sets[id], "use", "def", (slot) => `@${slot}`) };
}

export function vmReaching(blocks: readonly VmBlock[], touches: readonly Touch[][]): Findings<VmBlock> {
  const writes = touches.flat().filter(({ how }) => how !== "reads");
  const numbers = new Map(writes.map((write, number) => [write, number]));
  const bySlot: number[][] = [];
  for (const [number, { slot }] of writes.entries()) {
    bySlot[slot] ??= [];
    bySlot[slot].push(number);
  }
  const size = writes.length;
  const sets = solve<VmBlock>(blocks, {
    direction: "forward",
    paths: "any",
    size,
    effect({ id }) {
      const [gen, kill] = [new BitSet(size), new BitSet(size)];
      const overwritten = new Set<number>();
      for (const touch of touches[id].toReversed()) {
        const number = numbers.get(touch);
        if (number !== undefined && !overwritten.has(touch.slot)) gen.add(number);
        if (touch.how === "writes") overwritten.add(touch.slot);
      }
      for (const slot of overwritten) kill.addAll(bySlot[slot].filter((number) => !gen.has(number)));
      return { gen, kill };
    },
    boundary: () => undefined,
  });
  return definitionFacts(writes, sets);
}
