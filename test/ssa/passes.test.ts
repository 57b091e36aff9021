/**
 * Each file in passes/NAME/ is a module, then `; becomes` and what the pass NAME should make of it, or `; stays`.
 * Names and the order of operands that commute do not count. A comment such as `; f(3, 4) = 7` is run as well.
 */

import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { run } from "../../src/index.js";
import { isSsaPass, phases } from "../../src/pipeline.js";
import { SourceFile } from "../../src/source/file.js";
import { listingText } from "../../src/source/listing.js";
import { forEachValue, isOperation } from "../../src/ssa/ir.js";
import { valueName } from "../../src/ssa/names.js";
import { operators } from "../../src/ssa/operators.js";
import { printModule } from "../../src/ssa/print.js";
import { readModule } from "../../src/ssa/read.js";
import { ssaAfter } from "../phases/support.js";

const folder = new URL("passes/", import.meta.url);

function canonical(text) {
  const module = readModule(new SourceFile("case.ssa", text));
  for (const fn of module.functions) {
    fn.renumber();
    forEachValue(fn, (value) => {
      if (isOperation(value) && operators[value.op].commutes)
        value.args.sort((a, b) => valueName(a).localeCompare(valueName(b)));
    });
  }
  return listingText(printModule(module))
    .replace(/ +;.*/g, "")
    .replace(/(?<=phi \[).*(?=\])/g, (edges) => edges.split(", ").sort().join(", "));
}

function callOf(args) {
  const types = args.split(",").flatMap((arg) => (arg ? "int" : []));
  return `extern int f(${types.map((type, index) => `${type} p${index}`)}); extern void printInt(int x);
    export int main() { printInt(f(${args})); return 0; }`;
}

test("every optional SSA pass has cases", () => {
  const passes = phases.filter((phase) => isSsaPass(phase) && !phase.repeats).map(({ name }) => name);
  expect(readdirSync(folder).sort()).toEqual(passes.sort());
});

describe.each(readdirSync(folder))("%s", (pass) => {
  test.each(readdirSync(new URL(pass, folder)))("%s", (name) => {
    const text = readFileSync(new URL(`${pass}/${name}`, folder), "utf8");
    const [before, verdict, after] = text.split(/^; (becomes|stays)$/m);
    const options = { passes: [pass], verify: true };
    expect(canonical(ssaAfter(pass, { name, text: before }, options))).toBe(
      canonical(verdict === "stays" ? before : after),
    );

    for (const [, args, result] of before.matchAll(/^; f\((.*)\) = (.*)$/gm)) {
      const modules = [
        { name, text: before },
        { name: "main.cvc", text: callOf(args) },
      ];
      const outputs = [{ passes: [] }, options, {}].map((chosen) => run(modules, chosen).output);
      expect(outputs).toEqual([result, result, result]);
    }
  });
});
