/** What the compiler's own analyses know about each block, put into words for `--show`. */

import { BitSet } from "../flow/bitset.js";
import { type BlockFacts, solve } from "../flow/dataflow.js";
import type { Dominators } from "../flow/dominators.js";
import type { FlowNode } from "../flow/graph.js";
import { Loops } from "../flow/loops.js";
import { liveness } from "../mips/analysis/liveness.js";
import { reachingDefinitions } from "../mips/analysis/reaching.js";
import type { MachineBlock, MachineFunction } from "../mips/code.js";
import { registerName } from "../mips/registers.js";
import type { Listing } from "../source/listing.js";
import type { Block, SsaFunction, Value } from "../ssa/ir.js";
import { valueName } from "../ssa/names.js";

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

/** Liveness calls its `gen` and `kill` by other names. */
export function setsOf(sets: BlockFacts, gen: string, kill: string, nameOf: (member: number) => string): Fact[] {
  const fact = (name: string, set: BitSet): Fact => ({
    name,
    values: set.members().map(nameOf),
    holdsAtExit: name === "out",
  });
  return [fact("in", sets.in), fact(gen, sets.gen), fact(kill, sets.kill), fact("out", sets.out)];
}

export function mipsLiveness(fn: MachineFunction): Findings<MachineBlock> {
  const sets = liveness(fn);
  return { facts: ({ id }) => setsOf(sets[id], "use", "def", registerName) };
}

export function mipsReaching(fn: MachineFunction): Findings<MachineBlock> {
  const { definitions, blocks } = reachingDefinitions(fn);
  return definitionFacts(definitions, blocks);
}

/** Calls the definitions `d1`, `d2` and so on, in the facts and behind their instructions. */
export function definitionFacts<I>(
  definitions: readonly { readonly instruction?: I }[],
  blocks: readonly BlockFacts[],
): Findings<{ readonly id: number; readonly instructions: readonly I[] }> {
  const nameOf = (index: number): string => `d${index + 1}`;
  const names = new Map<I | undefined, string[]>();
  for (const [index, { instruction }] of definitions.entries()) {
    names.set(instruction, [...(names.get(instruction) ?? []), nameOf(index)]);
  }
  return {
    facts: ({ id }) => setsOf(blocks[id], "gen", "kill", nameOf),
    tag: ({ instructions }, code) =>
      code.map((line, index) => {
        const defined = names.get(instructions[index]);
        return defined ? { ...line, text: `${line.text}\t# ${abbreviate(defined).join(" ")}` } : line;
      }),
  };
}

/** No SSA pass needs liveness, so this puts the question to the solver itself. */
export function ssaLiveness(fn: SsaFunction): Findings<Block> {
  const size = fn.valueCount;
  const names = new Map<number, string>();
  const idsOf = (values: readonly Value[]): number[] =>
    values
      .filter(({ op, type }) => op !== "const" && op !== "address" && type !== "void")
      .map((value) => {
        names.set(value.id, valueName(value));
        return value.id;
      });
  const sets = solve<Block>(fn.blocks, {
    direction: "backward",
    paths: "any",
    size,
    effect({ phis, values, exit }) {
      const kill = new BitSet(size).addAll(idsOf([...phis, ...values]));
      const read = idsOf([...values, exit].flatMap(({ args }) => args));
      return { gen: new BitSet(size).addAll(read.filter((id) => !kill.has(id))), kill };
    },
    // A phi reads its argument on the edge, so at the end of the predecessor.
    boundary(block) {
      const passed = block.successors.flatMap(({ phis, predecessors }) =>
        phis.map(({ args }) => args[predecessors.indexOf(block)]),
      );
      return new BitSet(size).addAll(idsOf(passed));
    },
  });
  return { facts: ({ id }) => setsOf(sets[id], "use", "def", (member) => names.get(member) ?? "") };
}

/** A call alone overwrites forty registers, so `$f0 $f1 $f2 $f3 $f4` becomes `$f0..$f4`. */
export function abbreviate(names: readonly string[]): string[] {
  const runs: string[][] = [];
  for (const [index, name] of names.entries()) {
    const successor = names[index - 1]?.replace(/\d+$/, (number) => `${Number(number) + 1}`);
    if (name === successor) runs[runs.length - 1].push(name);
    else runs.push([name]);
  }
  return runs.flatMap((run) => (run.length >= 5 ? `${run[0]}..${run.at(-1)}` : run));
}

export function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width}}(?= |$)|\\S+`, "g")) ?? [];
}

/** Wrapped to about `width` columns. */
export function printFact({ name, values }: Fact, width: number): string[] {
  const lines = wrap(abbreviate(values).join(" ") || "-", width - name.length);
  return lines.map((line, index) => `${(index === 0 ? `${name}:` : "").padEnd(Math.max(5, name.length + 1))} ${line}`);
}
