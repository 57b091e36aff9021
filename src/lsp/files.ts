/** The files as the editor has them, saved or not, and the way between the compiler's names and the editor's URIs. */

import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { SourceFile, Span } from "../source/file.js";

export type Content = string | Uint8Array;

/** The build writes the built-in header beside the server, so that an editor has something to open. */
const builtInHeader = { name: "<civic.h>", path: (): string => join(__dirname, "civic.h") };

/** An editor may be started in a home folder. Past this many entries, the search for CiviC files ends. */
const mostEntriesSearched = 20_000;

export class Files {
  private readonly open = new Map<string, TextDocument>();
  /** A file has one URI, by whatever path or link it is reached: the editor's own if it is open. */
  private readonly uris = { byName: new Map<string, string>(), byRealPath: new Map<string, string>() };

  constructor(private readonly readSaved: (path: string) => Content | undefined) {}

  setOpen(documents: readonly TextDocument[]): void {
    for (const map of [this.open, this.uris.byName, this.uris.byRealPath]) map.clear();
    for (const document of documents) {
      const name = nameOf(document.uri);
      this.open.set(document.uri, document);
      this.uris.byName.set(name, document.uri);
      if (!isUri(name)) this.uris.byRealPath.set(realPath(name), document.uri);
    }
  }

  get openUris(): string[] {
    return [...this.open.keys()];
  }

  document(uri: string): TextDocument | undefined {
    return this.open.get(uri);
  }

  read(name: string): Content | undefined {
    const text = this.open.get(this.uriOf(name))?.getText();
    // The compiler would drop a byte-order mark and take `\r\r\n` for one line end, and so count unlike the editor.
    return text?.replace(/^\ufeff/, " ").replace(/\r\n?/g, "\n") ?? this.readSaved(name);
  }

  uriOf(name: string): string {
    if (name === builtInHeader.name) return this.uriOf(builtInHeader.path());
    const { byName, byRealPath } = this.uris;
    const known = byName.get(name) ?? (isUri(name) ? name : undefined);
    if (known) return known;
    const real = realPath(name);
    const uri = byRealPath.get(real) ?? pathToFileURL(name).href;
    byRealPath.set(real, uri);
    byName.set(name, uri);
    return uri;
  }

  locate(span: Span): Location {
    return { uri: this.uriOf(span.file.name), range: rangeOf(span) };
  }
}

/** A path, or the URI itself for what is no file on this machine, such as `untitled:Untitled-1`. */
export function nameOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

/** One letter before the colon is a drive. */
export function isUri(name: string): boolean {
  return /^[a-z][\w+.-]+:/i.test(name);
}

/** Whether the text is the user's to change, unlike `<civic.h>` and `<command line>`. */
export function isEditable(name: string): boolean {
  return !/^<.*>$/.test(name);
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** The compiler counts from 1 and the protocol from 0. Both count UTF-16 code units. */
export function toPosition({ line, column }: { line: number; column: number }): Position {
  return { line: line - 1, character: column - 1 };
}

export function rangeOf({ file, start, end }: Span): Range {
  return { start: toPosition(file.locate(start)), end: toPosition(file.locate(end)) };
}

/** A position past the end of its line, or of the file, means that end. */
export function offsetOf({ text }: SourceFile, { line, character }: Position): number {
  let start = 0;
  for (let passed = 0; passed < line; passed++) {
    start = text.indexOf("\n", start) + 1;
    if (start === 0) return text.length;
  }
  return Math.min(start + character, `${text}\n`.indexOf("\n", start));
}

/** The `.cvc` and `.h` files in `folder` itself, and then those anywhere under `roots`, nearest the top first. */
export function sourcesIn(folder: string | undefined, roots: readonly string[]): string[] {
  const sources = new Set<string>();
  const add = (parent: string, entries: readonly Dirent[]): void => {
    for (const { name } of entries) if (/\.(cvc|h)$/i.test(name)) sources.add(join(parent, name));
  };
  if (folder) add(folder, entriesOf(folder));
  const folders = new Set(roots);
  let searched = 0;
  for (const parent of folders) {
    if (searched > mostEntriesSearched) break;
    const entries = entriesOf(parent);
    searched += entries.length;
    add(parent, entries);
    for (const entry of entries)
      if (entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name)) folders.add(join(parent, entry.name));
  }
  return [...sources];
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
