import { describe, expect, test } from "vitest";
import { after, diagnose, errorsIn, expectOnly, inFunction, squeeze } from "./support.js";

describe("renaming", () => {
  test.each([
    ["int a; void f() { int a = a + 1; a = a; }", "int a; void f() { int _a_1 = a + 1; _a_1 = _a_1; }"],
    ["void f() { int b = a; int a; } int a;", "void f() { int b = a; int _a_1; } int a;"],
    ["void f(int a) { } void g(int a) { }", "void f(int a) { } void g(int a) { }"],
    ["int n; int f(int[n] a) { return n; }", "int n; int f(int[_n_1] a) { return _n_1; }"],
    ["int g; int g() { return g + g(); }", "int g; int g() { return g + g(); }"],
    ["void f(int a) { void g(int a) { a = 1; } a = 2; }", "void f(int a) { void g(int _a_1) { _a_1 = 1; } a = 2; }"],
    ["extern int[n, m] a; int b = a[n, m];", "extern int[__a_0, __a_1] a; int b = a[__a_0, __a_1];"],
    ["extern int[n] a; extern int[n] b; int c = n;", "extern int[__a_0] a; extern int[__b_0] b; int c = __b_0;"],
    [
      "void f(int i) { for (int i = i, i) { for (int i = 0, i) { f(i); f(i); } f(i); } f(i); }",
      "void f(int i) { for (int _i_1 = i, i) { for (int _i_2 = 0, _i_1) { f(_i_2); f(_i_2); } f(_i_1); } f(i); }",
    ],
  ])("%s", (source, expected) => expect(after("context", source)).toBe(squeeze(expected)));
});

describe("errors", () => {
  test.each([
    ["int a; float ⟦a⟧; int b = a;", "already declared"],
    ["extern int a; extern int ⟦a⟧;", "already declared"],
    ["extern int[n] a; int ⟦n⟧;", "already declared"],
    ["extern void f(); void ⟦f⟧(int a) { f(a); }", "needs no prototype"],
    ["void f(int a) { int ⟦a⟧; }", "already declared"],
    ["void f(int[n] a, int[⟦n⟧] b) { }", "already declared"],
    ["void f(int[a] ⟦a⟧) { }", "already declared"],
    ["void f() { void g() { } void ⟦g⟧() { } }", "already declared"],
    ["int a = ⟦a⟧;", "only the variables before"],
    ["int[⟦n⟧] a; int n;", "only the variables before"],
    ["void f() { void g() { } } void h() { ⟦g⟧(); }", "function 'g' is not declared"],
    ["void f() { ⟦printInt⟧(1); printInt(2); }", '#include "civic.h"'],
    ["void f() { ⟦printf⟧(1); }", "printInt"],
    ["int total; int f() { return ⟦totla⟧; }", "did you mean 'total'?"],
    ["int fib(int n) { return ⟦Fib⟧(n); }", "did you mean 'fib'?"],
    ["bool b = ⟦True⟧;", "did you mean 'true'?"],
    ["int f() { return ⟦f⟧; }", "is a function"],
    ["int a; int b = ⟦a⟧();", "is a variable"],
    [inFunction("for (int k = 0, 3) { } put(⟦k⟧);"), "variable 'k' is not declared"],
    [inFunction("for (int k = 0, ⟦k⟧) { }"), "variable 'k' is not declared"],
    [inFunction("for (int k = 0, 3) ⟦k⟧ = 1;"), "loop counter 'k'"],
  ])("%j", (marked, words) => expectOnly("error", marked, words));

  test("a second declaration points at the first", () => {
    expect(errorsIn("int a;\n\nbool a;")).toMatchObject([{ line: 3, notes: [{ line: 1, column: 5 }] }]);
  });

  test("a name that is near nothing gets no suggestion", () => {
    expect(errorsIn("int x; int a = y;")[0].hint).toBeUndefined();
  });

  test("the parameter names of an extern function mean nothing, so they may repeat", () => {
    expect(diagnose("extern void f(int[n] a, int[n] a);")).toEqual([]);
  });

  test("no message shows a made-up name", () => {
    const source = "extern int[n] e; int a_1; void f(float a_1) { a_1 = true; n[0] = 1; for (int i = 0, 1) f(i[0]); }";
    expect(errorsIn(source).map(({ message }) => /'(.*?)'/.exec(message)[1])).toEqual(["a_1", "n", "i"]);
  });
});
