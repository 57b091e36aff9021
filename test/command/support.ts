/** Calls the built command as a user would, in a fresh folder for each test. */

import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const command = join(repository, "dist/civicc.js");

/** Extra certificates only slow Node's start, and the settings of whoever runs the tests must not count. */
export const env = {
  ...process.env,
  NODE_EXTRA_CA_CERTS: undefined,
  NO_COLOR: undefined,
  FORCE_COLOR: undefined,
  CIVICC_FLAGS: undefined,
};

export const withMain = (body) => `#include "civic.h"\nexport int main() {\n${body}\n}\n`;

/** The first text that a running command prints, or nothing if it ends without any. */
export function firstOutput({ stdout }) {
  return new Promise((resolve) => stdout.once("data", resolve).once("end", resolve));
}

export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "civicc-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  const wordsOf = (line) => [command, ...(Array.isArray(line) ? line : line.split(" ").filter(Boolean))];
  return {
    folder,
    path,
    read: (name) => readFileSync(path(name), "utf8"),
    civicc: (line, options = {}) =>
      spawnSync(process.execPath, wordsOf(line), { cwd: folder, env, encoding: "utf8", ...options }),
    start(line) {
      const child = spawn(process.execPath, wordsOf(line), { cwd: folder, env });
      onTestFinished(() => void child.kill());
      child.stdout.setEncoding("utf8");
      return child;
    },
  };
}
