/** Loads a program for the debugger, and works out for each instruction what it stands for in the source. */

import { readWatchComment, type Site } from "../../ast/sites.js";
import type { Diagnostic } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import { isVmAssembly } from "../../vm/recognise.js";
import { mixtureIn, type RunnableModule } from "../choose.js";
import type { LoadedProgram, MachineInstruction } from "./machine.js";
import { loadMips } from "./mips.js";
import { loadVm } from "./vm.js";

/** An instruction, as the debugger sees it. */
export interface Point {
  readonly flow: MachineInstruction["flow"];
  readonly functionName: string;
  readonly module: number;
  /** In the module's assembly, from 1. */
  readonly assemblyLine: number;
  /** Its source, or if it has none that of the instruction before it. The library has none. */
  readonly span: Span | undefined;
  /** The line of that in the module's own file, where an included file counts as its `#include`. */
  readonly sourceLine: number | undefined;
  /** Its module was compiled with `--debug`. */
  readonly isWatched: boolean;
  /** It is there only for the debugger, so it is neither shown nor counted. */
  readonly isWatch: boolean;
  readonly site: Site | undefined;
  /** Stepping can pause before it: it is no watch, is not in the library, and is not the rest of a macro. */
  readonly isShown: boolean;
}

export interface Program extends LoadedProgram {
  readonly modules: readonly RunnableModule[];
  readonly points: readonly Point[];
}

export function loadProgram(modules: readonly RunnableModule[]): { program?: Program; diagnostics: Diagnostic[] } {
  const mixture = mixtureIn(modules);
  if (mixture) return { diagnostics: [mixture] };
  const { program, diagnostics } = modules.some(({ text }) => isVmAssembly(text)) ? loadVm(modules) : loadMips(modules);
  return { program: program && { ...program, modules, points: pointsOf(program.code, modules) }, diagnostics };
}

function pointsOf(code: readonly MachineInstruction[], modules: readonly RunnableModule[]): Point[] {
  let span: Span | undefined;
  return code.map(({ flow, functionName, isInLibrary, module = 0, written }, index): Point => {
    const { listing, watches } = modules[module];
    const assemblyLine = written?.file.locate(written.start).line ?? 0;
    const watch = watches && written && readWatchComment(written.file.lineText(assemblyLine));
    span = isInLibrary ? undefined : listing ? (listing[assemblyLine - 1]?.span ?? span) : written;
    return {
      flow,
      functionName,
      module,
      assemblyLine,
      span,
      sourceLine: span && outermostLine(span),
      isWatched: watches !== undefined,
      isWatch: watch !== undefined,
      site: watch?.site === undefined ? undefined : watches?.sites[watch.site],
      isShown: !watch && !isInLibrary && written !== code[index - 1]?.written,
    };
  });
}

export function outermostLine({ file, start }: Span): number {
  return file.includedFrom ? outermostLine(file.includedFrom) : file.locate(start).line;
}
