/** `--target=civvm`. What is expected comes from the language's rules, and from the course's tools where they are there. */

import { describe, expect, test } from "vitest";
import { compile, run } from "../../src/index.js";
import { translate } from "../support/compiler.js";
import { coursePrograms, ignoringSpace } from "../support/course.js";
import { samplesIn } from "../support/samples.js";
import { disagreementAt } from "./random.js";
import { comparable, onBuiltIn, onCivvm, toolsMissing, withCivcc } from "./tools.js";

const target = "civvm";
const source = (text, name = "a.cvc") => ({ name, text: `#include "civic.h"\n${text}` });
const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

function outcomeOf(modules, options = {}, input = "") {
  const assembly = modules.map((module) => translate(module, { target, ...options }));
  const outcome = onBuiltIn(assembly, input);
  if (!toolsMissing && outcome.messages === "") expect(onCivvm(assembly, input)).toEqual(comparable(outcome));
  return outcome;
}

// `civvm` never frees an array, so `ten_million` would take all memory.
const samples = [...samplesIn("test/programs"), ...samplesIn("examples")].filter(
  ({ name, errors }) => errors.length === 0 && !name.endsWith("arrays/ten_million"),
);

/** These show arithmetic of 32 bits, a NaN without its sign, or the order in which modules start. */
const forMipsOnly = /print_float|special_floats|single_precision|wrapping|modules\/(cycle_|initialisation_order)/;

describe.each([0, 2])("at -O%i", (optimize) => {
  for (const { name, modules, checks, input, output, exitStatus, fault } of samples) {
    if (forMipsOnly.test(name)) continue;
    test(name, () => {
      // The VM starts modules in the order given, so the one that imports the others goes last.
      const ordered = modules.toSorted((a, b) => a.name.endsWith("main.cvc") - b.name.endsWith("main.cvc"));
      const outcome = outcomeOf(ordered, { optimize, checks }, input);
      expect(outcome).toMatchObject({ output, exitStatus: fault ? 255 : exitStatus });
    });
  }

  for (const { name, modules, output } of coursePrograms) {
    test(name, () => expect(ignoringSpace(outcomeOf(modules, { optimize }).output)).toBe(ignoringSpace(output)));
  }

  test.each([
    [
      "ints are not folded to 32 bits",
      "printInt(2147483647 + 1); printInt(-(-2147483648) / -1);",
      "2147483648-2147483648",
    ],
    [
      "floats are not folded to single",
      "printFloat(16777216.0 + 1.0); printInt((int) (float) 16777217);",
      "16777217.00000016777217",
    ],
    ["a NaN keeps the VM's sign", "printFloat(0.0 / 0.0);", "-nan"],
    ["bools fold to bools", "printInt((int) (true + true == true)); printInt((int) !(true + true));", "10"],
    ["a loop may count past 32 bits", "int n = 2147483647; for (int i = n, n + 4, 2) printInt(i - n);", "02"],
    ["a hoisted division cannot fault", "int z = scanInt(); while (z > 0) printInt(7 / z); printInt(1);", "1"],
    [
      "a call can change an invariant",
      "int k; void f() { k = k + 1; } while (k * 2 < 6) { printInt(k * 2); f(); }",
      "024",
    ],
    ["a nested function sees a zero", "int a = f(); int b = 5; int f() { return b; } printInt(a);", "0"],
    ["an array may be empty", "int n = scanInt(); int[n, 3] a = 1; bool[0] b; printInt(n);", "0"],
  ])("%s", (_, body, output) => {
    expect(outcomeOf([source(`export int main() { ${body} return 0; }`)], { optimize })).toMatchObject({
      output,
      exitStatus: 0,
    });
  });

  test("global arrays start at zero, also for an initialiser that looks", () => {
    const text = `int[40] a; float[40] b = 0.0; int[2] c = [f(), 3]; int f() { return c[1] + 1; }
      export int main() { printInt(a[39]); printInt((int) (b[39] == 0.0)); printInt(c[0]); return 0; }`;
    expect(outcomeOf([source(text)], { optimize }).output).toBe("011");
  });

  test("a function may be named like an instruction", () => {
    expect(
      outcomeOf([source("export int jump() { return 3; } export int main() { return jump(); }")], { optimize })
        .exitStatus,
    ).toBe(3);
  });

  test("the variables of many loops share their slots", () => {
    const loops = repeat(300, () => "for (int i = 0, n) sum = sum + n * 2 + i;");
    const text = `export int main() { int n = scanInt(); int sum; for (int k = 0, n) { ${loops} } printInt(sum); return 0; }`;
    expect(outcomeOf([source(text)], { optimize }, "2").output).toBe(`${2 * 300 * 9}`);
  });

  test("jumps and calls reach across a large module", () => {
    const text = `int g; int first(int n) { if (n > 0) return last(n - 1); return 1; }
      export int main() { while (g < 9000) { ${repeat(4500, () => "g = g + first(2);")} } printInt(g); return 0; }
      int last(int n) { return first(n); }`;
    expect(outcomeOf([source(text)], { optimize }).output).toBe("9000");
  });
});

