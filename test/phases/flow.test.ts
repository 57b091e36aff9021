import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileFile } from "../../src/compile.js";
import { Dominators } from "../../src/flow/dominators.js";
import { Loops } from "../../src/flow/loops.js";
import { excluding, forEachDifference, has, including, membersOf, sizeOf, union } from "../../src/flow/sharedset.js";
import { run } from "../../src/index.js";
import { findLiveSets } from "../../src/mips/analysis/liveness.js";
import { instruction } from "../../src/mips/code.js";
import { findLifetimes } from "../../src/mips/lifetimes.js";
import { Occupancy } from "../../src/phases/regalloc/occupancy.js";
import { verifyModule } from "../../src/ssa/verify.js";

const SIZE = 9;
const graphs = fc
  .array(fc.uniqueArray(fc.integer({ min: 1, max: SIZE - 1 }), { maxLength: 2 }), { minLength: SIZE, maxLength: SIZE })
  .map((edges) => {
    const nodes = edges.map((_, id) => ({ id, successors: [], predecessors: [] }));
    for (const [from, targets] of edges.entries()) {
      for (const to of targets) {
        nodes[from].successors.push(nodes[to]);
        nodes[to].predecessors.push(nodes[from]);
      }
    }
    return nodes;
  });

function reachable(starts, direction, avoided) {
  const seen = new Set(starts.filter((node) => node !== avoided));
  for (const node of seen) for (const next of node[direction]) if (next !== avoided) seen.add(next);
  return seen;
}

