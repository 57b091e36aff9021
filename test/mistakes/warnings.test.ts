/** The warnings about loops, recursion, unset variables, layout and macros: where they speak, and where they must not. */

import { describe, expect, test } from "vitest";
import { diagnose, errorsIn, expectOnly } from "../front/support.js";

const around = (statements) => `#include "civic.h"
extern void elsewhere();
export int g;
void bump() { g = g + 1; }
void indirectly() { bump(); }
void put(int value) { int i = value; i = i + 1; printInt(i); }
void fill(int[size] a) { a[0] = 0; }
void f(int i, float x, bool b, int[n] v) {
${statements}
}`;

function check(warned, silent) {
  test.each(warned)("%j", (marked, words) => expectOnly("warning", around(marked), words));
  test.each(silent)("but not %j", (statements) => expect(diagnose(around(statements))).toEqual([]));
}

describe("a loop that cannot run", () =>
  check(
    [
      ["for (int k = ⟦10, 0⟧) put(k);", "counts up from 10"],
      ["for (int k = ⟦0, 10, -1⟧) put(k);", "counts down from 0"],
      ["for (int k = ⟦5, 5⟧) put(k);", "starts at its bound"],
      ["for (int k = ⟦n - 1, -1⟧) put(k);", "unless it starts below -1"],
      ["for (int k = ⟦0, n, -1⟧) put(k);", "unless its bound is below 0"],
      ["for (int k = ⟦n - 2, -1⟧) put(k);", "unless it starts below -1"],
      ["if (i > 0) for (int k = ⟦i / 2, 0⟧) put(k);", "unless it starts below 0"],
      ["for (int k = ⟦scanInt(), 0⟧) put(k);", "unless it starts below 0"],
      ["int top = 3; for (int k = ⟦top, 1⟧) put(k);", "counts up from 3"],
      ["#define N 4\nfor (int k = ⟦N, 0⟧) put(k);", "counts up from 4"],
      ["int k = 0; while (⟦k > 10⟧) k = k + 1;", "false from the start"],
      ["bool done = false; if (b) while (⟦done && i < n⟧) done = b;", "false from the start"],
      ["while (i < n) i = i + 1; put(0); while (⟦i < n⟧) i = i + 2;", "false from the start"],
    ],
    [
      "for (int k = -n, 0) put(k); for (int k = 10, 0, i) put(k); for (int k = n, 0, -1) put(k);",
      "#define N 0\nfor (int k = 1, N) put(k); for (int k = 0, N) put(k);",
      "#define N 1\nfor (int k = N - 2, 0, -1) put(k);",
      "#define LAST 2\nif (i < LAST && 3 < LAST) for (int k = 1 + LAST, LAST) put(k);",
      "if (i < 0) for (int k = i, 0) put(k);",
      "if (i >= 0) put(i); else { put(0); for (int k = i, 0) put(k); }",
      "int low = -n; int gap; gap = i - n; for (int k = low, 1) put(k); for (int k = gap, 0) put(k);",
      "int low = -3; void h() { for (int k = low, 0) put(k); }",
      "for (int j = -3, 3) for (int k = j, 0) put(k);",
      "int low = -3; for (int k = low, 0) put(k);",
      "int k = 0; if (b) k = 20; while (k > 10) k = k - 1;",
      "int k = 0; while (i < n) { while (k > 0) k = k - 1; k = i; i = i + 1; }",
      "int k = 0; void set() { k = 20; } set(); while (k > 10) k = k - 1;",
      "g = 0; bump(); while (g > 0) g = g - 1;",
      "while (i < n) i = i + 1; i = 0; while (i < n) i = i + 1;",
      "while (false) put(1); do put(1); while (false);",
    ],
  ));

describe("a condition that never changes", () =>
  check(
    [
      ["while (⟦i < n⟧) put(i);", "assigns to 'i' or 'n'"],
      ["while (⟦b⟧) for (int i = 0, 2) bump();", "never ends once it starts"],
      ["while (⟦g < 3⟧) put(g);", "assigns to 'g'"],
      ["do x = x + 1.0; while (⟦i < 3⟧);", "first round or never"],
      ["while (⟦v[i] > 0⟧) g = g + 1;", "never changes"],
      ["while (⟦i < n⟧) { if (v[i] == 0) return; }", "first round or never"],
      ["while (⟦true⟧) { if (i > 3) return; put(i); }", "first round or never"],
    ],
    [
      "while (g < 3) indirectly();",
      "while (g < 3) elsewhere();",
      "void step() { i = i + 1; } while (i < n) step();",
      "while (scanInt() > i) put(i);",
      "while (v[0] > 0) fill(v);",
      "while (v[0] > 0) v[i] = 0;",
      "while (true) put(1);",
      "while (true) { i = i + 1; if (i > 3) return; }",
      "while (b) { if (scanInt() == 0) return; }",
      "while (b) { bump(); if (g > 3) return; }",
      "while (b) return;",
      "while (i < n) if (b) i = i + 1;",
    ],
  ));

