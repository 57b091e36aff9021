import { describe, expect, test } from "vitest";
import { formatDiagnostic } from "../../src/index.js";
import { debug, targets } from "./support.js";

const main = (body) => `export int main() {\n${body}\nreturn 0; }`;

describe.each([...targets, "spim"])("on %s", (target) => {
  const faultOf = (source, input = "") => debug(source, input, { target, verify: true }).fault;
  const callsOf = (source) => faultOf(source).calls.map(({ call, line }) => `${call} ${line}`);

  test.each([
    ["int[3] a = 0; int k = 1; a[k - 2] = 1;", "", /index -1 .* 'a', which has 3 elements/, /0 to 2.*k = 1/],
    ["int[2, 3] m = 0; printInt(m[0, 3]);", "", /index 3 .* dimension 2 of 'm', which is 2 by 3/],
    ["int[0] none; none[scanInt()] = 1;", "0", /index 0 .* 0 elements/],
    ["int[2, 3] m; m[1, 1] = 1; printInt(m[1, 1] + m[1, 2]);", "", /'m\[1, 2\]' .* never set/, /'= 0'/],
    ["bool[2] b; b[0] = true; if (b[0] && b[1]) printInt(1);", "", /'b\[1\]'/, /'= false'/],
    ["int n = scanInt(); printInt(17 % (n - 4));", "4", /division by zero: 17 % 0/, /n = 4/],
    ["int n = scanInt(); int[2, n] a;", "-5", /dimension 2 of 'a' is -5, .* negative/],
    ["int n = scanInt(); int[n] a = [1, 2, 3];", "2", /size of 'a' is 2, .* 3 elements/],
    ["printInt(scanInt());", "twelve 1", /'twelve' is not an integer/],
    ["printInt(scanInt());", " 2.5", /'2.5' is not an integer/, /scanFloat/],
    ["printInt(scanInt());", "1,2", /'1,2' is not/],
    ["printInt(scanInt());", "- 1", /'-' is not/],
    ["printInt(scanInt());", "99999999999999999999", /does not fit/],
    ["printInt(scanInt());", "\ufeff5", /byte-order mark/],
    ["printInt(scanInt());", Buffer.from("\ufeff5", "utf16le"), /byte-order mark/],
    ["float f = scanFloat();", "1,5", /'1,5' is not a number/],
    ["float f = scanFloat();", "1e", /'1e' is not a number/],
  ])("%s with the input '%s'", (body, input, message, hint = /(?:)/) => {
    const fault = faultOf(main(body), input);
    expect(fault).toMatchObject({ line: 2, message: expect.stringMatching(message) });
    expect(fault.hint ?? "").toMatch(hint);
  });

  test("every spelling of a number passes", () => {
    const body = "for (int i = 0, 4) printInt(scanInt()); for (int i = 0, 4) printInt((int) scanFloat());";
    expect(debug(main(body), "+1\t007\r\n3-4 .5 2. 3 -1.5E+1", { target })).toMatchObject({
      output: "173-4023-15",
      fault: undefined,
    });
  });

  test("the end of the input gives 0, and is mentioned if a fault follows", () => {
    expect(faultOf(main("printInt(scanInt() + scanInt());"), "1\n")).toBeUndefined();
    expect(faultOf(main("int n = scanInt();\nprintInt(1 / n);"))).toMatchObject({
      line: 3,
      notes: [{ line: 2, message: expect.stringContaining("input had ended") }],
    });
  });

  test("a global array, a filled one and what a literal leaves out are set", () => {
    const source = `int[2] g;\n${main("int[2] f = 3; int[3] l = [4]; printInt(g[1] + f[1] + l[0] + l[2]);")}`;
    expect(debug(source, "", { target })).toMatchObject({ output: "7", fault: undefined });
  });

  test("what a callee stores counts, and an unset element is traced to its declaration", () => {
    const source = `void set(int[n] p) { p[0] = 1; }
      int get(int[n] q, int i) { return q[i]; }
      ${main("int[2] a; set(a); printInt(get(a, 0)); printInt(get(a, 1));")}`;
    const { message, notes, calls } = faultOf(source);
    expect(message).toContain("'q[1]'");
    expect(notes).toMatchObject([{ line: 4, message: "'a' is declared here" }]);
    expect(calls[0].call).toBe("get(q = [1, ?], i = 1)");
  });

  test("an array starts unset in every call, though its memory is used again", () => {
    const source = `int f(bool sets) { int[1] a; if (sets) a[0] = 1; return a[0]; }\n${main("f(true); f(false);")}`;
    expect(callsOf(source)).toEqual(["f(sets = false) 1", "main() 3"]);
  });

  test("an empty array does not disturb the one that shares its address", () => {
    const source = `void f() { int[0] e; }\n${main("int[0] none; int[1] a; f(); printInt(a[0]);")}`;
    expect(faultOf(source).message).toContain("'a[0]'");
  });

  test("arguments are shown as they were passed, under the names that were written", () => {
    const source = `int x = 1;
      int f(int x, float y, bool[n, m] z) { x = 0; n = 9; return 1 / x; }
      ${main("bool[2, 3] grid; f(5, 0.1, grid);")}`;
    expect(callsOf(source)).toEqual(["f(x = 5, y = 0.1, z = bool[2, 3]) 2", "main() 4"]);
  });

  test("a nested function sees the arrays of the latest call around it", () => {
    const source = `void f(int n) { int[n] a = 0; void g() { a[1] = 1; } if (n == 2) f(3); g(); if (n == 2) f(1); }
      ${main("f(2);")}`;
    expect(callsOf(source)).toEqual(["g() 1", "f(n = 1) 1", "f(n = 2) 1", "main() 3"]);
  });

  test("an array that an initialiser reaches too early", () => {
    const source = `int early = first();\nint[2] a = 1;\nint first() { return a[0]; }\n${main("")}`;
    expect(faultOf(source).message).toMatch(/'a' is used before its declaration/);
    expect(callsOf(source)).toEqual(["first() 3", "the initialisers of the globals 1"]);
  });

  test("a deep recursion is folded, and the calls around it stay", () => {
    const source = `int odd(int n) { if (n == 1) return 1 / (n - 1); return even(n - 1); }
      int even(int n) { return odd(n - 1); }
      int begin() { return even(1000); }
      ${main("begin();")}`;
    const text = formatDiagnostic(faultOf(source));
    expect(text.match(/in (odd|even)\(n = (\d+)/g).map((call) => Number(call.split("= ")[1]))).toEqual([
      1, 2, 3, 4, 5, 6, 995, 996, 997, 998, 999, 1000,
    ]);
    expect(text).toMatch(/988 more calls.*in begin\(\) at p.cvc:3:.*in main\(\) at p.cvc:5:/s);
  });

  test("a fault in another module names that module's array and both files", () => {
    const { message, calls } = faultOf([
      { name: "a.cvc", text: "extern int[n] shared;\nexport int at(int i) { return shared[i]; }" },
      { name: "b.cvc", text: `export int[4] shared = 1;\nextern int at(int i);\n${main("at(4);")}` },
    ]);
    expect(message).toMatch(/index 4 .* 'shared', which has 4 elements/);
    expect(calls).toMatchObject([
      { call: "at(i = 4)", file: "a.cvc", line: 2 },
      { call: "main()", file: "b.cvc", line: 4 },
    ]);
  });
});

test("a module in assembly may set elements unseen, and its calls are listed by name", () => {
  const assembly = `.text\n.globl fill\nfill: li $2,7\nsw $2,0($5)\nlw $2,0($0)\njr $31\n`;
  const program = (text) => [
    { name: "fill.s", text },
    { name: "p.cvc", text: "extern void fill(int[n] a);\nexport int main() { int[1] a; fill(a); return a[0]; }" },
  ];
  expect(debug(program(assembly.replace(/lw.*\n/, "")))).toMatchObject({ exitStatus: 7, fault: undefined });
  expect(debug(program(assembly)).fault.calls).toMatchObject([
    { call: "fill", file: "fill.s", line: 5 },
    { call: "main()", file: "p.cvc", line: 2 },
  ]);
});