test("a node dominates just those that cannot be reached without it", () => {
  const property = fc.property(graphs, ([entry]) => {
    const dominators = new Dominators(entry);
    for (const above of dominators.order) {
      const without = reachable([entry], "successors", above);
      for (const below of dominators.order) expect(dominators.dominates(above, below)).toBe(!without.has(below));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a loop holds just the nodes that reach a latch without passing its header", () => {
  const property = fc.property(graphs, ([entry]) => {
    const dominators = new Dominators(entry);
    for (const { header, latches, blocks } of new Loops(dominators).innerFirst) {
      const body = reachable(latches, "predecessors", header).add(header);
      expect(blocks.map(({ id }) => id)).toEqual(dominators.order.filter((node) => body.has(node)).map(({ id }) => id));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the common dominator of two nodes is the last that dominates both", () => {
  const property = fc.property(graphs, ([entry]) => {
    const dominators = new Dominators(entry);
    for (const first of dominators.order) {
      for (const second of dominators.order) {
        const isAbove = (node) => dominators.dominates(node, first) && dominators.dominates(node, second);
        expect(dominators.common(first, second).id).toBe(dominators.order.findLast(isAbove).id);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("shared sets agree with the language's own, and leave their operands alone", () => {
  const lists = fc.array(fc.oneof(fc.nat(70), fc.nat(5000)), { maxLength: 80, size: "max" });
  const sorted = (members) => [...new Set<number>(members)].sort((a, b) => a - b);
  const property = fc.property(lists, lists, (some, others) => {
    const [first, second] = [some, others].map((members) => members.reduce(including, undefined));
    const differences = [];
    forEachDifference(first, second, (member) => differences.push(member));
    const all = sorted([...some, ...others]);
    expect(membersOf(union(first, second))).toEqual(all);
    expect(sizeOf(union(first, second))).toBe(all.length);
    expect(membersOf(others.reduce(excluding, first))).toEqual(sorted(some).filter((it) => !others.includes(it)));
    expect(differences.sort((a, b) => a - b)).toEqual(all.filter((it) => some.includes(it) !== others.includes(it)));
    expect(all.filter((it) => has(first, it))).toEqual(sorted(some));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describe("lifetimes", () => {
  const lifetimesOf = (blocks) => {
    const fn = { blocks, nextVirtual: 2000 };
    return findLifetimes(fn, findLiveSets(fn)).lifetimes;
  };

  test("hold just the blocks from which some path reads the register before writing it", () => {
    const register = fc.constantFrom(68, 70, 500, 1998);
    const copies = fc.array(fc.tuple(register, register), { minLength: SIZE, maxLength: SIZE });
    const property = fc.property(graphs, copies, (blocks, operands) => {
      for (const block of blocks) block.instructions = [instruction("move", operands[block.id])];
      const lifetimes = lifetimesOf(blocks);
      for (const wanted of new Set(operands.flat())) {
        const live = new Set(blocks.filter(({ id }) => operands[id][1] === wanted));
        for (const { predecessors } of live) {
          for (const from of predecessors) if (operands[from.id][0] !== wanted) live.add(from);
        }
        const covers = ({ id }) => lifetimes[wanted].filter((bound) => bound <= 2 * id).length % 2 === 1;
        expect(blocks.map(covers)).toEqual(blocks.map((block) => live.has(block)));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("get no hole for each early return", () => {
    const registers = Array.from({ length: 100 }, (_, index) => 68 + 2 * index);
    const blocks = Array.from({ length: 41 }, (_, id) => ({
      id,
      instructions: [instruction("li", [2, { kind: "immediate", value: id }])],
      successors: [],
      predecessors: [],
    }));
    for (const to of blocks.slice(1)) {
      const from = blocks[(to.id - 1) & ~1];
      from.successors.push(to);
      to.predecessors.push(from);
    }
    blocks[40].instructions[0].extraUses = registers;
    const lifetimes = lifetimesOf(blocks);
    // The twenty blocks that lead to the last, and its reading.
    for (const register of registers) expect(lifetimes[register]).toEqual([0, 41]);
  });

  test("find a real register taken just where they overlap its lifetime", () => {
    const stretches = fc.uniqueArray(fc.nat(37), { minLength: 2, maxLength: 2 }).map((it) => it.sort((a, b) => a - b));
    const property = fc.property(stretches, stretches, (taken, asked) => {
      const occupancy = new Occupancy(37);
      occupancy.take(5, taken);
      expect(occupancy.takenDuring(asked)).toBe(taken[0] < asked[1] && asked[0] < taken[1] ? 1 << 5 : 0);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

test("more variables than registers keep their values through a deep loop nest", () => {
  const levels = Array.from({ length: 12 }, (_, level) => level);
  const names = Array.from({ length: 48 }, (_, index) => `v${index}`);
  // Each level runs twice, and counts its trips in four variables.
  const counting = (level) => names.slice(4 * level, 4 * level + 4).map((v) => `${v} = ${v} + one;`);
  const source = `#include "civic.h"
    export int main() {
      int one = scanInt();
      ${names.map((v) => `int ${v} = scanInt();`).join("")}
      ${levels.map((level) => `for (int i = 0, one + one) { ${counting(level).join("")}`).join("")} ${"}".repeat(12)}
      ${names.map((v) => `printInt(${v}); printSpaces(1);`).join("")}
      return 0;
    }`;
  const input = [1, ...names.keys()].join(" ");
  const expected = names.map((_, index) => `${index + 2 ** (1 + Math.floor(index / 4))} `).join("");
  for (const optimize of [0, 2] as const) expect(run(source, { input, optimize }).output).toBe(expected);
});

describe("the SSA verifier", () => {
  function freshModule() {
    let module: unknown;
    const afterPhase = (_phase, { program }) => {
      module = program;
    };
    compileFile(
      "f.cvc",
      "export int f(int n) { int s; while (s < n) s = s + 2; return s; }",
      {},
      { afterPhase, stopAfter: "ssa" },
    );
    return module;
  }

  test.each([
    ["a use ahead of its definition", ({ blocks }) => blocks[1].values.reverse(), "does not dominate"],
    ["a phi without an argument for each edge", ({ blocks }) => blocks[1].phis[0].args.pop(), "one argument an edge"],
    ["an edge that only one end knows", ({ blocks }) => blocks[2].predecessors.pop(), "other end"],
    ["a float in an integer sum", (fn) => fn.blocks[1].values[0].args.fill(fn.float(1)), "needs (int, int)"],
  ])("rejects %s", (_, damage, message) => {
    const module = freshModule();
    verifyModule(module);
    damage(module.functions[0]);
    expect(() => verifyModule(module)).toThrow(message);
  });
});
