/** Runs the programs that `--passes` names. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import type { ProgramResult } from "../phases/compilation.js";
import { limits } from "../source/limits.js";
import { describeSystemError, errorCode } from "./errors.js";

/** No shell comes in between. What the program writes on standard error goes to the user, for debugging. */
export function runProgram(path: string, input: string): ProgramResult {
  const { error, status, signal, stdout } = spawnSync(path, [], {
    input,
    encoding: "utf8",
    stdio: ["pipe", "pipe", "inherit"],
    // Enough for any text that it was given, with room to grow.
    maxBuffer: 2 * input.length + limits.fileBytes,
  });
  const output = stdout ?? "";
  // It need not read its input.
  if (error && errorCode(error) !== "EPIPE") return { output: "", failure: describeFailure(path, error) };
  if (signal) return { output, failure: `it was stopped by ${signal}` };
  return status === 0 ? { output } : { output, failure: `it ended with status ${status}` };
}

function describeFailure(path: string, error: Error): string {
  const code = errorCode(error);
  if (code === "ENOBUFS") return "it printed too much";
  if (code === "EACCES") return `it cannot be run; it needs a first line such as #!/usr/bin/env python3, and chmod +x`;
  if (code === "ENOENT" && existsSync(path)) return "the interpreter that its first line names does not exist";
  return `it cannot be run: ${describeSystemError(error)}`;
}
