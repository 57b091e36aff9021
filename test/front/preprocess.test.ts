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
    [" # \n  #  define N 1\n#pragma other\n#line 5\nN", "1"],
  ])("%j", (source, expected) => expect(after("preprocess", source)).toBe(squeeze(expected)));

  test("-D defines one", () => {
    expect(after("preprocess", "N TWICE(N)", { defines: { N: "4", "TWICE(x)": "x+x" } })).toBe("44+4");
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
  ])("#if %s", (condition, holds) => {
    expect(after("preprocess", `#define A 2\n#if ${condition}\nyes\n#else\nno\n#endif`)).toBe(holds ? "yes" : "no");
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

  test("a macro that changes draws a warning", () => {
    expectOnly("warning", "#define N 1\n#define N 1\n#define ⟦N⟧ 2\nexport int a;", "redefined");
  });
});
