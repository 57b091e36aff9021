import { describe, expect, test } from "vitest";
import { compileFile } from "../src/compile.js";
import { subjectOf } from "./fuzz/compare.js";
import { generate } from "./fuzz/generator/program.js";
import { Random } from "./fuzz/generator/random.js";
import { shrink } from "./fuzz/shrink.js";
import { definedProgram, describeFailure, runTrial } from "./fuzz/trial.js";
import { translate } from "./support/compiler.js";

const batch = 25;

test.each([1, 26, 51, 76, 101, 126, 151, 176])("the compiler agrees with the oracle from seed %i", (first) => {
  for (let seed = first; seed < first + batch; seed++) {
    const { failure } = runTrial(seed);
    if (failure) expect.fail(describeFailure(seed, failure));
  }
});

// The trials verify between phases, whereas a plain compile takes each function through many phases at once.
test("a plain compile gives the assembly that the trials run", () => {
  for (let seed = 1; seed <= 2 * batch; seed++) {
    for (const module of definedProgram(new Random(seed)).modules) {
      expect(compileFile(module.name, module.text, {}).assembly, `seed ${seed}`).toBe(translate(module, {}).text);
    }
  }
});

describe("the generator", () => {
  test("makes the same program from the same seed, and another from the next", () => {
    expect(generate(new Random(7))).toEqual(generate(new Random(7)));
    expect(generate(new Random(7))).not.toEqual(generate(new Random(8)));
  });

  test("seldom makes a program that the oracle cannot decide, or that faults", () => {
    const subjects = Array.from({ length: 40 }, (_, seed) => subjectOf(generate(new Random(seed))));
    expect(subjects.filter((subject) => subject?.meaning.kind === "exit").length).toBeGreaterThan(30);
  });
});

test("the shrinker keeps only what is needed", () => {
  const text = [
    '#include "civic.h"',
    "int unused = 5;",
    "int triple(int spare, int n) {",
    "  return n * 3 + spare * 0;",
    "}",
    "export int main() {",
    "  int x = scanInt(/* 1 */);",
    "  int y = scanInt(/* 111 */);",
    "  for (int i = 0, 3) {",
    "    if (x > 5) {",
    "      printInt(i);",
    "    } else {",
    "      printInt(triple(x, y));",
    "    }",
    "  }",
    "  return unused;",
    "}",
  ].join("\n");
  const [smallest] = shrink([{ name: "main.cvc", text }], (modules) =>
    subjectOf(modules)?.meaning.output.includes("333"),
  );
  expect(smallest.text.split("\n")).toEqual([
    '#include "civic.h"',
    "int triple(int n) {",
    "  return n * 3;",
    "}",
    "export int main() {",
    "  int y = scanInt(/* 111 */);",
    "  printInt(triple(y));",
    expect.stringMatching(/^ {2}return \w+;$/),
    "}",
  ]);
});
