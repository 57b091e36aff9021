/** Runs external tools in scratch directories, two jobs at a time. */

import { spawn } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

let freeSlots = 2;
const waiting: (() => void)[] = [];

/** Waits for a free slot, then gives `work` an empty directory that lasts as long as it does. */
export async function job<T>(work: (directory: string) => Promise<T>): Promise<T> {
  if (freeSlots > 0) freeSlots--;
  else await new Promise<void>((resume) => waiting.push(resume));
  try {
    const directory = await mkdtemp(join(tmpdir(), "civicc-bench-"));
    return await work(directory).finally(() => rm(directory, { recursive: true, force: true }));
  } finally {
    const next = waiting.shift();
    if (next) next();
    else freeSlots++;
  }
}

export interface Finished {
  /** Null if a signal ended the process. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function execute(
  command: string,
  args: readonly string[],
  options: { cwd: string; env?: NodeJS.ProcessEnv; input?: string },
): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd: options.cwd, env: options.env });
    let stdout = "";
    let stderr = "";
    child.stdout.setEncoding("utf8").on("data", (text) => {
      stdout += text;
    });
    child.stderr.setEncoding("utf8").on("data", (text) => {
      stderr += text;
    });
    child.on("error", reject);
    child.on("close", (status) => resolve({ status, stdout, stderr }));
    // A program may end without reading its input.
    child.stdin.on("error", () => {});
    child.stdin.end(options.input);
  });
}

/** Runs a compiler, assembler or linker, and throws its messages if it fails. */
export async function build(command: string, args: readonly string[], cwd: string): Promise<void> {
  const { status, stderr } = await execute(command, args, { cwd });
  if (status !== 0) throw new Error(`${basename(command)} ${args.join(" ")} failed:\n${stderr.trimEnd()}`);
}
