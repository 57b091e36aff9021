/** Reads the inputs and writes the output: whole or not at all, and never over a file that was read. */

import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { limits } from "../source/limits.js";
import { describeSystemError, FileError } from "./errors.js";
import { read, STDERR, STDIN, STDOUT, write } from "./terminal.js";

export interface Input {
  readonly name: string;
  readonly content: Uint8Array;
}

export class Files {
  private readonly filesRead = new Set<string>();

  /** The path `-` is standard input. */
  readInput(path: string): Input {
    try {
      return path === "-"
        ? { name: "<stdin>", content: this.readAll(STDIN) }
        : { name: path, content: this.readPath(path) };
    } catch (error) {
      throw new FileError(`cannot read '${path}': ${describeSystemError(error)}`);
    }
  }

  readInclude(path: string): Uint8Array | undefined {
    try {
      // Opening a named pipe would wait for ever.
      return fs.statSync(path, { throwIfNoEntry: false })?.isFile() ? this.readPath(path) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The path `-` is standard output. */
  writeOutput(path: string, text: string): void {
    if (path === "-") return void write(STDOUT, text);
    try {
      const existing = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
      if (existing?.isFile() && this.filesRead.has(identity(existing))) throw new Error("it is one of the inputs");
      // `/dev/stdout` may lead to a file that the shell has open, perhaps to append to.
      const stream = existing && [STDOUT, STDERR].find((open) => identityOfOpen(open) === identity(existing));
      if (stream) write(stream, text);
      else if (existing && !existing.isFile()) fs.writeFileSync(path, text);
      else replaceFile(followLinks(path), text, existing && Number(existing.mode));
    } catch (error) {
      throw new FileError(`cannot write '${path}': ${describeSystemError(error)}`);
    }
  }

  private readPath(path: string): Uint8Array {
    const descriptor = fs.openSync(path, "r");
    try {
      return this.readAll(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  private readAll(descriptor: number): Uint8Array {
    this.filesRead.add(identityOfOpen(descriptor));
    const chunks: Uint8Array[] = [];
    // The compiler refuses what is over the limit, so an endless stream need not be read to its end.
    for (let size = 0; size <= limits.fileBytes; ) {
      const chunk = read(descriptor);
      if (chunk.length === 0) break;
      chunks.push(chunk);
      size += chunk.length;
    }
    return Buffer.concat(chunks);
  }
}

/** The same for every path and link to one file. */
function identity({ dev, ino }: fs.BigIntStats): string {
  return `${dev}:${ino}`;
}

function identityOfOpen(descriptor: number): string {
  return identity(fs.fstatSync(descriptor, { bigint: true }));
}

/** Unlike `realpath`, this follows a link to a file that does not exist yet. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

/** Renaming is atomic, so nobody ever sees half a file. */
export function replaceFile(path: string, content: string | Uint8Array, mode?: number): void {
  if (mode !== undefined) fs.accessSync(path, fs.constants.W_OK);
  const temporary = join(dirname(path), `.civicc-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    fs.writeFileSync(temporary, content, { flag: "wx", mode });
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
