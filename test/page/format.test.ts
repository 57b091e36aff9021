/** What is stored and shared, and how pasted text is told apart, without a browser. */

import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { readEntry } from "../../src/web/keep/format.js";
import { fragmentOf, stateIn } from "../../src/web/keep/link.js";
import { asWritten } from "../../src/web/kinds.js";

/** Version 1 as it was released. These two files never change: a new version gets new ones beside them. */
const frozen = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url), "utf8").trim();
const { state } = JSON.parse(frozen("stored.json"));
const linkTo = (json) => `#program=${deflateSync(json).toString("base64url")}`;
const linkWith = (change) => linkTo(JSON.stringify({ version: 1, state: { ...state, ...change } }));

test("version 1 opens whole, stored and as a link", async () => {
  const { version, ...entry } = JSON.parse(frozen("stored.json"));
  expect(version).toBe(1);
  expect(readEntry(frozen("stored.json"))).toMatchObject(entry);
  expect(await stateIn(frozen("link.txt"))).toMatchObject(state);
});

test("a link carries any text, but not where the files are on the disk", async () => {
  const text = "\0\r\n\u2028 😀 \ud800 </script>";
  const modules = ["/home/a", "/home/b", "/home/a"].map((identity) => ({ name: "a.cvc", text, identity }));
  const { project } = await stateIn(await fragmentOf({ ...state, project: { ...state.project, modules } }));
  expect(project.modules).toEqual(["0", "1", "0"].map((identity) => ({ name: "a.cvc", text, identity })));
});

test("no link is made that would not open", async () => {
  expect(await fragmentOf({ ...state, project: { ...state.project, input: " ".repeat(5e6) } })).toBeUndefined();
});

describe("a link is refused", () => {
  const link = frozen("link.txt");
  test.each([
    ["cut short", link.slice(0, -3), "damaged"],
    ["with one letter changed", link.slice(0, 99) + (link[99] === "A" ? "B" : "A") + link.slice(100), "damaged"],
    ["of other letters", "#program=%%%", "damaged"],
    ["of another kind", "#top", "damaged"],
    ["without JSON", linkTo("{"), "damaged"],
    ["nested without end", linkTo("[".repeat(1e6)), "damaged"],
    ["without a version", linkTo(JSON.stringify({ state })), "damaged"],
    ["without a file", linkWith({ project: { ...state.project, modules: [] } }), "damaged"],
    ["with a number for a text", linkWith({ project: { ...state.project, input: 5 } }), "damaged"],
    ["with an unknown target", linkWith({ options: { target: "constructor" } }), "damaged"],
    ["from a later version", linkTo('{"version":2}'), "newer"],
    ["that is too long", `#program=${"A".repeat(2e6)}`, "oversized"],
    ["that unpacks to 100 MB", linkTo(Buffer.alloc(1e8)), "oversized"],
    [
      "with too many files",
      linkWith({ project: { ...state.project, modules: Array(999).fill({ name: "", text: "" }) } }),
      "oversized",
    ],
  ])("%s", (_, fragment, reason) => expect(stateIn(fragment)).rejects.toMatchObject({ reason }));
});

test("a view that makes no sense does not cost the program", async () => {
  const opened = await stateIn(linkWith({ view: { name: "hologram", moduleIndex: 9, breakpoints: 3 } }));
  expect(opened).toMatchObject({ project: state.project, view: { name: "changes", moduleIndex: 0, breakpoints: [] } });
});

describe("pasted text is known by what it says", () => {
  const source = readFileSync(new URL("../../examples/tour.cvc", import.meta.url), "utf8");
  const { dumps } = compile(source, { dumpPhases: ["gvn"] });
  test.each([
    ["CiviC", source, ".cvc"],
    ["CiviC with assembly in a comment", "/*\n.text\nmain:\nli $v0, 1\n*/\nvoid f() { }", ".cvc"],
    ["SSA", dumps.gvn, ".ssa"],
    ["SSA with notes", "int f() { ; a note\nstart: ; another;\n    return 1\n}", ".ssa"],
    ["SPIM", "main: li $v0, 10 # see f() {\n syscall", ".s"],
    ["MARS", '.data\ns: .asciiz "f() { /*"\n.text\nla $a0, s', ".s"],
    ...["xgcc", "linux", "spim", "civvm"].map((target) => [
      target,
      compile(source, { target, annotate: true }).assembly,
      ".s",
    ]),
  ])("%s", (_, text, ending) => {
    for (const name of ["a.cvc", "a.s", "a.ssa"]) expect(asWritten({ name, text }).name).toBe(`a${ending}`);
  });

  test.each([
    "",
    "int x",
    "void f() {\n switch (1) {\n default:\n g();\n }\n}",
    "def f():\n  if x:\n    y = 1\n  else:\n    y = 2",
  ])("a mistake stays CiviC: %j", (text) => expect(asWritten({ name: "a.cvc", text }).name).toBe("a.cvc"));
});
