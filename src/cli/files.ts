/** Reads the inputs and writes the outputs: whole or not at all, and never over a source file or each other. */

import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { limits } from "../source/limits.js";
import { describeSystemError, FileError } from "./errors.js";
import { read, STDERR, STDIN, STDOUT, write } from "./terminal.js";

export const standardInputName = "<stdin>";

export interface Input {
  readonly name: string;
  readonly content: Uint8Array;
}

export interface Output {
  /** `-` is standard output. */
  readonly path: string;
  readonly text: string;
  readonly kind: "assembly" | "preprocessed text" | "dependencies" | "page";
}

export class Files {
  private readonly filesRead = new Set<string>();

  /** The path `-` is standard input. */
  readInput(path: string): Input {
    try {
      return path === "-"
        ? { name: standardInputName, content: this.readAll(STDIN) }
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

  /** Writes none unless all have a place of their own. */
  writeOutputs(outputs: readonly Output[]): void {
    const taken = new Map<string, Output>();
    for (const output of outputs) {
      explainingFailure(output.path, () => {
        const place = this.placeFor(output);
        const other = place && taken.get(place);
        if (other) throw new Error(`the ${other.kind} would go to the same file, '${other.path}'`);
        if (place) taken.set(place, output);
      });
    }
    for (const { path, text } of outputs) {
      if (path === "-") write(STDOUT, text);
      else explainingFailure(path, () => writeFile(path, text));
    }
  }

  /** The same for every way to one file, also one that is yet to be made. A device has none, and may be shared. */
  private placeFor({ path, kind }: Output): string | undefined {
    const existing = path === "-" ? fs.fstatSync(STDOUT, { bigint: true }) : statusOf(path);
    if (!existing) {
      const target = followLinks(path);
      const name = process.platform === "linux" ? basename(target) : basename(target).toLowerCase();
      return `${identity(fs.statSync(dirname(target), { bigint: true }))}/${name}`;
    }
    if (existing.isDirectory()) throw new Error("it is a directory");
    if (existing.isFile() && this.filesRead.has(identity(existing))) throw new Error("it is one of the inputs");
    if (existing.isFile() && path !== "-" && !streamOf(existing)) {
      const sourceName = kind === "assembly" ? /\.(cvc|h|c)$/i : /\.(cvc|h|c|s)$/i;
      if (sourceName.test(path) || sourceName.test(followLinks(path))) {
        throw new Error(`it is a source file, and the ${kind} would replace it`);
      }
    }
    return existing.isCharacterDevice() ? undefined : identity(existing);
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

function explainingFailure(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new FileError(`cannot write '${path}': ${describeSystemError(error)}`);
  }
}

function writeFile(path: string, text: string): void {
  const existing = statusOf(path);
  const stream = existing && streamOf(existing);
  if (stream) write(stream, text);
  else if (existing && !existing.isFile()) fs.writeFileSync(path, text);
  else replaceFile(followLinks(path), text, existing && Number(existing.mode));
}

function statusOf(path: string): fs.BigIntStats | undefined {
  return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
}

/** `/dev/stdout` may lead to a file that the shell has open, perhaps to append to. */
function streamOf(file: fs.BigIntStats): number | undefined {
  return [STDOUT, STDERR].find((open) => identityOfOpen(open) === identity(file));
}

/** For `#pragma once`. Some network drives number all their files 0. */
export function identifyFile(path: string): string | undefined {
  try {
    const status = statusOf(path);
    return status?.ino ? identity(status) : undefined;
  } catch {
    return undefined;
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
