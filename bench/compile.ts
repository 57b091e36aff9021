/**
 * `npm run bench:compile`: how fast civicc compiles, as ratios to its peers in the same run. Each time is the least of
 * several, taken in turns, of the whole command; only the 100,000 lines are timed once. `--keep=DIR` leaves the
 * generated programs there, for profiling.
 */

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { liveAcross, shapes } from "./compile-pressure.js";
import { c, civic, type Dialect, manyFunctions, oneFunction } from "./compile-programs.js";

interface Time {
  readonly wall: number;
  readonly cpu: number;
}

const { keep } = parseArgs({ options: { keep: { type: "string" } } }).values;
const folder = keep ?? mkdtempSync(join(tmpdir(), "civicc-bench-"));
const gcc = "mipsel-linux-gnu-gcc";
// Extra certificates triple the start-up time of Node itself, which would flatter every ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, LC_ALL: "C" };

function generate(make: typeof manyFunctions, lines: number, dialect: Dialect): string {
  const path = join(folder, `${make.name}-${lines}.${dialect.extension}`);
  writeFileSync(path, make(dialect, lines));
  return path;
}

function civicc(make: typeof manyFunctions, lines: number): string[] {
  return compiling(generate(make, lines, civic), "-O2");
}

function compiling(path: string, level: string): string[] {
  return [process.execPath, "dist/civicc.js", level, path, "-o", join(folder, "out.s")];
}

/** Node cannot tell a child's CPU time, but bash can. */
function time(command: readonly string[]): Time {
  const script = 'TIMEFORMAT="%R %U %S"; time "$@" 2>&1';
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, "bash", ...command], { env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stdout}`);
  const [wall, user, system] = stderr.split(" ").map(Number);
  return { wall, cpu: user + system };
}

function bestTimes(commands: readonly string[][], rounds: number): Time[] {
  const times = Array.from({ length: rounds }, () => commands.map(time));
  return commands.map((_, index) => ({
    wall: Math.min(...times.map((round) => round[index].wall)),
    cpu: Math.min(...times.map((round) => round[index].cpu)),
  }));
}

function peakMegabytes([node, ...words]: readonly string[]): number {
  const probe = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";
  return Number(spawnSync(node, ["--import", probe, ...words], { env, encoding: "utf8" }).stdout) / 1024;
}

function printRow(label: string, ...cells: string[]): void {
  console.log(label.padEnd(46) + cells.map((cell) => cell.padStart(10)).join(""));
}

function printRatio(label: string, ours: Time, peer: Time, limit: number, ...more: string[]): void {
  const ratios = [ours.wall / peer.wall, ours.cpu / peer.cpu, limit].map((ratio) => ratio.toFixed(2));
  printRow(label, `${ours.wall.toFixed(3)} s`, `${peer.wall.toFixed(3)} s`, ...ratios, ...more);
}

/** Ten times the live variables, across ten times the blocks. */
function printGrowth(name: string, level: string): void {
  const commands = [200, 2000].map((size) => {
    const path = join(folder, `${name.replace(/\W+/g, "-")}-${size}.cvc`);
    writeFileSync(path, liveAcross(shapes[name], size));
    return compiling(path, level);
  });
  const [few, many] = bestTimes(commands, 2);
  printRatio(`${name} ${level}`, many, few, 13, `${peakMegabytes(commands[1]).toFixed(0)} MB`);
}

mkdirSync(folder, { recursive: true });
try {
  console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model}\n`);
  printRow("", "time", "against", "ratio", "CPU ratio", "at most");

  const [small, bareNode] = bestTimes([civicc(manyFunctions, 50), [process.execPath, "-e", "0"]], 21);
  printRatio("50 lines / node -e 0", small, bareNode, 3.5);

  const large = civicc(manyFunctions, 10_000);
  const hasGcc = spawnSync(gcc, ["--version"]).status === 0;
  const peer = [gcc, "-O2", "-S", generate(manyFunctions, 10_000, c), "-o", join(folder, "out.s")];
  const [thousand, tenThousand, ofGcc] = bestTimes([civicc(manyFunctions, 1000), large, ...(hasGcc ? [peer] : [])], 3);
  if (hasGcc) printRatio("10,000 lines in 1,000 functions / gcc -O2 -S", tenThousand, ofGcc, 0.5);
  else console.log(`skipped the comparison with GCC: ${gcc} is missing`);

  printRatio("10,000 lines / 1,000 lines", tenThousand, thousand, 12);
  printRatio("100,000 lines / 10,000 lines", time(civicc(manyFunctions, 100_000)), tenThousand, 12);
  const [short, long] = bestTimes([civicc(oneFunction, 1000), civicc(oneFunction, 10_000)], 2);
  printRatio("one function of 10,000 lines / of 1,000", long, short, 12);
  printRow("peak memory for 10,000 lines", `${peakMegabytes(large).toFixed(0)} MB`, "", "", "", "400 MB");

  console.log("\n2,000 variables live across 2,000 statements / 200 across 200, and peak memory (at most 600 MB)");
  for (const name of Object.keys(shapes)) for (const level of ["-O0", "-O2"]) printGrowth(name, level);
} finally {
  if (!keep) rmSync(folder, { recursive: true });
}
