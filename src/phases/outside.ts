/**
 * SSA that civicc did not make: a `.ssa` file, or what a user's own pass wrote. Such a pass is a program that gets the
 * text of the module and gives it back, changed. Either text is verified, and a fault in it is the user's error.
 */

import { normalize } from "../source/decode.js";
import { reportingErrors, SourceError } from "../source/diagnostics.js";
import { SourceFile } from "../source/file.js";
import { listingText } from "../source/listing.js";
import { forEachValue, isExported, type SsaModule } from "../ssa/ir.js";
import { inheritPositions } from "../ssa/positions.js";
import { printModule } from "../ssa/print.js";
import { readModule } from "../ssa/read.js";
import type { Compilation } from "./compilation.js";

export function readSsa(file: SourceFile, { reporter }: Compilation): SsaModule {
  let module: SsaModule = { functions: [], data: [], shared: [] };
  reportingErrors(reporter, () => {
    module = readModule(file);
  });
  return module;
}

export function runOutsidePass(path: string, module: SsaModule, compilation: Compilation): SsaModule {
  const { reporter, runProgram } = compilation;
  const result = runProgram?.(path, listingText(printModule(module)));
  const file = new SourceFile(`<output of ${path}>`, normalize(result?.output ?? ""));
  const start = { file, start: 0, end: 0 };
  if (!result) {
    reporter.warning(start, `the pass ${path} is left out: only the command can run it on this program`);
    return module;
  }
  try {
    if (result.failure) throw new SourceError(start, result.failure);
    const edited = readModule(file);
    const kept = new Set(exportsOf(edited));
    const lost = exportsOf(module).find((symbol) => !kept.has(symbol));
    if (lost) throw new SourceError(start, file.text.trim() ? `it no longer exports '${lost}'` : "it printed nothing");
    inheritPositions(edited, module);
    compilation.countRule(path, countInstructions(module) - countInstructions(edited));
    return edited;
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    reporter.error(error.span, `the pass ${path} failed: ${error.message}`, error.details);
    return module;
  }
}

function exportsOf({ functions, data }: SsaModule): string[] {
  return [
    ...functions.filter(isExported).map(({ signature }) => signature.symbol),
    ...data.filter(({ linkage }) => linkage === "export").map(({ symbol }) => symbol),
  ];
}

function countInstructions({ functions }: SsaModule): number {
  let count = 0;
  for (const fn of functions) forEachValue(fn, () => count++);
  return count;
}
