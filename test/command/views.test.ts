import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileFile } from "../../src/compile.js";
import { phases } from "../../src/pipeline.js";
import { SourceFile } from "../../src/source/file.js";
import { analyses } from "../../src/views/analyses.js";
import { compare, unifiedDiff } from "../../src/views/diff.js";
import { observeStages } from "../../src/views/dump.js";
import { stageToJson } from "../../src/views/json.js";
import { Remarks } from "../../src/views/remarks.js";
import { workspace } from "./support.js";

const nested = `export int outer(int n) {
    int sum = 0;
    bool inner(int a) { return a > 0 && a < n; }
    for (int i = 0, n) if (inner(i)) sum = sum + i;
    return sum;
}
export int other(int x) { return 1 + 2 * x; }
`;

/** Two nested loops. The facts below were worked out from this text. */
const loops = `\t.text
\t.globl\tf
\t.ent\tf
f:
\tli\t$2,0
$Louter:
\tmove\t$3,$5
$Linner:
\taddu\t$2,$2,$3
\tsubu\t$3,$3,1
\tbgtz\t$3,$Linner
$Lnext:
\tsubu\t$4,$4,1
\tbgtz\t$4,$Louter
$Ldone:
\tj\t$31
\t.end\tf
`;

const civicc = (line) => workspace({ "a.cvc": nested, "loops.s": loops }).civicc(line);
const lines = (...texts) => texts.map((text) => ({ text }));

function jsonAfter(phase, name, source, show = []) {
  const documents = [];
  const observer = observeStages((stage) => {
    if (stage.phase.name === phase) documents.push(stageToJson(stage, undefined, show));
  });
  compileFile(name, source, { optimize: 0 }, observer);
  return documents[0];
}

describe("comparing listings", () => {
  test("the changes add up to the two listings", () => {
    const listing = fc.array(fc.record({ text: fc.constantFrom("a", "b", " c", " d") }));
    const addsUp = (before, after) => {
      const changes = compare(before, after);
      expect(changes.flatMap((change) => change.before)).toEqual(before);
      expect(changes.flatMap((change) => change.after)).toEqual(after);
      for (const change of changes) if (change.same) expect(change.before).toEqual(change.after);
    };
    fc.assert(fc.property(listing, listing, addsUp), { seed: 1 });
  });

  test("a long listing with very many changes is still compared line by line", () => {
    const listing = (word) => Array.from({ length: 3000 }, (_, index) => lines(`f${index}:`, ` ${word}`)).flat();
    const changed = compare(listing("old"), listing("new")).filter(({ same }) => !same);
    expect(changed.flatMap(({ after }) => after)).toEqual(Array(3000).fill({ text: " new" }));
  });

  test("a note behind an instruction is no change", () => {
    expect(compare(lines("\tnop"), lines("\tnop\t# cycle 1"))).toMatchObject([{ same: true }]);
  });

  test("a hunk has three lines of context, and names its function", () => {
    const before = lines("int f() {", ..."1234x5678");
    expect(unifiedDiff(compare(before, before.with(5, { text: "y" })), false)).toBe(
      "@@ int f() {\n 2\n 3\n 4\n-x\n+y\n 5\n 6\n 7\n",
    );
  });
});

