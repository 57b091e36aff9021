/** The server reads names in its own, forgiving way. On sound programs it must agree with the compiler. */

import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { scopeTree } from "../../src/ast/scopetree.js";
import { compileFile } from "../../src/compile.js";
import { completions } from "../../src/lsp/completion.js";
import { hover, outline } from "../../src/lsp/describe.js";
import { rangeOf } from "../../src/lsp/files.js";
import { Project } from "../../src/lsp/project.js";
import { Reading } from "../../src/lsp/reading.js";
import { references } from "../../src/lsp/references.js";
import { renamed } from "../../src/lsp/rename.js";
import { Unit } from "../../src/lsp/unit.js";
import { filesThatCompile } from "../support/course.js";
import { pathsIn, readIfPresent, readModule, repository, samplesIn } from "../support/samples.js";
import { applyEdits } from "./support.js";

const options = { includeDirectories: [], defines: {}, readFile: readIfPresent };
const modules = [
  ...samplesIn("test/programs")
    .filter(({ errors }) => errors.length === 0)
    .flatMap(({ modules }) => modules.filter(({ name }) => name.endsWith(".cvc"))),
  ...pathsIn(join(repository, "examples"), /\.cvc$/).map(readModule),
  ...filesThatCompile.map(({ module }) => module),
];

/** The tokens, and the tree after `context`. */
function frontEnd(name, text) {
  const seen = {};
  const afterPhase = (phase, { program }) => Object.assign(seen, { [phase.name]: program });
  const { diagnostics } = compileFile(name, text, options, { afterPhase, stopAfter: "context" });
  expect(
    diagnostics.filter(({ severity }) => severity === "error"),
    name,
  ).toEqual([]);
  return { tokens: seen.preprocess.tokens, tree: seen.context };
}

/** Each use of a name with its declaration, by their offsets. */
function bindings({ symbols, children }) {
  const own = symbols.flatMap(({ node, uses }) => uses.map((use) => `${use.start} → ${node.span.start}`));
  return [...own, ...children.flatMap(bindings)];
}

test("every name in the samples means what it means to the compiler", () => {
  let uses = 0;
  for (const { name, text } of modules) {
    const { tokens } = frontEnd(name, text);
    const words = (list) => list.map((token) => token.text).join(" ");
    const { passages } = new Reading(name, text, options);
    expect(words(passages.flatMap(({ expanded }) => expanded)), name).toBe(words(tokens));

    // With the macros written out, each name has an offset of its own.
    const plain = words(tokens);
    const { mentions } = new Unit(name, new Reading(name, plain, options));
    const ours = new Set(mentions.map(({ token, entity }) => [token.start, entity.name.start].join(" → ")));
    const theirs = bindings(scopeTree(frontEnd(name, plain).tree));
    expect(
      theirs.filter((binding) => !ours.has(binding)),
      name,
    ).toEqual([]);
    uses += theirs.length;
  }
  expect(uses).toBeGreaterThan(5000);
});

test("renaming anything in a sample with macros leaves each declaration with its uses", () => {
  const shape = ({ symbols, children }) => [symbols.map(({ uses }) => uses.length), children.map(shape)];
  let renames = 0;
  for (const { name, text } of modules.filter(({ text }) => text.includes("#define"))) {
    const project = projectWith(text, { ...options, includeDirectories: [dirname(name)] });
    const start = project.cursor("untitled:a", { line: 0, character: 0 });
    const before = shape(scopeTree(frontEnd(name, text).tree));
    const declarations = start.unit.mentions.filter(
      ({ isDeclaration, token }) => isDeclaration && token.file === start.file,
    );
    for (const { token } of declarations) {
      let found = [];
      try {
        found = renamed(project, { ...start, offset: token.start });
      } catch (error) {
        expect(error.message, name).toMatch(/program starts|joins|standard library|no declared name/);
        continue;
      }
      // Only the one file is edited here.
      if (found.some(({ token }) => token.file !== start.file)) continue;
      const edits = [...new Set(found.map(({ token }) => token))].map((each) => ({
        range: rangeOf(each),
        newText: "zz9",
      }));
      expect(shape(scopeTree(frontEnd(name, applyEdits(text, edits)).tree)), `${name} ${token.text}`).toEqual(before);
      renames++;
    }
  }
  expect(renames).toBeGreaterThan(100);
});

function projectWith(text, settings = {}) {
  const project = new Project(settings);
  project.reset([TextDocument.create("untitled:a", "civic", 1, text)]);
  return project;
}

const isBefore = (a, b) => a.line < b.line || (a.line === b.line && a.character <= b.character);

test("a sample that is cut anywhere still gets answers", () => {
  for (const [index, { name, text }] of modules.entries()) {
    const from = (index * 7919) % text.length;
    const project = projectWith(text.slice(0, from) + text.slice(from + [1, 9, 60, Infinity][index % 4]));
    const cursor = { ...project.cursor("untitled:a", { line: 0, character: 0 }), offset: from };
    expect(() => [
      completions(cursor),
      hover(cursor, "markdown"),
      references(project, cursor, () => true),
    ]).not.toThrow();
    // VS Code rejects the whole outline otherwise.
    for (const { range, selectionRange } of outline(cursor))
      expect(isBefore(range.start, selectionRange.start) && isBefore(selectionRange.end, range.end), name).toBe(true);
  }
});

test.each(["{", "(", "[", "if (a) ", "void g() {", "for (int i = 0, 1) ", "do ", "else ", "F(", "int "])(
  "%j over and over does not hide what came before",
  (piece) => {
    const project = projectWith(`#define F(x) x\nint a; void f() { ${piece.repeat(5000)}`);
    expect(hover(project.cursor("untitled:a", { line: 1, character: 4 }), "plaintext").contents.value).toMatch(
      /^int a/,
    );
  },
);
