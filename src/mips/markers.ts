/**
 * Comments that start with `#@` carry what the simulator needs to know of the source, so that a saved file runs with
 * the same messages as a fresh one:
 *
 *     #@ civicc xgcc "sort.cvc"      the target and the source file of the module that follows
 *     #@ export swap void(int[])     a symbol that it shares, and the type; likewise `import`
 *     #@ spim -stext 2097152         the options that SPIM needs for this file
 *     lw $2,0($4)  #@ 12:5           the line and column; a file name follows if it is not the module's
 */

import type { Location } from "../source/diagnostics.js";
import type { SharedSymbol } from "../source/linkage.js";
import type { TargetName } from "./targets.js";

/** As JSON in plain ASCII, so that no name can end its comment. */
function quote(name: string): string {
  return JSON.stringify(name).replace(/[^ -~]|#/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const quoted = String.raw`"(?:[ !#-[\]-~]|\\["\\bfnrt]|\\u[0-9a-f]{4})*"`;
const modulePattern = new RegExp(String.raw`^[ \t]*#@ civicc (xgcc|linux|spim) (${quoted})`, "m");
const positionPattern = new RegExp(String.raw`#@ (\d+):(\d+)(?: (${quoted}))?`);

export function moduleMarker(target: TargetName, file: string): string {
  return `\t#@ civicc ${target} ${quote(file)}`;
}

/** Finds the first in a text. */
export function readModuleMarker(text: string): { target: TargetName; file: string } | undefined {
  const match = modulePattern.exec(text);
  return match ? { target: match[1] as TargetName, file: JSON.parse(match[2]) } : undefined;
}

export function optionsMarker(options: string): string {
  return `\t#@ spim ${options}`;
}

export function positionMarker({ file, line, column }: Location, moduleFile: string): string {
  return `#@ ${line}:${column}${file === moduleFile ? "" : ` ${quote(file)}`}`;
}

export function readPositionMarker(comment: string, moduleFile: string): Location | undefined {
  const match = positionPattern.exec(comment);
  if (!match) return undefined;
  return { file: match[3] ? JSON.parse(match[3]) : moduleFile, line: Number(match[1]), column: Number(match[2]) };
}

export function readSharedMarker(comment: string): Omit<SharedSymbol, "span"> | undefined {
  const match = /^#@ (export|import) (\S+) ([^#]+)/.exec(comment);
  if (!match) return undefined;
  return { direction: match[1] === "export" ? "export" : "import", symbol: match[2], type: match[3].trim() };
}
