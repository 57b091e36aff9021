import { describe, expect, test } from "vitest";
import { run } from "../../src/index.js";
import { limits } from "../../src/source/limits.js";
import { diagnose, errorsIn } from "./support.js";

const times = (count, make, separator = "") => Array.from({ length: count }, (_, index) => make(index)).join(separator);
const nest = (depth, open, inside, close = "") => open.repeat(depth) + inside + close.repeat(depth);

/** `a` is read when the program runs, and is 1. */
const program = (statements, locals = "") => `#include "civic.h"
  int id(int x) { return x; }
  export int main() { int a = scanInt(); int[2] v = [0, a]; ${locals} ${statements} printInt(v[0] + a); return 0; }`;

/** Programs by their size, each with the limit on that size and what it prints. */
const shapes = {
  parentheses: [limits.expressionDepth, (n) => program(`a = ${nest(n, "(a + ", "a", ")")};`), (n) => n + 1],
  negations: [limits.expressionDepth, (n) => program(`a = ${nest(n, "-(", "a", ")")};`), (n) => (-1) ** n],
  calls: [limits.expressionDepth, (n) => program(`a = ${nest(n, "id(1 + -1 * -", "a", ")")};`), (n) => n + 1],
  indices: [limits.expressionDepth, (n) => program(`a = ${nest(n, "v[", "a", "]")};`), () => 1],
  logic: [
    limits.expressionDepth,
    (n) => program(`if (${nest(n, "a < 0 || a > 0 && !(", "true", ")")}) a = 7;`),
    () => 7,
  ],
  "every precedence": [
    limits.operatorDepth / 7,
    (n) => program(`if (${nest(n, "a < 0 || a > 0 && true == 0 < 0 + a * (int) (", "true", ")")}) a = 7;`),
    () => 7,
  ],
  prefixes: [limits.operatorDepth, (n) => program(`a = ${nest(n, "-", "a")};`), (n) => (-1) ** n],
  ifs: [limits.statementDepth - 1, (n) => program(nest(n, "if (a > 0) ", "a = 7;")), () => 7],
  blocks: [
    limits.statementDepth - 1,
    (n) => program(nest(n, "if (a < 0) { } else { a = a + 1; ", "", "}")),
    (n) => n + 1,
  ],
  "for loops": [limits.statementDepth - 1, (n) => program(nest(n, "for (int i = 0, a) ", "v[0] = 6;")), () => 7],
  "do loops": [limits.statementDepth - 1, (n) => program(nest(n, "do ", "a = a + 1;", " while (a < 7);")), () => 7],
  functions: [limits.statementDepth - 1, (n) => program("", nest(n, "void f() { ", "a = 7;", " } f();")), () => 7],
  "else if": [
    limits.ladderArms,
    (n) => program(times(n, (arm) => `if (a == ${n - arm}) a = ${arm};`, " else ")),
    (n) => n - 1,
  ],
};

describe.each(Object.entries(shapes))("%s", (_name, [limit, make, result]) => {
  test.each([0, 2])("run at the limit, at -O%i", (optimize) => {
    expect(run(make(limit), { optimize, input: "1" })).toMatchObject({
      diagnostics: [],
      output: String(result(limit)),
    });
  });

  test.each([1, 3000])("are refused %i past it", (excess) => {
    expect(errorsIn(make(limit + excess))).toMatchObject([{ message: expect.stringMatching(/nests?|arms/) }]);
  });
});

describe("size", () => {
  test("a sum of 5,000 terms runs", () => {
    expect(run(program(`a = ${times(5000, () => "a", " + ")};`), { input: "1" }).output).toBe("5000");
  });

  test("a literal of 20,000 elements runs", () => {
    const source = program("a = table[19998 + a];", `int[20000] table = [${times(20000, (index) => index, ",")}];`);
    expect(run(source, { input: "1" }).output).toBe("19999");
  });

  test("a function of 20,000 statements runs", () => {
    const source = program(times(20000, (index) => `a = a * 3 + ${index};\n`));
    const expected = Array.from({ length: 20000 }).reduce((a, _, index) => (Math.imul(a, 3) + index) | 0, 1);
    expect(run(source, { input: "1" }).output).toBe(String(expected));
  });

  test("a file of 100,000 lines passes the front end, with its last line in place", () => {
    const functions = times(20000, (index) => `int f${index}(int a) {\n  if (a > 0)\n    a = 1;\n  return a;\n}\n`);
    expect(diagnose(`${functions}int unused;`)).toMatchObject([{ severity: "warning", line: 100001 }]);
  });
});

describe("refused with one message", () => {
  const doubling = (step) => `#define M0(x) x x\n${times(40, (n) => `#define M${n + 1}(x) ${step(`M${n}`)}\n`)}M40(a)`;
  const twice = Object.fromEntries(
    Array.from({ length: 30 }, (_, n) => [`${n}.h`, n < 29 ? `#include "${n + 1}.h"\n`.repeat(2) : ""]),
  );

  test.each([
    ["a large file", new Uint8Array(limits.fileBytes + 1), "larger than 16 MiB"],
    ["a binary file", Buffer.from("\x7fELF\x01\x01\x01\0\0\0\0\0\0\0\0\0\x02\0\x08\0\xff", "latin1"), "binary file"],
    ["too many tokens", ";".repeat(limits.tokens + 1), "too large"],
    ["a long statement", `int a = 1${"+1".repeat(limits.statementTokens / 2)};`, "tokens"],
    ["a long number", `float a = 0.${"1".repeat(limits.numberLength)};`, "characters"],
    ["a file that includes itself", '#include "self.h"', "includes nest"],
    ["includes that double", '#include "0.h"', "includes more than"],
    ["macros that double", doubling((inner) => `${inner}(${inner}(x))`), "too much text"],
    [
      "macros that double and vanish",
      `#define E0\n${times(40, (n) => `#define E${n + 1} E${n} E${n}\n`)}E40`,
      "too much text",
    ],
    ["a name that doubles", `#define C(x) x ## x\n#define D(x) C(x)\n${nest(40, "D(", "a", ")")}`, "too much text"],
    ["deep macro calls", `#define F(x) x\n${nest(300, "F(", "1", ")")}`, "macro calls nest"],
    ["a deep #if", `#if ${nest(5000, "(", "1", ")")}\n#endif`, "nests"],
  ])("%s", (_name, source, words) => {
    const files = { ...twice, "self.h": '#include "self.h"' };
    expect(errorsIn(source, { files })).toMatchObject([{ message: expect.stringContaining(words) }]);
  });

  test("a flood of errors is cut short", () => {
    const errors = errorsIn("int a b;\n".repeat(5000));
    expect(errors).toHaveLength(limits.messages + 1);
    expect(errors.at(-1).message).toContain("the rest are not shown");
  });
});
