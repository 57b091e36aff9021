/** `npm run fuzz:civvm -- [COUNT] [FIRST_SEED]`: random programs in the oracle, on the built-in VM and on `civvm`. */

import { disagreementAt } from "./random.js";
import { toolsMissing } from "./tools.js";

const [count = 2000, first = 1] = process.argv.slice(2).map(Number);
if (toolsMissing) console.log(`${toolsMissing}, so only the built-in VM is run`);
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const disagreement = disagreementAt(seed);
  if (disagreement && ++failures <= 3) console.log(disagreement);
  else if (disagreement) console.log(`seed ${seed} fails too`);
}
console.log(`${count} programs, ${failures} disagreements`);
process.exitCode = failures > 0 ? 1 : 0;
