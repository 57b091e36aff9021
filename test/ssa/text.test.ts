/** SSA as a language: what is printed reads back, what is written by hand runs, and what is wrong is an error. */

import { describe, expect, test } from "vitest";
import { compileFile } from "../../src/compile.js";
import { compile, run } from "../../src/index.js";
import { isSsaPass, phases } from "../../src/pipeline.js";
import { Random } from "../fuzz/generator/random.js";
import { ssaAfter, withLibrary } from "../phases/support.js";
import { randomShapes } from "./shapes.js";

const everything = withLibrary(`extern float scale(float[n, m] a); extern int[k] theirs;
  export int count = 3;
  bool[5] flags = true;
  int[2] a = [1, 2];
  int first() { int[20] a; a[scanInt()] = 1; return a[scanInt()]; }
  int global() { return a[scanInt()]; }
  export int f() { int s; void f() { int t; void f() { s = s + 1; t = t + 1; } f(); } f(); return s; }
  export float all(int[n] a) {
    float[2, 2] f = 0.0 / 0.0;
    float sum = -1.0 / 0.0;
    void add(float x) { sum = sum + x * 0.0000001; }
    for (int i = 0, n) a[i] = i + theirs[0];
    flags[count] = false;
    if (flags[n]) add(scale(f));
    return sum + (float) (first() + first() + global() + a[0] / n);
  }`);

const withoutComments = (text) => text.replace(/ +; from.*/g, "");

test.each(["ssa", "inline", "unroll", "sink"])("the dump after %s reads back as the same text", (phase) => {
  for (const checks of [false, true]) {
    const text = ssaAfter(phase, { name: "all.cvc", text: everything }, { checks });
    expect(withoutComments(ssaAfter("ssa", { name: "all.ssa", text }, { passes: [] }))).toBe(withoutComments(text));
  }
});

describe("a pass from outside that changes nothing", () => {
  const source = withLibrary(`int sum(int[n] a) { int s; for (int i = 0, n) s = s + a[i]; return s; }
    export int main() {
      int n = scanInt();
      int[n] a = 2;
      printInt(sum(a) + sum(a));
      a[n] = 1;
      return 0;
    }`);
  const usual = phases.filter(isSsaPass).map(({ name }) => name);
  const outcome = (passes) => {
    const runProgram = (_path, output) => ({ output });
    const { assembly } = compileFile("sum.cvc", source, { passes, checks: true, runProgram });
    return run([{ name: "sum.s", text: assembly }], { input: "1000" });
  };

  test("keeps the source positions, and the code as good", () => {
    const [plain, through] = [usual, usual.flatMap((name) => ["./same", name])].map(outcome);
    expect(through.output).toBe("4000");
    expect(through.errorOutput).toMatch(/^sum\.cvc:7:\d+: error: index 1000 is out of range/);
    expect(through.instructions).toBeLessThanOrEqual(plain.instructions * 1.01);
  });
});

const inMain = (body, declarations = "") =>
  `${declarations}\nexport int main() {\n${body.replaceAll(" | ", "\n")}\n}\n`;

describe("text that no compiler would write", () => {
  test.each([
    ["blocks in any order", "a: | jump c | b: | call printInt(x) | return 0 | c: | x = add 1, 2 | jump b", "3"],
    [
      "a block that nothing reaches",
      "a: | jump c | b: | y = add y, 1 | jump c | c: | x = phi [b: y, a: 4] | call printInt(x) | return 0",
      "4",
    ],
    [
      "a branch with one target twice",
      "a: | n = call scanInt() | branch n, b, b | b: | x = phi [a: n] | call printInt(x) | return 0",
      "7",
    ],
    [
      "constants on the left",
      "a: | n = call scanInt() | x = sub 3, n | y = shl 1, n | z = ltu 9, x | u = divp y, 3 | s = add z, u | call printInt(s) | return 0",
      "43",
    ],
    [
      "shifts by more than 31",
      "a: | n = call scanInt() | x = shl n, 33 | y = shru x, -31 | call printInt(y) | return 0",
      "7",
    ],
    [
      "the upper half of a product",
      "a: | n = call scanInt() | x = mulhiu -1, n | y = mulhi 0x80000000, n | s = add x, y | call printInt(s) | return 0",
      "2",
    ],
    [
      "phis that swap",
      "a: | n = call scanInt() | jump b | b: | x = phi [a: 1.5, b: y] | y = phi [b: x, a: -inf] | i = phi [a: n, b: j] | j = sub i, 1 | branch j, b, c | c: | call printFloat(x) | return 0",
      "1.500000",
    ],
    [
      "a loop tested at the top, with two ways round",
      "a: | n = call scanInt() | jump h | h: | i = phi [a: 0, p: j, q: k] | t = lt i, n | branch t, b, e | b: | o = and 1, i | branch o, p, q | p: | j = add 2, i | jump h | q: | k = add 1, i | jump h | e: | call printInt(i) | return 0",
      "7",
    ],
    [
      "huge numbers in names",
      "b99999999999: | v4000000000 = call scanInt() | call printInt(v4000000000) | return 0",
      "7",
    ],
    [
      "a large frame",
      "place int[] a | frame a[20000] | b: | n = call scanInt() | p = add &a, 79996 | store [a] p, n | call printSpaces(0) | x = load [a] p | call printInt(x) | return 0",
      "7",
    ],
  ])("%s", (_, body, output) => {
    for (const optimize of [0, 1, 2] as const) {
      const result = run(inMain(body), { fileName: "hand.ssa", input: "7", optimize, verify: true });
      expect(result).toMatchObject({ output, exitStatus: 0 });
    }
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])("random shape %i", (seed) => {
    const { text, input, output } = randomShapes(new Random(seed));
    expect(run(text, { fileName: "shapes.ssa", input, verify: true }).output).toBe(output);
  });

  test("a message stays text, and the fault names the line", () => {
    const body = String.raw`a: | check 0, 5, "%d; 100%% \"sure\"\n#@ é" | return 0`;
    expect(run(inMain(body), { fileName: "hand.ssa" }).errorOutput).toBe('hand.ssa:4:1: error: 5; 100% "sure"\n#@ é\n');
  });
});

