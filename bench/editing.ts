/**
 * `npm run bench:editing`: how long an editor waits for diagnostics after an edit, against a compile of the same file
 * in the same run. The wait is timed over the protocol, from sending the edit to receiving its diagnostics.
 */

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client } from "../test/lsp/client.js";
import { civic, manyFunctions, oneFunction } from "./compile-programs.js";

const lines = 1000;
/** Typed key by key, so most of the edits leave a syntax error, and no two leave the same text. */
const statement = "x = x + a[s % 4] * 3;";
const compiles = 3;

const folder = mkdtempSync(join(tmpdir(), "civicc-bench-"));
// Extra certificates slow the start of Node itself, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, CIVICC_FLAGS: undefined };

function timeCompile(path: string): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["dist/civicc.js", path, "-o", join(folder, "out.s")], {
    env,
  });
  if (status !== 0) throw new Error(`the compile failed:\n${stderr}`);
  return performance.now() - start;
}

/** In a server that has just started, and has seen the file once. */
async function timeEdits(path: string, text: string): Promise<number[]> {
  const client = new Client([], { env });
  try {
    const uri = pathToFileURL(path).href;
    await client.initialize();
    await client.open(uri, text);
    const line = text.split("\n").findIndex((each, index) => index >= lines / 2 && each.startsWith("    x = "));
    const times: number[] = [];
    for (const [character, key] of [...statement].entries()) {
      const position = { line, character };
      const start = performance.now();
      const diagnostics = await client.change(uri, key, { start: position, end: position });
      times.push(performance.now() - start);
      const hasError = diagnostics.some(({ severity }: { severity: number }) => severity === 1);
      if (hasError === (key === ";")) throw new Error(`wrong diagnostics after '${statement.slice(0, character + 1)}'`);
    }
    return times.sort((a, b) => a - b);
  } finally {
    client.process.kill();
  }
}

function printRow(label: string, ...cells: string[]): void {
  console.log(label.padEnd(30) + cells.map((cell) => cell.padStart(14)).join(""));
}

try {
  console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model}\n`);
  printRow("1,000 lines", "compile", "median edit", "ratio", "slowest edit", "ratio", "at most");
  for (const [label, make] of [
    ["in 100 functions", manyFunctions],
    ["in one function", oneFunction],
  ] as const) {
    const [path, text] = [join(folder, `${make.name}.cvc`), make(civic, lines)];
    writeFileSync(path, text);
    const compile = Math.min(...Array.from({ length: compiles }, () => timeCompile(path)));
    const edits = await timeEdits(path, text);
    const cells = (time: number): string[] => [`${time.toFixed(0)} ms`, (time / compile).toFixed(2)];
    printRow(label, cells(compile)[0], ...cells(edits[edits.length >> 1]), ...cells(Math.max(...edits)), "0.20");
  }
} finally {
  rmSync(folder, { recursive: true });
}
