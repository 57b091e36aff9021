/** `npm run bench:assembly`: what optimising xgcc's assembly saves, on the real tools. */

import { copyFile, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { compile, formatDiagnostic } from "../src/index.js";
import { build, execute, job } from "./jobs.js";
import { kernels } from "./kernels.js";
import { xgccPeer } from "./peers.js";
import { findSimpleScalar, measure, type SimpleScalar } from "./simplescalar.js";
import { geometricMean, markdownTable } from "./table.js";

const usage = `Usage: npm run bench:assembly -- [DIR] [--disable-phase=A,B]

With DIR, the folder benchmarks/build of github.com/taddeus/peephole, it measures the six programs there.
Without, it measures the C kernels, as xgcc -O0 and -O2 compile them. XGCC and SIMPLESIM must be set.`;

interface Program {
  readonly args?: readonly string[];
  readonly input?: string;
  /** Files that it reads, from DIR or the folder above, and files that it writes. */
  readonly reads?: readonly string[];
  readonly writes?: readonly string[];
  /** The parts of its output that depend on the clock. */
  readonly timings?: RegExp;
}

const programs: Record<string, Program> = {
  pi: { args: ["10000"] },
  acron: {},
  dhrystone: { timings: /(?<== |at )\d+/g },
  whet: { timings: / +\d+\.\d+$|^.*per second/gm },
  slalom: {
    input: "40 20 0\n",
    reads: ["geom"],
    writes: ["answer"],
    timings: / +\S+(?= +\d+ +\S+ +\S+ %$)| +\S+ +\S+ %$/gm,
  },
  clinpack: { timings: /^( +(\d[\d.]*|Inf|NaN)){6} *$| +\S+ Kflops/gm },
};

interface Run {
  readonly results: string;
  readonly cycles: number;
  readonly instructions: number;
}

interface Row {
  readonly name: string;
  readonly before: Run;
  readonly after: Run;
}

function optimise(name: string, assembly: string, disablePhases: readonly string[]): string {
  const result = compile(assembly, { fileName: `${name}.s`, disablePhases });
  if (result.assembly === undefined) throw new Error(result.diagnostics.map((each) => formatDiagnostic(each)).join(""));
  return result.assembly;
}

function runProgram(tools: SimpleScalar, assembly: string, program: Program, folder: string): Promise<Run> {
  const { args = [], input, reads = [], writes = [], timings = /$^/g } = program;
  return job(async (cwd) => {
    await writeFile(join(cwd, "program.s"), assembly);
    await build(tools.xgcc, ["program.s", "-o", "program"], cwd);
    for (const file of reads) {
      await copyFile(join(folder, file), join(cwd, file)).catch(() =>
        copyFile(join(folder, "..", file), join(cwd, file)),
      );
    }
    const { stdout, stderr } = await execute(tools.simOutorder, ["program", ...args], { cwd, env: {}, input });
    // The exit status says nothing: some of the programs return no value from `main`.
    if (/^fatal:/m.test(stderr) || !stderr.includes("sim_cycle")) throw new Error(stderr.slice(-500));
    const written = await Promise.all(writes.map((file) => readFile(join(cwd, file), "utf8")));
    const statistic = (name: string): number => Number(new RegExp(`^${name} +(\\d+)`, "m").exec(stderr)?.[1]);
    return {
      results: [stdout.replace(timings, ""), ...written].join("\n"),
      cycles: statistic("sim_cycle"),
      instructions: statistic("sim_num_insn"),
    };
  });
}

async function compare(
  name: string,
  assembly: string,
  disabled: readonly string[],
  run: (text: string) => Promise<Run>,
): Promise<Row> {
  const [before, after] = await Promise.all([run(assembly), run(optimise(name, assembly, disabled))]);
  if (before.results !== after.results)
    throw new Error(`${name} gave\n${after.results}\ninstead of\n${before.results}`);
  return { name, before, after };
}

function printTable(title: string, rows: readonly Row[]): void {
  const ratios = (metric: "cycles" | "instructions") => rows.map(({ before, after }) => after[metric] / before[metric]);
  const [cycles, instructions] = [ratios("cycles"), ratios("instructions")];
  const body = rows.map(({ name, before, after }, index) => [
    name,
    ...[before, after].map((run) => run.cycles.toLocaleString("en-US")),
    ...[cycles, instructions].map((column) => column[index].toFixed(3)),
  ]);
  const means = ["geometric mean", "", "", ...[cycles, instructions].map((column) => geometricMean(column).toFixed(3))];
  console.log(
    `${markdownTable([[title, "cycles before", "cycles after", "ratio", "instructions, ratio"], ...body, means])}\n`,
  );
}

async function measureFolder(tools: SimpleScalar, folder: string, disabled: readonly string[]): Promise<void> {
  const rows = Object.entries(programs).map(async ([name, program]) => {
    const assembly = await readFile(join(folder, `${name}.s`), "utf8");
    return compare(name, assembly, disabled, (text) => runProgram(tools, text, program, folder));
  });
  printTable("program", await Promise.all(rows));
}

async function measureKernels(tools: SimpleScalar, level: string, disabled: readonly string[]): Promise<void> {
  const rows = kernels.map(async ({ name, c, input, expected }) =>
    compare(name, await xgccPeer(tools).compile(c, [level]), disabled, async (text) => {
      const { output, cycles, instructions } = await measure(tools, text, { input });
      if (output !== expected) throw new Error(`${name} from xgcc ${level} printed the wrong result`);
      return { results: output, cycles, instructions };
    }),
  );
  printTable(`xgcc ${level}`, await Promise.all(rows));
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { "disable-phase": { type: "string", default: "" }, help: { type: "boolean" } },
  });
  if (values.help) return console.log(usage);
  const tools = findSimpleScalar();
  if (!tools) throw new Error(usage);
  const disabled = values["disable-phase"].split(",").filter(Boolean);
  const [folder] = positionals;
  if (folder) return measureFolder(tools, resolve(process.env.INIT_CWD ?? ".", folder), disabled);
  for (const level of ["-O0", "-O2"]) await measureKernels(tools, level, disabled);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
