import { describe, expect, test } from "vitest";
import { roundToSingle } from "../../src/phases/parse/numbers.js";
import { after, errorsIn, expectOnly, inFunction, runUpTo, squeeze } from "./support.js";

function expression(text) {
  const { program, diagnostics } = runUpTo("parse", `int a = ${text};`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return program.declarations[0].initializer;
}

function grouping(node) {
  if (node.kind === "binary") return `(${grouping(node.left)} ${node.operator} ${grouping(node.right)})`;
  if (node.operand) return `(${node.operator ?? node.type} ${grouping(node.operand)})`;
  const list = node.args ?? node.indices;
  return list ? `${node.name}<${list.map(grouping).join(", ")}>` : (node.name ?? String(node.value));
}

describe("the tree", () => {
  test.each([
    ["a - b - c", "((a - b) - c)"],
    ["a || b && c == d < e + f * g", "(a || (b && (c == (d < (e + (f * g))))))"],
    ["a % b - c >= d != e && f || g", "((((((a % b) - c) >= d) != e) && f) || g)"],
    ["(a + b) * c", "((a + b) * c)"],
    ["-(int) !a * b", "((- (int (! a))) * b)"],
    ["(a) - b", "(a - b)"],
    ["a---b", "(a - (- (- b)))"],
    [
      "f(a + b, g(), m[i * 2, j]) + f(a * b, g(), m[i + 2, j])",
      "(f<(a + b), g<>, m<(i * 2), j>> + f<(a * b), g<>, m<(i + 2), j>>)",
    ],
    ["integer + done + iffy + returned + x", "((((integer + done) + iffy) + returned) + x)"],
    ["-2147483648", "-2147483648"],
    ["--2147483648", "(- -2147483648)"],
    ["-1", "(- 1)"],
    ["0xE+1", "(14 + 1)"],
  ])("%s", (text, expected) => expect(grouping(expression(text))).toBe(expected));

  test("'else' binds to the nearest 'if'", () => {
    const [outer] = runUpTo("parse", "void f() { if (a) if (b) f(); else if (c) f(); else f(); }").program
      .declarations[0].body;
    expect(outer.whenFalse).toEqual([]);
    expect(outer.whenTrue[0].whenFalse).toMatchObject([
      { condition: { name: "c" }, whenFalse: [{ kind: "callStatement" }] },
    ]);
  });

  test("a 'while' ends a 'do' only when one is open", () => {
    const source = "void f() { do while (a) { } while (b); while (c) do do f(); while (d); while (e); while (g) f(); }";
    expect(runUpTo("parse", source).program.declarations[0].body.map(({ condition }) => condition.name)).toEqual([
      "b",
      "c",
      "g",
    ]);
  });

  test("declarations print as they were written", () => {
    const source = `extern int[n, m] a; extern void g(float[k] v, bool b); export int[2, 1 + 1] t = [[1], [2, 3]];
      export int f(int x) { int y = x; void h() { } for (int i = 0, x, 2) { h(); h(); } return y; }`;
    expect(after("parse", source)).toBe(squeeze(source));
  });
});

describe("numbers", () => {
  test.each([
    ["0x1F", "int", 31],
    ["010", "int", 8],
    ["2147483647", "int", 2147483647],
    ["1.", "float", 1],
    [".5", "float", 0.5],
    ["09.5", "float", 9.5],
    ["1e9", "float", 1e9],
    ["25E-2", "float", 0.25],
    ["0.1", "float", 13421773 / 2 ** 27],
  ])("%s", (text, type, value) => expect(expression(text)).toMatchObject({ type, value }));

  // The floats around 1 are 2^-23 apart, and 1 + 2^-24 is 1.000000059604644775390625.
  test.each([
    ["1.000000059604644775390625", 1],
    ["1.00000005960464477539062500000001", 1 + 2 ** -23],
    ["1.000000178813934326171875", 1 + 2 ** -22],
    ["1.00000017881393432617187499999999", 1 + 2 ** -23],
    [`${2n ** 128n - 2n ** 103n - 1n}.`, 2 ** 128 - 2 ** 104],
    [`${2n ** 128n - 2n ** 103n}.`, Number.POSITIVE_INFINITY],
    [`${5n ** 150n}e-150`, 0],
    [`${5n ** 150n + 1n}e-150`, 2 ** -149],
    ["1e-999999999", 0],
  ])("%s is rounded once", (text, value) => expect(roundToSingle(text)).toBe(value));
});

describe("a faulty statement gives one error, which names the cause", () => {
  test.each([
    ["i = 1⟦⟧\ni = 2;", "expected ';'"],
    ["put(1)⟦⟧", "expected ';'"],
    ["int a = 1⟦⟧\nint d = a; put(d);", "expected ';'"],
    ["if (b) i = 1⟦⟧ else i = 2;", "expected ';'"],
    ["do { i = 1; } while (b)⟦⟧\nwhile (b) i = 2;", "expected ';'"],
    ["put(1); int ⟦late⟧ = 2; put(late);", "comes after a statement"],
    ["put(1); int ⟦late⟧; int later;", "comes after a statement"],
    ["i = i ⟦v⟧[0];", "expected ';' before 'v'"],
    ["int my ⟦name⟧;", "expected ';' before 'name'"],
    ["if (f(1)⟦;⟧", "expected ')'"],
    ["void g() { } int ⟦late⟧;", "comes after a local function"],
    ["put(1); void ⟦g⟧() { } g();", "comes after a statement"],
    ["for (int k = 0, n) { int ⟦t⟧ = k; put(t); }", "inside a loop"],
    ["if (b) ⟦int⟧ t = 1;", "cannot be the body"],
    ["for (⟦i⟧ = 0; i < n; i++) put(i);", "for (int i = 0, n)"],
    ["for (int k = 0⟦;⟧ k < n; k++) { put(k); }", "not written as in C"],
    ["for (⟦;⟧;) { }", "not written as in C"],
    ["for (⟦i⟧ = 0, n) { }", "declares its own counter"],
    ["for (⟦float⟧ y = 0.0, 1.0) { }", "must be an int"],
    ["int a⟦[⟧10]; a[0] = 1;", "'int[10] a'"],
    ["int[⟦]⟧ a = [1];", "needs its dimensions"],
    ["int[2] a = ⟦{⟧1, 2}; put(a[0]);", "square brackets"],
    ["int[2] a = [⟦]⟧;", "at least one element"],
    ["v = ⟦[⟧1, 2];", "only initialise"],
    ["m[0]⟦[⟧1] = 2;", "m[0, 1]"],
    ["for ⟦k⟧ in range(n) { }", "only counts"],
    ["for (int k ⟦:⟧ v) { }", "only counts"],
    ["for (int k = 0, n)⟦;⟧", "no empty statement"],
    ["while (b)⟦;⟧ { put(1); }", "no empty statement"],
    ["b = i > 0 && ⟦<⟧ 10;", "nothing on its left"],
    ["i = i *⟦*⟧ 2;", "no '**'"],
    ["i = i ⟦>>⟧ 1;", "'x / 2'"],
    ["System⟦.⟧out.println(i);", "no objects"],
    ["int p⟦,⟧ q; p = q;", "a declaration of its own"],
    ["int ⟦*⟧p;", "no pointers"],
    ["⟦double⟧ d; d = 1.0;", "write 'float'"],
    ["⟦double⟧[3] d;", "write 'float'"],
    ["⟦const⟧ int k = 1; put(k);", "no 'const'"],
    ["⟦flaot⟧ y;", "did you mean 'float'?"],
    ["⟦retrun⟧ 0;", "did you mean 'return'?"],
    ["⟦whlie⟧ (b) { }", "did you mean 'while'?"],
    ["int ⟦do⟧;", "is a keyword"],
    ["int ⟦_a⟧;", "start with a letter"],
    ["⟦export⟧ int a;", "inside a function"],
    ["i⟦++⟧;", "no '++'"],
    ["⟦++⟧i;", "no '++'"],
    ["i⟦-⟧-;", "no '--'"],
    ["i ⟦+=⟧ 2;", "no '+='"],
    ["i = b ⟦?⟧ 1 : 2;", "no '?:'"],
    ["b = b ⟦&⟧ b;", "'&&'"],
    ["b = b ⟦&⟧ & b;", "'&&'"],
    ["b = b ⟦or⟧ b;", "'||'"],
    ["b = i < ⟦=⟧ 2;", "expected an expression"],
    ["i = i ⟦<<⟧ 2;", "i * 4"],
    ["if (i ⟦=⟧ 1) { }", "write '==' to compare"],
    ["i ⟦==⟧ 1;", "write '=' to assign"],
    ["int a ⟦==⟧ 1;", "write '='"],
    ["i = n ⟦=⟧ 0;", "do not chain"],
    ["while (b) { ⟦break⟧; }", "no 'break'"],
    ["while (b) if (b) ⟦continue⟧;", "no 'continue'"],
    ["⟦switch⟧ (i) { case 1: put(1); break; }", "no 'switch'"],
    ['put(⟦"a; {b"⟧);', "no strings"],
    ["put(⟦'a'⟧);", "no characters"],
    ["put(⟦“⟧a”);", "curly quote"],
    ["i = i ⟦–⟧ 1;", "only looks like '-'"],
    ["i =⟦\u00a0⟧1;\u00a0", "no-break space"],
    ["caf⟦é⟧ = 1;", "ASCII"],
    ["while (b)⟦;⟧", "no empty statement"],
    ["⟦{⟧ put(1); }", "no bare block"],
    ["if (b) put(1); put(2); ⟦else⟧ put(3);", "has no 'if'"],
    ["⟦i⟧ + 1;", "not a statement"],
    ["if ⟦b⟧ { }", "expected '('"],
    ["if (b ⟦{⟧ }", "expected ')'"],
    ["put((1 + 2)⟦;⟧", "expected ')'"],
    ["put(1 ⟦2⟧);", "expected ',' or ')'"],
    ["v[1 ⟦;⟧", "expected ']'"],
    ["i = 1 + ⟦;⟧", "expected an expression"],
    ["i = ⟦09⟧;", "not an octal number"],
    ["i = ⟦2147483648⟧;", "too large"],
    ["i = 1 - ⟦2147483648⟧;", "too large"],
    ["i = -⟦2147483649⟧;", "too large"],
    ["x = ⟦1.5f⟧;", "no suffix"],
    ["x = ⟦1.5.2⟧;", "not a number"],
  ])("%j", (marked, words) => expectOnly("error", inFunction(marked), words));
});

describe("a faulty declaration gives one error, which names the cause", () => {
  test.each([
    ["⟦⟧// nothing", "empty"],
    ["int a⟦⟧\nint f() { return a; }", "expected ';'"],
    ["int a; ⟦a⟧ = 1;", "inside a function"],
    ["⟦main⟧() { }", "needs a return type"],
    ["int f(⟦void⟧) { return 1; } int g() { return f(); }", "remove the 'void'"],
    ["void f(int a⟦[⟧]) { }", "int[aLength] a"],
    ["void f(⟦a⟧) { }", "needs a type"],
    ["int f(int a)⟦;⟧ int f(int a) { return a; }", "no prototypes"],
    ["extern int a ⟦=⟧ 1;", "another module"],
    ["export ⟦extern⟧ void g();", "not both"],
    ["void a⟦;⟧", "only a function"],
    ["int[2] f⟦(⟧) { }", "cannot return an array"],
    ["⟦struct⟧ point { int x; };", "no 'struct'"],
    ["void f() { }⟦;⟧", "remove this ';'"],
    ["int f() {\n  if (true) ⟦{⟧\n    return 1;\n  return 2;\n}\nint g() { return f(); }", "never closed"],
    ["void f() {\n  while (true) ⟦{⟧\n    f();\n}\n", "never closed"],
    ["void e() { g(); }\nvoid f() ⟦{⟧\n  f();\n\nvoid g() {\n}", "never closed"],
    ["void f() ⟦{⟧\nf();", "never closed"],
    ["int f() {\n  if (true)\n    return 1;\n  ⟦}⟧\n  return 2;\n}", "no '{'"],
    ["int f() {\nif (true)\nreturn 1;\n}\nreturn 2;\n⟦}⟧", "no '{'"],
  ])("%j", (marked, words) => expectOnly("error", marked, words));
});

test("one run reports the errors of every phase, in source order", () => {
  const source = [
    "int a = 1.0;",
    "int b[3];",
    "int f(int n) {",
    "  n++;",
    "  n = missing;",
    "  if (n = 1) {",
    "    n += 2;",
    "  }",
    "  return true",
    "}",
    "int g() {",
    "  if (true) {",
    "}",
    "bool h() { return b[0] + f(); }",
  ];
  expect(errorsIn(source.join("\n")).map(({ line }) => line)).toEqual([1, 2, 4, 5, 6, 7, 9, 9, 12, 14]);
});

test("a name in a skipped statement is excused only in its own function", () => {
  const errors = errorsIn("void f() { int k[2]; k[0] = 1; }\nvoid g() { k = 1; }");
  expect(errors.map(({ line }) => line)).toEqual([1, 2]);
});
