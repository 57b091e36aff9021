/** docs/tour.md names a phase on each listing. Its lines must occur in that phase's dumps, in order. */

import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { compileFile } from "../src/compile.js";
import { run } from "../src/index.js";
import { phases } from "../src/pipeline.js";
import { redefine } from "../src/ssa/edit.js";
import { forEachValue } from "../src/ssa/ir.js";
import { printModule } from "../src/ssa/print.js";
import { verifyModule } from "../src/ssa/verify.js";
import { editedCompiler } from "./front/edited.js";
import { around } from "./phases/support.js";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const tour = read("docs/tour.md");
const source = read("examples/tour.cvc");
const listings = [...tour.matchAll(/^```(\w+) ?(\w*)\n(.*?)^```/gms)].map(([, kind, phase, text]) => ({
  kind,
  phase,
  text,
}));

const linesOf = (text) =>
  text
    .split("\n")
    .map((line) => line.replace(/\s+/g, " ").trim())
    .filter(Boolean);

/** A listing may leave out the note behind an instruction. */
function missingFrom(dump, excerpt) {
  const rest = linesOf(dump);
  return linesOf(excerpt).filter((line) => {
    const index = rest.findIndex((candidate) => candidate === line || candidate.startsWith(`${line} #`));
    rest.splice(0, index + 1);
    return index < 0;
  });
}

test.each(listings.filter(({ phase }) => phase))("the listing for $phase is true", ({ kind, phase, text }) => {
  const { before, after } = phase === "source" ? { after: source } : around(phase, source);
  const side = (without) => text.replace(new RegExp(`^\\${without}.*`, "gm"), "").replace(/^[-+]/gm, "");
  if (kind === "diff") expect(missingFrom(before, side("+"))).toEqual([]);
  expect(missingFrom(after, kind === "diff" ? side("-") : text)).toEqual([]);
});

test("the tour names every phase", () => {
  const names = new Set(phases.map(({ name }) => name.replace(/\d+$/, "")));
  expect([...names].filter((name) => !tour.includes(`\`${name}\``))).toEqual([]);
});

test("its program prints what it says", () => {
  expect(tour).toContain(`It prints \`${run(source).output.trim()}\``);
});

test("the phase that it adds works", () => {
  const { code } = transformSync(listings.find(({ kind }) => kind === "ts").text, { loader: "ts", format: "cjs" });
  const loaded = { exports: {} };
  new Function("module", "require", code)(loaded, () => ({ redefine, forEachValue }));
  let listing = [];
  const afterPhase = (_phase, { form, program }) => {
    if (form !== "ssa") return;
    loaded.exports.double(program.functions[0], { remark() {} });
    verifyModule(program);
    listing = printModule(program).map(({ text }) => text.trim());
  };
  compileFile("f.cvc", "export int f(int x) { return x + x; }", {}, { afterPhase, stopAfter: "ssa" });
  expect(listing).toContain("v0 = shl %x, 1");
});

describe("the statement that it adds", () => {
  const [rule, action] = listings.filter(({ kind }) => kind === "patch").map(({ text }) => text);
  const program = listings.find(({ kind }) => kind === "civic").text;

  /** Each run of lines starts with one that is in the file, to be kept or replaced. */
  const patched = (patch) => (text) =>
    patch.match(/^[- ].*\n(\+.*\n)*/gm).reduce((result, hunk) => {
      const old = hunk.slice(1, hunk.indexOf("\n") + 1);
      expect(result).toContain(old);
      return result.replace(old, () => hunk.replace(/^-.*\n|^[+ ]/gm, ""));
    }, text);

  test("is not there before", () => expect(run(program).diagnostics).not.toEqual([]));

  test("stops the compiler while it has no action", async () => {
    const [, message] = /refuses to start: `(.*?)`/.exec(tour);
    await expect(editedCompiler({ grammar: patched(rule) })).rejects.toThrow(message);
  });

  test("works with one", async () => {
    const compiler = await editedCompiler({ grammar: patched(rule), actions: patched(action) });
    expect(compiler.run(program)).toMatchObject({ diagnostics: [], output: /\/\/ (\d+)/.exec(program)[1] });
    const [misspelt] = compiler.run(program.replace("until", "untl")).diagnostics;
    expect(tour).toContain(`gets \`${misspelt.hint}\``);
  });
});
