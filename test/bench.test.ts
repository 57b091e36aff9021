/** The benchmark kernels print what their C counterparts print. */

import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { kernels, kernelsOf, sets } from "../bench/kernels.js";
import { run } from "../src/index.js";
import { xgcc } from "./support/machines.js";

describe.each([
  { name: "by default", options: {} },
  { name: "with checks", options: { checks: true } },
])("a benchmark kernel, $name", ({ options }) => {
  test.each(sets.flatMap(kernelsOf))("$name", ({ civic, input, expected }) => {
    const result = run(civic, { ...options, input, instructionLimit: 100_000_000 });
    expect(result.diagnostics.filter(({ severity }) => severity !== "warning")).toEqual([]);
    expect(result).toMatchObject({ output: expected, errorOutput: "", exitStatus: 0 });
  });
});

test("the C kernels print the same after their xgcc assembly is optimised", ({ skip }) => {
  skip(xgcc.missing !== undefined, xgcc.missing);
  const { status, stdout, stderr } = spawnSync("npm", ["run", "--silent", "bench:assembly"], { encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  for (const { name } of kernels) expect(stdout.match(new RegExp(`^\\| ${name} `, "gm"))).toHaveLength(2);
});