describe("a recursion that cannot end", () =>
  check(
    [
      ["int r(int k) { return k * ⟦r(k - 1)⟧; }", "on every path"],
      ["int r(int k) { int rest = ⟦r(k - 1)⟧; if (k == 0) return 1; return rest; }", "on every path"],
      ["void r(int k) { if (k > 0) ⟦r(k - 1)⟧; else r(k + 1); }", "on every path"],
      ["void r(int k) { ⟦s(k - 1)⟧; } void s(int k) { put(k); r(k); }", "by way of 's'"],
      ["int r(int k) { if (k == 0) return 1; return k * ⟦r(k)⟧; }", "the arguments never change"],
      ["int r(int k, int e) { if (e == 0) return 1; return ⟦r(k - 1, e)⟧; }", "never changes 'e'"],
      ["void r(int[m] a, int k) { if (k < m) { a[k] = 0; ⟦r(a, k)⟧; } }", "the arguments never change"],
      ["bool r(int k) { return k == 0 || ⟦r(k)⟧; }", "the arguments never change"],
      ["void r() { if (i < n) ⟦r()⟧; }", "nothing that 'r' tests"],
    ],
    [
      "int r(int k) { if (k == 0) return 1; return k * r(k - 1); }",
      "bool r(int k) { return k == 0 || r(k - 1); }",
      "void r(int k) { for (int j = 0, k) r(j); }",
      "void r(int k) { if (k > 0) { k = k - 1; r(k); } }",
      "void r(int k) { if (g < k) { indirectly(); r(k); } }",
      "void r() { if (i < n) { i = i + 1; r(); } }",
      "void r() { int k = scanInt(); if (k > 0) r(); }",
      "void r(int[m] a) { if (a[0] > 0) { fill(a); r(a); } }",
      "void r(int k, int e) { int d = k - e; if (d > 0) r(k, e + 1); }",
      "void r(int k) { elsewhere(); r(k); }",
      "void r(int k) { s(k); } void s(int k) { if (k > 0) r(k - 1); }",
      "void r(int k) { void r(int j) { put(j); } r(k); }",
      "void r(int k) { if (k > 9) put(k); else if (k < 0) return; r(k - 1); }",
    ],
  ));

describe("a variable that is set on some paths only", () =>
  check(
    [
      ["int a; if (b) a = 1; put(⟦a⟧);", "some paths only"],
      ["int a; if (i < 0) a = -1; else if (i > 0) a = 1; put(⟦a⟧);", "some paths only"],
      ["int a; if (b) a = 1; else put(⟦a⟧);", "some paths only"],
      ["int a; for (int k = 0, n) if (v[k] == i) a = k; put(⟦a⟧);", "some paths only"],
      ["int a; while (i > 0) { a = i; i = i - 1; } put(⟦a⟧);", "some paths only"],
      ["int a; if (i > 0) a = 1; i = i + 1; if (i > 0) put(⟦a⟧);", "some paths only"],
      ["int a; if (i % 3 == 0) a = 1; else if (i % 3 == 1) a = 2; put(⟦a⟧);", "some paths only"],
      ["int a; int k = i; k = k + 1; if (i > 0) a = 1; if (k > 0) put(⟦a⟧);", "some paths only"],
      ["int a; bool big = i > 9; if (big) a = 1; if (i > 0) put(⟦a⟧);", "some paths only"],
      ["int a; if (b) a = 1; if (i > 0 && ⟦a⟧ > 0) put(1);", "some paths only"],
    ],
    [
      "int a; if (b) a = 1; else a = 2; put(a);",
      "int a; if (b) a = 1; else return; put(a);",
      "int a; if (b && i > 0) a = 1; put(0); if (i > 0 && b) put(a);",
      "int a; if (i < 0) a = -1; else if (i == 0) a = 0; else if (i >= 1) a = 1; put(a);",
      "int a; if (x > 1.0) a = 1; if (1.0 >= x) a = 2; put(a);",
      "int a; if (b) a = 1; if (b == false) a = 2; put(a);",
      "int a; bool found = false; for (int k = 0, n) if (v[k] == i) { a = k; found = true; } if (found) put(a);",
      "int a; int at = -1; for (int k = 0, n) if (v[k] > 0) { a = v[k]; at = k; } put((int) (at >= 0 && a > 1));",
      "int a; for (int k = 0, n) if (k == 0 || v[k] > a) a = v[k]; put(a);",
      "int a; bool positive = i > 0; if (i > 0) a = 1; if (positive) put(a);",
      "int a; int k = i; while (k > 0) { a = k; k = k - 1; } if (i > 0) put(a);",
      "int a; if (i % 2 == 0) a = 1; if (i % 2 == 1) a = 2; put(a);",
      "int a; int k = i % 2; if (k == 0) a = 1; else if (k == 1) a = 2; put(a);",
      "int a; for (int k = 0, 3) a = k; put(a);",
      "int a; for (int k = 0, 100) if (k == 50) a = k; put(a);",
      "int a; int k = 0; while (k < 3) { a = k; k = k + 1; } put(a);",
      "int a; if (n < 1) return; for (int k = 0, n) a = k; put(a);",
      "int a; for (int k = i, n) { if (k > i) put(a); a = k; }",
      "int a; do a = scanInt(); while (a < 0); put(a);",
      "int a; void set() { a = 2; } if (b) a = 1; else set(); put(a);",
    ],
  ));

