/**
 * Every kind of fix is applied, and the result is run. The expected output is what the program would print in the
 * language whose habit it shows. The last tests check that no kind of fix is missing here.
 */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { run } from "../../src/index.js";
import { habits } from "../../src/phases/parse/errors/habits.js";
import { diagnose, errorsIn } from "../front/support.js";
import { mend, program } from "./support.js";

/** A program, and what it prints once it is mended. With several fixes to choose from, there is an output for each. */
const mended = {
  conversions: [
    [program("int n = 0; if (!n) show(1); n = 5; if (!n) show(2);"), "1"],
    [program("float x = 0.0; if (!x) show(1);"), "1"],
    [program("int n = 3; if (!(n % 3) && !!n) show(1);"), "1"],
    [program("int n = 0; bool b = true; if (!n == b) show(1); if (b == !n) show(2); show((int) !n + 1);"), "1 2 2"],
    [program("int a = 1; int b = 2; if (!a < b) show(1); if (!a == b) show(2);"), "2"],
    [program("show((int) f(0));", "bool f(int n) { return!n; }"), "1"],
    [program("int n = 2; while (n) { show(n); n = n - 1; }"), "2 1"],
    [program("int n = 3; if (n % 2) show(1); if (n - 3 || n * 0) show(2);"), "1"],
    [program("bool b = 1; if (b == 1) show(1); if (b != 0) show(2); if (0) show(3);"), "1 2"],
    [program("int s = 7; int n = 2; float mean = s / n; printFloat(mean);"), "3.500000"],
    [program("int a = 3; int b = 4; float m = (a + b) / 2; printFloat(m);"), "3.500000"],
    [
      program("int s = 7; int n = 2; printFloat(2.0 * (float) (s / n)); printFloat((float)(-s / 2));"),
      "7.000000-3.500000",
    ],
    [program("int a = 1; int b = 8; printFloat(a / b * 100);"), "12.500000"],
    [program("int a = 7; printFloat(-(a % 4 / 2));"), "-1.500000"],
    [program("int[2] v = [1, 5]; printFloat(v[3 / 2]);"), "5.000000"],
    [program("float r = 3.0; printFloat(1 / 2 * r * 4 + 1);"), "7.000000"],
    [program("float x = 2.0; int i = 1; printFloat(x * (i + 1)); printFloat(i + i + x);"), "4.0000004.000000"],
    [program("printFloat(next() / 2); show(calls);"), "0.5000001"],
    [program("printFloat(0x10); printFloat(-3);"), "16.000000-3.000000"],
    [program("float x = 2.5; int k = x * 3.0; show(k); show(4.0); show(k % 4.0);"), "7 4 3"],
    [program("int n = 2; show(n + (n > 1)); show(n > 1);"), "3 1"],
    [program("printInt(2.5);"), "2.500000"],
    [program("float x = scanInt(); printFloat(x);"), "1.500000"],
    [program("for (int i = 0, 12, 5) if (0 < i < 10) show(i);"), "5"],
    [program("int a = 2; if (1 <= a + 1 <= 3 < 4) show(1); if (a == a == 2) show(2);"), "1 2"],
    [program("int a = 5; if (false == 0 < a < 3) show(1); if (0 < a < 3 == false) show(2);"), "1 2"],
    [program("int a = 5; if (a < 9 == 1) show(1);"), "1"],
    [program("for (int i = 0, 5) if (i == 1 || 3 || 4) show(i);"), "1 3 4"],
    [program("for (int i = 0, 3) if (i != 0 && 2) show(i);"), "1"],
    [program("int k = 2; for (int i = 0, 3) if (i == 1 || k) show(i);"), ["1 2", "0 1 2"]],
    [program("float sum = 5.0; printFloat(sum / N);", "#define N 2"), "2.500000"],
    [program("float x = 2.0; printFloat(x * TWO);", "#define TWO next()"), "2.000000"],
    [program("if (ON) show(1);", "#define ON 1"), "1"],
  ],
  operators: [
    [program("int n = 7; printFloat(float(n + 2) / 2.0); show(int(2.5) * 2);"), "4.5000004"],
    [program("float[2] v; float x; scanFloat(v[1]); scanFloat(x); printFloat(v[1] + x);"), "1.500000"],
    [program("int a = 1; if (a > 0 and a < 2 or false) show(1);"), "1"],
    [program("int a = 1; bool b = false; if (not a == 2 and not b) show(1); if (not (b)) show(2);"), "1 2"],
    [program("bool b = false; if (not (b)) show(1);"), "1"],
    [program("for (int x = -3, 3) if ((x & 1) == 1) show(x);"), "-3 -1 1"],
    [program("for (int x = -2, 2) if (x & 1) show(x);"), "-1 1"],
    [program("for (int x = -2, 2) { if (x & 1 == 0) show(x); if ((x & 1) != 1) show(9); }"), "-2 9 0 9"],
    [program("for (int x = -2, 2) if (!(x & 1)) show(x);"), "-2 0"],
    [program("int x = -3; show(x & 7); show(x + 12 & 0x3); show(2 * (x & 1));"), "5 1 2"],
    [program("int x = 3; show(x << 2); show(x + 1 << 1); show(1 + (-x << 3));"), "12 8 -23"],
    [
      program("int a = 1; bool b = true; if (a < 2 & b) show(1); if (a > 2 | !b) show(2); if (b ^ a > 2) show(3);"),
      "1 3",
    ],
    [program("if (false & next() > 0) show(9); if (true | next() > 0) show(calls);"), "2"],
    [program("int a = 1; if (a =< 1) show(1); if (a => 2) show(2); if (a =! 3) show(3);"), "1 3"],
    [program("int a = 1; if (a === 1 && a !== 2) show(1);"), "1"],
    [program("int a = 1; a =+ 2; if (a <> 2) show(a);"), "3"],
    [program("int a = +2; show(+a);"), "2"],
    [program("int[2, 2] m = [[1, 2], [3, 4]]; m[0][1] = m[1][m[0][0] - 1]; show(m[0, 1]);"), "3"],
    [
      program("int[2 + 1] v = 0; show(2 * v.length); show(f(v));", "int f(int[n] a) { return len(a) + a.size(); }"),
      "6 6",
    ],
    [program("show(3 – 1); if (1 ≤ 2) show(4);"), "2 4"],
    [program("int\u00a0ab = 1;\u00a0show(a\u200bb);"), "1"],
  ],
  numbers: [
    [program("show(010);"), ["10", "8"]],
    [program("show(09); show(10L); show(0x1Fu); printFloat(1.5f); printFloat(1f / 2d);"), "9 10 31 1.5000000.500000"],
  ],
  statements: [
    [program("int a = 1\n show(a)\n show(2);"), "1 2"],
    [program("int i = 1; int[2] v = 5; i++; ++i; v[i - 2]--; --i; show(i); show(v[1]);"), "2 4"],
    [program("float x = 0.5; if (true) x++; else x--; printFloat(x);"), "1.500000"],
    [program("int a = 20; a -= 3 - 1; a *= 1 + 1; a /= 2 * 3; a %= 4; a += 2 * 2; show(a);"), "6"],
    [program("int a = 1; a += next()\n show(a);"), "2"],
    [program("int a = 2; a *= SUM; show(a);", "#define SUM (1 + 2)"), "6"],
    [
      program(
        "int a; if (false) a = true ? 1 : 2; else a = 3; show(a); show(f(a));",
        "int f(int n) { return (n > 5) ? 1 : -n; }",
      ),
      "3 -3",
    ],
    [program("int a; int b; int c; a = b = c = next(); show(a + b + c);"), "3"],
    [program("bool b; int x = 1; b = x = 1; if (b) show(1);"), "1"],
    [program("int a = 1; if (a = 2) show(9); while (a = 1 && true) a = 3; show(a);"), "3"],
    [program("int n = 4; bool even = n % 2 = 0; if (even) show(n);"), "4"],
    [program("int a == 1; a == a + 1; show(a);"), "2"],
    [program("if (false); { show(1); } show(2);;"), "2"],
    [program("    for (int i = 0, 2);\n        show(7);"), "7 7"],
    [program("    while (next() < 3);\n    show(calls);"), "3"],
    [program("int n = 1; if (n < 0) show(0); elseif (n == 1) show(1); else show(2);"), "1"],
    [program("int n = 2; if (n < 0) { show(0); } elif (n == 1) { show(1); } elsif (n == 2) { show(2); }"), "2"],
    [program("int n = 2; if (n < 0) { show(0); } else (n == 1) { show(1); }"), ""],
    [program("int n = 2; if n > 1 { show(1); }"), "1"],
    [program("int n = 0; whlie (n < 2) n = n + 1; If (n == 3) { show(1); } esle { show(n); }"), "2"],
    [program("show(f());", "int f() { retrun 1; }"), "1"],
    [program("show(1); # one\n# then two\nshow(2);"), "1 2"],
  ],
  loops: [
    [program("for (int i = 0; i < 3; i++) show(i);"), "0 1 2"],
    [
      program("int n = 3; for (int i = 1; i <= n; ++i) show(i); for (int i = 2; i <= n - 1; i += 1) show(i);"),
      "1 2 3 2",
    ],
    [program("for (int i = 2; i >= 0; i--) show(i); for (int i = 5; 1 < i; i = i - 2) show(i);"), "2 1 0 5 3"],
    [
      program("int k = 1; for (int i = 6; i > 0; i -= k + 2) show(i); for (int i = 0; i != 2; i++) show(i);"),
      "6 3 0 1",
    ],
    [program("int i; for (i = 0; i < 2; i++) show(i); for (i = 4, 6) show(i);"), "0 1 4 5"],
    [program("for (int i = 1; i <= N; i++) show(i);", "#define N 2"), "1 2"],
    [program("for (int i = 0, i < 2) show(i); for (int i = 2, i >= 1) show(i);"), "0 1 2 1"],
    [program("int i = 9; for (int i = 0, i <= 4, i + 2) show(i);"), "0 2 4"],
    [program("for (int i = 0, 2, i++) show(i); for (int i = 0, i < 4, i = i + 3) show(i);"), "0 1 0 3"],
    [program("for (int i = 3, 0) show(i); for (int i = 0, i != 2) show(i);"), "3 2 1 0 1"],
    [program("f(3);", "void f(int n) { for (int i = n - 1, 0) show(i); }"), ["2 1 0", "2 1"]],
    [program("for (int i = N - 1, 0) show(i);", "#define N 3"), ["2 1 0", "2 1"]],
    [program("for (int i = 6, 0, 2) show(i); for (int i = 2, 0, 1) show(i);"), "6 4 2 2 1"],
    [program("f(2);", "void f(int n) { for (int i = n - 1, (-1)) show(i); }"), "1 0"],
  ],
  declarations: [
    [program("int a[2], b, c = next(); b = 5; a[1] = b + c; show(a[1]);"), "6"],
    [
      program("int a[] = {1, 2, 3,}; int m[2][3] = {{1}, {4, 5}}; int z[2][2] = {0}; show(a[2] + m[1, 1] + z[1, 1]);"),
      "8",
    ],
    [
      program("int[] a = {4, 5}; float[] x = new float[3]; int[2] b = {6, 7}; show(a[1] + b[1]); printFloat(x[2]);"),
      "12 0.000000",
    ],
    [program("show(p + q);", "export int p = next(), q = 2;"), "3"],
    [program("int[2] v = [3, 4]; show(f(v, 2));", "int f(int a[], int aLength) { return a[aLength - 1]; }"), "4"],
    [program("int[1, 2] m = [[3, 4]]; show(f(1, m));", "int f(int n, int m[n][2]) { return m[0, n]; }"), "4"],
    [program("int[2] v = 3; int[1] w = 4; show(f(v, w));", "int f(int[n] a, int[n] b) { return n * b[0]; }"), "8"],
    [program("int[2] v = 3; show(f(v, 7));", "int f(int[n] a, int n) { return n + a[0]; }"), "10"],
    [program("int[2, 2] m = 3; show(f(m));", "int f(int[n, n] a) { return n + a[1, 1]; }"), "5"],
    [program("const int k = 1; double x = (double) k; boolean b = true; if (b) printFloat(x);"), "1.000000"],
    [program("flaot x = 1.0; printFloat(x); show(g);", "static int g = 2;"), "1.0000002"],
    [program("show(f());", "int f(void);\nint f(void) { return 1; }"), "1"],
    [program("show(f());", "int f(); { return 1; }"), "1"],
    [program("show(f());", "extern int f();\nint f() { return 1; }"), "1"],
    [program("show(g);", "extern int g = 4;"), "4"],
    ["void printInt(int value);\nexport int main() { printInt(1); return 0; }", "1"],
    [program("f();", "f() { show(1); }"), "1"],
    [program("f() { show(1); } f();"), "1"],
    ['#include "civic.h"\nmain() { printInt(1); }', "1"],
    ['#include "civic.h"\nvoid main() {\n    void f() { return; }\n    printInt(1);\n    if (true) return;\n}', "1"],
  ],
  "late declarations": [
    [program("    show(next());\n    int a = next();\n    int b = 5; // five\n    show(a + b);"), "1 7"],
    [program("int n = 1; n = 2; int twice = 2 * n; show(twice);"), "4"],
    [program("show(f(0));", "int f(int n) { if (n == 0) return 7; int q = 1 / n; return q; }"), "7"],
    [program("int r; r = next(); int c; c = next(); int[r, c] m = 4; show(m[0, 1] + c);"), "6"],
    [program("int n; n = next() + 1; int[n] a = 4; show(a[1]);"), "4"],
    [
      program("int r = 0; int c; int k = next(); c = next(); r = next(); int[r, c] m = k; show(10 * r + c + m[2, 1]);"),
      "33",
    ],
    [program("f(2);", "void f(int n) { show(0); int size = 3; int[n + size] a = 1; show(a[4]); }"), "0 1"],
    [program("for (int i = 0, 2) { int t = 0; t = t + i + 1; show(t); } if (true) { int t = 9; show(t); }"), "1 2 9"],
    [program("if (true) { int[2] pair; pair[1] = 3; show(pair[1]); }"), "3"],
    [program("void f() { show(a); } int a = next(); f();"), "1"],
    [program("int a = 1; show(a); void f() { show(2); } f();"), "1 2"],
  ],
  names: [
    [program("int total = 1; totla = totla + 1; show(totla);"), "2"],
    [program("bool Tree = false; if (True) shwo(1); if (Tree) show(2);"), "1"],
    [program("show(next + next);"), "3"],
    [program("show(f());", "int f() { if (true) retrun(1); return 2; }"), "1"],
    ["// Prints one.\nexport int main() { printInt(1); printNewlines(0); return 0; }", "1"],
    ["extern void printInt(int v);\nexport int main() { printInt(1); printSpaces(1); printInt(2); return 0; }", "1 2"],
    ["export int main() { printint(1); return 0; }", "1"],
  ],
  layout: [
    [program("    if (false)\n        show(1); // one\n        show(2); // two\n    show(3);"), ["3", "2 3"]],
    [program("\tfor (int i = 0, 2)\n\t\tshow(i);\n\t\tshow(7);"), ["0 7 1 7", "0 1 7"]],
    [program("    if (false)\n        if (true) show(1);\n    else show(2);"), "2"],
    [program("int a = 1; int b = 2; int t = 0;\n    if (a > b) t = a; a = b; b = t;\n    show(a); show(b);"), "1 2"],
  ],
  preprocessor: [
    [program("int[N] a = 1; show(a[N - 1] + N);", "#define N 10;"), "11"],
    [program("SHOW(1); SHOW(2);", "#define SHOW(x) show(x);"), "1 2"],
    [program("int a = N; show(a * N);", "#define N = 3"), "9"],
    [program("show(N); show(N - 1);", "#define N = 3; // three"), "3 2"],
    [program("int n = 4; show(100 / SQUARE(n + 1));", "#define SQUARE(x) x * x"), "4"],
    [program("show(2 * SIZE); show(TWICE);", "#define SIZE 3 + 1\n#define TWICE (SIZE * 2)"), "8 8"],
    [program("show(SQUARE(3)); show(SQUARE(2));", "#define SQUARE (x) ((x) * (x))"), "9 4"],
    [program("show(N);", "#defien N 1"), "1"],
    [program("show(N);", "#if 0\n#define N 1\n#else if 0\n#define N 2\n#endif\n#ifndef N\n#define N 3\n#endif"), "3"],
    [program("show(N);", "#define B\n#ifdef A || B\n#define N 1\n#else\n#define N 2\n#endif"), "1"],
    ...["<stdio.h>", "“civic.h”", '"civic.h";'].map((name) => [
      `#include ${name}\nexport int main() { printInt(1); return 0; }`,
      "1",
    ]),
  ],
};

