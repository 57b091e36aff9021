/** `npm run fuzz`: compares the compiler with the oracle on random programs. See docs/testing.md. */

import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import yargs from "yargs";
import { phases } from "../../src/pipeline.js";
import { qemu, spim, xgcc } from "../support/machines.js";
import { Random } from "./generator/random.js";
import { definedProgram, describeFailure, type Failure, type Trial } from "./trial.js";
import type { Order } from "./worker.js";

const options = yargs(process.argv.slice(2))
  .scriptName("npm run fuzz --")
  .options({
    count: { type: "number", default: 1000, describe: "How many programs" },
    seed: { type: "number", default: 1, describe: "The first program's seed; the others follow it" },
    jobs: { type: "number", default: availableParallelism(), describe: "How many processes" },
    qemu: { type: "number", default: qemu.missing ? 0 : 20, describe: "How many also run under qemu" },
    spim: { type: "number", default: spim.missing ? 0 : 20, describe: "How many also run on SPIM" },
    xgcc: { type: "number", default: xgcc.missing ? 0 : 20, describe: "How many also run under xgcc and sim-safe" },
    passes: { type: "number", default: 5, describe: "How many also go through SSA text, and shuffled passes" },
    failures: { type: "number", default: 5, describe: "Stop after this many failures" },
    quick: { type: "boolean", default: false, describe: "Compile each program in one way, not in all" },
    shrink: { type: "boolean", default: true, describe: "Shrink a program that fails; --no-shrink to see it whole" },
    print: { type: "boolean", default: false, describe: "Only print the first program" },
  })
  .check((given) => {
    for (const name of ["count", "seed", "jobs", "qemu", "spim", "xgcc", "passes", "failures"] as const) {
      const least = ["count", "jobs", "failures"].includes(name) ? 1 : 0;
      if (!Number.isInteger(given[name]) || given[name] < least)
        return `--${name} must be a whole number from ${least}`;
    }
    return [qemu, spim, xgcc].find(({ name, missing }) => given[name] > 0 && missing)?.missing ?? true;
  })
  .strict()
  .version(false)
  .parseSync();

/** Long enough to shrink a failure on the real tools. */
const patienceMinutes = 10;

const programsRemarkedOn = new Map<string, number>();
let started = 0;
let failures = 0;
let failureFolder: string | undefined;

function nextOrder(): Order {
  const index = started++;
  // The real tools get their share evenly over the run.
  const isAmong = (share: number) => (index * share) % options.count < share;
  return {
    seed: options.seed + index,
    onQemu: isAmong(options.qemu),
    shufflesPasses: isAmong(options.passes),
    onSpim: isAmong(options.spim),
    onXgcc: isAmong(options.xgcc),
    isQuick: options.quick,
    skipsShrinking: !options.shrink,
  };
}

/** A bundle runs a third faster than the sources do under tsx, and editing them does not disturb a long run. */
function bundleWorker(folder: string): string {
  const outfile = join(folder, "worker.mjs");
  const entryPoints = [join(import.meta.dirname, "worker.ts")];
  buildSync({ entryPoints, outfile, bundle: true, platform: "node", format: "esm", sourcemap: true });
  return outfile;
}

/** Keeps one child process busy. One that hangs or dies is a failure of its program, and is replaced. */
async function job(script: string): Promise<void> {
  let worker: ChildProcess | undefined;
  while (started < options.count && failures < options.failures) {
    const order = nextOrder();
    worker ??= fork(script, { execArgv: ["--enable-source-maps", "--max-semi-space-size=64"] });
    const trial = await ask(worker, order);
    if (!trial) {
      worker = undefined;
      const { modules, input } = definedProgram(new Random(order.seed));
      report(order.seed, { variant: "some variant", detail: "its process hung or died", modules, input });
      continue;
    }
    for (const remark of trial.remarks) programsRemarkedOn.set(remark, (programsRemarkedOn.get(remark) ?? 0) + 1);
    if (trial.failure) report(trial.seed, trial.failure);
    if ((order.seed - options.seed) % 1000 === 999) console.error(`${order.seed - options.seed + 1} programs`);
  }
  worker?.disconnect();
}

async function ask(worker: ChildProcess, order: Order): Promise<Trial | undefined> {
  const timer = setTimeout(() => worker.kill("SIGKILL"), patienceMinutes * 60_000);
  const listening = new AbortController();
  worker.send(order);
  const answer = once(worker, "message", listening).then(([trial]) => trial as Trial);
  const death = once(worker, "exit", listening).then(() => undefined);
  const trial = await Promise.race([answer, death]);
  clearTimeout(timer);
  listening.abort();
  return trial;
}

function report(seed: number, failure: Failure): void {
  failures++;
  failureFolder ??= mkdtempSync(join(tmpdir(), "civicc-fuzz-"));
  const folder = join(failureFolder, String(seed));
  mkdirSync(folder);
  for (const { name, text } of failure.modules) writeFileSync(join(folder, name), text);
  writeFileSync(join(folder, "main.in"), failure.input);
  console.log(`${describeFailure(seed, failure)}\nSaved in ${folder}\n`);
}

/** A phase that seldom has anything to say is not being tested. */
function printRemarks(): void {
  console.log("Programs that each phase remarked on, and by the remark's first word:");
  const commonestFirst = [...programsRemarkedOn].sort(([, a], [, b]) => b - a);
  for (const { name, level } of phases) {
    if (level === 0 && !programsRemarkedOn.has(name)) continue;
    const words = commonestFirst.filter(([remark]) => remark.startsWith(`${name} `)).slice(0, 4);
    const detail = words.map(([remark, count]) => `${remark.slice(name.length + 1)} ${count}`).join(", ");
    console.log(`  ${name.padEnd(14)}${String(programsRemarkedOn.get(name) ?? 0).padStart(6)}  ${detail}`.trimEnd());
  }
}

if (options.print) {
  for (const { name, text } of definedProgram(new Random(options.seed)).modules) console.log(`// ${name}\n${text}`);
} else {
  const scratch = mkdtempSync(join(tmpdir(), "civicc-worker-"));
  process.on("exit", () => rmSync(scratch, { recursive: true }));
  process.on("SIGINT", () => process.exit(130));
  const script = bundleWorker(scratch);
  await Promise.all(Array.from({ length: options.jobs }, () => job(script)));
  printRemarks();
  console.log(`${started} programs from seed ${options.seed}, ${failures} failed, ${Math.round(process.uptime())} s`);
  process.exitCode = failures > 0 ? 1 : 0;
}
