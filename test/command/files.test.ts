import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { env, repository, withMain, workspace } from "./support.js";

const source = `#include "more.h"\n${withMain("return 7;")}`;
const files = { "a.cvc": source, "more.h": "// nothing\n", "bad.cvc": "int;", "old.s": "old" };

describe("the output file", () => {
  test("holds what standard output would, on every run, and nothing else is left", () => {
    const { civicc, read, folder } = workspace(files);
    expect(civicc("a.cvc -o old.s")).toMatchObject({ status: 0, stdout: "", stderr: "" });
    expect(read("old.s")).toBe(civicc("a.cvc").stdout);
    expect(fs.readdirSync(folder).sort()).toEqual(Object.keys(files).sort());
  });

  test("is left alone by a run that fails", () => {
    const { civicc, read } = workspace(files);
    expect(civicc("bad.cvc -o old.s").status).toBe(1);
    expect(read("old.s")).toBe("old");
  });

  test.each(["./a.cvc", "soft", "hard", "more.h"])("is never an input, also not as %s", (output) => {
    const { civicc, read, path } = workspace(files);
    fs.symlinkSync("a.cvc", path("soft"));
    fs.linkSync(path("a.cvc"), path("hard"));
    const stderr = `civicc: error: cannot write '${output}': it is one of the inputs\n`;
    expect(civicc(`a.cvc -o ${output}`)).toMatchObject({ status: 2, stderr });
    expect([read("a.cvc"), read("more.h")]).toEqual([source, files["more.h"]]);
  });

  test.each(["-o bad.cvc", "-obad.cvc", "-o soft", "-E -o bad.cvc", "--report=bad.cvc", "-MD -MFold.s"])(
    "is never another source file: %s",
    (line) => {
      const { civicc, read, path } = workspace(files);
      fs.symlinkSync("bad.cvc", path("soft"));
      expect(civicc(`${line} a.cvc`)).toMatchObject({ status: 2, stderr: expect.stringContaining("a source file") });
      expect([read("bad.cvc"), read("old.s")]).toEqual([files["bad.cvc"], "old"]);
    },
  );

  test.each([
    "-o new --report=./new",
    "-o new --report=here/new",
    "-o new -MD -MF dangling",
    "-o old.s -MD -MF hard",
    "-o new.d -MD",
    "-S here/a.cvc",
    "-MD -MF /dev/stdout",
  ])("is never another output: %s", (line) => {
    const { civicc, read, path, folder } = workspace(files);
    fs.symlinkSync(".", path("here"));
    fs.symlinkSync("new", path("dangling"));
    fs.linkSync(path("old.s"), path("hard"));
    const before = fs.readdirSync(folder);
    expect(civicc(`a.cvc ${line}`)).toMatchObject({ status: 2, stderr: expect.stringContaining("the same file") });
    expect([fs.readdirSync(folder), read("old.s")]).toEqual([before, "old"]);
  });

  test("is written through a link, which stays one", () => {
    const { civicc, read, path } = workspace(files);
    fs.symlinkSync("new.s", path("link.s"));
    civicc("a.cvc -o link.s");
    expect(fs.lstatSync(path("link.s")).isSymbolicLink()).toBe(true);
    expect(read("new.s")).toContain("main:");
  });

  test("gets a plain message if it cannot be written", () => {
    const { civicc } = workspace(files);
    expect(civicc("a.cvc -o no/a.s").stderr).toBe("civicc: error: cannot write 'no/a.s': no such file or directory\n");
    expect(civicc("a.cvc -o .").stderr).toBe("civicc: error: cannot write '.': it is a directory\n");
  });

  test.runIf(process.platform === "linux")("may be a device, as may the input", () => {
    const { civicc } = workspace(files);
    expect(civicc("a.cvc -o /dev/null")).toMatchObject({ status: 0, stderr: "" });
    expect(civicc("a.cvc -o /dev/stdout").stdout).toContain("main:");
    expect(civicc("a.cvc -o /dev/full")).toMatchObject({ status: 2, stderr: expect.stringContaining("no space left") });
    expect(civicc("/dev/zero")).toMatchObject({ status: 1, stderr: expect.stringContaining("error:") });
  });

  test("may have spaces, quotes and accents in its path, as may the input", () => {
    const name = "mijn 'één' $map/prøve";
    const { civicc } = workspace({ [`${name}.cvc`]: source, "mijn 'één' $map/more.h": "" });
    civicc([`${name}.cvc`, "-o", `${name}.s`]);
    expect(civicc([`${name}.s`, "--run"]).status).toBe(7);
  });
});

describe("the cache of bytecode", () => {
  function installed() {
    const { path, folder } = workspace(files);
    for (const name of ["civicc.js", "command.cjs"]) fs.copyFileSync(join(repository, "dist", name), path(name));
    const options = { cwd: folder, env: { ...env, XDG_CACHE_HOME: path("user") }, encoding: "utf8" } as const;
    const call = (...words) => spawnSync(process.execPath, ["civicc.js", ...words], options);
    const cacheIn = (place) => join(path(place), fs.readdirSync(path(place))[0]);
    return { path, call, cacheIn };
  }

  test("is made once, and again when it is damaged", () => {
    const { call, cacheIn } = installed();
    call("--version");
    const made = fs.statSync(cacheIn("cache")).mtimeMs;
    expect(call("a.cvc", "--run").status).toBe(7);
    expect(fs.statSync(cacheIn("cache")).mtimeMs).toBe(made);
    const damaged = fs.readFileSync(cacheIn("cache")).fill(0xff, 5000, 9000);
    fs.writeFileSync(cacheIn("cache"), damaged);
    expect(call("a.cvc", "--run")).toMatchObject({ status: 7, stderr: "" });
    expect(fs.readFileSync(cacheIn("cache")).equals(damaged)).toBe(false);
  });

  test("is not used for other code of the same length", () => {
    const { path, call } = installed();
    call("--version");
    fs.writeFileSync(
      path("command.cjs"),
      fs.readFileSync(path("command.cjs"), "utf8").replace("`civicc ${", "`CIVICC ${"),
    );
    expect(call("--version").stdout).toMatch(/^CIVICC \d/);
  });

  test("goes in the user's folder if it cannot go beside the command, or else nowhere", () => {
    const { path, call, cacheIn } = installed();
    for (const name of ["cache", "user"]) fs.writeFileSync(path(name), "a file is in the way");
    expect(call("a.cvc", "--run")).toMatchObject({ status: 7, stderr: "" });
    fs.rmSync(path("user"));
    call("--version");
    expect(cacheIn("user/civicc")).toContain(process.version);
  });
});