describe("a quotient that is cast too late", () =>
  check(
    [["x = (float) (⟦(i + 1) / n⟧);", "drops the fraction"]],
    ["x = (float) (int) (i / n); x = (float) (6 / 2); x = (float) (i / n % 2); x = (float) (x / 2.0);"],
  ));

describe("misleading layout", () =>
  check(
    [
      ["if (b)\n  put(1);\n  ⟦put(2);⟧", "belonged to the 'if'"],
      ["if (b) put(0);\nelse\n\tput(1);\n\t⟦put(2);⟧", "belonged to the 'else'"],
      ["for (int k = 0, n)\n  if (b)\n    put(1);\n  ⟦put(2);⟧", "belonged to the 'for'"],
      ["for (int k = 0, n)\n  if (b)\n    put(1);\n    ⟦put(2);⟧", "belonged to the 'if'"],
      ["if (b)\n  if (i > 0) put(1);\n⟦else⟧ put(2);", "outer 'if'"],
      ["if (b) i = 1; ⟦x = 2.0;⟧", "on the line of the 'if'"],
      ["#define BOTH put(1); put(2)\nif (b) ⟦BOTH⟧;", "only the first belongs"],
    ],
    [
      "if (b)\n  put(1);\nput(2);",
      "if (b)\nput(1);\nput(2);",
      "if (b) {\n  put(1);\n}\n  put(2);",
      "    if (b)\n\tput(1);\n\tput(2);",
      "\tif (b)\n\t\tput(1);\n        put(2);",
      "if (b)\n  return;\n  put(2);",
      "if (b)\n  put(1);\n#if 1\n  put(2);\n#endif",
      "if (b)\n  if (i > 0) put(1);\n  else put(2);",
      "#define WHEN if (b) put(1); put(2)\nWHEN;",
    ],
  ));

describe("a macro that lacks parentheses", () =>
  check(
    [
      ["#define SQUARE(y) y * y\nput(⟦SQUARE(i + 1)⟧); put(SQUARE(i - 1));", "'*' takes only a part of 'i + 1'"],
      ["#define LAST n - 1\nput(i - ⟦LAST⟧);", "'-' takes only a part of 'n - 1'"],
      ["#define HALF(y) (y) / 2\nput(3 * ⟦HALF(i)⟧);", "(y) / 2"],
    ],
    [
      "#define SQUARE(y) y * y\nput(SQUARE(i) + 1); put(SQUARE(v[i + 1])); put(SQUARE(-i));",
      "#define LAST n - 1\nput(i + LAST); put(LAST - 1); b = i < LAST;",
      "#define SQUARE(y) ((y) * (y))\nput(8 / SQUARE(i + 1));",
    ],
  ));

describe("an error in a macro points at its definition, once", () => {
  test.each([
    ["#define N 10⟦;⟧", "int[N] a = 0; for (int k = 0, N) put(a[N - 1]);", "N"],
    ["#define N ⟦=⟧ 10", "put(N); put(1 + N); i = N;", "N"],
    ["#define N ⟦=⟧ 10;", "put(N); put(1 + N);", "N"],
    ["#define N 10⟦;⟧\n#define M (N + 1)", "put(M); put(M);", "N"],
    ["#define HALF (⟦1 / 2.0⟧)", "x = HALF; x = x * HALF;", "HALF"],
    ["#define HALF(y) ⟦y / 2.0⟧", "x = HALF(i); x = HALF(n);", "HALF"],
    ["#define NEXT(y) y⟦++⟧", "NEXT(i); NEXT(g);", "NEXT"],
    ["#define SIZE ⟦2.5⟧", "int[SIZE] a; int[SIZE] c;", "SIZE"],
    ["#define LIMIT (⟦nowhere⟧ + 1)", "void h() { put(LIMIT); } put(LIMIT);", "LIMIT"],
  ])("%j", (marked, statements, name) => {
    const [before, inside] = marked.split(/[⟦⟧]/);
    const note = { line: 1, column: before.length + 1, endColumn: before.length + inside.length + 1 };
    const errors = errorsIn(`${marked.replace(/[⟦⟧]/g, "")}\n${around(statements)}`);
    expect(errors.map(({ notes }) => notes[0])).toMatchObject([
      { ...note, message: expect.stringContaining(`'${name}'`) },
    ]);
  });

  test("but not if it lies in an argument", () => {
    const [{ notes }] = errorsIn(around("#define ID(y) y\nx = ID(i + x);"));
    expect(notes).toBeUndefined();
  });
});
