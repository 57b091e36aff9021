/** The one place where bytes become source text: any common encoding in, text with `\n` line ends out. */

import type { Reporter } from "./diagnostics.js";
import { SourceFile, type Span } from "./file.js";
import { limits } from "./limits.js";

/** A file that cannot be source is reported, and comes back empty. */
export function openSource(
  name: string,
  content: string | Uint8Array,
  reporter: Reporter,
  includedFrom?: Span,
): SourceFile {
  const refuse = (message: string): SourceFile => {
    const file = new SourceFile(name, "", includedFrom);
    reporter.error({ file, start: 0, end: 0 }, message);
    return file;
  };
  if (content.length > limits.fileBytes) return refuse(`the file is larger than ${limits.fileBytes / 2 ** 20} MiB`);
  const text = typeof content === "string" ? content : decode(content);
  if (looksBinary(text)) return refuse("this is a binary file, not source text");
  return new SourceFile(name, normalize(text), includedFrom);
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16ByteOrder(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Only comments can hold more than ASCII, so guessing the wrong code page cannot change the program.
    const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder("windows-1252").decode(bytes.subarray(hasUtf8Mark ? 3 : 0));
  }
}

/** By the byte-order mark, or without one by the zero half of each ASCII character. */
function utf16ByteOrder(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) <= sample.length / 4 || Math.min(even, odd) > sample.length / 32) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** A comment may hold any bytes, so only control characters outside comments count, and one or two are a slip. */
function looksBinary(text: string): boolean {
  const code = text.slice(0, 4096).replace(/\/\/[^\n\r]*|\/\*[\s\S]*?(\*\/|$)/g, "");
  return (code.match(/[^\t-\r -\uffff]/g)?.length ?? 0) > 3;
}

/** Drops the byte-order mark and DOS's end-of-file mark, and makes every line end in `\n`. */
export function normalize(text: string): string {
  const start = text.startsWith("\ufeff") ? 1 : 0;
  return text.slice(start, text.endsWith("\x1a") ? -1 : undefined).replace(/\r\r\n|\r\n?/g, "\n");
}
