import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileFile } from "../../src/compile.js";
import { Dominators } from "../../src/flow/dominators.js";
import { Loops } from "../../src/flow/loops.js";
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
    ["a float in an integer sum", (fn) => fn.blocks[1].values[0].args.fill(fn.float(1)), "ill-typed"],
  ])("rejects %s", (_, damage, message) => {
    const module = freshModule();
    verifyModule(module);
    damage(module.functions[0]);
    expect(() => verifyModule(module)).toThrow(message);
  });
});
