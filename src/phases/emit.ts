/**
 * Writes the module as text, followed by private copies of the runtime routines that it calls. An instruction that can
 * fault is marked with its place in the source, for the simulator's messages.
 *
 *     jal  __civic_printInt        →        jal  __civic_printInt    #@ 3:5
 *                                           …
 *                                       __civic_printInt:
 *                                           …
 */

import { targetOf } from "../mips/cfg.js";
import { functionsOf, type MachineModule } from "../mips/code.js";
import { moduleMarker, positionMarker } from "../mips/markers.js";
import { runtimeText } from "../mips/runtime/index.js";
import { printMachineModule } from "../mips/writer.js";
import type { Span } from "../source/file.js";
import { runtimeSymbol } from "../source/linkage.js";
import type { Listing, ListingLine } from "../source/listing.js";
import type { Compilation } from "./compilation.js";

/** A function's label (its frame may not fit), a call, a division, a variable's symbol, an access through a pointer. */
const canFault =
  /^(?:\S+:$|\t(?:jal|div|j\t__civic_|l\w+\t.*\.(?:var|dim)|(?:[ls]w|[ls]\.s)\t[^,]+,-?\d*\(\$(?!sp\)))(?!\.s))/;

const longestQuotedLine = 160;

function markPosition({ text, span }: ListingLine, moduleFile: string): ListingLine {
  if (!span || !canFault.test(text)) return { text, span };
  const position = { file: span.file.name, ...span.file.locate(span.start) };
  return { text: `${text}\t${positionMarker(position, moduleFile)}`, span };
}

/** The line that a span starts on, as a comment that no assembler and no marker can take for more than text. */
function quoteLine({ file, start }: Span): string {
  const { line, column } = file.locate(start);
  const [text] = file.text.slice(start - column + 1, start - column + 1 + longestQuotedLine).split("\n", 1);
  const printable = text.replace(/\s/g, " ").replace(/[^ -~]/g, "?");
  return `\t# line ${line}: ${printable.replaceAll("#@", "# @").trim()}`;
}

function withSourceLines(listing: Listing): Listing {
  let previous = "";
  return listing.flatMap((line) => {
    const quoted = line.span ? quoteLine(line.span) : previous;
    if (quoted === previous) return [line];
    previous = quoted;
    return [{ text: quoted, span: line.span }, line];
  });
}

function runtimeFor(module: MachineModule, { target }: Compilation): Listing {
  const called = new Set<string>();
  for (const { blocks } of functionsOf(module)) {
    for (const { instructions } of blocks) {
      for (const name of instructions.map(targetOf)) if (name?.startsWith(runtimeSymbol(""))) called.add(name);
    }
  }
  return runtimeText(called, target).map((text) => ({ text }));
}

/** For a module that came from CiviC. */
export function emit(module: MachineModule, compilation: Compilation): Listing {
  let file = functionsOf(module).find((fn) => fn.span)?.span?.file;
  while (file?.includedFrom) file = file.includedFrom.file;
  const fileName = file?.name ?? "";
  const code = printMachineModule(module, "assembly").map((line) => markPosition(line, fileName));
  const listing = [
    { text: moduleMarker(compilation.target.name, fileName) },
    ...(compilation.annotate ? withSourceLines(code) : code),
    ...runtimeFor(module, compilation),
  ];
  const { dialect } = compilation.target;
  return dialect ? listing.flatMap(({ text, span }) => dialect(text).map((line) => ({ text: line, span }))) : listing;
}

/** For a module that was read from assembly, and has its markers already. */
export function emitAssembly(module: MachineModule, compilation: Compilation): Listing {
  const code = printMachineModule(module, "assembly");
  const hasRuntime = code.some(({ text }) => text.startsWith(runtimeSymbol("")));
  return hasRuntime ? code : [...code, ...runtimeFor(module, compilation)];
}
