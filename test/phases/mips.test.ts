import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { around, build, count } from "./support.js";

const opcodes = (dump) => [...dump.matchAll(/^\t([a-z][\w.]*)\t/gm)].map(([, op]) => op);

describe("select", () => {
  const source = "export int f(int[n] a, int i) { if (a[i] < 0) return i + 5; return 100000; }";

  test("uses immediates, fuses a comparison with its branch, and adds two registers in an address", () => {
    const { after } = around("select", source);
    expect(after).toMatch(/addu\t%r\d+,%r\d+,5\n/);
    expect(after).toMatch(/lw\t(%r\d+),\(%r\d+\+%r\d+\)\n\tb(ltz|gez)\t\1,/);
  });

  test("adds the address up first for a target that cannot", () => {
    expect(around("select", source, { target: "linux" }).after).toMatch(/addu\t(%r\d+),.*\n\tlw\t%r\d+,0\(\1\)/);
  });

  test("divides once for a quotient and a remainder", () => {
    const { after } = around(
      "select",
      "export int f(int a, int b) { int q = a / b; if (q > 3) return a % b; return q; }",
    );
    expect(opcodes(after).filter((op) => /div|mf/.test(op))).toEqual(["div", "mflo", "mfhi"]);
  });

  test.each([
    ["once for both arms of a branch", "if (i > j) return a[i]; return a[j] + 1;", 1],
    ["once for a test and the code behind it", "if (a[i] > 0) j = j / i; return a[j];", 1],
    ["again after a call", "g(a[i]); return a[j];", 2],
  ])("loads the address of an array %s", (_, body, loads) => {
    const { after } = around(
      "select",
      `extern void g(int x); export int[100000] a; export int f(int i, int j) { ${body} }`,
    );
    expect(count(after, /la\t%r\d+,a\.data/)).toBe(loads);
  });

  test("orders the copies of phis that form a cycle", () => {
    const rotate = build(`export int main() { int a = 1; int b = 2; int c = 3; int t; int n = scanInt();
      while (n != 0) { t = a; a = b; b = c; c = t; n = n / 2; } printInt(100 * a + 10 * b + c); return 0; }`);
    expect(["0", "1", "2", "4"].map((input) => rotate(input).output)).toEqual(["123", "231", "312", "123"]);
  });
});

test("coalesce removes the copies of a loop's variables", () => {
  const { before, after } = around(
    "coalesce",
    "export int f(int x, int n) { do x = x * n + 1; while (x < n); return x; }",
  );
  expect([count(before, /move\t%r\d+,%r/), count(after, /move\t%r\d+,%r/)]).toEqual([2, 0]);
});

test("layout leaves a loop one branch and no jump", () => {
  const { before, after } = around(
    "layout",
    "export int f(int x, int n) { do x = x * n + 1; while (x < n); return x; }",
  );
  expect(opcodes(before)).toContain("j");
  expect(opcodes(after).filter((op) => /^[bj]/.test(op))).toEqual(["bne", "jr"]);
});

describe("regalloc", () => {
  test("replaces every virtual register, and leaves arguments where they arrive", () => {
    const { before, after } = around("regalloc", "export int f(int a) { return a + 1; }");
    expect(before).toContain("%r");
    expect(after).toMatch(/:\n\taddu\t\$2,\$4,1\n\tjr\t\$31/);
  });

  test("spills around a loop rather than in it", () => {
    const names = Array.from({ length: 30 }, (_, index) => `v${index}`);
    const source = `export int main() { ${names.map((name) => `int ${name} = scanInt();`).join(" ")}
      for (int i = 0, v0) v1 = (v1 + v2) % 1000; printInt(${names.join(" + ")}); return 0; }`;
    const program = build(source);
    const [short, long] = [1000, 2000].map((trips) => program(`${trips} ${"1 ".repeat(29)}`));
    expect([short.output, long.output]).toEqual(["1029", "2029"]);
    expect(program.remarks.join()).toContain("spilled");
    const [loop] = /^(\$L\S+):\n(?:\t.*\n)*?\tbne\t.*,\1\n/m.exec(compile(`#include "civic.h"\n${source}`).assembly);
    expect(loop).toContain("mfhi");
    expect(loop).not.toContain("($sp)");
  });

  test("parks values around a rare call, rather than keep them on the stack", () => {
    const names = Array.from({ length: 14 }, (_, index) => `v${index}`);
    const steps = names.map((name, index) => `${name} = ${name} + ${names.at(index - 1)};`).join(" ");
    const source = `export int main() { ${names.map((name) => `int ${name} = 1;`).join(" ")}
      for (int i = 0, scanInt()) { ${steps} if (i == 3) printSpaces(1); } printInt(${names.join(" + ")}); return 0; }`;
    const values = names.map(() => 1);
    for (let trip = 0; trip < 9; trip++)
      for (const index of names.keys()) values[index] = (values[index] + values.at(index - 1)) | 0;
    const options = { disablePhases: ["splitloop"] };
    const program = build(source, options);
    expect(program("9").output).toBe(` ${values.reduce((sum, value) => (sum + value) | 0)}`);
    // A trip is its additions, and the counter's step and two tests.
    expect(program("10").instructions - program("9").instructions).toBeLessThanOrEqual(names.length + 4);
  });

  test("keeps a value in a scratch register across a call that leaves it alone", () => {
    const source = "int g(int x) { return x + 1; } export int f(int a, int b) { return g(a) + b; }";
    expect(compile(source, { disablePhases: ["inline"] }).assembly).not.toMatch(/\$(1[6-9]|2[0-3]|30)\b/);
  });
});

