/** `npm run fuzz:syntax -- --count N --seed S`: feeds damaged programs to the compiler. See docs/messages.md. */

import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { judge } from "./judge.js";
import { mutant } from "./mutate.js";

const { values } = parseArgs({
  options: { count: { type: "string", default: "20000" }, seed: { type: "string", default: "1" } },
});
const [count, firstSeed] = [Number(values.count), Number(values.seed)];
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(firstSeed)) {
  console.error("--count and --seed take whole numbers");
  process.exit(2);
}

const mostFailures = 10;
const totals = { accepted: 0, refused: 0, failed: 0 };
let slowest = { seed: firstSeed, milliseconds: 0 };
let folder: string | undefined;

for (let seed = firstSeed; seed < firstSeed + count && totals.failed < mostFailures; seed++) {
  const input = mutant(seed);
  const start = performance.now();
  try {
    totals[judge(input) ? "accepted" : "refused"]++;
  } catch (error) {
    totals.failed++;
    folder ??= mkdtempSync(join(tmpdir(), "civicc-syntax-"));
    const saved = join(folder, `${seed}.cvc`);
    writeFileSync(saved, input.content);
    console.error(
      `seed ${seed}, from ${input.path}, saved as ${saved}\n${error instanceof Error ? error.stack : error}\n`,
    );
  }
  const milliseconds = Math.round(performance.now() - start);
  if (milliseconds > slowest.milliseconds) slowest = { seed, milliseconds };
}

console.log(`${totals.accepted} accepted, ${totals.refused} refused with a message, ${totals.failed} failed`);
console.log(`the slowest was seed ${slowest.seed}, at ${slowest.milliseconds} ms`);
process.exitCode = totals.failed > 0 ? 1 : 0;
