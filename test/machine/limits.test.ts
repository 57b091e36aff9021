/** Programs at the limits of the real machines, on those machines and on the simulator of each. */

import { describe, expect, test } from "vitest";
import { compile, run } from "../../src/index.js";
import { targets } from "../../src/mips/targets.js";
import { linkForSpim } from "../../src/simulator/index.js";
import { translate } from "../support/compiler.js";
import { qemu, simulatorOf, spim, xgcc } from "../support/machines.js";
import { describeOn } from "../support/suites.js";
import { simulated } from "./helpers.js";

const header = '#include "civic.h"\n';
const named = (...texts) => texts.map((text, index) => ({ name: `m${index}.cvc`, text: header + text }));
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const printed = (output) => ({ output: `${output}`, messages: "", exitStatus: 0 });
const warningsFor = (text, options) =>
  compile(header + text, { target: "spim", ...options }).diagnostics.map(({ message }) => message);

for (const machine of [qemu, simulatorOf("linux")]) {
  describe("a recursion that works without optimisation", () =>
    describeOn(machine, [2], (run) => {
      const main = (depth) => `export int main() { printInt(f(${depth})); return 0; }`;
      test("has a large array", () => {
        const f = "int f(int d) { int[2000] a = d; if (d == 0) return 0; return f(d - 1) + a[d]; }";
        expect(run({ modules: named(f + main(1500)) })).toEqual(printed((1500 * 1501) / 2));
      });
      test("calls a function that has an array", () => {
        const g = "int g(int d) { int[60] a; a[d % 60] = 1; return a[(d + 60) % 60]; }";
        const f = "int f(int d) { if (d == 0) return 0; return f(d - 1) * g(d) + 1; }";
        expect(run({ modules: named(g + f + main(100000)) })).toEqual(printed(100000));
      });
      test("goes through another module", () => {
        const f = "extern int g(int d); export int f(int d) { int[2000] a = 1; return g(d) + a[d]; }";
        const g = "extern int f(int d); export int g(int d) { if (d == 0) return 0; return f(d - 1); }";
        expect(run({ modules: named(f + main(1500), g) })).toEqual(printed(1501));
      });
    }));
}

test.each([
  ["linux", "8 MiB"],
  ["spim", "256 KiB"],
])("the simulator has the stack of %s", (target, size) => {
  const text = "int f(int n) { if (n == 0) return 0; return f(n - 1) + 1; } export int main() { return f(1000000); }";
  expect(run(text, { target, optimize: 0 }).diagnostics[0].message).toContain(`more than ${size}`);
});

test("code for Linux asks for no executable stack", () => {
  expect(compile("export int main() { return 0; }", { target: "linux" }).assembly).toContain('.note.GNU-stack,""');
});

for (const machine of [xgcc, qemu, simulatorOf("xgcc"), simulatorOf("linux")]) {
  describe(`names that ${machine.target} owns`, () =>
    describeOn(machine, [2], (run) => {
      const { functions, others } = targets[machine.target].ownedNames;
      const names = [...new Set([...functions, ...others, "write", "qsort", "abs", "printf", "etext", "brk"])];
      test("can be exported, as functions and as variables", () => {
        const library = names.map(
          (name) => `export int ${name} = 1; export int ${name}(int[n] a) { return a[n - 1]; }`,
        );
        const main = `${names.map((name) => `extern int ${name}; extern int ${name}(int[n] a);`).join("")}
          int[scanInt()] sized;
          export int main() {
            int[scanInt()] a = 2; int sum = sized[0];
            ${names.map((name) => `sum = sum + ${name} + ${name}(a);`).join("")}
            printInt(sum); return 0; }`;
        expect(run({ modules: named(main, library.join("\n")), input: "9 100000" })).toEqual(printed(3 * names.length));
      });
      test("are the library's if no module exports them", () => {
        const main = `extern int putchar(int c); extern void exit(int status);
          export int main() { putchar(65); exit(3); return 0; }`;
        expect(run({ modules: named(main) })).toEqual({ ...printed("A"), exitStatus: 3 });
      });
    }));
}

test.each([
  ["float sqrt(float x)", "sqrt(9.0)", "no module defines 'sqrt', and C's takes a double"],
  ["int pow(int base, int exponent)", "pow(2, 5)", "no module defines 'pow', and C's takes a double"],
  ["float abs(float x)", "abs(1.0)", "C's is int(int), not float(float)"],
  ["int malloc(int bytes)", "malloc(1)", "C's needs a pointer"],
])("extern %s does not link", (declaration, call, words) => {
  const { exitStatus, diagnostics } = run(`extern ${declaration};\nexport int main() { ${call}; return 0; }`);
  expect(exitStatus).toBeUndefined();
  expect(diagnostics).toMatchObject([{ line: 1, message: expect.stringContaining(words) }]);
});

test("a module without tables, as earlier releases wrote them, finds its imports initialised on a cycle", () => {
  const main = "extern int first; extern int copy; export int base = 5; export int main() { return first + copy; }";
  const first = "extern int base; export int first = base + 1;";
  const plain = `.comm first.var.init,4
    .sdata; .globl copy.var; copy.var: .word 0; .globl copy.var.init; copy.var.init: .word start
    .text
    start: subu $sp,$sp,24; sw $31,16($sp); lw $2,first.var.init; jal $31,$2
    la $2,first.var; lw $2,0($2); sw $2,copy.var
    lw $31,16($sp); addu $sp,$sp,24; jr $31`;
  expect(run([...named(main, first), { name: "plain.s", text: plain }]).exitStatus).toBe(12);
});

