/** `npm run bench`: how fast and how small civicc's output is, beside that of C compilers. */

import { mkdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { phases } from "../src/pipeline.js";
import { type Metric, measureColumn, type Setup } from "./columns.js";
import { type Comparison, phaseComparison, sections, standardComparison } from "./comparisons.js";
import { kernelsOf, sets } from "./kernels.js";
import { modernGccCommand, modernGccPeer, xgccPeer } from "./peers.js";
import { findSimpleScalar } from "./simplescalar.js";
import { figureTable } from "./table.js";

const usage = `Usage: npm run bench -- [PROGRAM...] [options]

  --set=${sets.join("|")}  which folder of programs; kernels by default
  --only=${sections.join("|")}  one section: beside the peers, on the in-order machine, or with checks
  --disable-phase=A,B           the ratio to the whole compiler without these phases; --only sets the conditions
  --keep=DIR                    leave every assembly file in DIR, the peers' too

XGCC names SimpleScalar's xgcc, and SIMPLESIM the folder of its simulators. Without them, the built-in
simulator counts instructions. Measurements are cached in node_modules/.cache/civicc-bench.`;

const captions: Record<Metric, string> = {
  cycles: "Cycles",
  instructions: "Instructions executed",
  textBytes: "Code size in bytes",
};

const method = `Cycles and instructions are sim-outorder's, for the whole process. Code size is the text section of the
kernel's own object file, at 8 bytes an instruction: without the C library, but with the input and output
routines that civicc puts in each file. Every output is checked. Ratios are in brackets; lower is better.`;

function oneOf<T extends string>(what: string, choices: readonly T[], name: string): T {
  const choice = choices.find((each) => each === name);
  if (choice === undefined) throw new Error(`unknown ${what} '${name}': choose from ${choices.join(", ")}`);
  return choice;
}

function readCommandLine() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      set: { type: "string", default: "kernels" },
      only: { type: "string" },
      "disable-phase": { type: "string", multiple: true, default: [] },
      keep: { type: "string" },
      help: { type: "boolean" },
    },
  });
  const kernels = kernelsOf(oneOf("set", sets, values.set));
  const kernelNames = kernels.map((kernel) => kernel.name);
  const phaseNames = phases.map((phase) => phase.name);
  const chosen = positionals.map((name) => oneOf("program", kernelNames, name));
  return {
    help: values.help,
    keep: values.keep,
    kernels: kernels.filter((kernel) => chosen.length === 0 || chosen.includes(kernel.name)),
    only: values.only === undefined ? undefined : oneOf("section", sections, values.only),
    disabled: values["disable-phase"]
      .flatMap((list) => list.split(","))
      .map((name) => oneOf("phase", phaseNames, name)),
  };
}

async function printComparison(setup: Setup, { title, machine, metrics, compilers, references }: Comparison) {
  const available = metrics.filter((metric) => setup.tools || metric === "instructions");
  if (available.length === 0) {
    console.log(`\n## ${title}\n\nLeft out: cycles need SimpleScalar.`);
    return;
  }
  const columns = await Promise.all(compilers.map((compiler) => measureColumn(setup, compiler, machine)));
  const referenceColumns = references.map((compiler) => columns[compilers.indexOf(compiler)]);
  console.log(`\n## ${title}`);
  for (const metric of available) {
    console.log(`\n${captions[metric]}:\n\n${figureTable(setup.kernels, metric, columns, referenceColumns)}`);
  }
}

async function main() {
  const { help, keep, kernels, only, disabled } = readCommandLine();
  if (help) {
    console.log(usage);
    return;
  }
  const tools = findSimpleScalar();
  const peers = tools ? { xgcc: xgccPeer(tools), gcc: modernGccPeer() } : {};
  if (keep !== undefined) mkdirSync(keep, { recursive: true });

  console.log(tools ? method : "XGCC and SIMPLESIM are not set, so these are the built-in simulator's counts.");
  if (tools && !peers.gcc) console.log(`\nModern GCC is left out: ${modernGccCommand} is not installed.`);

  const comparisons =
    disabled.length > 0
      ? [phaseComparison(only ?? "cycles", disabled)]
      : (only ? [only] : sections).map((section) => standardComparison(section, peers));
  const reportFailure = (message: string) => {
    console.error(message);
    process.exitCode = 1;
  };
  for (const comparison of comparisons) await printComparison({ kernels, tools, keep, reportFailure }, comparison);
}

// Writing fails once a reader such as `head` has seen enough.
process.stdout.on("error", () => process.exit());

main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
});
