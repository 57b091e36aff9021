/** The benchmark kernels: each is a CiviC program, the same algorithm in C, an input and the right output. */

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Kernel {
  readonly name: string;
  readonly civic: string;
  readonly c: string;
  readonly input: string;
  /** What the C program prints under an independent compiler. */
  readonly expected: string;
}

/** Each is a folder. docs/performance.md says where its programs come from. */
export const sets = ["unseen", "tuning", "gaps", "kernels"] as const;

export function kernelsOf(set: (typeof sets)[number]): Kernel[] {
  const directory = fileURLToPath(new URL(set, import.meta.url));
  return readdirSync(directory)
    .filter((file) => file.endsWith(".cvc"))
    .sort()
    .map((file) => {
      const name = basename(file, ".cvc");
      const read = (extension: string) => readFileSync(join(directory, name + extension), "utf8");
      return { name, civic: read(".cvc"), c: read(".c"), input: read(".in"), expected: read(".out") };
    });
}

export const kernels: readonly Kernel[] = kernelsOf("kernels");