describe("small data", () => {
  for (const machine of [xgcc, simulatorOf("xgcc")]) {
    test.skipIf(machine.missing)(`a hundred modules with many globals link on ${machine.name}`, () => {
      // Each imports all that the next one exports. All are made from one, since compiling them would take long.
      const variables = (module) => times(150, (index) => `${module}v${index}`);
      const compiled = (text) => translate(named(text)[0], { optimize: 1 }).text;
      const own = variables("THIS")
        .map((name) => `export int ${name} = 1;`)
        .join("");
      const next = variables("NEXT")
        .map((name) => `extern int ${name};`)
        .join("");
      const middle = compiled(`${own}${next} extern int NEXTf(); export int THISf() { return NEXTf() + NEXTv149; }`);
      const texts = times(100, (index) => (index < 99 ? middle : compiled(`${own} export int THISf() { return 1; }`)));
      const modules = texts.map((text, index) => ({
        name: `m${index}.s`,
        text: text.replaceAll("THIS", `m${index}`).replaceAll("NEXT", `m${index + 1}`),
      }));
      const main =
        "extern int m0f(); int[5000] a; export int main() { a[scanInt()] = m0f(); printInt(a[0]); return 0; }";
      expect(machine.run([{ name: "main.s", text: compiled(main) }, ...modules], "0")).toEqual(printed(100));
    });
  }

  test("the simulator refuses more than xgcc links", () => {
    const { messages } = simulated(".sdata\nx: .space 49200\n.text\n.globl main\nmain: jr $31");
    expect(messages).toEqual([expect.stringContaining("49200 bytes of small data")]);
  });
});

describe("SPIM", () => {
  const table = (length) => `int[${length}] a = [${times(length, (index) => index + 1)}];
    export int main() { printInt(a[scanInt()]); return 0; }`;
  const zeros = "int[400000] a; export int main() { a[scanInt()] = 1; printInt(a[399999]); return 0; }";
  // The assembler makes several instructions of a comparison of floats.
  const loop = (statements) => `float x = scanFloat(); int n;
    export int main() { for (int i = 0, 2) { ${"if (x < 2.5) n = n + 100000;".repeat(statements)} } printInt(n); return 0; }`;

  describe.each([
    ["a table beyond 64 KiB", table(20000), "19999", 20000, undefined],
    ["a loop that is too long for a branch", loop(900), "1", 180000000, undefined],
    ["a table beyond the loader", table(33000), "32999", 33000, /-sdata \d+ -ldata \d+/],
    ["globals beyond a megabyte", zeros, "399999", 1, /-ldata \d+/],
    ["code beyond 64 KiB", loop(1600), "1", 320000000, /-stext \d+/],
  ])("%s", (_, text, input, output, options) => {
    test("runs with the options that the warning names, if any", () => {
      const { assembly, diagnostics } = compile(header + text, { target: "spim", optimize: 0 });
      expect(diagnostics.map(({ message }) => message)).toEqual(options ? [expect.stringMatching(options)] : []);
      for (const machine of [simulatorOf("spim"), spim].filter(({ missing }) => !missing))
        expect(machine.run([{ name: "a.s", text: assembly }], input)).toEqual(printed(output));
    });
  });

  test.each([0, 2])("a local array beyond the heap gets a warning at -O%d, and is a fault", (optimize) => {
    const text = "export int main() { int[600, 600] a; a[scanInt(), 1] = 1; return a[scanInt(), 1]; }";
    expect(warningsFor(text, { optimize })).toEqual([expect.stringMatching(/spim -ldata \d+/)]);
    expect(run(header + text, { target: "spim", optimize }).diagnostics.at(-1).message).toContain("out of memory");
  });

  describe("modules", () => {
    const library = (length) => `export int[${length}] b; export int[3] c = [1, 2, 3];`;
    const main = (length) => `extern int[n] b; extern int[m] c; int[${length}] a;
      export int main() { a[scanInt()] = 4; b[n - 1] = 5; printInt(a[${length - 1}] + b[n - 1] + c[2]); return 0; }`;
    const modules = (length) => named(library(length), main(length)).map((it) => translate(it, { target: "spim" }));

    test.skipIf(spim.missing)("with large globals run", () =>
      expect(spim.run(modules(50000), "49999")).toEqual(printed(12)),
    );
    test("that only fit apart get a warning together", () => {
      expect(linkForSpim(modules(150000)).diagnostics).toMatchObject([{ message: expect.stringContaining("-ldata") }]);
    });
  });

  test("the simulator refuses a branch that SPIM would send astray", () => {
    const text = `#@ civicc spim ""\n.globl main\nmain: beq $0,$0,far\n${"nop\n".repeat(8200)}far: jr $31`;
    expect(simulated(text).messages).toEqual([expect.stringContaining("this branch crosses 8201 instructions")]);
  });
});

test("a large global of zeros needs no call at start-up", () => {
  const text = `${header}int[17000000] a; export int main() { a[scanInt()] = 1; return a[5]; }`;
  expect(compile(text).assembly).not.toContain("calloc");
});
