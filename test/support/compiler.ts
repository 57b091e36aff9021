/** Compiles as the library does, with `--verify`. */

import { type CodeOptions, type CompiledFile, compileFile } from "../../src/compile.js";
import { type Diagnostic, formatDiagnostic } from "../../src/index.js";
import type { Observer } from "../../src/pipeline.js";
import { type Module, readIfPresent } from "./samples.js";

export function compileVerified(module: Module, options: CodeOptions, watching: Observer = {}): CompiledFile {
  return compileFile(module.name, module.text, { readFile: readIfPresent, verify: true, ...options }, watching);
}

export function describeDiagnostics(diagnostics: readonly Diagnostic[]): string {
  return diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("");
}

/** The assembly of a module that has to compile. C is left for the target's own compiler. */
export function translate(module: Module, options: CodeOptions, watching: Observer = {}): Module {
  if (module.name.endsWith(".c")) return module;
  const { assembly, diagnostics } = compileVerified(module, options, watching);
  if (assembly === undefined) throw new Error(describeDiagnostics(diagnostics));
  return { name: module.name.replace(/\.cvc$/, ".s"), text: assembly };
}
