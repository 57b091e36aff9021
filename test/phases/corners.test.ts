/** Shapes that are too large or too rare for the random tester. */

import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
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

const manyExports = `extern int scanInt();
  export int first = scanInt();
  export int[20000] large = [${repeat(19999, () => "1,")} 2];
  ${repeat(300, (index) => `export int v${index} = ${index};`)}`;

test("every word that leads to a module's initialiser is small data, as its importers assume", () => {
  const { assembly } = compile(manyExports, { optimize: 0 });
  const small = assembly.slice(assembly.indexOf("\t.sdata"), assembly.indexOf("\t.data"));
  expect(small.match(/\.init:/g)).toHaveLength(302);
});

describeOn(xgcc, [0], (run) => {
  test("a module links although its exports outgrow its share of small data", () => {
    const main = withLibrary(`extern int first; extern int v299; extern int[n] large;
      export int main() { printInt(first + v299 + large[n - 1]); return 0; }`);
    const modules = [
      { name: "main.cvc", text: main },
      { name: "many.cvc", text: manyExports },
    ];
    expect(run({ modules, input: "1000" }).output).toBe("1301");
  });
});
