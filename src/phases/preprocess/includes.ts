/** Finds the file that an `#include` names. */

import { library } from "../../ast/library.js";
import { SourceError } from "../../source/diagnostics.js";
import { joinSpans, type Span } from "../../source/file.js";
import { spell, type Token } from "../../source/tokens.js";
import type { Settings } from "../compilation.js";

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
export function findInclude(directive: Token, operands: readonly Token[], settings: Settings): Included {
  const span = joinSpans(operands[0] ?? directive, operands.at(-1) ?? directive);
  const written = /^"([^"]+)"|^<([^>]+)>/.exec(spell(operands));
  if (!written) {
    const hint = /[‘’“”„]/.test(spell(operands)) ? 'these are curly quotes: type straight ones (")' : undefined;
    throw new SourceError(span, "expected \"file\" or <file> after '#include'", { hint });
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
  if (name === "civic.h") return { path: builtInHeaderName, content: builtInHeader(), span };
  const hint = /^(std\w+|math|string)\.h$/.test(name)
    ? 'CiviC cannot use C\'s headers; its own library is declared by #include "civic.h"'
    : "civicc looks beside the including file, in the directories given with -I, and in the working folder";
  throw new SourceError(span, `cannot find the included file '${name}'`, { hint });
}

const builtInHeaderName = "<civic.h>";

function builtInHeader(): string {
  const declarations = [...library].map(
    ([name, { returnType, parameters }]) =>
      `extern ${returnType} ${name}(${parameters.map((type) => `${type} value`).join(", ")});`,
  );
  return ["#pragma once", ...declarations, ""].join("\n");
}

/** What `#pragma once` knows a file by. */
export function fileIdentity(path: string, { identifyFile }: Settings): string {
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
