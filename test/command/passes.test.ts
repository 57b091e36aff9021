/** `.ssa` files, `--passes`, and passes that are the user's own programs. */

import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { repository, withMain, workspace } from "./support.js";

const program = withMain("int n = scanInt(); int idle = n * n + 1; printInt(n * 8); return 0;");
const [python, javascript] = ["dce.py", "shifts.mjs"].map((name) => join(repository, "examples/passes", name));

function withPass(script) {
  const space = workspace({ "a.cvc": program, "mine.sh": `#!/bin/sh\n${script}\n` });
  chmodSync(space.path("mine.sh"), 0o755);
  return space;
}

test("a dump runs, beside a CiviC module", () => {
  const text = workspace({ "a.cvc": "export int twice(int x) { return x + x; }" }).civicc(
    "a.cvc --dump-phase=gvn",
  ).stdout;
  const main = `extern int twice(int x);\n${withMain("return twice(21);")}`;
  expect(workspace({ "a.ssa": text, "main.cvc": main }).civicc("a.ssa main.cvc --run").status).toBe(42);
});

test("--passes runs just those, at any level, and each has its dump", () => {
  const { civicc } = workspace({ "a.cvc": program });
  const phasesRun = (passes) => {
    const dumps = JSON.parse(civicc(`a.cvc -O0 --passes=${passes} --dump-phase=all --format=json`).stdout);
    return dumps.filter(({ language }) => language === "ssa").map(({ phase }) => phase);
  };
  expect(phasesRun("dce,gvn,dce")).toEqual(["ssa", "dce", "gvn", "dce2"]);
  expect(phasesRun("")).toEqual(["ssa"]);
  expect(civicc("a.cvc --passes=dce --dump-phase=gvn")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("'gvn' is not among the --passes"),
  });
});

test("a dump goes by the former name that asked for it", () => {
  const { civicc } = workspace({ "a.cvc": program });
  const dumps = JSON.parse(civicc("a.cvc --dump-phase=thread,carry,reach --format=json").stdout);
  expect(dumps.map(({ phase }) => phase)).toEqual(["thread", "carry", "reach"]);
  expect(civicc("a.cvc -upto thread")).toMatchObject({ status: 0, stdout: "" });
});

describe("the example passes", () => {
  const civicc = (words, options = {}) => workspace({ "a.cvc": program }).civicc(["a.cvc", ...words], options);
  const changes = (pass) => civicc([`--passes=${pass}`, `--dump-phase=${pass}`, "--diff"]).stdout.match(/^[-+] .*/gm);

  test("the one in Python removes what is unused", () => {
    expect(changes(python)).toEqual(["-    v1 = mul v0, v0", "-    v2 = add v1, 1"]);
  });

  test("the one in JavaScript shifts", () => {
    expect(changes(javascript)).toEqual(["-    v3 = mul v0, 8", "+    v3 = shl v0, 3"]);
  });

  test("the program still reads its own input", () => {
    expect(civicc([`--passes=sccp,${python},${javascript},dce`, "--run"], { input: "5" }).stdout).toBe("40");
  });

  test("--stats has a row for one", () => {
    expect(civicc([`--passes=${python}`, "--stats"]).stderr).toMatch(/dce\.py +1\b/);
  });
});

test.each([
  [
    "sed 's/= mul v0, 8/= mul v9, 8/'",
    /<output of \.\/mine\.sh>:8:14: error: the pass \.\/mine\.sh failed: there is no value 'v9'/,
  ],
  ["echo oops >&2; exit 3", /oops\n.*the pass \.\/mine\.sh failed: it ended with status 3/s],
  ["true", /the pass \.\/mine\.sh failed: it printed nothing/],
  ["sed 's/main/other/'", /it no longer exports 'main'/],
])("a pass that does `%s` is an error, and nothing is written", (script, message) => {
  const { civicc, read } = withPass(script);
  expect(civicc("a.cvc --passes=./mine.sh,dce -o a.s")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(() => read("a.s")).toThrow();
});

test.each([
  ["./missing", "no such file or directory"],
  ["./a.cvc", "chmod +x"],
])("%s cannot be run", (pass, message) => {
  expect(withPass("").civicc(`a.cvc --passes=${pass}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});

test("--list-phases indents the repeats", () => {
  const { stdout } = workspace().civicc("--list-phases");
  expect(stdout).toMatch(/^ {2}gvn .*\n[\s\S]*^ {4}gvn2 .* Again: /m);
});
