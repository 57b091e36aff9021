/**
 * The mistakes that show when a program is compiled. programs/WANTED.md says what each message has to tell. Where
 * there is a fix, the mended program must print what the meant one does.
 */

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatDiagnostic, run } from "../../src/index.js";
import { diagnose } from "../front/support.js";
import { readIfPresent } from "../support/samples.js";
import { mend, program } from "./support.js";

const read = (path) => readIfPresent(join(import.meta.dirname, path));

function expectOneMessage(source, severity, line, words) {
  const found = diagnose(source);
  expect(found.map((diagnostic) => diagnostic.severity)).toEqual([severity]);
  expect([...found, ...(found[0].notes ?? [])].map((place) => place.line)).toContain(line);
  // Without the quoted source lines, which would hold the words anyway.
  const told = formatDiagnostic(found[0]).replace(/^ *\d* \|.*$/gm, "");
  for (const part of words) expect(told).toContain(part);
  return found[0];
}

describe("programs", () => {
  test.each([
    ["array_length", "error", 5, "fix", ["'.length'", "write 'n'"]],
    ["assign_counter", "error", 6, "advice", ["loop counter 'i'", "step", "'while'"]],
    ["break_loop", "error", 9, "advice", ["no 'break'", "condition", "'return'"]],
    ["c_array", "error", 4, "fix", ["int[4] primes"]],
    ["c_for", "error", 5, "fix", ["for (int i = 0, 5)"]],
    ["chained_compare", "error", 5, "fix", ["do not chain", "0 < x && x < 10"]],
    ["countdown", "warning", 4, "fix", ["never runs", "for (int i = 5, 0, -1)"]],
    ["counter_after_loop", "error", 11, "advice", ["only inside its loop", "counter of this loop"]],
    ["double_brackets", "error", 5, "fix", ["m[1, 0]"]],
    ["endless_while", "warning", 6, "advice", ["never ends", "assigns to 'i'"]],
    ["indentation", "warning", 8, "fix", ["indented", "add braces"]],
    ["int_condition", "error", 6, "fix", ["must be a bool", "n != 0"]],
    ["int_times_float", "error", 5, "fix", ["an int and a float", "'2.0'"]],
    ["java_boolean", "error", 3, "fix", ["no 'boolean'", "'bool'"]],
    ["late_declaration", "error", 6, "fix", ["after a statement", "declare 'b' at the top"]],
    ["macro_parentheses", "warning", 3, "fix", ["'n + 1'", "((x) * (x))"]],
    ["macro_semicolon", "error", 3, "fix", ["'SIZE'", "remove the ';'"]],
    ["missing_return", "error", 3, "advice", ["'sign' can reach its end", "when this is false"]],
    ["plus_equals", "error", 6, "fix", ["no '+='", "total = total + i * i"]],
    ["python_and", "error", 5, "fix", ["'&&'"]],
    ["unset_product", "warning", 4, "advice", ["'product' is read before", "initial value"]],
  ])("%s", (name, severity, line, help, words) => {
    const source = read(`programs/${name}.cvc`);
    const { fixes } = expectOneMessage(source, severity, line, words);
    expect(fixes ? "fix" : "advice").toBe(help);
    for (const text of [read(`programs/${name}.meant.cvc`), ...(fixes ? [mend(source)] : [])]) {
      expect(run(text, { optimize: 0 })).toMatchObject({ diagnostics: [], output: read(`programs/${name}.out`) });
    }
  });
});

test.each([
  ["int a = 1; int b = 1; a, b = b, a + b;", "error", ["only one target", "old value"]],
  ["void f(int &x) { }", "error", ["references", "by value"]],
  ["void f(int x, int gap = 1) { }", "error", ["default value"]],
  ["int f(int x) { return x; } float f(float x) { return x; }", "error", ["name of its own"]],
  ["int n = 1; printFloat(float(n / 2));", "error", ["not written like a call", "(float) n"]],
  ["int[2, 2] m = 0; void f(int[n] a) { } f(m[1]);", "error", ["a row is no array"]],
  ["int[2] a = 0; int[2] b = 0; if (a == b) show(1);", "error", ["'a'", "loop over its elements"]],
  ["int x = 4; show(x >> 2);", "error", ["no bit operators", "x / 2", "not negative"]],
  ["int x = 4; show(1 << x);", "error", ["no bit operators", "x * 2"]],
  ["int x = 4; show(~x);", "error", ["no bit operators", "-x - 1"]],
  ["int x = 4; if (x > 0) { int x = 2; show(x); }", "error", ["name of its own"]],
  ["# if it is odd, round up", "error", ["write '//'"]],
  ["int calls = calls + 1;", "warning", ["never used", "hides another"]],
  ["int n = next(); if (n != 0 || n != 1) show(n);", "warning", ["true whatever 'n' is", "'&&'"]],
  ["int n = next(); if (n < -1 && n > 9) show(n);", "warning", ["false whatever 'n' is", "'||'"]],
])("%s", (statements, severity, words) => void expectOneMessage(program(statements), severity, 7, words));

test("two tests that leave a choice, or whose bounds can be set, draw no warning", () => {
  const tests = "n < 1 || n > 1) show(1); if (n >= 3 && n <= 3) show(2); if (n < 0 || n >= LOW";
  expect(diagnose(program(`int n = next(); if (${tests}) show(3);`, "#define LOW 0"))).toEqual([]);
});

describe("cases", () => {
  test.each([
    ["countdown", "warning", 3, ["never runs", "step of -1"], "10, 0, -1"],
    ["elseif", "error", 3, ["write 'else if'"], "else if (n == 1)"],
    ["endless-loop", "warning", 7, ["never changes"]],
    ["endless-recursion", "warning", 4, ["the arguments never change"]],
    ["for-condition", "error", 3, ["second part", "bound"], "(int i = 0, 10)"],
    ["hint-bitand", "error", 2, ["no bit operators", "x % 2"], "(x % 2) != 0;"],
    ["hint-mean", "error", 2, ["(float) s / (float) n"], "return (float) s / (float) n;"],
    ["hint-not", "error", 2, ["n == 0"], "if (n == 0)"],
    ["macro-semicolon", "error", 1, ["'N'"], "#define N 10\n"],
    ["size-after-read", "error", 5, ["int n = scanInt();"], "{\n    int n = scanInt();\n    int[n] a"],
    ["two-arrays", "error", 1, ["each dimension needs a name of its own"], "int[n] a, int[bLength] b"],
    ["uninitialised", "warning", 13, ["'x' is set on some paths only"]],
  ])("%s", (name, severity, line, words, mended = undefined) => {
    const source = read(`cases/${name}.cvc`);
    expectOneMessage(source, severity, line, words);
    if (!mended) return;
    expect(mend(source)).toContain(mended);
    expect(diagnose(mend(source))).toEqual([]);
  });
});