/** Here the obvious fix would change what the program means, so there must be none. */
const unmended = [
  program("int[3] v = 0; v[next()]++;"),
  program("int[3] v = 0; v[next()] += 1;"),
  program("int[3] v = 0; int i = 0; v[i++] = 1;"),
  program("if (0 < next() < 2) show(1);"),
  program("int n; while ((n = next()) < 3) show(n);"),
  program("int n; show(n = 1);"),
  program("int n; int m = n = 1; show(m);"),
  program("show(calls > 0 ? 1 : 2);"),
  program("int x = -3; show(x >> 1);"),
  program("int x = 3; show(x & 5);"),
  program("int x = 3; show(x | 1);"),
  program("bool b = true; if (b & b ^ b) show(1);"),
  program("printFloat(2.5 % 2.0);"),
  program("float x = 2.5; for (int i = 0, i < x) show(i);"),
  program("for (int i = 0; i < 2.5; i++) show(i);"),
  program("", "int f(int[n] a) { int n; return a[n - 1]; }"),
  program("int n = 5; for (int i = 0; i < n; i++) n = n - 1;"),
  program("for (int i = 0; i < calls + 2; i++) show(next());"),
  program("for (int i = 0; i < next(); i++) show(i);"),
  program("for (int i = 0; i < 9; i++) i = i + 1;"),
  program("for (int i = 1; i < 9; i = i * 2) show(i);"),
  program("for (int i = 2, i * i < 9) show(i);"),
  program("int i; for (i = 0; i < 3; i++) show(i); show(i);"),
  program("static int count = 0; show(count);"),
  program("int n; show(0); n = next(); int[n] a = 0; show(a[0]);"),
  program("show(calls); int calls = 5; show(calls);"),
  program("int t = 1; if (true) { int t = 2; show(t); } show(t);"),
  program("for (int i = 0, 2) { int[2] a = 0; a[i] = 1; show(a[0]); }"),
  program("f(-1);", "void f(int n) { if (n < 0) return; int[n] a = 0; show(a[0]); }"),
  program("int n = 2; int[n] a = 0; n = 5; show(a.length);"),
  program("f();", "f() { return 1.5; }"),
  program("float x = 1.0; printFloat(x * HALF);", "#define HALF (1 / 2)"),
  program("printFloat(HALF);", "#define HALF 1 / 2"),
  program("int n = 1; if (NOT(n)) show(1);", "#define NOT(x) !x"),
  program("int n = 1; INCREASE(n);", "#define INCREASE(x) x++"),
  program("", "void printInt(int n) { }"),
];

