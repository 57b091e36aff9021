/** `npm run fuzz:debug -- [COUNT] [FIRST_SEED]`: whether `--debug` and the oracle find the same faults, in the same calls. */

import { trialAt } from "./random.js";

const [count = 2000, first = 1] = process.argv.slice(2).map(Number);
const endings = new Map();
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const { ending, disagreement } = trialAt(seed);
  endings.set(ending, (endings.get(ending) ?? 0) + 1);
  if (disagreement) console.log(++failures <= 3 ? disagreement : `seed ${seed} fails too`);
}
for (const [ending, times] of endings) console.log(`${times}\t${ending}`);
console.log(`${count} programs, ${failures} disagreements`);
process.exitCode = failures > 0 ? 1 : 0;
