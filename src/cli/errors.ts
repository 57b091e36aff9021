/** How the command fails. */

import { getSystemErrorMap } from "node:util";
import { UsageError } from "../choices.js";

export const exitStatus = { success: 0, faultyProgram: 1, wrongCall: 2, internalFault: 70 } as const;

/** A file that the call names cannot be read or written. */
export class FileError extends UsageError {}

export function errorCode(error: unknown): unknown {
  return typeof error === "object" && error && "code" in error ? error.code : undefined;
}

/** "no such file or directory", without the code and the system call that Node adds. */
export function describeSystemError(error: unknown): string {
  if (errorCode(error) === "EISDIR") return "it is a directory";
  if (!(error instanceof Error)) return `${error}`;
  return ("errno" in error && getSystemErrorMap().get(Number(error.errno))?.[1]) || error.message;
}
