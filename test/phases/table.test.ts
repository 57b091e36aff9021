/** The table of phases: its order, the names that it has had, and `passes`. */

import { expect, onTestFinished, test } from "vitest";
import { checkCanDisable, chosenPhases, findPhase } from "../../src/choices.js";
import { compile } from "../../src/index.js";
import { removed } from "../../src/phases/aliases.js";
import { checked, compilerOrder } from "../../src/phases/order.js";
import { assemblyPhases, isSsaPass, phases } from "../../src/pipeline.js";
import { Random } from "../fuzz/generator/random.js";
import { checkPasses } from "../fuzz/passes.js";
import { definedProgram } from "../fuzz/trial.js";
import { withLibrary } from "./support.js";

function moved(name, before) {
  const others = phases.filter((phase) => phase.name !== name);
  return others.toSpliced(others.indexOf(findPhase(before)), 0, findPhase(name));
}

test("a row in the wrong place is refused with the reason", () => {
  expect(() => checked(compilerOrder, moved("unroll", "ranges"))).toThrow(
    /splitloop before unroll: the copy without the tests/,
  );
  expect(() => checked(compilerOrder, moved("frame", "regalloc"))).toThrow(/regalloc before frame: the frame holds/);
  expect(() => checked(compilerOrder, moved("gvn", "ssa"))).toThrow(
    "gvn takes the form 'ssa', but its row is given 'ast'",
  );
});

const released = {
  required:
    "preprocess parse context typecheck desugar dimreduce boolop staticdata ssa select coalesce regalloc frame reach emit",
  ssa: `sccp gvn globals dce cfg tailrec inline mem2reg cfg2 arguments tailrec2 selfinline fullunroll gvn2 mem2reg2 loads
    thread licm loopvars ranges muldiv dce2 cfg3 ifconvert carry unroll gvn3 stores dce3 strength licm2 gvn4 dce4 cfg4 sink`,
  optional: "constprop layout modulo schedule shrinkwrap layout2 peephole reschedule",
  assembly: "read jumps reallocate peephole reschedule reach emit",
};
const namesIn = (...lists) => lists.join(" ").split(/\s+/);

test("every name that was released is still accepted", () => {
  for (const name of namesIn(released.required, released.ssa, released.optional))
    expect(phases).toContain(findPhase(name));
  for (const name of namesIn(released.assembly)) expect(assemblyPhases).toContain(findPhase(name, assemblyPhases));
  expect(() => checkCanDisable(namesIn(released.ssa, released.optional))).not.toThrow();
  expect(() => chosenPhases("a.cvc", namesIn(released.ssa))).not.toThrow();
});

const sums = withLibrary("export void f(int[n] a) { for (int i = 1, n) a[i] = a[i - 1] + i; }");
const without = (...disablePhases) => compile(sums, { disablePhases }).assembly;

test("a former name disables the phase", () => {
  expect(without("carry")).toBe(without("loopreuse"));
  expect(without("carry")).not.toBe(without());
});

test("the name of a removed row leads to another's dump, and disables nothing", () => {
  removed.set("gone", "loopreuse");
  onTestFinished(() => void removed.delete("gone"));
  expect(findPhase("gone").name).toBe("loopreuse");
  expect(without("gone")).toBe(without());
  expect(chosenPhases("a.cvc", ["gone"]).filter(isSsaPass)).toEqual([]);
});

test("passes run in the order given, and those that come again are numbered", () => {
  const rows = chosenPhases("a.cvc", ["dce", "thread", "./mine", "dce", "gvn2", "gvn", "gvn", "./mine"]);
  expect(`${rows.filter(isSsaPass).map(({ name }) => name)}`).toBe("dce,jumpthread,./mine,dce2,gvn2,gvn,gvn3,./mine2");
});

test.each([
  ["gvm", "did you mean 'gvn'"],
  ["regalloc", "'regalloc' is no optional SSA pass; choose from sccp"],
  ["mine.py", "a program needs a slash, as in ./mine.py"],
  ["./mine.py", "only the command runs programs"],
])("the library refuses the pass %s", (pass, message) => {
  expect(() => compile(sums, { passes: [pass] })).toThrow(message);
});

test.each([1, 2, 3])(
  "random program %i survives printing, reading and shuffled passes",
  (seed) => {
    const random = new Random(seed);
    expect(checkPasses(definedProgram(random), random)).toBeUndefined();
  },
  60_000,
);

test("the library gives a dump under the name that asked for it", () => {
  const dumpsOf = (options) => compile(sums, options).dumps;
  expect(Object.keys(dumpsOf({ dumpPhases: ["carry", "loopreuse", "reach"] }))).toEqual([
    "carry",
    "loopreuse",
    "reach",
  ]);
  expect(Object.keys(dumpsOf({ passes: ["dce", "dce"], dumpPhases: ["dce2"] }))).toEqual(["dce2"]);
  const all = dumpsOf({ dumpPhases: ["all"] });
  expect(Object.keys(all)).toEqual(phases.map(({ name }) => name));
  expect(all.thread).toBe(all.jumpthread);
});
