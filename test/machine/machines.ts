/** The machines that can run assembly text: the built-in simulator, and the real tools where they are installed. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { simulate } from "../../src/simulator/index.js";

/** Takes one text, or several. */
export function simulated(texts, input = "", instructionLimit = 200_000_000) {
  const chunks = [Buffer.from(input)];
  const written = { output: "", error: "" };
  const result = simulate(
    [texts].flat().map((text, index) => ({ name: `${"abcdef"[index]}.s`, text })),
    {
      read: () => chunks.pop() ?? new Uint8Array(0),
      write: (stream, bytes) => {
        written[stream] += Buffer.from(bytes).toString("latin1");
        return true;
      },
      instructionLimit,
    },
  );
  const messages = result.diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`);
  return { ...written, status: result.exitStatus, instructions: result.instructions, messages };
}

/** Writes the files into a fresh folder, and gives `action` a way to run commands there. */
export function inFolder(files, action) {
  const folder = mkdtempSync(join(tmpdir(), "civicc-"));
  const command = (program, args, input = "") => {
    const { stdout, stderr, status } = spawnSync(program, args, {
      cwd: folder,
      input,
      encoding: "latin1",
      timeout: 60_000,
    });
    return { output: stdout, error: stderr, status };
  };
  const build = (program, args) => {
    const result = command(program, args);
    if (result.status !== 0) throw new Error(`${program} failed: ${result.error}`);
    return result.output;
  };
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return action({ command, build, folder });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const installed = (program) => spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;

export const xgcc = process.env.SIMPLESIM && process.env.XGCC;
export const simSafe = join(process.env.SIMPLESIM ?? "", "sim-safe");

export const realMachines = {
  xgcc: {
    available: Boolean(xgcc),
    run: (text, input) =>
      inFolder({ "a.s": text }, ({ command, build }) => {
        build(xgcc, ["a.s", "-o", "a"]);
        const result = command(simSafe, ["a"], input);
        // The program's own messages stand between the simulator's.
        const [, error] =
          /starting functional simulation \*\*\n(.*)\nsim: \*\* simulation stat/s.exec(result.error) ?? [];
        return { ...result, error: error ?? result.error };
      }),
  },
  linux: {
    available: installed("mipsel-linux-gnu-gcc") && installed("qemu-mipsel"),
    run: (text, input) =>
      inFolder({ "a.s": text }, ({ command, build }) => {
        build("mipsel-linux-gnu-gcc", ["-static", "a.s", "-o", "a"]);
        return command("qemu-mipsel", ["a"], input);
      }),
  },
  spim: {
    available: installed("spim"),
    run: (text, input) =>
      inFolder({ "a.s": text }, ({ command }) => {
        const result = command("spim", ["-file", "a.s"], input);
        return { ...result, output: result.output.replace(/^.*?Loaded: [^\n]*\n/s, "") };
      }),
  },
};
