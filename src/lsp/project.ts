/** Runs the front end on the editor's files, remembers the results, and finds the files that belong together. */

import { dirname } from "node:path";
import type { Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type CodeOptions, compileFile } from "../compile.js";
import { openSource } from "../source/decode.js";
import { type Diagnostic, Reporter } from "../source/diagnostics.js";
import type { SourceFile, Span } from "../source/file.js";
import { type Content, Files, isUri, nameOf, offsetOf, sourcesIn } from "./files.js";
import { Reading, type ReadingOptions } from "./reading.js";
import { type Mention, Unit } from "./unit.js";

/** A position in the editor, in the compiler's terms. */
export interface Cursor {
  readonly unit: Unit;
  readonly file: SourceFile;
  readonly offset: number;
}

/** It holds for as long as each file that was asked for, found or not, is the same. */
interface Remembered<T> {
  readonly result: T;
  readonly inputs: ReadonlyMap<string, Content | undefined>;
}

const includesOwnFile = /#\s*include\b(?!\s*["<]civic\.h)/;

export class Project {
  readonly files: Files;
  /** The editor's workspace. */
  folders: readonly string[] = [];
  private readonly units = new Map<string, Remembered<Unit>>();
  private readonly checks = new Map<string, Remembered<Diagnostic[]>>();
  /** By the URI of a header: a file on disk that includes it. */
  private readonly savedIncluders = new Map<string, string | undefined>();

  constructor(private readonly options: CodeOptions) {
    this.files = new Files((path) => options.readFile?.(path));
  }

  /** To be called when a file is opened or closed, or the files on disk have changed. */
  reset(open: readonly TextDocument[]): void {
    this.files.setOpen(open);
    this.savedIncluders.clear();
    const isOpen = (name: string): boolean => this.files.document(this.files.uriOf(name)) !== undefined;
    for (const memory of [this.units, this.checks])
      for (const name of memory.keys()) if (!isOpen(name)) memory.delete(name);
  }

  /** The file to compile for this one. An included file may depend on what stands before its `#include`. */
  rootOf(uri: string): string {
    const name = nameOf(uri);
    const isIncluder = (other: string, unitOf: (name: string) => Unit): boolean =>
      this.files.uriOf(other) !== uri &&
      !isHeader(other) &&
      includesOwnFile.test(this.source(other).text) &&
      this.fileIn(unitOf(other), uri) !== undefined;
    const open = this.files.openUris.map(nameOf).find((other) => isIncluder(other, (name) => this.unit(name)));
    if (open || !isHeader(name)) return open ?? name;
    if (!this.savedIncluders.has(uri)) {
      const saved = this.sourcesNear(name).find((other) => isIncluder(other, (name) => this.unitInPassing(name)));
      this.savedIncluders.set(uri, saved);
    }
    const saved = this.savedIncluders.get(uri);
    return saved && isIncluder(saved, (name) => this.unit(name)) ? saved : name;
  }

  cursor(uri: string, position: Position): Cursor | undefined {
    const ownUri = this.files.uriOf(nameOf(uri));
    const unit = this.unit(this.rootOf(ownUri));
    const file = this.fileIn(unit, ownUri);
    return file && { unit, file, offset: offsetOf(file, position) };
  }

  /** What the compiler says of the file, up to and including its types. */
  check(name: string): readonly Diagnostic[] {
    return this.remember(this.checks, name, (content, options) => {
      const { target } = this.options;
      return compileFile(name, content, { ...options, target }, { stopAfter: "typecheck" }).diagnostics;
    });
  }

  unit(name: string): Unit {
    return this.remember(this.units, name, (content, options) => new Unit(name, new Reading(name, content, options)));
  }

  /** The other files, open or saved, in which the word may occur. */
  unitsWith(word: string, own: Unit): Unit[] {
    const { files } = this;
    const names = [...files.openUris.map(nameOf), ...this.sourcesNear(own.name)];
    const byUri = new Map(names.toReversed().map((name) => [files.uriOf(name), name]));
    byUri.delete(files.uriOf(own.name));
    const mayHaveWord = ({ text }: SourceFile): boolean => text.includes(word) || includesOwnFile.test(text);
    return [...byUri.values()]
      .reverse()
      .filter((name) => mayHaveWord(this.source(name)))
      .map((name) => this.unitInPassing(name));
  }

  source(name: string): SourceFile {
    return openSource(name, this.files.read(name) ?? "", new Reporter());
  }

  /** For a file that is only searched, and not worth remembering. */
  private unitInPassing(name: string): Unit {
    if (this.files.document(this.files.uriOf(name))) return this.unit(name);
    const read = (path: string): Content | undefined => this.files.read(path);
    return new Unit(name, new Reading(name, read(name) ?? "", this.readingOptions(read)));
  }

  private sourcesNear(name: string): string[] {
    return sourcesIn(isUri(name) ? undefined : dirname(name), this.folders);
  }

  private fileIn(unit: Unit, uri: string): SourceFile | undefined {
    return unit.reading.files.find(({ name }) => this.files.uriOf(name) === uri);
  }

  private readingOptions(readFile: ReadingOptions["readFile"]): ReadingOptions {
    const { includeDirectories = [], defines = {} } = this.options;
    return { includeDirectories, defines, readFile, identifyFile: (path) => this.files.uriOf(path) };
  }

  private remember<T>(
    memory: Map<string, Remembered<T>>,
    name: string,
    work: (content: Content, options: ReadingOptions) => T,
  ): T {
    const known = memory.get(name);
    if (known && [...known.inputs].every(([path, content]) => isSame(content, this.files.read(path))))
      return known.result;
    const inputs = new Map<string, Content | undefined>();
    const read = (path: string): Content | undefined => inputs.set(path, this.files.read(path)).get(path);
    const result = work(read(name) ?? "", this.readingOptions(read));
    memory.set(name, { result, inputs });
    return result;
  }
}

export function isHeader(name: string): boolean {
  return /\.h$/i.test(name);
}

function isSame(one: Content | undefined, other: Content | undefined): boolean {
  return typeof one === "object" && typeof other === "object" ? Buffer.compare(one, other) === 0 : one === other;
}

/** The cursor may also stand just behind the span. */
export function touches({ file, offset }: Cursor, span: Span): boolean {
  return span.file.name === file.name && span.start <= offset && offset <= span.end;
}

export function mentionsAt(cursor: Cursor): Mention[] {
  return cursor.unit.mentions.filter(({ token, isPasted }) => !isPasted && touches(cursor, token));
}