const titleOf = (source) => source.replace(program("").split("\nexport")[0], "").replace(/\s+/g, " ");

describe.each(Object.entries(mended))("%s", (_group, cases) => {
  test.each(cases.map(([source, outputs]) => [titleOf(source), source, [outputs].flat()]))(
    "%s",
    (_, source, outputs) => {
      expect(diagnose(source).find(({ fixes }) => fixes)?.fixes).toHaveLength(outputs.length);
      for (const [choice, expected] of outputs.entries()) {
        const text = mend(source, choice);
        expect(errorsIn(text), text).toEqual([]);
        const { output, exitStatus } = run(text, { optimize: 0, input: "1.5", instructionLimit: 100_000 });
        expect([output.trim(), exitStatus], text).toEqual([expected, 0]);
      }
    },
  );
});

test.each(unmended.map((source) => [titleOf(source), source]))("no fix for %s", (_, source) => {
  const errors = errorsIn(source);
  expect(errors).not.toEqual([]);
  for (const { fixes, hint = "" } of errors) {
    expect(fixes).toBeUndefined();
    expect(hint).not.toMatch(proposal);
  }
});

/** How a hint sounds that tells the user what to type. An example of a rule follows "as in". */
const proposal = /\b(write|add|remove|replace|did you mean|(cast|compare|call) it:) ['#t]/;

describe("no kind of fix is missing here", () => {
  const root = join(import.meta.dirname, "../../src");
  const frontEnd = readdirSync(root, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) =>
      /^(phases\/(preprocess|parse|context|typecheck|fixes)\b.*|source\/(tokens|spelling))\.ts$/.test(path),
    );
  const linesWith = (pattern) =>
    frontEnd.flatMap((path) =>
      readFileSync(join(root, path), "utf8")
        .split("\n")
        .flatMap((line, index) => (pattern.test(line) ? [`${path}:${index + 1}`] : [])),
    );

  test("a hint that is plain text proposes nothing", () => {
    expect(linesWith(new RegExp(`(\\b(hint|advice|reason)( =|:) |offer\\()["\`][^"\`]*${proposal.source}`))).toEqual(
      [],
    );
    expect(habits.filter(({ advice = "", reason = "" }) => proposal.test(advice + reason))).toEqual([]);
  });

  test("each line that makes a fix makes one above, and a hint that proposes has a fix", () => {
    // `fix` sorts the changes of every fix that is made, and then the stack tells who asked for it.
    const callers = new Set();
    const { toSorted } = Array.prototype;
    const spy = vi.spyOn(Array.prototype, "toSorted").mockImplementation(function (compare) {
      const stack = this[0]?.span && "text" in this[0] ? new Error().stack.replaceAll("\\", "/") : "";
      for (const [, place] of stack.matchAll(/\/src\/([\w/]+\.ts:\d+)/g)) callers.add(place);
      return toSorted.call(this, compare);
    });
    const sources = Object.values(mended).flatMap((cases) => cases.map(([source]) => source));
    for (const source of sources) mend(source);
    spy.mockRestore();
    expect(
      linesWith(/(?<!function )\b(fix|rewrite|writeInstead|respell)\(/).filter((line) => !callers.has(line)),
    ).toEqual([]);
    const diagnostics = sources.flatMap((source) => diagnose(source));
    expect(diagnostics.filter(({ hint = "", fixes }) => proposal.test(hint) && !fixes)).toEqual([]);
  });
});

test("a removal keeps the space between its neighbours", () => {
  expect(mend("#define N 1; // one\nexport void f(bool b) { if (b); { f(N > 0); }; else { } }")).toBe(
    "#define N 1 // one\nexport void f(bool b) { if (b) { f(N > 0); } else { } }",
  );
});

test("a fix is plain data, with the positions of a diagnostic", () => {
  const [{ fixes }] = errorsIn("bool f(int n) {\n\treturn !n;\n}");
  const place = { file: "main.cvc", line: 2, endLine: 2 };
  expect(JSON.parse(JSON.stringify(fixes))).toEqual([
    {
      title: "write 'n == 0'",
      edits: [
        { ...place, column: 9, endColumn: 10, text: "" },
        { ...place, column: 11, endColumn: 11, text: " == 0" },
      ],
    },
  ]);
});
