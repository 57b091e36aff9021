import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, env, repository, workspace } from "./support.js";

const read = (path) => readFileSync(join(repository, path), "utf8");

test.each([
  [
    "dist/NOTICES.txt",
    ["yargs", "yargs-parser", "ohm-js", "immer", "diff", "@codemirror/view", "vscode-languageserver"],
  ],
  ["dist/page.html", ["ohm-js", "immer", "@codemirror/view", "style-mod"]],
])("%s has the licences of what is bundled", (path, libraries) => {
  const text = read(path);
  for (const name of libraries) {
    const { version } = JSON.parse(read(`node_modules/${name}/package.json`));
    expect(text.includes(`${name} ${version}\n`), name).toBe(true);
  }
  expect(text.includes(read("node_modules/ohm-js/LICENSE").trim())).toBe(true);
  expect(text.includes("Eclipse Public License")).toBe(true);
});

test("a compile loads nothing of the language server", () => {
  expect(read("dist/lsp.cjs").includes("textDocument/hover")).toBe(true);
  expect(read("dist/command.cjs").includes("textDocument/hover")).toBe(false);
});

test.each([
  [command, "18.20.4", 2],
  [command, "20.0.0", 0],
  ["scripts/check-node.cjs", "20.18.3", 1],
  ["scripts/check-node.cjs", "21.7.0", 1],
  ["scripts/check-node.cjs", "20.19.0", 0],
  ["scripts/check-node.cjs", "24.0.0", 0],
])("%s on Node %s gives status %i", (script, version, status) => {
  const { path } = workspace({
    "old.cjs": `Object.defineProperty(process.versions, "node", { value: "${version}" });`,
  });
  const words = ["--require", path("old.cjs"), script, "--version"];
  expect(spawnSync(process.execPath, words, { cwd: repository, env, encoding: "utf8" })).toMatchObject({
    status,
    stderr: status === 0 ? "" : expect.stringContaining(`this is Node ${version}`),
  });
});
