import { describe, expect, test } from "vitest";
import { after, diagnose, errorsIn, expectOnly, runUpTo, squeeze } from "./support.js";

describe("macros expand by C's rules", () => {
  test.each([
    ["#define N 3\nN + NN", "3 + NN"],
    ["#define SQ(x) ((x) * (x))\nSQ(a + 1)", "((a + 1) * (a + 1))"],
    ["#define F (x) x\nF(1)", "(x) x(1)"],
    ["#define F(x) x\nF + F\n(1)", "F + 1"],
    ["#define F(x, y) y x\nF((a, b), c)", "c (a, b)"],
    ["#define F() 1\n#define G(x) [x]\nF() G()", "1 []"],
    ["#define a a + 1\na", "a + 1"],
    ["#define a b\n#define b a\na b", "a b"],
    ["#define a a + 1\n#define ID(x) x\nID(ID(a))", "a + 1"],
    ["#define F(x) x + 1\nF(F(2))", "2 + 1 + 1"],
    ["#define F(x) x + 1\n#define G F\nG(2)", "2 + 1"],
    ["#define f(a) a * g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"],
    ["#define CAT(a, b) a ## b\n#define xy 7\n#define x 1\nCAT(x, y) CAT(, y) CAT(y, ) CAT(1, 2)", "7 y y 12"],
    ["#define N 3\n#define S(x) #x\n#define T(x) S(x)\nS(N) T(N)", '"N" "3"'],
    ["#define CALL(f, ...) f(__VA_ARGS__)\nCALL(g, 1, 2) CALL(h)", "g(1, 2) h()"],
    ["#define N 1\nN\n#undef N\nN", "1 N"],
    ["#define LONG 1 + \\\n 2\nLO\\\nNG", "1 + 2"],
    ["#define HERE __LINE__\n\n__LINE__ HERE", "3 3"],
    ["#define N 1 /* two\nlines */ + 2 // no more\nN", "1 + 2"],
    ["a // goes on \\\n b\nc", "a c"],
    ["#define G(a, b) a/**/b\n#define x 1\n#define xy 3\nG(x, y) G(4, 5)", "3 45"],
    ["#define G(a, b) a/**/b\nG(-, 1) G(, z)", "-1 z"],
    ["#define P(f, ...) g(f, ## __VA_ARGS__)\nP(1) P(1, 2)", "g(1) g(1, 2)"],
    ['#ident "v1"\na', "a"],
    [" # \n  #  define N 1\n#pragma other\n#line 5\nN", "1"],
  ])("%j", (source, expected) => expect(after("preprocess", source)).toBe(squeeze(expected)));

  test("-D defines one", () => {
    expect(after("preprocess", "N TWICE(N)", { defines: { N: "4", "TWICE(x)": "x+x" } })).toBe("44+4");
  });

  test("a comment joins only a parameter, and only with no space around it", () => {
    const source = "#define A(t) t/* */_add t /**/x int/**/y\nA(int)\n#define EQ =\na<EQ";
    expect(runUpTo("preprocess", source).print()).toBe("int_add int x int y\na< =\n");
  });

  test("the dump keeps the lines, and keeps apart tokens that would run together", () => {
    const source = "#define T int\n#define ID(x) x\n#define U() int\nID(T)a = f(1);\n  U()b;";
    expect(runUpTo("preprocess", source).print()).toBe("int a = f(1);\n  int b;\n");
  });
});

describe("conditionals", () => {
  test.each([
    ["1 + 2 * 3 == 7", true],
    ["defined A && defined(A) && !defined B", true],
    ["A > 2", false],
    ["unknown", false],
    ["(1 << 40) > 0 && 0x10 == 020 && 5L % 3 == 2", true],
    ["-7 / 2 == -3 && ~0 == -1 && (6 & 3 | 8 ^ 1) == 11", true],
    ["0 && 1 / 0", false],
    ["1 ? 0 : 1 / 0", false],
    ["'a' == 97", true],
    ["'\\n' == 10 && '\\0' == 0 && '\\x41' == 'A' && '\\'' == 39 && 0b101 == 5", true],
    ["1 << 64 || 1 << -1 || 4 >> -1 != 8", false],
  ])("#if %s", (condition, holds) => {
    expect(after("preprocess", `#define A 2\n#if ${condition}\nyes\n#else\nno\n#endif`)).toBe(holds ? "yes" : "no");
  });

  test.each([
    "#if 0\n#elifndef A\nno\n#elifndef B\nyes\n#else\nno\n#endif",
    "#if 1\nyes\n#elifdef A\nno\n#endif",
    "#define H defined A && !defined(B)\n#if H\nyes\n#endif",
    "#define D defined\n#if D(A) && D A\nyes\n#endif",
    "#define HAS(x) defined(x)\n#if HAS(A) && !HAS(B)\nyes\n#endif",
    '#if 0\nsay "this /* x\n#else\nyes\n#endif',
    "#if 0\n'a' /* x\n#else\n*/\n#else\nyes\n#endif",
    "#if 0\n#error don't /* x\n#endif\nyes",
    "#if 0\n#ifdef A B\n#else x\n#endif y\n#endif\nyes",
  ])("%j", (source) => {
    const { diagnostics, print } = runUpTo("preprocess", `#define A\n${source}`);
    expect([diagnostics, print()]).toEqual([[], "yes\n"]);
  });

  test("a no-break space in skipped text is no error", () => {
    expect(diagnose("#if 0\n\u00a0pasted\u00a0text\u00a0\n#endif\nexport int a;")).toEqual([]);
  });

  test("#ifdef goes by its first name", () => {
    expect(after("preprocess", "#define B\n#ifdef A || B\n1\n#else\n2\n#endif")).toBe("2");
  });

  test("only the first true branch is read, and skipped text may hold anything", () => {
    const source = "#if 0\n#error no\n#if (\nit's\n#else\na\n#endif\n#elif 1\nb\n#elif 1\nc\n#else\nd\n#endif";
    expect(after("preprocess", source)).toBe("b");
  });
});

