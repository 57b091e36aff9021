/** The machines that run assembly: the built-in simulator, and the real tools where they are installed. */

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { basename, delimiter, join, resolve } from "node:path";
import { run } from "../../src/index.js";
import type { TargetName } from "../../src/mips/targets.js";
import { linkForSpim } from "../../src/simulator/index.js";
import { describeDiagnostics } from "./compiler.js";
import type { Module } from "./samples.js";

export interface Outcome {
  readonly output: string;
  /** What the program, or the machine about it, wrote as errors. */
  readonly messages: string;
  /** 128 if a signal ended the run. */
  readonly exitStatus: number;
}

export interface Machine {
  readonly name: string;
  readonly target: TargetName;
  /** Why it cannot run here, if it cannot. */
  readonly missing?: string;
  /** Whether Debian packages provide it, so that CI must have it. */
  readonly isPackaged: boolean;
  /** Links and runs the modules. Throws if they do not assemble or link. */
  run(modules: readonly Module[], input: string, instructionLimit?: number): Outcome;
}

/** These only end a miscompiled program that would never end by itself. */
const usualInstructionLimit = 100_000_000;
const timeoutMilliseconds = 60_000;

export function simulatorOf(target: TargetName): Machine {
  return {
    name: "simulator",
    target,
    isPackaged: false,
    run(modules, input, instructionLimit = usualInstructionLimit) {
      const { output, errorOutput, exitStatus, diagnostics } = run(modules, { input, target, instructionLimit });
      const messages = errorOutput + describeDiagnostics(diagnostics);
      if (exitStatus === undefined) throw new Error(messages);
      return { output, messages, exitStatus };
    },
  };
}

export const simulator = simulatorOf("xgcc");

export const qemu: Machine = {
  name: "qemu",
  target: "linux",
  missing: notInstalled("mipsel-linux-gnu-gcc", "qemu-mipsel"),
  isPackaged: true,
  run: (modules, input) =>
    withFiles(modules, (folder, files) => {
      build("mipsel-linux-gnu-gcc", ["-static", ...sourceArguments(files), "-o", "program"], folder);
      return execute("qemu-mipsel", ["program"], folder, input);
    }),
};

export const spim: Machine = {
  name: "spim",
  target: "spim",
  missing: notInstalled("spim"),
  isPackaged: true,
  run: (modules, input) =>
    withFiles([asOneFile(modules)], (folder, files) => {
      // A file that is too large names the options that it needs.
      const options = /^\t#@ spim (.*)/m.exec(readFileSync(join(folder, files[0]), "utf8"))?.[1].split(" ") ?? [];
      const outcome = execute("spim", [...options, "-file", ...files], folder, input);
      // SPIM's banner ends by naming its exception handler.
      return { ...outcome, output: outcome.output.replace(/^.*?\nLoaded: .*?\n/s, "") };
    }),
};

function asOneFile(modules: readonly Module[]): Module {
  if (modules.length === 1) return modules[0];
  const { assembly, diagnostics } = linkForSpim(modules);
  if (assembly === undefined) throw new Error(describeDiagnostics(diagnostics));
  return { name: "program.s", text: assembly };
}

const { XGCC = "", SIMPLESIM = "", MARS = "" } = process.env;

/** `MARS` is its jar file, or a folder with its classes. */
export const mars: Machine = {
  name: "mars",
  target: "spim",
  missing: MARS ? notInstalled("java") : "MARS is not set",
  isPackaged: false,
  run: (modules, input) =>
    withFiles([asOneFile(modules)], (folder, files) => {
      const java = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.awt.headless=true", "-cp", resolve(MARS)];
      // Java would log that it makes a folder for preferences, on a user's first run.
      java.push(`-Djava.util.logging.config.file=${devNull}`);
      // No banner; its own messages go to standard error, and give a status.
      const outcome = execute("java", [...java, "Mars", "nc", "me", "ae1", "se1", ...files], folder, input);
      // It ends them with an empty line.
      return { ...outcome, messages: outcome.messages.replace(/\n$/, "") };
    }),
};

export const xgcc: Machine = {
  name: "xgcc",
  target: "xgcc",
  missing: XGCC && SIMPLESIM ? undefined : "XGCC and SIMPLESIM are not set",
  isPackaged: false,
  run: (modules, input) =>
    withFiles(modules, (folder, files) => {
      build(resolve(XGCC), [...sourceArguments(files), "-o", "program"], folder);
      const args = ["-max:inst", String(usualInstructionLimit), "program"];
      const outcome = execute(resolve(SIMPLESIM, "sim-safe"), args, folder, input);
      // The program's own messages lie between the simulator's banner and its statistics.
      const messages = outcome.messages.replace(
        /^.*?sim: \*\* starting .*?\n|\nsim: \*\* simulation statistics.*/gs,
        "",
      );
      return { ...outcome, messages };
    }),
};

function notInstalled(...commands: string[]): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const absent = commands.find((command) => !folders.some((folder) => existsSync(join(folder, command))));
  return absent && `${absent} is not installed`;
}

/** C is optimised, so that it keeps values in the registers that CiviC has to preserve. */
function sourceArguments(files: readonly string[]): readonly string[] {
  return files.some((file) => file.endsWith(".c")) ? ["-O2", ...files] : files;
}

function withFiles(modules: readonly Module[], work: (folder: string, files: string[]) => Outcome): Outcome {
  const folder = mkdtempSync(join(tmpdir(), "civicc-test-"));
  try {
    for (const { name, text } of modules) writeFileSync(join(folder, basename(name)), text);
    const files = modules.map(({ name }) => basename(name));
    return work(folder, files);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function execute(command: string, args: readonly string[], cwd: string, input = ""): Outcome {
  const result = spawnSync(command, args, { cwd, input, encoding: "utf8", timeout: timeoutMilliseconds });
  // A program may end without reading its input.
  if (result.error && !result.error.message.includes("EPIPE")) throw result.error;
  return { output: result.stdout, messages: result.stderr, exitStatus: result.status ?? 128 };
}

/** A warning is a failure too: it is about text that civicc wrote. */
function build(command: string, args: readonly string[], folder: string): void {
  const { exitStatus, messages } = execute(command, args, folder);
  if (exitStatus !== 0 || messages !== "") throw new Error(`${basename(command)} ${args.join(" ")}:\n${messages}`);
}
