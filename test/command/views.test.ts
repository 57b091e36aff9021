import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileFile } from "../../src/compile.js";
import { findLiveSets } from "../../src/mips/analysis/liveness.js";
import { functionsOf } from "../../src/mips/code.js";
import { registerName } from "../../src/mips/registers.js";
import { assignRegisters } from "../../src/phases/regalloc/assign.js";
import { phases } from "../../src/pipeline.js";
import { SourceFile } from "../../src/source/file.js";
import { analyses } from "../../src/views/analyses.js";
import { compare, unifiedDiff } from "../../src/views/diff.js";
import { observeStages } from "../../src/views/dump.js";
import { stageToJson } from "../../src/views/json.js";
import { viewOf } from "../../src/views/lecture.js";
import { Remarks } from "../../src/views/remarks.js";
import { dotToSvg } from "../../src/views/svg.js";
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

function jsonAfter(phase, name, source, show = [], options = {}) {
  const documents = [];
  const observer = observeStages((stage) => {
    if (stage.phase.name === phase) documents.push(stageToJson(stage, undefined, show));
  });
  compileFile(name, source, { optimize: 0, ...options }, observer);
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

  test("-o with the name of a picture says where the dump went", () => {
    expect(civicc("a.cvc --dump-phase=parse --format=dot -o a.dot").stderr).toContain(
      "-o puts the assembly in 'a.dot'",
    );
    expect(civicc("a.cvc --dump-phase=parse --format=dot -o a.s").stderr).toBe("");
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

describe("--show for the course's VM", () => {
  /** `n` is in slot 0 and `s` in slot 1. */
  const source =
    "export int f(int n) { int s = 0; void add() { s = s + n; } while (n > 0) { add(); n = n - 1; } return s; }";
  const factsOf = (analysis) =>
    jsonAfter("stackcode", "f.cvc", source, [analysis], { target: "civvm" }).functions[0].blocks.map(
      ({ facts }) => facts,
    );

  test("a call of a nested function reads the slots that it uses", () => {
    const [entry, loop, end] = factsOf("liveness");
    expect(entry).toEqual({ in: ["@0"], use: ["@0"], def: ["@1"], out: ["@0", "@1"] });
    expect(loop).toMatchObject({ use: ["@0", "@1"], def: ["@0"] });
    expect(end).toMatchObject({ in: ["@1"], out: [] });
  });

  test("and may define those that it writes, without killing the others' definitions", () => {
    expect(factsOf("reaching")[1]).toEqual({
      in: ["d1", "d2", "d3"],
      gen: ["d2", "d3"],
      kill: [],
      out: ["d1", "d2", "d3"],
    });
  });
});

describe("the lecture views", () => {
  const manual = readFileSync(new URL("../../docs/views.md", import.meta.url), "utf8");

  function view(name, phase, source, { only, file = "f.cvc", ...options } = {}) {
    let found = {};
    const observer = observeStages((stage) => {
      if (stage.phase.name !== phase) return;
      const made = viewOf(name, stage, only);
      found = { listing: made.listing(), data: JSON.parse(JSON.stringify(made.json())), dot: made.dot?.() };
    });
    compileFile(file, source, options, observer);
    return { ...found, lines: found.listing.map(({ text }) => text.replace(/\s+/g, " ").trim()) };
  }

  describe("tokens", () => {
    test("come by line, after macros and without comments", () => {
      const source = "#define HALF .5\nfloat x1 = HALF; // no\n\nbool b = 0x1E<=1e3;";
      const { lines, listing, data } = view("tokens", "preprocess", source);
      expect(lines).toEqual([
        "2 keyword(float) name(x1) '=' float(.5) ';'",
        "4 keyword(bool) name(b) '=' int(0x1E) '<=' float(1e3) ';'",
      ]);
      expect(listing[0].span).toMatchObject({ start: source.indexOf("float"), end: source.indexOf(" //") });
      expect(data[3]).toEqual({ kind: "float", text: ".5", source: { file: "f.cvc", line: 2, column: 12 } });
    });

    test("of a function run from its type to its closing brace", () => {
      const text = (only) =>
        view("tokens", "preprocess", nested, { only })
          .data.map(({ text }) => text)
          .join("");
      expect(text("outer.inner")).toBe("boolinner(inta){returna>0&&a<n;}");
      expect(text("other")).toBe("exportintother(intx){return1+2*x;}");
    });
  });

  describe("symbols", () => {
    const source = `#include "civic.h"
      int x = 1; int unused;
      export void f(int[n] a) {
        int x = x + n;
        void x() { for (int n = 0, n) x = a[n]; }
        x(); printInt(x);
      }`;

    test("lists each scope, and gives each use to the nearest declaration before it", () => {
      expect(view("symbols", "context", source).lines.slice(1)).toEqual([
        "global scope:",
        "printInt extern function void(int) 1 6",
        "x variable int 2 4",
        "unused variable int 2 -",
        "f export function void(int[]) 3 -",
        "function f:",
        "n dimension int 3 4 5",
        "a parameter int[] 3 5",
        "x → _x_1 variable int 4 5 6; hides line 2",
        "x function void() 5 6",
        "function x:",
        "for n, line 5:",
        "n → _n_2 counter int 5 5; hides line 3",
      ]);
    });

    test("for one function, keeps of the scopes around it what it uses or hides", () => {
      const { data } = view("symbols", "context", source, { only: "x" });
      expect(data.symbols).toEqual([]);
      expect(data.scopes[0].symbols.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
        "dimension n",
        "parameter a",
        "variable x",
        "function x",
      ]);
    });
  });

  describe("types", () => {
    test("gives each operation its rule, operands first", () => {
      const source =
        "extern bool g(float[n, m] a); export int f(float[n, m] a) { if (!g(a)) g(a); return (int) a[1, n] % 2; }";
      expect(view("types", "typecheck", source).lines).toEqual([
        "function f: int(float[,])",
        "1 if (!g(a)) if (bool)",
        "g(a) g(float[,]) → bool",
        "!g(a) !bool → bool",
        "1 g(a) g(float[,]) → bool",
        "1 return (int) a[1, n] % 2 return int",
        "a[1, n] a[int, int] → float",
        "(int) a[1, n] (int) float → int",
        "(int) a[1, n] % 2 int % int → int",
      ]);
    });

    test("takes one short line for each term of a long sum", () => {
      const { listing } = view("types", "typecheck", `export int f(int x) { return x${" + x".repeat(3000)}; }`);
      expect(listing).toHaveLength(3002);
      expect(listing.filter(({ text }) => text.length > 80)).toEqual([]);
    });
  });

  describe("interference", () => {
    const registersOf = (source) => view("interference", "coalesce", source, { optimize: 1 }).data[0].registers;

    test("joins the registers that are live at once, and not an operand with the result of its last use", () => {
      const [a, b, sum, difference, result] = registersOf("export int f(int a, int b) { return (a + b) * (a - b); }");
      expect(a).toMatchObject({ interferes: [b.name, sum.name, "$5"], copies: ["$4"] });
      expect(b.interferes).toEqual([a.name, sum.name]);
      expect(difference.interferes).toEqual([sum.name]);
      expect(result).toMatchObject({ interferes: [], copies: ["$2"] });
    });

    test("keeps ints apart from floats, and a value that spans a call out of the scratch registers", () => {
      const source = "extern void g(float x); export int f(float x, int a) { g(x); return a; }";
      const [x, a] = registersOf(source);
      expect(x.interferes).toEqual([]);
      expect(a.interferes).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 24, 25].map((n) => `$${n}`));
      const { lines } = view("interference", "coalesce", source, { optimize: 1 });
      expect(lines.find((line) => line.startsWith(`${a.name} `))).toMatch(/ calls$/);
    });

    test("the allocator gives no two neighbours one register", () => {
      const source = readFileSync(new URL("../../examples/life.cvc", import.meta.url), "utf8");
      let edges = 0;
      const observer = observeStages((stage) => {
        if (stage.phase.name !== "shrinkwrap") return;
        const graphs = viewOf("interference", stage).json();
        for (const [index, fn] of functionsOf(stage.snapshot.program).entries()) {
          const { registers } = assignRegisters(fn, findLiveSets(fn), {
            isUnspillable: () => false,
            isConstant: () => false,
          });
          const given = new Map([...registers].map((real, register) => [registerName(register), real]));
          for (const { name, interferes } of graphs[index].registers.filter(({ name }) => given.get(name))) {
            expect(interferes.map((other) => given.get(other))).not.toContain(given.get(name));
            edges += interferes.length;
          }
        }
      });
      compileFile("life.cvc", source, {}, observer);
      expect(edges).toBeGreaterThan(100);
    });
  });

  describe("dependences", () => {
    /** A load takes 2 cycles, a multiplication of floats 4 and an addition 2. */
    const straight = `\t.text\n\t.globl\tf\n\t.ent\tf\nf:
\tl.s\t$f2,0($4)
\tmul.s\t$f0,$f2,$f2
\ts.s\t$f0,0($5)
\tl.s\t$f2,0($6)
\tj\t$31
\t.end\tf\n`;

    test("has the four kinds of edge, and the longest path through them", () => {
      const { data, lines } = view("dependences", "reschedule", straight, { file: "f.s", optimize: 0 });
      const edges = data[0].edges
        .filter(({ to }) => to < 4)
        .map((it) => `${it.from}-${it.to} ${it.kind} ${it.latency}`);
      expect(edges).toEqual(["0-1 flow 2", "0-2 order 1", "1-2 flow 4", "0-3 output 0", "1-3 anti 0", "2-3 order 1"]);
      expect(data[0].nodes.slice(0, 4).map(({ start }) => start)).toEqual([0, 2, 6, 7]);
      expect(lines).toContain("* 2 mul.s $f0,$f2,$f2 4 2 1 ($f2 +2)");
    });

    test("at modulo, a recurrence through memory spans the trips that its indices say", () => {
      const source = "export void f(float[n] a, float k) { for (int i = 2, n) a[i] = a[i - 2] * k + a[i]; }";
      const { data, lines } = view("dependences", "modulo", source, { disablePhases: ["unroll", "loopreuse"] });
      const [{ nodes, recurrence, bounds, criticalPath }] = data;
      expect(recurrence.map((node) => nodes[node].text.split(" ")[0])).toEqual(["l.s", "mul.s", "add.s", "s.s"]);
      // 2 + 4 + 2 + 1 cycles in two trips, and three accesses of two cycles each.
      expect(bounds).toEqual({ recurrences: 5, units: 6 });
      expect(criticalPath.cycles).toBe(9);
      expect(lines.join("\n")).toContain("recurrence: 9 cycles in 2 trips");
    });

    test("a file's name stays text in the graphs", async () => {
      const readFile = () => "export void f(int n) { for (int i = 0, n) f(i); }";
      const { dot } = view("symbols", "context", '#include "<b>&\\N.h"', { readFile });
      expect(await dotToSvg(dot)).toContain("&lt;b&gt;&amp;\\N.h:1");
    });
  });

  test("many independent instructions are drawn below each other, to fit a slide", async () => {
    const names = [..."abcdefgh"];
    const stores = names.map((name, index) => `${name} = ${index + 1};`).join("");
    const source = `${names.map((name) => `export int ${name};`).join("")} export void set() { ${stores} }`;
    const svg = await dotToSvg(view("dependences", "schedule", source).dot);
    const [, width, height] = /width="(\d+)pt" height="(\d+)pt"/.exec(svg);
    expect(width / height).toBeLessThan(16 / 9);
  });

  test("a picture leaves out what is too large to draw, and says so", () => {
    const names = Array.from({ length: 60 }, (_, index) => `a${index}`);
    const source = `int g() { return 1; } export int small(int x) { return x; }
      export int large() { ${names.map((name) => `int ${name} = g();`).join("")} return ${names.join("*")}; }`;
    const { dot, lines } = view("interference", "select", source, { optimize: 0 });
    expect(dot).toMatch(/label=<small>.*Too large to draw: 1 function/s);
    expect(dot).not.toContain("label=<large>");
    expect(lines.join("\n")).toContain("up to 60 int live at once");
  });

  test.each([...manual.matchAll(/^```text (.*)\n([^`]*)```/gm)].map(([, line, text]) => [line, text]))(
    "docs/views.md is true of %s",
    (line, text) => {
      const [, source] = /```c\n([^`]*)```/.exec(manual);
      expect(workspace({ "dot.cvc": source }).civicc(`dot.cvc ${line}`).stdout).toContain(text);
    },
  );

  test("all takes the phases at which a view applies", () => {
    const { stdout } = civicc("a.cvc --dump-phase=all --show=tokens,types,dependences --function=other");
    expect(stdout.match(/(?<=^=== )\w+/gm)).toEqual(["preprocess", "typecheck", "modulo", "schedule", "reschedule"]);
    expect(stdout).not.toContain("outer");
  });

  test("JSON has a view beside the dump", () => {
    const [dump] = JSON.parse(civicc("a.cvc --dump-phase=context --show=symbols --format=json").stdout);
    expect(dump.symbols.scopes.map(({ name }) => name)).toEqual(["outer", "other"]);
    expect(dump.lines[0].text).toBe("export int outer(int n) {");
  });

  test.each([
    ["a.cvc --dump-phase=parse --show=tokens", "--show=tokens applies only at 'preprocess'"],
    ["loops.s --dump-phase=layout --show=interference", "only at 'reallocate', 'coalesce', 'schedule', 'shrinkwrap'"],
    ["a.cvc --target=civvm --dump-phase=all --show=dependences", "needs a MIPS target"],
    ["a.cvc --dump-phase=schedule --show=dependences,loops --format=svg", "one graph at a time"],
  ])("%s is a wrong call", (line, message) => {
    expect(civicc(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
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
