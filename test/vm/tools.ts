/** Runs assembly for the course's VM: on ours, and on the course's own tools if CIVIC_TOOLS names their folder. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { library } from "../../src/ast/library.js";
import { runVm } from "../../src/simulator/vm/index.js";
import { describeDiagnostics } from "../support/compiler.js";
import type { Module } from "../support/samples.js";

const { CIVIC_TOOLS = "" } = process.env;

export const toolsMissing = CIVIC_TOOLS ? undefined : "CIVIC_TOOLS does not name the folder of civcc, civas and civvm";

export interface VmOutcome {
  readonly output: string;
  /** Absent if a signal ended the run, or the program did not link. */
  readonly exitStatus: number | undefined;
  /** Absent after a fault. */
  readonly instructions: number | undefined;
  readonly sizes: readonly number[] | undefined;
}

export function onBuiltIn(modules: readonly Module[], input = ""): VmOutcome & { errors: string; messages: string } {
  const unread = [Buffer.from(input)];
  const written = { output: "", error: "" };
  const { exitStatus, instructions, sizes, diagnostics } = runVm(modules, {
    read: () => unread.pop() ?? new Uint8Array(),
    write(stream, bytes) {
      written[stream] += Buffer.from(bytes);
      return true;
    },
    instructionLimit: 200_000_000,
  });
  const messages = describeDiagnostics(diagnostics);
  const { output, error: errors } = written;
  return { output, exitStatus, instructions: messages ? undefined : instructions, sizes, errors, messages };
}

/** The part of an outcome that both machines give. */
export function comparable({ output, exitStatus, instructions, sizes }: VmOutcome): VmOutcome {
  return { output, exitStatus, instructions, sizes };
}

function inFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "civicc-vm-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function tool(name: string, args: readonly string[], cwd: string, input = "") {
  const result = spawnSync(resolve(CIVIC_TOOLS, name), args, { cwd, input, encoding: "utf8", timeout: 5_000 });
  // A program may end without reading its input, and civcc may never end.
  if (result.error && !/EPIPE|ETIMEDOUT/.test(result.error.message)) throw result.error;
  return result;
}

/** Throws if `civas` has anything to say. */
export function onCivvm(modules: readonly Module[], input = ""): VmOutcome {
  return inFolder((folder) => {
    const objects = modules.map(({ text }, index) => {
      writeFileSync(join(folder, `${index}.s`), text);
      const { status, stderr } = tool("civas", [`${index}.s`, "-o", `${index}.o`], folder);
      if (status !== 0 || stderr !== "") throw new Error(`civas: ${stderr}`);
      return `${index}.o`;
    });
    const { stdout, stderr, status } = tool("civvm", ["--size", "--instrs", ...objects], folder, input);
    const count = /Instructions executed: (\d+)/.exec(stderr)?.[1];
    return {
      output: stdout,
      exitStatus: status ?? undefined,
      instructions: count === undefined ? undefined : Number(count),
      sizes: Array.from(stderr.matchAll(/: (\d+) bytes/g), ([, bytes]) => Number(bytes)),
    };
  });
}

const header = Array.from(library, ([name, { returnType, parameters }]) => {
  return `extern ${returnType} ${name}(${parameters.map((type) => `${type} value`)});\n`;
}).join("");

/** What `civcc` makes of a module, or `undefined` if it refuses. */
export function withCivcc({ name, text }: Module): Module | undefined {
  return inFolder((folder) => {
    writeFileSync(join(folder, "civic.h"), header);
    const absolute = (line: string, path: string) =>
      path === "civic.h" ? line : `#include "${resolve(dirname(name), path)}"`;
    writeFileSync(join(folder, "input.cvc"), text.replace(/#include "(.*?)"/g, absolute));
    const { status, stdout } = tool("civcc", ["input.cvc"], folder);
    return status === 0 ? { name: `${name}.s`, text: stdout } : undefined;
  });
}
