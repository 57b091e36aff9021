/** The standard streams, used synchronously, so that a prompt always appears before the read that follows it. */

import { fstatSync, readSync, writeSync } from "node:fs";
import { describeSystemError, errorCode, FileError } from "./errors.js";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Gives `false` if nobody reads the stream any more, as after `civicc … | head`. */
export function write(stream: number, content: string | Uint8Array): boolean {
  // A Windows console decodes bytes by its code page, which Node's own streams get around.
  if (process.platform === "win32" && isTerminal(stream)) {
    (stream === STDERR ? process.stderr : process.stdout).write(content);
    return true;
  }
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  try {
    for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(stream, bytes, done));
    return true;
  } catch (error) {
    if (errorCode(error) === "EPIPE" || stream === STDERR) return false;
    throw new FileError(`cannot write the output: ${describeSystemError(error)}`);
  }
}

/** Waits for the next bytes. None means that the stream has ended. */
export function read(stream: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(1 << 16);
  try {
    return buffer.subarray(
      0,
      whenReady(() => readSync(stream, buffer)),
    );
  } catch (error) {
    if (errorCode(error) === "EOF") return new Uint8Array();
    throw error;
  }
}

/** Nothing breaks off a read that blocks. Once Node has made a stream of it, a terminal or a pipe no longer does. */
export function readInterruptibly(): Uint8Array {
  if (process.platform !== "win32" && !fstatSync(STDIN).isFile()) process.stdin.pause();
  return read(STDIN);
}

/** The process that started civicc may have left a shared stream non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** `node:tty` takes milliseconds to load, so it is asked only about what may be a terminal. */
export function isTerminal(stream: number): boolean {
  return fstatSync(stream).isCharacterDevice() && require("node:tty").isatty(stream);
}

/** As on a terminal, or after `2>&1`. */
export function outputAndErrorMingle(): boolean {
  const [output, error] = [fstatSync(STDOUT), fstatSync(STDERR)];
  return output.dev === error.dev && output.ino === error.ino;
}

export type ColorChoice = "auto" | "always" | "never";

/** Follows no-color.org and force-color.org. */
export function usesColor(stream: number, choice: ColorChoice): boolean {
  if (choice !== "auto") return choice === "always";
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal(stream) && TERM !== "dumb";
}
