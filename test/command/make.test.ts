import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { command, env, withMain, workspace } from "./support.js";

const files = {
  "src/a.cvc": `#include "n.h"\n${withMain("return N;")}`,
  "src/n.h": "#define N 7\n",
  "b.cvc": "export int b;\n",
};

test("-S names each output after its input, in the working folder", () => {
  const { civicc, read } = workspace(files);
  expect(civicc("-S -MD src/a.cvc b.cvc")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(civicc("a.s b.s --run").status).toBe(7);
  expect([read("a.d"), read("b.d")]).toEqual(["a.s: src/a.cvc src/n.h\n", "b.s: b.cvc\n"]);
});

test("-E gives text that compiles to the same program", () => {
  const { civicc } = workspace(files);
  const { stdout } = civicc("-E src/a.cvc");
  expect(stdout).toContain("return 7;");
  expect(civicc("- --run", { input: stdout }).status).toBe(7);
});

test("-MM prints only the rule, for the targets given", () => {
  const { stdout } = workspace(files).civicc("-MM -MP -MT $(A) -MQ $b src/a.cvc");
  expect(stdout).toBe("$(A) $$b: src/a.cvc src/n.h\nsrc/n.h:\n");
});

test.skipIf(spawnSync("make", ["--version"]).error)("make rebuilds when a header changes or goes", () => {
  const header = "my $5 #1: 100%.h";
  const { civicc, folder, path } = workspace({
    "a.cvc": `#include "${header}"\n${withMain("return N;")}`,
    [header]: "#define N 7\n",
    Makefile: "a.s: a.cvc\n\t$(CC) -O3 -g -Wall -Wextra -MMD -MP -S $< -o $@\n-include a.d\n",
  });
  const make = (...words) =>
    spawnSync("make", [`CC="${process.execPath}" "${command}"`, ...words], { cwd: folder, env }).status;
  expect([make(), make("-q")]).toEqual([0, 0]);
  for (const name of ["a.cvc", "a.s"]) fs.utimesSync(path(name), 1000, 1000);
  expect(make("-q")).toBe(1);
  fs.rmSync(path(header));
  fs.writeFileSync(path("a.cvc"), withMain("return 8;"));
  expect([make(), civicc("a.s --run").status]).toEqual([0, 8]);
});

describe("includes", () => {
  test("are found in the working folder", () => {
    const { civicc } = workspace({
      "main.cvc": `#include "lib/util.h"\n${withMain("return size();")}`,
      "lib/util.h": '#include "config.h"\nint size() { return SIZE; }\n',
      "config.h": "#define SIZE 7\n",
    });
    expect(civicc("main.cvc --run").status).toBe(7);
  });

  test("#pragma once knows a file by any path or link, and tells it from its copy", () => {
    const names = ["../inc/k.h", "l.h", "soft.h", "hard.h", "one/all.h", "two/all.h"];
    const { civicc, path } = workspace({
      "src/m.cvc": `${names.map((name) => `#include "${name}"\n`).join("")}${withMain("return shared + ONE + TWO;")}`,
      "inc/k.h": "#pragma once\nint shared = 5;\n",
      "inc/l.h": '#include "k.h"\n',
      "one/all.h": '#pragma once\n#include "part.h"\n',
      "two/all.h": '#pragma once\n#include "part.h"\n',
      "one/part.h": "#define ONE 10\n",
      "two/part.h": "#define TWO 20\n",
    });
    fs.symlinkSync("inc/k.h", path("soft.h"));
    fs.linkSync(path("inc/k.h"), path("hard.h"));
    expect(civicc(["src/m.cvc", "-I", path("inc"), "--run"])).toMatchObject({ status: 35, stderr: "" });
  });
});

test("assembly that PowerShell's > saved as UTF-16 runs", () => {
  const { civicc, path } = workspace(files);
  fs.writeFileSync(path("a.s"), `\ufeff${civicc("src/a.cvc").stdout.replaceAll("\n", "\r\n")}`, "utf16le");
  expect(civicc("a.s --run")).toMatchObject({ status: 7, stderr: "" });
});
