/** Each case lets a phase do its work and then spoils the result. The check must name that phase and the fault. */

import { afterEach, describe, expect, test, vi } from "vitest";
import { compile } from "../src/index.js";
import { functionsOf } from "../src/mips/code.js";
import { addressOf, defsOf, usesOf } from "../src/mips/operands.js";
import { phases } from "../src/pipeline.js";
import { Facts } from "../src/ssa/facts.js";
import { Effects } from "../src/ssa/memory.js";
import { compare, subjectOf } from "./fuzz/compare.js";
import { simulator } from "./support/machines.js";

afterEach(() => vi.restoreAllMocks());

function spoil(name, damage) {
  const phase = phases.find((it) => it.name === name);
  const { run } = phase;
  vi.spyOn(phase, "run").mockImplementation((input, compilation) => {
    const output = run(input, compilation);
    damage(output.program, input.program);
    return output;
  });
}

const blocksOf = (module) => functionsOf(module).flatMap(({ blocks }) => blocks);
const codeOf = (module) => blocksOf(module).flatMap(({ instructions }) => instructions);
const first = (module, op) => codeOf(module).find((at) => at.op === op);

function remove(module, at) {
  for (const block of blocksOf(module)) block.instructions = block.instructions.filter((other) => other !== at);
}

function moveAhead(module, at, other) {
  remove(module, at);
  const { instructions } = blocksOf(module).find((block) => block.instructions.includes(other));
  instructions.splice(instructions.indexOf(other), 0, at);
}

const straight = "export int f(int[n] a, int i, int j) { a[i] = i - j; return a[j] - n; }";
const branching = "export int f(int[n] a, int i) { if (i < n) return a[i]; return 0; }";
const names = Array.from({ length: 30 }, (_, index) => `v${index}`);
const crowded = `extern int g(); export int f() { ${names.map((it) => `int ${it} = g();`).join(" ")}
  return ${names.join(" * ")}; }`;
const pipelined = `#include "civic.h"
  export float[50] a; export float[50] b = 2.0;
  export void f(int n, float x) { for (int i = 0, n) a[i] = ((b[i] * x + x) * x + x) * x + x; }
  export int main() { f(40, 1.5); printFloat(a[39]); return 0; }`;

describe("--verify", () => {
  test.each([
    ["desugar", straight, (_, input) => input.declarations.pop(), /not extensible|Cannot delete/],
    ["dce", straight, (module) => module.functions[0].entry.values.reverse(), /f: .*does not dominate/],
    ["select", straight, (module) => remove(module, first(module, "subu")), /f: 'sw .* before anything has written/],
    ["peephole", straight, (module) => first(module, "subu").operands.splice(0, 1, 34), /'subu \$f2.* wrong bank/],
    ["layout", branching, (module) => blocksOf(module)[0].successors.pop(), /f: the successors of .* do not follow/],
    ["regalloc", straight, (module) => first(module, "subu").operands.splice(1, 1, 9), /'subu .* needs the value of/],
    [
      "regalloc",
      crowded,
      (module) =>
        remove(
          module,
          codeOf(module).find((at) => addressOf(at)?.slot),
        ),
      /f: 'mult .* needs the value of .* from <spill\d+>/,
    ],
    [
      "reschedule",
      straight,
      (module) => moveAhead(module, first(module, "sw"), codeOf(module)[0]),
      /f: 'sw .* has passed .* they share \$/,
    ],
    [
      "schedule",
      "export int f(int[n] a, int[m] b) { a[0] = 0; return b[0]; }",
      (module) => moveAhead(module, first(module, "sw"), first(module, "jr")),
      /f: 'lw .* has passed 'sw .* same word/,
    ],
    [
      "schedule",
      branching,
      (module) => {
        for (const op of ["sll", "lw"]) moveAhead(module, first(module, op), blocksOf(module)[0].instructions.at(-1));
      },
      /f: 'lw .* may fault on the way to/,
    ],
    [
      "modulo",
      pipelined,
      (module) => {
        const { instructions } = blocksOf(module).find(({ notes }) => notes?.[0] === "epilogue");
        const store = instructions.find(({ op }) => op === "s.s");
        store.operands[1] = { ...addressOf(store), offset: addressOf(store).offset + 4 };
      },
      /: 's.s .* has another address or value in the pipeline/,
    ],
    [
      "modulo",
      pipelined,
      (module) => {
        for (const at of codeOf(module))
          if (at.access?.origin < 0) at.access = { ...at.access, origin: ~at.access.origin };
      },
      /: .* claims an origin that the code after the loop knows at another address/,
    ],
  ])("names a fault of %s, case %#", (name, source, damage, message) => {
    const options = { verify: true, disablePhases: ["unroll"] };
    expect(compile(source, options).assembly).toBe(compile(source, { ...options, verify: false }).assembly);
    spoil(name, damage);
    expect(() => compile(source, options)).toThrow(new RegExp(`^the phase ${name} is at fault: .*(${message.source})`));
  });

  test("sees a value that a call overwrites", () => {
    spoil("regalloc", (module) => {
      const keeper = defsOf(first(module, "move"))[0];
      for (const at of codeOf(module).filter((it) => [...usesOf(it), ...defsOf(it)].includes(keeper)))
        at.operands = at.operands.map((operand) => (operand === keeper ? 8 : operand));
    });
    const source = "extern int g(); export int f(int x) { return g() + x; }";
    expect(() => compile(source, { verify: true })).toThrow(/from \$8, but 'jal g' overwrites it/);
  });
});

describe("a run shows a false claim that changes no output", () => {
  const faultIn = (text) =>
    compare(subjectOf([{ name: "main.cvc", text }]), { machine: simulator, optimize: 2, disablePhases: ["unroll"] });

  test("about an origin", () => {
    expect(faultIn(pipelined)).toBeUndefined();
    spoil("modulo", (module) => {
      for (const at of codeOf(module)) if (at.access?.origin < 0) at.access = { ...at.access, offset: 0 };
    });
    expect(faultIn(pipelined).detail).toMatch(/fault of the phase modulo: \w+: .* is held to lie 0 bytes from/);
  });

  test("about effects", () => {
    spoil("cfg", ({ functions }) => {
      for (const fn of functions) if (fn.signature.name === "f") fn.effects = new Effects();
    });
    expect(faultIn(pipelined).detail).toMatch(/fault of the phase cfg: f: .* not among the function's effects/);
  });

  test("about a range", () => {
    const { narrow } = Facts.prototype;
    vi.spyOn(Facts.prototype, "narrow").mockImplementation(function (value, low, high) {
      narrow.call(this, value, value.op === "phi" ? Math.max(low, 1) : low, high);
    });
    expect(faultIn(pipelined).detail).toMatch(/fault of the phase ranges: \w+: .* is held to leave v\d+ in 1 to/);
  });
});
