/** `npm run bench:civvm`: the instructions that the course's VM runs for the kernels, from civcc and from civicc. */

import { parseArgs } from "node:util";
import { translate } from "../test/support/compiler.js";
import { onCivvm, toolsMissing, withCivcc } from "../test/vm/tools.js";
import { kernels } from "./kernels.js";
import { geometricMean, markdownTable } from "./table.js";

const { values } = parseArgs({ options: { "disable-phase": { type: "string", default: "" } } });
const disablePhases = values["disable-phase"].split(",").filter(Boolean);
if (toolsMissing) {
  console.error(toolsMissing);
  process.exit(1);
}

const rows = kernels.map(({ name, civic, input }) => {
  const source = { name: `${name}.cvc`, text: civic };
  const peer = withCivcc(source);
  if (!peer) throw new Error(`civcc refuses ${name}`);
  const ours = translate(source, { target: "civvm", disablePhases });
  const [theirRun, ourRun] = [peer, ours].map((module) => onCivvm([module], input));
  // The VM's floats are wider than C's, so the right output is that of civcc's code.
  if (ourRun.output !== theirRun.output) throw new Error(`${name} prints another result than civcc's code does`);
  const counts = [theirRun, ourRun].map(({ instructions = NaN }) => instructions);
  const sizes = [theirRun, ourRun].map(({ sizes }) => sizes?.[0] ?? NaN);
  return { name, counts, ratios: [counts[1] / counts[0], sizes[1] / sizes[0]] };
});

const means = [0, 1].map((column) => geometricMean(rows.map(({ ratios }) => ratios[column])).toFixed(3));
console.log(
  markdownTable([
    ["kernel", "civcc", "civicc", "ratio", "size, ratio"],
    ...rows.map(({ name, counts, ratios }) => [
      name,
      ...counts.map((count) => count.toLocaleString("en-US")),
      ...ratios.map((ratio) => ratio.toFixed(3)),
    ]),
    ["geometric mean", "", "", ...means],
  ]),
);
