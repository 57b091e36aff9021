/** What the compiler's own analyses know about each block, put into words for `--show`. */

import type { Dominators } from "../flow/dominators.js";
import type { FlowNode } from "../flow/graph.js";
import { Loops } from "../flow/loops.js";
import type { MachineBlock, MachineFunction } from "../mips/code.js";
import { findLiveRegisters } from "../mips/lifetimes.js";
import { defsOf, usesOf } from "../mips/operands.js";
import { type Register, registerName } from "../mips/registers.js";
import type { Listing } from "../source/listing.js";
import type { Block, SsaFunction } from "../ssa/ir.js";

export interface Fact {
  readonly name: string;
  readonly values: readonly string[];
  /** A graph shows it below the block's code. */
  readonly holdsAtExit?: boolean;
}

export interface Findings<B> {
  facts(block: B): Fact[];
  /** Adds to a block's code the names by which the facts refer to its lines. */
  tag?(block: B, code: Listing): Listing;
}

export function dominatorFacts<B extends FlowNode<B>>(
  dominators: Dominators<B>,
  label: (block: B) => string,
): Findings<B> {
  const frontiers = dominators.frontiers();
  return {
    facts(block) {
      if (dominators.position(block) < 0) return [];
      const above: string[] = [];
      for (let node: B | undefined = block; node; node = dominators.parent(node)) above.push(label(node));
      return [
        { name: "dominators", values: above.toReversed() },
        { name: "immediate", values: above.slice(1, 2) },
        { name: "frontier", values: frontiers[block.id].map(label) },
      ];
    },
  };
}

export function loopFacts<B extends FlowNode<B>>(dominators: Dominators<B>, label: (block: B) => string): Findings<B> {
  const loops = new Loops(dominators);
  return {
    facts(block) {
      const loop = loops.of(block);
      if (!loop) return [];
      const member = [
        { name: "header", values: [label(loop.header)] },
        { name: "depth", values: [`${loop.depth}`] },
      ];
      if (loop.header !== block) return member;
      return [
        ...member,
        { name: "body", values: loop.blocks.map(label) },
        { name: "latches", values: loop.latches.map(label) },
        { name: "exits", values: [...new Set(loops.exits(loop).map(({ to }) => label(to)))] },
      ];
    },
  };
}

function livenessFacts<T>(
  name: (items: T[]) => string[],
  sets: Record<"in" | "use" | "def" | "out", Iterable<T>>,
): Fact[] {
  return Object.entries(sets).map(([set, items]) => ({
    name: set,
    values: name([...items]),
    holdsAtExit: set === "out",
  }));
}

export function mipsLiveness(fn: MachineFunction): Findings<MachineBlock> {
  const { liveIn, liveOut } = findLiveRegisters(fn);
  const names = (registers: Register[]): string[] =>
    registers.sort((first, second) => first - second).map(registerName);
  return {
    facts({ id, instructions }) {
      const use = new Set<Register>();
      const def = new Set<Register>();
      for (const instruction of instructions) {
        for (const register of usesOf(instruction)) if (!def.has(register)) use.add(register);
        for (const register of defsOf(instruction)) def.add(register);
      }
      return livenessFacts(names, { in: liveIn[id], use, def, out: liveOut[id] });
    },
  };
}

export function ssaLiveness(_fn: SsaFunction): Findings<Block> {
  return { facts: () => [] };
}

export function mipsReaching(_fn: MachineFunction): Findings<MachineBlock> {
  return { facts: () => [] };
}
