/** Imports point one way, as CONTRIBUTING.md says, and never go round in a circle. Those of types count too. */

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const root = new URL("../src/", import.meta.url);

/** A part may import itself and the parts in the rows below. So no form imports another. */
const layers = [
  ["cli"],
  ["index.ts", "lsp", "web"],
  ["views"],
  ["compile.ts"],
  ["choices.ts"],
  ["pipeline.ts"],
  ["verify"],
  ["phases"],
  ["simulator"],
  ["ast", "ssa", "mips", "vm"],
  ["flow", "source"],
];
const mayTouchTheProcess = ["cli", "lsp"];

const files = readdirSync(root, { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"));

function specifiersIn(file) {
  const text = readFileSync(new URL(file, root), "utf8");
  return Array.from(text.matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm), ([, specifier]) => specifier);
}

const imports = new Map(
  files.map((file) => {
    const paths = specifiersIn(file).map((specifier) => posix.join(file, "..", specifier).replace(/\.js$/, ".ts"));
    return [file, paths.filter((path) => files.includes(path))];
  }),
);

const partOf = (file) => file.split("/")[0];
const layerOf = (file) => layers.findIndex((parts) => parts.includes(partOf(file)));

test("every part of the source has its layer", () => {
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
});

test("no import points up or sideways", () => {
  const wrong = [...imports].flatMap(([file, targets]) =>
    targets
      .filter((target) => partOf(target) !== partOf(file) && layerOf(target) <= layerOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(wrong).toEqual([]);
});

test("no imports form a circle", () => {
  const circles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) for (const target of imports.get(file)) visit(target, [...path, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

test("only the command imports from Node", () => {
  const usesNode = (file) => specifiersIn(file).some((specifier) => specifier.startsWith("node:"));
  expect(files.filter((file) => usesNode(file) && !mayTouchTheProcess.includes(partOf(file)))).toEqual([]);
});
