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
import { functionsOf, type Instruction, isRegister, type MachineModule } from "../mips/code.js";
import { layOutImage } from "../mips/image.js";
import { instructionTable } from "../mips/instructions.js";
import { moduleMarker, positionMarker } from "../mips/markers.js";
import { SP } from "../mips/registers.js";
import { runtimeText } from "../mips/runtime/index.js";
import { inSpimDialect } from "../mips/spim.js";
import { type Marking, printMachineModule } from "../mips/writer.js";
import type { Span } from "../source/file.js";
import { isRuntimeSymbol, isVariableSymbol } from "../source/linkage.js";
import type { Listing } from "../source/listing.js";
import type { Compilation } from "./compilation.js";
import { inStyle } from "./emit/style.js";

const longestQuotedLine = 160;

/** A call, a division, a failed check, and the use of a variable, which may be undefined, or of a pointer. */
function canFault(instruction: Instruction): boolean {
  const { kind } = instructionTable[instruction.op];
  if (kind === "call" || kind === "divide" || isRuntimeSymbol(targetOf(instruction))) return true;
  const address = instruction.operands.at(-1);
  if (address === undefined || isRegister(address) || address.kind === "immediate") return false;
  if (address.kind === "symbol") return isVariableSymbol(address.name);
  if (address.symbol !== undefined) return kind !== "store" && isVariableSymbol(address.symbol);
  return (kind === "load" || kind === "store") && address.base !== SP;
}

/** A function's label is marked too, since its frame may not fit. */
function positionsIn(moduleFile: string): Marking {
  return (subject) => {
    const { span } = subject;
    if (!span || ("op" in subject && !canFault(subject))) return "";
    return `\t${positionMarker({ file: span.file.name, ...span.file.locate(span.start) }, moduleFile)}`;
  };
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
      for (const name of instructions.map(targetOf)) if (name && isRuntimeSymbol(name)) called.add(name);
    }
  }
  return runtimeText(called, target).map((text) => ({ text }));
}

/** For a module that came from CiviC. */
export function emit(module: MachineModule, compilation: Compilation): Listing {
  let file = functionsOf(module).find((fn) => fn.span)?.span?.file;
  while (file?.includedFrom) file = file.includedFrom.file;
  const fileName = file?.name ?? "";
  const code = printMachineModule(module, "assembly", positionsIn(fileName));
  const body = [
    { text: moduleMarker(compilation.target.name, fileName) },
    ...(compilation.annotate ? withSourceLines(code) : code),
  ];
  const runtime = runtimeFor(module, compilation);
  if (compilation.target.dialect !== "spim") return [...body, ...runtime];
  const { listing, excess } = layOutImage(inSpimDialect(body), inSpimDialect(runtime));
  const span = functionsOf(module).find(({ name }) => name === "main")?.span ?? (file && { file, start: 0, end: 0 });
  if (excess && span) compilation.reporter.warning(span, excess.message, excess);
  return listing;
}

/** For a module that was read from assembly, and has its markers already. */
export function emitAssembly(module: MachineModule, compilation: Compilation): Listing {
  const code = printMachineModule(inStyle(module, compilation), "assembly");
  // The reader leaves the runtime as it found it.
  const hasRuntime = module.items.some((item) =>
    item.kind === "function" ? isRuntimeSymbol(item.name) : item.lines.some(isRuntimeSymbol),
  );
  return hasRuntime ? code : [...code, ...runtimeFor(module, compilation)];
}
