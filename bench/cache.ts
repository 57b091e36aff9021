/** Keeps the results of slow, repeatable work on disk, so that a run redoes only what changed. */

import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const directory = fileURLToPath(new URL("../node_modules/.cache/civicc-bench", import.meta.url));

/** Columns often have the same assembly, and ask for it before the first result is on disk. */
const started = new Map<string, Promise<unknown>>();

/** `key` must hold everything that the result depends on. Both are stored as JSON; a failure is not stored. */
export function cached<T>(key: unknown, compute: () => Promise<T>): Promise<T> {
  const hash = createHash("sha256").update(JSON.stringify(key)).digest("hex");
  if (!started.has(hash)) started.set(hash, readOrCompute(join(directory, `${hash}.json`), compute));
  return started.get(hash) as Promise<T>;
}

async function readOrCompute<T>(path: string, compute: () => Promise<T>): Promise<T> {
  const stored = await readFile(path, "utf8").catch(() => undefined);
  if (stored !== undefined) return JSON.parse(stored) as T;

  const result = await compute();
  // Renaming is atomic, so another run never reads half an entry.
  const partial = `${path}.${randomUUID()}`;
  await mkdir(directory, { recursive: true });
  await writeFile(partial, JSON.stringify(result));
  await rename(partial, path);
  return result;
}
