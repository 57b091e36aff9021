/** grammar/civic.ohm is the language: stock Ohm, given that file alone, agrees with the compiler. */

import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import * as ohm from "ohm-js";
import { describe, expect, test } from "vitest";
import bundled from "../../grammar/civic.ohm-bundle.js";
import { precedence } from "../../src/ast/nodes.js";
import { program } from "../../src/phases/parse/build.js";
import { apply, parseTree } from "../../src/phases/parse/semantics.js";
import { Reporter } from "../../src/source/diagnostics.js";
import { spell } from "../../src/source/tokens.js";
import { mutant } from "../fuzz-syntax/mutate.js";
import { readIfPresent } from "../support/samples.js";
import { editedCompiler, grammarText } from "./edited.js";
import { runUpTo } from "./support.js";

const stock = ohm.grammar(grammarText);
const root = join(import.meta.dirname, "../..");
const read = (path) => readFileSync(join(root, path));

const samples = ["test/programs", "examples", "bench"].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((path) => path.endsWith(".cvc"))
    .map((path) => join(folder, path)),
);
const isFaulty = (path) => path.includes(join("errors", "syntax"));

function upTo(phase, content, path = "main.cvc") {
  const { diagnostics, ...rest } = runUpTo(phase, content, { name: join(root, path), readFile: readIfPresent });
  return { ...rest, errors: diagnostics.filter(({ severity }) => severity === "error") };
}

/** What `--dump-phase=preprocess` shows, or the file itself if the preprocessor refuses it. */
function preprocessed(path) {
  const { errors, print } = upTo("preprocess", read(path), path);
  return errors.length > 0 ? read(path).toString() : print();
}

describe("stock Ohm, from the first rule", () => {
  test.each(samples.filter((path) => !isFaulty(path)))("accepts %s", (path) => {
    expect(stock.match(preprocessed(path)).message).toBeUndefined();
  });

  test.each(samples.filter(isFaulty))("refuses %s", (path) => {
    expect(stock.match(preprocessed(path)).failed()).toBe(true);
  });

  const numbers = (list) => list.split(" ").map((number) => `int a = ${number};`);

  test.each([
    ...numbers("0 00 017 42 0x1F 0XaB 0xE+1 1. .5 09.5 1e9 09e1 1.E-3 .5e+2"),
    "int iffy; int int_; int do1; bool truer = true;",
    "int/**/a/* * / */=\t1//;\n;// no line break",
    "void f(){return-1;return.5;if(a)b=1;else if(c)do f();while(a--b<-c);}",
    "void f() { int a; void g() { } g(); }",
  ])("accepts %j, as civicc does", (text) => {
    expect([stock.match(text).succeeded(), upTo("parse", text).errors]).toEqual([true, []]);
  });

  test.each([
    ...numbers("09 018 0x 0xG 1.5f 1u 1e 1e+ 1.5.2 1..2 . 1a 1_000 0b1 0x1.8"),
    ...["", "// nothing", "int _x;", "int é;", "int if;", "inta;", "int a; /* open", "int a;\x01", "void a;"],
    ...["a < = b", "a & & b", "a ++ b", "+a", "[]", "[1,]", "f([1])", "[1] + 1", "[1)"].map((e) => `int a = ${e};`),
    ...["f(); int a;", "f(); void g() { }", "void g() { } int a;", "if (a) { int b; }", ";", "{ }", "returna;"].map(
      (body) => `void f() { ${body} }`,
    ),
  ])("refuses %j, as civicc does", (text) => {
    expect([stock.match(text).succeeded(), upTo("parse", text).errors.length > 0]).toEqual([false, true]);
  });
});

describe("a piece at a time gives the tree of one plain match", () => {
  /** Spans are compared by their place, and without the text of their file. */
  const plain = (tree) =>
    JSON.stringify(
      tree,
      (key, value) => (key === "span" ? `${value.file.name}:${value.start}-${value.end}` : value),
      1,
    );

  /** No pieces, no shapes: Ohm sees the tokens as they were written, and the actions build all of the tree. */
  function wholeFile(tokens) {
    const result = bundled.match(tokens.map(({ text }) => `${text} `).join(""));
    if (result.failed()) return undefined;
    const indexAt = tokens.flatMap(({ text }, index) => Array(text.length + 1).fill(index));
    const reporter = new Reporter();
    const tree = apply(program, { tree: parseTree(result), parts: tokens, indexAt }, reporter);
    return reporter.failed ? undefined : plain(tree);
  }

  function compare(content, path) {
    const text = upTo("preprocess", content, path);
    if (text.errors.length > 0 || text.program.falseSpaces.length > 0) return;
    const { errors, program: tree } = upTo("parse", content, path);
    expect(errors.length > 0 ? undefined : plain(tree), spell(text.program.tokens)).toBe(
      wholeFile(text.program.tokens),
    );
  }

  test.each(samples.filter((path) => !path.startsWith("bench")))("%s", (path) => compare(read(path), path));

  test("and refuses the same damaged programs", () => {
    for (let seed = 1; seed <= 150; seed++) {
      const { path, content } = mutant(seed);
      if (content.length < 3000) compare(content, relative(root, path));
    }
  });
});

test("the printer ranks the operators as the grammar does", () => {
  for (const [first, firstRank] of Object.entries(precedence)) {
    for (const [second, secondRank] of Object.entries(precedence)) {
      const { initializer } = upTo("parse", `int a = x ${first} y ${second} z;`).program.declarations[0];
      expect(initializer.left.kind === "binary", `${first} before ${second}`).toBe(firstRank >= secondRank);
    }
  }
});

describe("a rule without an action fails loudly", () => {
  const withStatement = (name, body) => ({
    grammar: (text) => text.replace("  Statement = ", `  ${name} = ${body}\n  Statement = ${name} | `),
  });

  test("as the compiler starts", async () => {
    await expect(editedCompiler(withStatement("Empty", '";"'))).rejects.toThrow("the rule 'Empty' has no action");
  });

  test.each([
    ["empty", '";"', ";"],
    // Ohm's default would pass over this rule, to the `Return` within it.
    ["early", "applySyntactic<Return>", "return;"],
  ])("when it is used, if it looks like a token: %s", async (name, body, statement) => {
    const { compile } = await editedCompiler(withStatement(name, body));
    expect(() => compile(`void f() { ${statement} }`)).toThrow(`the rule '${name}' has no action`);
  });
});