test.each([
  [
    `int f() { ${repeat(256, (n) => `int v${n} = f();`)} return ${repeat(256, (n) => `v${n} +`)} 0; }`,
    "needs 256 slots",
  ],
  [
    `extern void g(${repeat(99, (n) => `int[r${n}, c${n}] a${n},`)} int z); void f(${repeat(99, (n) => `int[r${n}, c${n}] a${n},`)} int z) {}`,
    "needs 298 slots",
  ],
])("too many variables are an error that names the limit: %#", (text, words) => {
  const { assembly, diagnostics } = compile(text, { target });
  expect(assembly).toBeUndefined();
  expect(diagnostics).toContainEqual(
    expect.objectContaining({ message: expect.stringMatching(`${words}.*limit is 255`) }),
  );
});

test("a fault is reported in the source, with the active calls", () => {
  const text = "int f(int n) {\n  int[n] a;\n  return 0;\n}\nexport int main() {\n  return f(-1);\n}";
  expect(run(text, { target }).diagnostics.at(-1)).toMatchObject({
    line: 2,
    message: "in 'f': an array dimension is negative",
    notes: [{ line: 6, message: "called from 'main'" }],
  });
});

describe("peephole", () => {
  test.each([
    ["iload 4|iloadc 0|iadd|istore 4", "iinc 4 0"],
    ["iloadc 1|iload 4|iadd|istore 4", "iinc_1 4"],
    ["iload 4|iloadc 1|isub|istore 4", "idec_1 4"],
    ["iload 4|iloadc 0|iadd|istore 5", "iload 4|iloadc 0|iadd|istore 5"],
    ["iloadc 0|iload 4|isub|istore 4", "iloadc 0|iload 4|isub|istore 4"],
    ["fload 4|fstore 4|esr 0|aload 3|floadc 2", "aload_3|floadc 0"],
    ["bnot|branch_t a|jump b|a:|ipop|b:|fpop", "branch_t b|ipop|b:|fpop"],
    ["branch_t a|ipop|a:|jump f", "branch_t f|ipop|jump f"],
    ["branch_t a|jump b|ipop|a:|istore 7|iload 7|b:|ireturn", "branch_t a|ireturn|a:|ireturn"],
    ["a:|jump b|b:|jump a", "a:|jump a"],
  ])("%s", (before, after) => {
    const text = `f:|${before}|.const int 5|.const int 1|.const float -0.0|.exportfun "f" void f`.replaceAll("|", "\n");
    const { assembly } = compile(text, { fileName: "a.s" });
    const code = assembly.split("\n").map((line) => line.replace(/;.*/, "").trim());
    expect(code.filter((line) => /^\w/.test(line)).join("|")).toBe(`f:|${after}`);
  });
});

test("a loop is tested at the bottom, and its row is computed once", () => {
  const text = "export int f(int[n, m] a, int i) { int s = 0; for (int j = 0, m) s = s + a[i, j]; return s; }";
  const [loop] = /^(\w+_loop):.*branch_t \1$/ms.exec(compile(text, { target }).assembly);
  expect(loop).toContain("iinc_1");
  expect(loop).not.toMatch(/imul|jump/);
});

test("random programs", () => {
  for (let seed = 1; seed <= 25; seed++) expect(disagreementAt(seed)).toBeUndefined();
});

describe.skipIf(toolsMissing)("with civcc", () => {
  // Its code for these reads elements that it never stored, which on `civvm` hold whatever was in memory.
  const readsJunk = /arrays\/(fill|literals)$|order\/operands$|examples\/(life|pi)$/;
  for (const { name, modules, input } of [...samples, ...coursePrograms]) {
    if (readsJunk.test(name)) continue;
    test(`its code for ${name} runs alike on both machines`, ({ skip }) => {
      const assembly = modules.map(withCivcc);
      skip(assembly.includes(undefined), "civcc refuses it");
      const real = onCivvm(assembly, input);
      const builtIn = onBuiltIn(assembly, input);
      // After a fault `civvm` counts nothing, and may lose output.
      if (real.instructions === undefined) expect(builtIn.messages).toContain("error");
      else expect(comparable(builtIn)).toEqual(real);
    });
  }

  test.each([0, 1])("module %i is civcc's, and links with ours", (theirs) => {
    const modules = [
      source(
        "export int[2, 3] t = [[1, 2, 3], [4, 5, 6]]; export float x = 0.5; export int corner(int[n, m] a) { return a[n - 1, m - 1]; }",
      ),
      source(`extern int[r, c] t; extern float x; extern int corner(int[n, m] a);
        export int main() { int[1, 2] u = [[7, 8]]; x = x + x; printInt(r); printInt(c); printInt(t[1, 0]);
        printInt(corner(t)); printInt(corner(u)); printFloat(x); return 0; }`),
    ].map((module, index) => (index === theirs ? withCivcc(module) : translate(module, { target })));
    expect(onCivvm(modules).output).toBe("234681.000000");
  });
});
