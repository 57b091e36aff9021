/** The command as the course's compiler and VM. */

import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hasCourseSuite } from "../support/course.js";
import { command, env, repository, withMain, workspace } from "./support.js";

const sum = withMain("int s = 0;\nfor (int i = 0, scanInt()) s = s + i;\nprintInt(s);\nreturn 3;");
const withFlags = (flags) => ({ env: { ...env, CIVICC_FLAGS: flags } });

test("CIVICC_FLAGS holds options that those of the call override", () => {
  const { civicc } = workspace({ "a.cvc": withMain("return N;") });
  const flags = withFlags("--target=civvm -D 'N=1 + 1'");
  expect(civicc("a.cvc", flags).stdout).toContain('.exportfun "main" int');
  expect(civicc("a.cvc --target=linux", flags).stdout).toContain(".abicalls");
  expect(civicc("a.cvc --run", flags).status).toBe(2);
  for (const wrong of ["--taget=civvm", "b.cvc", "-D 'N", "-o"]) {
    expect(civicc("a.cvc", withFlags(wrong))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("in CIVICC_FLAGS"),
    });
  }
});

test("--run knows the VM's assembly, and --stats counts as civvm does", () => {
  const text = 'main:\n iloadc_1\n ireturn\n.exportfun "main" int main\n';
  const { civicc } = workspace({ "a.s": text });
  // civvm gives these two figures for this module.
  const stderr = "size of code in a.s: 43 bytes\ninstructions executed: 2\n";
  expect(civicc("a.s --run --stats")).toMatchObject({ status: 1, stderr });
  expect(civicc("--run", { input: text }).status).toBe(1);
  expect(civicc("--run", { input: `/*\n${text}*/ export int main() { return 4; }` }).status).toBe(4);
});

test("CiviC beside the VM's assembly is compiled for the VM, and MIPS is refused", () => {
  const { civicc } = workspace({
    "f.s": 'f:\n iloadc 0\n ireturn\n.const int 9\n.exportfun "f" int f\n',
    "a.cvc": "extern int f(); export int main() { return f(); }",
    "mips.s": "\t.text\nmain:\n\tjr $31\n",
  });
  expect(civicc("a.cvc f.s --run").status).toBe(9);
  expect(civicc("mips.s f.s --run")).toMatchObject({ status: 1, stderr: expect.stringContaining("cannot be linked") });
  expect(civicc("mips.s --target=civvm").status).toBe(2);
});

test("the VM's phases have dumps, diffs and graphs", () => {
  const { civicc } = workspace({ "a.cvc": sum });
  const shown = (options) => civicc(`a.cvc --target=civvm ${options}`).stdout;
  expect(shown("--dump-phase=slots")).toContain("int s @0;");
  expect(shown("--dump-phase=peephole --diff")).toMatch(/^-\s+iadd$.*^\+\s+iinc_1 1/ms);
  expect(shown("--dump-phase=emit --format=dot --show=loops")).toContain("latches");
  expect(JSON.parse(shown("--dump-phase=emit --format=json"))[0].language).toBe("vm");
  expect(shown("--annotate")).toContain("; line 5: printInt(s);");
  expect(civicc("a.cvc --target=civvm -upto assemble").stderr).toContain("branch_t");
  expect(civicc("a.cvc --dump-phase=stackcode").stderr).toContain("--target=civvm");
});

const { CIVIC_TOOLS, CIVIC_TEST_SCRIPT } = process.env;

test.runIf(CIVIC_TOOLS && CIVIC_TEST_SCRIPT && hasCourseSuite).each(["", "-O0"])(
  "the course's script passes %s",
  (level) => {
    const { folder } = workspace();
    cpSync(join(repository, "../shared/course-suite"), folder, { recursive: true });
    const tools = {
      CIVCC: `${process.execPath} ${command}`,
      CIVAS: join(CIVIC_TOOLS, "civas"),
      CIVVM: join(CIVIC_TOOLS, "civvm"),
    };
    const { stdout } = spawnSync("bash", [CIVIC_TEST_SCRIPT, "basic", "nested_funs", "arrays"], {
      cwd: folder,
      env: { ...withFlags(`--target=civvm ${level}`).env, ...tools },
      encoding: "utf8",
    });
    expect(stdout).toContain("56 tests, 0 failures");
  },
);