describe("an error, at the word that the ^ marks", () => {
  const array = "data a.data[2] | place int[] a";
  test.each([
    ["a: | x = ^ad 1, 2 | return x", "expected an instruction, but found 'ad'"],
    ["a: | x = add 1 ^2 | return x", "expected ',' or the end of the line"],
    ["a: | ^x = add 1 | return x", "x needs (int, int), but is given (int)"],
    ["a: | ^x = add 1, 2.0 | return x", "x needs (int, int), but is given (int, float)"],
    ["a: | ^add 1, 2 | return 0", "the result needs a name"],
    ["a: | return ^x", "there is no value 'x'"],
    ["a: | return ^4294967296", "does not fit in 32 bits"],
    ["a: | return ^1x", "'1x' is not a number"],
    ["a: | ^return", "the return in a needs (int), but is given ()"],
    ["a: | x = add 1, 1 | ^x = add 1, 2 | return x", "the value 'x' is defined twice"],
    ["a: | ^x = add y, 1 | y = add 1, 1 | return x", "x uses y, whose definition does not dominate it"],
    ["a: | branch 1, b, c | b: | x = add 1, 1 | jump c | c: | ^return x", "does not dominate"],
    ["a: | ^x = add 1, 1 | b: | return 0", "without a jump, branch or return"],
    ["a: | return 0 | ^return 1", "a label must come next"],
    ["a: | jump ^z", "there is no block 'z'"],
    ["a: | ^jump a", "nothing may jump to a function's first block"],
    ["a: | jump b | b: | ^x = phi [a: 1] | jump b", "this phi has no value for b"],
    ["a: | jump b | b: | x = phi [a: 1, ^b: 2] | return x", "b does not lead to this block"],
    ["a: | jump b | b: | y = add 1, 1 | ^x = phi [a: 1] | return x", "a phi must come before"],
    ["a: | branch 1, b, c | b: | ^jump c | c: | jump b", "a loop may have only one entrance"],
    ["a: | ^x = call printInt(1) | return 0", "this call gives no result"],
    ["a: | ^call printInt(1.0) | return 0", "needs (int), but is given (float)"],
    ["a: | call ^g() | return 0", "there is no function 'g'"],
    ['a: | ^check 1, "%s" | return 0', "needs a value for each %d"],
    ['a: | ^check 1, 2, 3, 4, "" | return 0', "needs (int, int, int)"],
    ["a: | x = load [^b] 0 | return x", "there is no place 'b'"],
    ["a: | ^store [a] &a.data, 1.0 | return 0", "needs (int, int), but is given (int, float)", array],
    ["a: | x = load [a] &a.data | ^y = load [b] &a.data | return x", "another place, [a]", `${array} | place int[] b`],
    ["a: | ^x = load [a] &a.data | return x", "must then be shared", `export ${array}`],
    ["a: | ^call g(2, &a.data) | return 0", "must say which array argument 2", `${array} | imports g "void(int[])"`],
    ["a: | return 0", "needs a suffix", "data ^add[1]"],
    ["a: | return 0", "more words than its length", "data ^a.data[1] = 1, 2"],
    ["a: | return 0", "there is no data or function 'b.data'", "data a.data[1] = ^b.data"],
    ["a: | return 0", "expected a CiviC type", String.raw`imports g ^"int()\n.word 0"`],
    ["a: | return 0", "nothing defines and exports 'g'", '^exports g "int()"'],
  ])("%s: %s", (body, message, declarations = "") => {
    const marked = inMain(body, declarations.replaceAll(" | ", "\n"));
    const above = marked.slice(0, marked.indexOf("^")).split("\n");
    const { assembly, diagnostics } = compile(marked.replace("^", ""), { fileName: "bad.ssa" });
    expect(assembly).toBeUndefined();
    expect(diagnostics).toMatchObject([
      { line: above.length, column: above.at(-1).length + 1, message: expect.stringContaining(message) },
    ]);
  });
});

test("a dump with a word or a line out of place compiles or is refused, and never crashes", () => {
  const random = new Random(1);
  const text = ssaAfter("cfg2", { name: "all.cvc", text: everything });
  const outcomes = new Set();
  for (let trial = 0; trial < 150; trial++) {
    const pieces = text.split(trial % 3 === 0 ? /(?<=\n)/ : /(?<=[\s([])|(?=[\n,)\]])/);
    pieces[random.between(0, pieces.length - 1)] = random.chance(0.2) ? "" : random.pick(pieces);
    const { assembly, diagnostics } = compile(pieces.join(""), { fileName: "mutant.ssa" });
    expect(diagnostics).toHaveLength(assembly === undefined ? 1 : 0);
    outcomes.add(diagnostics.length);
  }
  expect(outcomes.size).toBe(2);
});