describe("frame and shrinkwrap", () => {
  test("a leaf has no frame", () => {
    expect(around("frame", "export int f(int a, int b) { return a * b; }").after).not.toContain("$sp");
  });

  test("a caller saves its return address, and keeps the stack aligned", () => {
    const { before, after } = around("frame", "int g(int x) { return x; } export int f(int a) { return g(a); }", {
      optimize: 0,
    });
    expect(before).not.toContain("$sp");
    expect(after).toMatch(
      /subu\t\$sp,\$sp,24\n\tsw\t\$31,16\(\$sp\)[\s\S]*lw\t\$31,16\(\$sp\)\n\taddu\t\$sp,\$sp,24\n\tjr/,
    );
  });

  test("a path without calls returns before anything is saved", () => {
    const source =
      "extern void printInt(int x); export int f(int n) { if (n < 2) return n; printInt(1); return n + 1; }";
    const branchesFirst = (disablePhases) => {
      const code = opcodes(compile(source, { disablePhases }).assembly);
      return code.findIndex((op) => op.startsWith("b")) < code.indexOf("sw");
    };
    expect([branchesFirst([]), branchesFirst(["shrinkwrap"])]).toEqual([true, false]);
  });
});

describe("list scheduling", () => {
  const products = "export float f(float[n] a) { return a[0] * a[1] + a[2] * a[3] + a[4] * a[5]; }";
  const lastCycle = (dump) => Math.max(...[...dump.matchAll(/# cycle (\d+)/g)].map(([, cycle]) => Number(cycle)));

  test("schedule starts later loads while a product is under way, and its dump says when and where", () => {
    const { before, after } = around("schedule", products);
    const loadsBeforeSum = (dump) => count(dump.slice(0, dump.indexOf("add.s")), /\tl\.s/);
    expect([loadsBeforeSum(before), loadsBeforeSum(after)]).toEqual([4, 6]);
    expect(after).toMatch(/mul\.s\t.*# cycle \d+, floatMultiplier/);
    expect(after).toMatch(/add\.s\t.*stalls \d/);
    expect(lastCycle(after)).toBeLessThan(
      lastCycle(around("reschedule", products, { disablePhases: ["schedule"] }).after),
    );
  });

  test("schedule keeps a load behind a store to an array that may be the same", () => {
    const { after } = around("schedule", "export int f(int[n] a, int[m] b) { a[0] = n * m; return b[0]; }");
    expect(opcodes(after).filter((op) => /^[ls]w/.test(op))).toEqual(["sw", "lw"]);
  });

  test("schedule moves a load past a store to another array", () => {
    const source =
      "int[2] a; int[2] b; export int f(int x) { a[0] = x * x; return b[0]; } export int g() { b[0] = 1; return a[0]; }";
    expect(
      opcodes(around("schedule", source).after)
        .filter((op) => /^[ls]w/.test(op))
        .slice(0, 2),
    ).toEqual(["lw", "sw"]);
  });

  test("schedule speculates arithmetic from a likely block, but never a load", () => {
    const { after } = around(
      "schedule",
      "export int f(int[n] a, int x, int y) { if (x * y == 7) return 0; return a[x] + (y + 3) / 2; }",
    );
    const first = after.slice(0, after.search(/\tb(eq|ne)/));
    expect(first).toMatch(/sll\t.*from \$L/);
    expect(first).not.toContain("lw");
  });

  test("reschedule also reorders assembly that was read", () => {
    const text =
      "\t.text\nf:\n\tmult\t$4,$5\n\tmflo\t$2\n\taddu\t$2,$2,$4\n\tlw\t$3,0($6)\n\taddu\t$2,$2,$3\n\tj\t$31\n";
    const { dumps } = compile(text, {
      fileName: "f.s",
      disablePhases: ["peephole", "reallocate"],
      dumpPhases: ["reschedule"],
    });
    expect(opcodes(dumps.reschedule).slice(0, 3)).toEqual(["mult", "lw", "mflo"]);
  });
});

test("running function by function gives the same code as running phase by phase", () => {
  const source = `int odd(int n) { if (n == 0) return 0; return even(n - 1) * 3; } int even(int n) { if (n == 0) return 1; return odd(n - 1) + odd(n / 2); }
    export float f(float[n] a) { float s; for (int i = 0, n) s = s + a[i] * a[i]; return s + (float) even(n); }`;
  expect(compile(source).assembly).toBe(compile(source, { dumpPhases: ["all"] }).assembly);
});