describe("--dump-phase", () => {
  test("all gives each phase that ran, in order, and writes assembly only with -o", () => {
    const { stdout } = civicc("a.cvc -O0 --dump-phase=all");
    const required = phases.filter(({ level }) => level === 0).map(({ name }) => name);
    expect(stdout.match(/(?<=^=== )\w+/gm)).toEqual(required);
    expect(civicc("a.cvc --dump-phase=parse").stdout).not.toContain("$31");
  });

  test("a phase that did not run shows the program at that point, and says so", () => {
    expect(civicc("a.cvc -O0 --dump-phase=constprop --function=other")).toMatchObject({
      stdout: "export int other(int x) {\n    return 1 + 2 * x;\n}\n",
      stderr: expect.stringContaining("'constprop' does not run at -O0"),
    });
  });

  test("--diff and --function narrow it", () => {
    expect(civicc("a.cvc --dump-phase=boolop --diff --function=inner").stdout).toBe(
      " bool inner(int a) {\n-    return a > 0 && a < n;\n+    return a > 0 ? a < n : false;\n }\n",
    );
    const stderr = "civicc: note: 'boolop' changed nothing\n";
    expect(civicc("a.cvc --dump-phase=boolop --diff --function=other")).toMatchObject({ stdout: "", stderr });
    const { stdout } = civicc("a.cvc --dump-phase=all --function=other");
    expect(stdout).toContain("\nother:\n");
    expect(stdout).not.toMatch(/outer[(:]|inner\(/);
  });

  test.each([
    ["--dump-phase=ssa --function=othre", "no function 'othre'; did you mean 'other'?"],
    ["--dump-phase=parse --show=loops", "no blocks"],
    ["--dump-phase=preprocess --format=dot", "still text"],
    ["--dump-phase=parse,ssa --format=svg", "one phase at a time"],
  ])("%s is a wrong call", (line, message) => {
    expect(civicc(`a.cvc ${line}`)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("JSON holds the tree in preorder, with types and positions", () => {
    const [{ tree }] = JSON.parse(civicc("a.cvc --dump-phase=typecheck --function=other --format=json").stdout);
    expect(tree.map(({ label }) => label)).toEqual(["export int other()", "int x", "return", "+", "1", "*", "2", "x"]);
    expect(tree.map(({ parent }) => parent)).toEqual([undefined, 0, 0, 2, 3, 3, 5, 5]);
    expect(tree[7]).toMatchObject({ type: "int", source: { file: "a.cvc", line: 7, column: 42 } });
  });

  test("SVG shows operators as text", () => {
    const { stdout } = civicc("a.cvc --dump-phase=parse --function=inner --format=svg");
    expect(stdout.match(/(?<=>)&[^<]*/g)).toEqual(["&amp;&amp;", "&gt;", "&lt;"]);
  });

  test("DOT has an edge for each way on, for assembly too", () => {
    const edges = civicc("loops.s --dump-phase=read --format=dot").stdout.match(/\d -> f0b\d/g);
    expect(edges.map((edge) => edge.replace(" -> f0b", ""))).toEqual(["01", "12", "22", "23", "31", "34"]);
  });

  test("looking changes nothing", () => {
    const observer = observeStages((stage) => stageToJson(stage, undefined, analyses));
    expect(compileFile("a.cvc", nested, {}, observer).assembly).toBe(compileFile("a.cvc", nested, {}).assembly);
  });
});

describe("--show", () => {
  const factsOf = (analysis) =>
    jsonAfter("read", "loops.s", loops, [analysis]).functions[0].blocks.map(({ facts }) => facts);

  test("liveness", () => {
    const [entry, outer, inner] = factsOf("liveness");
    expect(inner).toMatchObject({ use: ["$2", "$3"], def: ["$2", "$3"] });
    expect(outer).toMatchObject({ use: ["$5"], def: ["$3"], out: expect.arrayContaining(["$2", "$3", "$4", "$5"]) });
    expect(outer.in).not.toContain("$3");
    expect(entry.in).not.toContain("$2");
  });

  test("reaching definitions", () => {
    const [, outer, inner] = factsOf("reaching");
    expect(outer).toEqual({ in: ["d1", "d3", "d4", "d5"], gen: ["d2"], kill: ["d4"], out: ["d1", "d2", "d3", "d5"] });
    expect(inner).toEqual({
      in: ["d1", "d2", "d3", "d4", "d5"],
      gen: ["d3", "d4"],
      kill: ["d1", "d2"],
      out: ["d3", "d4", "d5"],
    });
  });

  test("dominators", () => {
    expect(factsOf("dominators")[2]).toMatchObject({ immediate: ["$Louter"], frontier: ["$Louter", "$Linner"] });
  });

  test("loops", () => {
    const [entry, outer, inner] = factsOf("loops");
    expect(entry).toEqual({});
    expect(outer).toMatchObject({
      depth: ["1"],
      body: ["$Louter", "$Linner", "$Lnext"],
      latches: ["$Lnext"],
      exits: ["$Ldone"],
    });
    expect(inner).toMatchObject({ depth: ["2"], body: ["$Linner"] });
  });

  test("in SSA, a phi's argument is live only on its own edge", () => {
    const source = "export int f(int a, int b, bool c) { int r; if (c) r = a; else r = b; return r; }";
    const { blocks } = jsonAfter("ssa", "f.cvc", source, ["liveness"]).functions[0];
    const join = blocks.at(-1);
    expect(blocks[0].facts.in).toEqual(["%a", "%b", "%c"]);
    expect(blocks.slice(1, -1).map(({ facts }) => facts.out)).toEqual([["%a"], ["%b"]]);
    expect(join.facts).toMatchObject({ in: [], def: [/v\d+/.exec(join.lines[0].text)[0]], out: [] });
  });

  test("as text, the facts stand beside the code", () => {
    expect(civicc("loops.s --dump-phase=read --show=loops").stdout).toMatch(
      /^\$Linner: +\| header: \$Linner\n +addu .*\| depth: 2$/m,
    );
  });
});

describe("--explain", () => {
  test("remarks come by line, each once", () => {
    const file = new SourceFile("a.cvc", "one\ntwo\n");
    const remarks = new Remarks();
    for (const [start, message] of [
      [4, "later"],
      [0, "first"],
      [4, "later"],
      [0, "second"],
    ]) {
      remarks.add(phases[0], { file, start, end: start }, message);
    }
    expect(remarks.sorted().map(({ message }) => message)).toEqual(["first", "second", "later"]);
  });

  test("names the call that was inlined, on standard error", () => {
    expect(civicc("a.cvc --explain").stderr).toMatch(/^a\.cvc:4:28: remark: .*inner.* \[inline\]$/m);
  });
});
