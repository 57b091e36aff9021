/** Finds the file that an `#include` names. */

import { library } from "../../ast/library.js";
import { SourceError } from "../../source/diagnostics.js";
import { joinSpans, type Span } from "../../source/file.js";
import { offer, writeInstead } from "../../source/fixes.js";
import { spell, type Token } from "../../source/tokens.js";
import type { Settings } from "../compilation.js";

export type FileSettings = Pick<Settings, "includeDirectories" | "readFile" | "identifyFile">;

export interface Included {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** The file's name in the directive. */
  readonly span: Span;
}

/**
 * Looks beside the including file, in the `-I` directories, and at last, like civcc, in the working folder. For
 * `civic.h` the last place is civicc itself.
 */
export function findInclude(directive: Token, operands: readonly Token[], settings: FileSettings): Included {
  const span = joinSpans(operands[0] ?? directive, operands.at(-1) ?? directive);
  const written = /^"([^"]+)"|^<([^>]+)>/.exec(spell(operands));
  if (!written) {
    const curly = /^[‘’“”„](.+)[‘’“”]$/.exec(spell(operands));
    const details = curly ? offer("these are curly quotes", writeInstead(span, `"${curly[1]}"`)) : {};
    throw new SourceError(span, "expected \"file\" or <file> after '#include'", details);
  }
  const name = written[1] ?? written[2];
  const ownDirectory = directive.file.name.replace(/[^/\\]*$/, "");
  const directories = [ownDirectory, ...settings.includeDirectories.map((path) => path.replace(/[^/\\]$/, "$&/"))];
  if (name !== "civic.h") directories.push("");
  for (const directory of /^([/\\]|[A-Za-z]:)/.test(name) ? [""] : new Set(directories)) {
    const path = directory + name;
    const content = settings.readFile(path);
    if (content !== undefined) return { path, content, span };
  }
  if (name === "civic.h") return { path: builtInHeaderName, content: builtInHeader, span };
  const details = /^(std\w+|math|string)\.h$/.test(name)
    ? offer("CiviC has a library of its own in place of C's", writeInstead(span, '"civic.h"'))
    : { hint: "civicc looks beside the including file, in the directories given with -I, and in the working folder" };
  throw new SourceError(span, `cannot find the included file '${name}'`, details);
}

const builtInHeaderName = "<civic.h>";

export const libraryDeclarations: ReadonlyMap<string, string> = new Map(
  [...library].map(([name, { returnType, parameters }]) => [
    name,
    `extern ${returnType} ${name}(${parameters.map((type) => `${type} value`).join(", ")});`,
  ]),
);

export const builtInHeader = ["#pragma once", ...libraryDeclarations.values(), ""].join("\n");

/** What `#pragma once` knows a file by. */
export function fileIdentity(path: string, { identifyFile }: FileSettings): string {
  return identifyFile?.(path) ?? canonicalPath(path);
}

/** The same for `a/../b.h`, `./b.h` and `b.h`. */
function canonicalPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]+/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}