describe("includes", () => {
  test("are sought beside the including file, then in the -I directories", () => {
    const files = {
      "src/lib/a.h": '#include "b.h"\n#include <c.h>',
      "src/lib/b.h": "near",
      "inc/b.h": "far",
      "inc/c.h": "c",
    };
    expect(after("preprocess", '#include "lib/a.h"', { files, name: "src/m.cvc", includeDirectories: ["inc"] })).toBe(
      "nearc",
    );
  });

  test("are sought last in the working folder", () => {
    const files = { "a.h": "here", "b.h": "here", "inc/b.h": "inc", "x//it's.h": "odd" };
    const source = '#include "a.h"\n#include "b.h"\n#include <x//it\'s.h>';
    expect(after("preprocess", source, { files, name: "src/m.cvc", includeDirectories: ["inc"] })).toBe("hereincodd");
  });

  test("guards and #pragma once keep a file from being read twice", () => {
    const files = { "g.h": "#ifndef G\n#define G\ng\n#endif", "o.h": "#pragma once\no", "./o.h": "#pragma once\no" };
    const source = '#include "g.h"\n#include "o.h"\n#define NAME "g.h"\n#include NAME\n#include "./o.h"';
    expect(after("preprocess", source, { files })).toBe("go");
  });

  test("civic.h is built in, unless there is one beside the source", () => {
    const source = '#include "civic.h"\n#include <civic.h>\nvoid f() { printFloat(scanFloat()); }';
    expect(diagnose(source)).toEqual([]);
    expect(after("preprocess", '#include "civic.h"', { files: { "civic.h": "mine" } })).toBe("mine");
  });

  test("an error in one has its own position, and the chain that led there", () => {
    const files = { "a.h": '\n#include "b.h"', "b.h": "\n\nint x = true;" };
    expect(errorsIn('int a = 1.0;\n#include "a.h"\nint b = 1.0;', { files })).toMatchObject([
      { file: "main.cvc", line: 1 },
      {
        file: "b.h",
        line: 3,
        column: 9,
        includedFrom: [
          { file: "main.cvc", line: 2 },
          { file: "a.h", line: 2 },
        ],
      },
      { file: "main.cvc", line: 3 },
    ]);
  });
});

describe("errors", () => {
  test.each([
    ["int a;\n⟦/*⟧ open", "never closed"],
    ["#⟦error⟧ too big", "#error too big"],
    ['#include ⟦"nowhere.h"⟧', "cannot find the included file 'nowhere.h'"],
    ["#include ⟦<stdio.h>⟧", "civic.h"],
    ["#include ⟦“civic.h”⟧", "curly quotes"],
    ['#⟦inclde⟧ "a.h"', "did you mean 'include'?"],
    ["#⟦ifdef⟧ A\nint a;", "no '#endif'"],
    ["#⟦endif⟧", "no '#if'"],
    ["#if 1\n#else\n#⟦elif⟧ 1\n#endif", "cannot follow '#else'"],
    ["#if 1 +⟦⟧\n#endif", "expected an integer"],
    ["#if 1 ⟦/⟧ 0\n#endif", "division by zero"],
    ["#define ⟦3⟧", "macro name"],
    ["#define F(a, ⟦a⟧) a", "already has a parameter"],
    ["#define F(a) a\n⟦F(1, 2)⟧", "takes 1 argument, but is given 2"],
    ["#define F(a) a\n⟦F⟧(1", "lack their ')'"],
    ["#define F(a, b) a ## b\n⟦F(+, x)⟧", "do not make one token"],
    ["#define HALF 0.5\nint a = ⟦HALF⟧;", "must be an int"],
    ["#define TWICE(x) (x + x)\nint a = TWICE(⟦nope⟧);", "not declared"],
    ["int a = \\\n  ⟦true⟧;", "must be an int"],
  ])("%j", (marked, words) => expectOnly("error", marked, words));

  test.each([
    ["#ifdef A ⟦|| B⟧\n#endif", "#if defined(A) || defined(B)"],
    ["#if 0\n#elifndef A ⟦B⟧\n#endif", "'#elifndef' line is ignored"],
    ["#if 1\n#else ⟦if A⟧\n#endif", "write '#elif'"],
    ["#if 0\n#endif ⟦A⟧", "'#endif' line is ignored"],
    ["#undef A ⟦B⟧", "'#undef' line is ignored"],
    ["#pragma once ⟦more⟧", "'#pragma' line is ignored"],
    ['#include "civic.h"⟦;⟧', "needs no ';'"],
    ["#include <civic.h> ⟦int b;⟧", "'#include' line is ignored"],
    ["#⟦warning⟧ don't /* x", "#warning don't"],
  ])("%j draws a warning", (marked, words) => expectOnly("warning", `${marked}\nexport int a;`, words));

  test("a macro that changes draws a warning", () => {
    expectOnly("warning", "#define N 1\n#define N 1\n#define ⟦N⟧ 2\nexport int a;", "redefined");
  });
});
