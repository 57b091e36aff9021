/** The optimiser and the simulator on what the real xgcc makes of C. */

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { xgcc } from "../support/machines.js";
import { optimised, simulated } from "./helpers.js";

const sources = join(import.meta.dirname, "c");
const folder = mkdtempSync(join(tmpdir(), "civicc-xgcc-"));
afterAll(() => rmSync(folder, { recursive: true }));

function runXgcc(args, product) {
  execFileSync(resolve(process.env.XGCC), [...args, "-o", product], { cwd: folder });
  return readFileSync(join(folder, product), "latin1");
}

/** An object file's header has the time at which it was made. */
function objectCode(text) {
  writeFileSync(join(folder, "a.s"), text);
  return runXgcc(["-c", "a.s"], "a.o").slice(8);
}

function onSimSafe(text) {
  const { output, exitStatus } = xgcc.run([{ name: "a.s", text }], "");
  return { output, status: exitStatus };
}

describe.skipIf(xgcc.missing)("with xgcc", () => {
  test.each(readdirSync(sources))("%s", (file) => {
    const [plain, debug, fast] = ["-O0", "-g", "-O2"].map((flag) => runXgcc([flag, "-S", join(sources, file)], "c.s"));
    const expected = onSimSafe(plain);
    expect(expected.output).toMatch(/\d\n$/);
    expect(simulated(plain)).toMatchObject(expected);
    // xgcc -O2 itself gets a goto out of a nested function wrong.
    for (const text of file === "goto.c" ? [plain, debug] : [plain, debug, fast]) {
      if (text !== debug) expect(objectCode(optimised(text, { optimize: 0 }))).toBe(objectCode(text));
      const better = optimised(text, { annotate: true, verify: true });
      expect(onSimSafe(better)).toEqual(expected);
      expect(simulated(optimised(better))).toMatchObject(expected);
    }
  });

  test("functions that xgcc has optimised stay at their addresses, though they shrink", () => {
    const source = `int small, large[9];
      int f(int a, unsigned b) { return large[a / small] + b % small; }
      int g(int a) { return large[a] + 100000; }
      int main() { printf("%d %d %d", (int) g, (int) main, (int) printf); return 0; }`;
    writeFileSync(join(folder, "c.c"), `int printf(); ${source}`);
    const text = runXgcc(["-O2", "-S", "c.c"], "c.s");
    const expected = onSimSafe(text);
    expect(onSimSafe(optimised(text))).toEqual(expected);
    expect(onSimSafe(optimised(text, { disablePhases: ["pad"] }))).not.toEqual(expected);
  });

  test("the simulator counts instructions as sim-safe does, to 1%", () => {
    const kernel = (extension) =>
      readFileSync(join(import.meta.dirname, `../../bench/kernels/nbody.${extension}`), "utf8");
    for (const text of [
      compile(kernel("cvc")).assembly,
      runXgcc(["-S", join(sources, "../../../bench/kernels/nbody.c")], "c.s"),
    ]) {
      writeFileSync(join(folder, "a.s"), text);
      runXgcc(["a.s"], "a");
      const options = { cwd: folder, input: kernel("in"), encoding: "utf8" };
      const { stderr } = spawnSync(resolve(process.env.SIMPLESIM, "sim-safe"), ["a"], options);
      const ratio = simulated(text, kernel("in")).instructions / Number(/sim_num_insn +(\d+)/.exec(stderr)[1]);
      expect(Math.abs(1 - ratio)).toBeLessThan(0.01);
    }
  });
});
