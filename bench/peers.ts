/** The C compilers that civicc is measured against. Each yields assembly that xgcc can build. */

import { spawnSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { cached } from "./cache.js";
import { build, job } from "./jobs.js";
import { mipsToPisa } from "./pisa.js";
import type { SimpleScalar } from "./simplescalar.js";

export interface Peer {
  readonly name: string;
  compile(c: string, flags: readonly string[]): Promise<string>;
}

export function xgccPeer(tools: SimpleScalar): Peer {
  return { name: "xgcc", compile: (c, flags) => compileC(tools.xgcc, tools.stamp, flags, c) };
}

export const modernGccCommand = "mipsel-linux-gnu-gcc";

/** CiviC's wrapping integers; MIPS I with no delay slots or ELF relocations; no calls that the source lacks. */
const modernGccFlags = [
  "-fwrapv",
  "-march=mips1",
  "-mfp32",
  "-mno-abicalls",
  "-fno-pic",
  "-mno-explicit-relocs",
  "-mno-split-addresses",
  "-fno-delayed-branch",
  "-mno-check-zero-division",
  "-fno-stack-protector",
  "-fno-builtin",
  "-fno-tree-loop-distribute-patterns",
  "-G8",
];

/** Today's GCC for MIPS, named after its major version. Undefined if it is not installed. */
export function modernGccPeer(): Peer | undefined {
  const probe = spawnSync(modernGccCommand, ["-dumpfullversion"], { encoding: "utf8" });
  if (probe.status !== 0) return undefined;
  const version = probe.stdout.trim();
  return {
    name: `GCC ${Number.parseInt(version, 10)}`,
    compile: async (c, flags) =>
      mipsToPisa(await compileC(modernGccCommand, version, [...flags, ...modernGccFlags], c)),
  };
}

function compileC(command: string, version: string, flags: readonly string[], c: string): Promise<string> {
  return cached(["compile", command, version, flags, c], () =>
    job(async (cwd) => {
      await writeFile(join(cwd, "kernel.c"), c);
      await build(command, [...flags, "-S", "kernel.c", "-o", "kernel.s"], cwd);
      return readFile(join(cwd, "kernel.s"), "utf8");
    }),
  );
}
