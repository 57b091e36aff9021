/** Builds an assembly text with xgcc, and measures it on SimpleScalar's sim-outorder. */

import { statSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { cached } from "./cache.js";
import { build, execute, job } from "./jobs.js";

export interface SimpleScalar {
  readonly xgcc: string;
  readonly simOutorder: string;
  /** Changes when a tool is replaced, and the cache's keys with it. */
  readonly stamp: string;
}

/** The tools that XGCC and SIMPLESIM name. Undefined if neither is set; an error if they name no tools. */
export function findSimpleScalar(): SimpleScalar | undefined {
  const { XGCC, SIMPLESIM } = process.env;
  if (!XGCC && !SIMPLESIM) return undefined;
  if (!XGCC || !SIMPLESIM) throw new Error("set both XGCC (the path of xgcc) and SIMPLESIM (the simulators' folder)");
  const xgcc = resolve(XGCC);
  const simOutorder = resolve(SIMPLESIM, "sim-outorder");
  return { xgcc, simOutorder, stamp: `${stampOf(xgcc, "XGCC")} ${stampOf(simOutorder, "SIMPLESIM")}` };
}

function stampOf(path: string, variable: string): string {
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile()) throw new Error(`there is no file ${path}: check ${variable}`);
  return `${path}@${file.mtimeMs}`;
}

const machineFlags = {
  "out-of-order": [],
  "in-order": ["-issue:inorder", "true", "-issue:wrongpath", "false"],
} as const;

export type Machine = keyof typeof machineFlags;

export interface MeasureOptions {
  /** The program's standard input. */
  readonly input?: string;
  readonly machine?: Machine;
  /** A program that runs this long counts as stuck. */
  readonly instructionLimit?: number;
}

export interface Measurement {
  readonly output: string;
  readonly exitStatus: number;
  /** Cycles and instructions are those of the whole process, with start-up and the C library. */
  readonly cycles: number;
  readonly instructions: number;
  /** The text section of the assembly's own object file: 8 bytes an instruction, and no C library. */
  readonly textBytes: number;
}

/**
 * Rejects if the text does not build, or the program faults or is stuck. Results are cached, and calls
 * queue up so that two run at once: start them all and await them together.
 */
export function measure(tools: SimpleScalar, assembly: string, options: MeasureOptions = {}): Promise<Measurement> {
  const { input = "", machine = "out-of-order", instructionLimit = 100_000_000 } = options;
  const flags = [...machineFlags[machine], "-max:inst", String(instructionLimit), "-redir:sim", "statistics"];

  return cached(["measure", tools.stamp, assembly, input, flags], () =>
    job(async (cwd) => {
      await writeFile(join(cwd, "program.s"), assembly);
      await build(tools.xgcc, ["-c", "program.s", "-o", "program.o"], cwd);
      await build(tools.xgcc, ["program.o", "-o", "program"], cwd);

      // The program's name and environment lie on its stack, so they decide which addresses share a cache line.
      const { status, stdout, stderr } = await execute(tools.simOutorder, [...flags, "program"], {
        cwd,
        env: {},
        input,
      });
      const report = (await readFile(join(cwd, "statistics"), "utf8").catch(() => "")) + stderr;
      const fault = /^(?:fatal|panic):.*/m.exec(report)?.[0];
      if (fault || status === null) throw new Error(`sim-outorder: ${fault ?? "ended by a signal"}`);
      const instructions = statistic(report, "sim_num_insn");
      if (instructions >= instructionLimit) throw new Error(`still running after ${instructionLimit} instructions`);

      return {
        output: stdout,
        exitStatus: status,
        cycles: statistic(report, "sim_cycle"),
        instructions,
        textBytes: textBytes(await readFile(join(cwd, "program.o"))),
      };
    }),
  );
}

function statistic(report: string, name: string): number {
  const match = new RegExp(`^${name} +(\\d+)`, "m").exec(report);
  if (!match) throw new Error(`sim-outorder did not report ${name}:\n${report.slice(-500)}`);
  return Number(match[1]);
}

/** An ECOFF object opens with a 20-byte file header, then an a.out header whose second word is the text size. */
function textBytes(object: Buffer): number {
  return object.readUInt32LE(24);
}
