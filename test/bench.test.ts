/** The benchmark kernels print what their C counterparts print. */

import { describe, expect, test } from "vitest";
import { kernels } from "../bench/kernels.js";
import { run } from "../src/index.js";

describe.each([
  { name: "by default", options: {} },
  { name: "with checks", options: { checks: true } },
])("a benchmark kernel, $name", ({ options }) => {
  test.each(kernels)("$name", ({ civic, input, expected }) => {
    const result = run(civic, { ...options, input, instructionLimit: 100_000_000 });
    expect(result).toMatchObject({ diagnostics: [], output: expected, errorOutput: "", exitStatus: 0 });
  });
});
