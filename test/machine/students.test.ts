/**
 * Model-written programs in the manner of first-year exercises. Each `.out` is what the real SPIM printed, or in `mars/`
 * the real MARS.
 */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { mars, spim } from "../support/machines.js";
import { readIfPresent } from "../support/samples.js";
import { simulated } from "./helpers.js";

const LIMIT = 1_000_000;

describe.each([
  ["students", spim],
  ["students/mars", mars],
])("%s", (folder, machine) => {
  const path = (name) => join(import.meta.dirname, folder, name);

  describe.each(readdirSync(path("")).filter((name) => name.endsWith(".s")))("%s", (name) => {
    const text = readFileSync(path(name), "utf8");
    const input = Buffer.from(readIfPresent(path(name.replace(/s$/, "in"))) ?? "").toString();
    const output = readFileSync(path(name.replace(/s$/, "out")), "latin1");
    const optimise = (optimize = 2) => compile(text, { fileName: name, optimize, verify: true });

    test("runs, before and after optimising", () => {
      const before = simulated(text, input, LIMIT);
      expect(before).toMatchObject({ output, messages: [] });
      for (const { assembly, diagnostics } of [optimise(0), optimise(2)]) {
        expect(diagnostics).toEqual([]);
        expect(simulated(assembly, input, LIMIT)).toMatchObject({ output, status: before.status, messages: [] });
      }
    });
    test.skipIf(machine.missing)(`runs on ${machine.name} after optimising`, () => {
      expect(machine.run([{ name, text: optimise().assembly }], input).output).toBe(output);
    });
  });
});
