/** The server reads names in its own, forgiving way. On sound programs it must agree with the compiler. */

import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { compileFile } from "../../src/compile.js";
import { completions } from "../../src/lsp/completion.js";
import { hover, outline } from "../../src/lsp/describe.js";
import { Project } from "../../src/lsp/project.js";
import { Reading } from "../../src/lsp/reading.js";
import { references } from "../../src/lsp/references.js";
import { Unit } from "../../src/lsp/unit.js";
import { readIfPresent, samplesIn } from "../support/samples.js";

const options = { includeDirectories: [], defines: {}, readFile: readIfPresent };
const modules = samplesIn("test/programs")
  .filter(({ errors }) => errors.length === 0)
  .flatMap(({ modules }) => modules.filter(({ name }) => name.endsWith(".cvc")));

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

/** For each use of a name in a tree that has passed `context`, the offset of its declaration. */
function bindings(node, outer = new Map(), found = []) {
  if (typeof node !== "object" || node === null) return found;
  const key = ({ kind, name }) => (kind === "function" || kind === "call" ? `${name}()` : name);
  const scope = node.declarations || node.parameters || node.counter ? new Map(outer) : outer;
  for (const declared of [node.declarations, node.parameters, node.variables, node.functions, node.counter].flat()) {
    if (!declared) continue;
    const bindsDimensions = declared.linkage === "extern" || node.parameters?.includes(declared);
    for (const each of [...((bindsDimensions && declared.dimensions) || []), declared]) scope.set(key(each), each.span);
  }
  const isUse = /^(name|element|call)$/.test(node.kind);
  if (isUse) found.push([node.span.start, scope.get(key(node)).start].join(" → "));
  if (node.kind === "function" && node.linkage === "extern") return found;
  for (const [field, child] of Object.entries(node)) if (field !== "span") bindings(child, scope, found);
  return found;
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
    const theirs = bindings(frontEnd(name, plain).tree);
    expect(
      theirs.filter((binding) => !ours.has(binding)),
      name,
    ).toEqual([]);
    uses += theirs.length;
  }
  expect(uses).toBeGreaterThan(5000);
});

function projectWith(text) {
  const project = new Project({});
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
