/** Writes the module as text for `civas`, if it is within the VM's limits. `--annotate` adds the source lines. */

import type { Span } from "../../source/file.js";
import type { Listing } from "../../source/listing.js";
import type { VmModule } from "../../vm/code.js";
import { checkLimits } from "../../vm/limits.js";
import { printVmModule } from "../../vm/print.js";
import { VM_HEADING } from "../../vm/recognise.js";
import type { Compilation } from "../compilation.js";

const LONGEST_QUOTE = 100;

export function emit(module: VmModule, compilation: Compilation): Listing {
  const listing = emitAssembly(module, compilation);
  return compilation.annotate ? withSourceLines(listing) : listing;
}

/** For a module that was read from assembly, which is its own source. */
export function emitAssembly(module: VmModule, { annotate, reporter }: Compilation): Listing {
  checkLimits(module, reporter);
  return [{ text: VM_HEADING }, { text: "" }, ...printVmModule(module, annotate)];
}

function sourceLine({ file, start }: Span): string {
  const { line } = file.locate(start);
  return `; line ${line}: ${file
    .lineText(line)
    .trimStart()
    .slice(0, LONGEST_QUOTE)
    .replace(/[^ -~]/g, " ")
    .trimEnd()}`;
}

function withSourceLines(listing: Listing): Listing {
  let last: string | undefined;
  return listing.flatMap((line) => {
    const text = line.span && !line.text.startsWith(".") ? sourceLine(line.span) : undefined;
    if (text === undefined || text === last) return line;
    last = text;
    return [{ text, span: line.span }, line];
  });
}
