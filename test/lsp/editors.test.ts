/** Runs Neovim with the lines from the docs, and VS Code's own tokenizer with the extension's grammar. */

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { library } from "../../src/ast/library.js";
import { keywords } from "../../src/phases/parse/words.js";
import { command, env, repository, workspace } from "../command/support.js";

const read = (path) => readFileSync(join(repository, path), "utf8");
const lacksNeovim = spawnSync("nvim", ["--version"]).status !== 0 && process.env.CI !== "true";

const session = `
local function await(what, holds) assert(vim.wait(60000, holds, 10), "waited in vain for " .. what) end
local function say(...) io.stdout:write(table.concat({ ... }, " "), "\\n") end
local ok, fault = pcall(function()
  await("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local main, first = vim.api.nvim_get_current_buf(), vim.diagnostic.get(0)[1]
  say(vim.bo.syntax, first.lnum + 1, first.col, first.message:match("[^\\n]*"))

  vim.fn.search("twice")
  vim.cmd("normal gd")
  await("the jump", function() return vim.api.nvim_get_current_buf() ~= main end)
  say(vim.bo.filetype, vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.expand("<cword>"))

  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "int missing = 1;" })
  await("the unsaved header to count", function() return #vim.diagnostic.get(main) == 0 end)
  say("mended")
end)
if not ok then say(fault) end
vim.cmd("qall!")
`;

test.skipIf(lacksNeovim)("Neovim shows a diagnostic, and jumps to a definition", () => {
  const { folder, path } = workspace({
    "bin/civicc": `#!/bin/sh\nexec "${process.execPath}" "${command}" "$@"\n`,
    "config/nvim/init.lua": /```lua\n(.*?)```/s.exec(read("docs/editors.md"))[1],
    "session.lua": session,
    "main.cvc": '#include "more.h"\nexport int main() {\n\t/* 😀 */ return twice(missing);\n}\n',
    "more.h": "// Doubles.\nint twice(int n) { return 2 * n; }\n",
  });
  chmodSync(path("bin/civicc"), 0o755);
  const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((name) => [`XDG_${name}_HOME`, path(name.toLowerCase())]);
  const { stdout, status } = spawnSync("nvim", ["--headless", "-n", "main.cvc", "-c", "luafile session.lua"], {
    cwd: folder,
    env: { ...env, ...Object.fromEntries(homes), PATH: path("bin") + delimiter + env.PATH },
    encoding: "utf8",
    timeout: 170_000,
  });
  // Neovim counts bytes.
  const column = Buffer.byteLength("\t/* 😀 */ return twice(");
  expect(stdout).toBe(`c 3 ${column} variable 'missing' is not declared\ncivic more.h 2 twice\nmended\n`);
  expect(status).toBe(0);
});

const [{ scopeName, path: grammarPath }] = JSON.parse(read("editors/vscode/package.json")).contributes.grammars;
const grammar = await new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(join(repository, "node_modules/vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar: async () => JSON.parse(read(join("editors/vscode", grammarPath))),
}).loadGrammar(scopeName);

/** Each coloured part as `text:kind`, where the kind is the first two words of its scope. */
function colours(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map(
        ({ startIndex, endIndex, scopes }) =>
          `${line.slice(startIndex, endIndex)}:${scopes.at(-1).split(".", 2).join(".")}`,
      );
  });
}

test.each([
  ["export int f(iffy)", "export:storage.modifier int:storage.type f:entity.name iffy:variable.other"],
  [
    "if (a1 <= 2) true",
    "if:keyword.control a1:variable.other <=:keyword.operator 2:constant.numeric true:constant.language",
  ],
  ["0x1F 1. .5 1.8e-4 1.5f", "0x1F:constant.numeric 1.:constant.numeric .5:constant.numeric 1.8e-4:constant.numeric"],
  ['#include "a//b.h"', '#include:keyword.control "a//b.h":string.quoted'],
  [" # define N 1", "# define:keyword.control N:entity.name 1:constant.numeric"],
  ["#if defined N\ndefined", "#if:keyword.control defined:keyword.control N:variable.other defined:variable.other"],
  ["/*\n#if\n*/int", "/*:comment.block #if:comment.block */:comment.block int:storage.type"],
  ["//\\\nint\nint", "//:comment.line \\:comment.line int:comment.line int:storage.type"],
])("the grammar colours %j", (text, parts) => {
  expect(colours(text).join(" ")).toBe(parts);
});

test("the grammar knows every keyword and library function", () => {
  for (const word of keywords) expect(colours(word)).toEqual([expect.stringMatching(/:(keyword|storage|constant)/)]);
  for (const name of library.keys()) expect(colours(`${name}()`)).toEqual([`${name}:support.function`]);
});
