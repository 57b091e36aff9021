/** Shapes that are too large or too rare for the random tester. */

import { expect, test } from "vitest";
import { compile, run } from "../../src/index.js";
import { xgcc } from "../support/machines.js";
import { describeOn } from "../support/suites.js";
import { build, withLibrary } from "./support.js";

const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

test("a global that is stepped thousands of times in a row", () => {
  const program = build(`int g;
    export int main() {
      int sum = 0;
      g = scanInt() % 10;
      ${repeat(6000, () => "g = g + 1;")}
      for (int i = 5990, g) sum = sum + i;
      printInt(g); printSpaces(1); printInt(sum);
      return 0;
    }`);
  expect(program("13").output).toBe(`6003 ${(13 * (5990 + 6002)) / 2}`);
});

test("a function that is never called can spill what it loads from an array parameter", () => {
  const source = `void unused(float[n] a) {
      ${repeat(40, (index) => `float v${index} = a[${index}];`)}
      ${repeat(40, (index) => `printFloat(v${index});`)}
    }
    export int main() { return 7; }`;
  expect(build(source, { optimize: 0 })().exitStatus).toBe(7);
});

const hugeLoop = `export int main() {
    int none = scanInt();
    for (int i = 0, scanInt()) { ${repeat(8500, () => "printSpaces(none);")} printInt(i); }
    return 0;
  }`;

test("no branch goes further than its 16 bits can say", () => {
  const { assembly } = compile(withLibrary(hugeLoop));
  const lines = assembly.split("\n");
  const distances = lines.flatMap((line, index) => {
    const [, label] = line.match(/^\tb\w+\t.*(\$L\S+)/) ?? [];
    return label ? Math.abs(lines.indexOf(`${label}:`) - index) : [];
  });
  expect(lines.length).toBeGreaterThan(2 ** 14);
  expect(Math.max(...distances)).toBeLessThan(2 ** 14);
  expect(["0 0", "0 3"].map((input) => run([{ name: "huge.s", text: assembly }], { input }).output)).toEqual([
    "",
    "012",
  ]);
});

const manyExports = `extern int scanInt();
  export int first = scanInt();
  export int[20000] large = [${repeat(19999, () => "1,")} 2];
  ${repeat(300, (index) => `export int v${index} = ${index};`)}`;

test("every word that leads to a module's initialiser is small data, as its importers assume", () => {
  const { assembly } = compile(manyExports, { optimize: 0 });
  const small = assembly.slice(assembly.indexOf("\t.sdata"), assembly.indexOf("\t.data"));
  expect(small.match(/\.init:/g)).toHaveLength(302);
});

describeOn(xgcc, [0], (runOnXgcc) => {
  test("a loop assembles although it is longer than a branch can reach", () => {
    const modules = [{ name: "huge.cvc", text: withLibrary(hugeLoop) }];
    expect(runOnXgcc({ modules, input: "0 3" }).output).toBe("012");
  });

  test("a module links although its exports outgrow its share of small data", () => {
    const main = withLibrary(`extern int first; extern int v299; extern int[n] large;
      export int main() { printInt(first + v299 + large[n - 1]); return 0; }`);
    const modules = [
      { name: "main.cvc", text: main },
      { name: "many.cvc", text: manyExports },
    ];
    expect(runOnXgcc({ modules, input: "1000" }).output).toBe("1301");
  });
});
