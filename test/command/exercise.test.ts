/** docs/exercise.md is followed as a student would, and what docs/ssa.md shows is true. */

import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { operators } from "../../src/ssa/operators.js";
import { repository, workspace } from "./support.js";

const read = (path) => readFileSync(join(repository, path), "utf8");
const listings = (page, kind) =>
  Array.from(read(page).matchAll(new RegExp(`^\`\`\`${kind}\n(.*?)^\`\`\``, "gms")), ([, text]) => text);

function solved() {
  const space = workspace({
    "sum.cvc": listings("docs/exercise.md", "c")[0],
    "live.py": listings("docs/exercise.md", "python").join("\n\n"),
    "primes.cvc": read("examples/primes.cvc"),
  });
  chmodSync(space.path("live.py"), 0o755);
  return space;
}

test.each(listings("docs/exercise.md", "console").map((text) => text.split(/\n(.*)/s)))("%s", (command, output) => {
  expect(solved().civicc(command.replace("$ civicc ", "")).stdout.replace(/ +$/gm, "").trimEnd()).toBe(
    output.trimEnd(),
  );
});

test("on a larger program the solution's liveness is civicc's, and its result runs alike", () => {
  const { civicc } = solved();
  const [{ functions }] = JSON.parse(
    civicc("primes.cvc --checks --dump-phase=ssa --show=liveness --format=json").stdout,
  );
  const sets = functions.flatMap(({ blocks }) =>
    blocks.map(({ label, facts }) => `${label} in: ${facts.in.sort().join(" ") || "-"}\n`),
  );
  expect(civicc("primes.cvc --checks --passes=./live.py --run")).toMatchObject({
    stderr: sets.join(""),
    stdout: read("examples/primes.out"),
  });
});

test("the page on SSA text has a program that runs, and names every operator", () => {
  const [program] = listings("docs/ssa.md", "text prints 18");
  expect(workspace({ "a.ssa": program }).civicc("a.ssa --run").stdout).toBe("18");
  const page = read("docs/ssa.md");
  expect(Object.keys(operators).filter((op) => !new RegExp(`[\` ]${op}[\` ]`).test(page))).toEqual([]);
});
