/** The program between two phases, as text: all of it, or one function. */

import type { Declaration, FunctionDeclaration } from "../ast/nodes.js";
import { printFunction, printProgram } from "../ast/print.js";
import { functionsOf, type MachineFunction, type MachineModule } from "../mips/code.js";
import { printMachineFunction, printMachineModule } from "../mips/writer.js";
import { printPreprocessed } from "../phases/preprocess.js";
import type { Observer, Phase, Snapshot } from "../pipeline.js";
import type { SourceFile } from "../source/file.js";
import type { Listing } from "../source/listing.js";
import { ModuleNames } from "../ssa/names.js";
import { printModule, printSsaFunction } from "../ssa/print.js";
import { printVmFunction, printVmModule } from "../vm/print.js";

/** The moment after a phase. Later phases edit the program in place, so a stage must be used at once. */
export interface Stage {
  readonly phase: Phase;
  readonly ran: boolean;
  readonly snapshot: Snapshot;
  /** The same, except that for finished assembly, which is only text, it is the code that was written out. */
  readonly structure: Snapshot;
}

export function observeStages(visit: (stage: Stage) => void): Observer {
  let structure: Snapshot;
  return {
    takesDumps: true,
    afterPhase(phase, snapshot, ran) {
      if (snapshot.form !== "assembly") structure = snapshot;
      visit({ phase, ran, snapshot, structure });
    },
  };
}

/** Two listings can be compared line by line only if they are in the same language. */
export type Language = "text" | "ast" | "ssa" | "mips" | "vm";

export function languageOf({ structure: { form } }: Stage): Language {
  return form === "source" || form === "assembly" ? "text" : form;
}

/** A function's name is written with those around it. `a.b.c` is picked by `b.c` or `c`, and as part of `a` or `b`. */
export function isPicked(name: string, only: string | undefined): boolean {
  return only === undefined || `.${name}.`.includes(`.${only}.`);
}

function definitions(declarations: readonly Declaration[]): FunctionDeclaration[] {
  return declarations.filter((node) => node.kind === "function").filter((fn) => fn.linkage !== "extern");
}

/** The outermost functions that `only` picks. */
export function pickFunctions(declarations: readonly Declaration[], only: string, around = ""): FunctionDeclaration[] {
  return definitions(declarations).flatMap((fn) =>
    isPicked(around + fn.name, only) ? fn : pickFunctions(fn.functions, only, `${around}${fn.name}.`),
  );
}

export function pickMachineFunctions(module: MachineModule, only: string | undefined): MachineFunction[] {
  return functionsOf(module).filter((fn) => isPicked(fn.sourceName, only));
}

export function functionNames({ structure: { form, program } }: Stage): string[] {
  const namesIn = (declarations: readonly Declaration[]): string[] =>
    definitions(declarations).flatMap(({ name, functions }) => [
      name,
      ...namesIn(functions).map((inner) => `${name}.${inner}`),
    ]);
  if (form === "ast") return namesIn(program.declarations);
  if (form === "ssa") return program.functions.map((fn) => fn.signature.name);
  if (form === "vm") return program.functions.map((fn) => fn.name);
  return form === "mips" ? functionsOf(program).map((fn) => fn.sourceName) : [];
}

export function printSource(file: SourceFile): Listing {
  let start = 0;
  return file.text
    .replace(/\n$/, "")
    .split("\n")
    .map((text) => {
      const span = { file, start, end: start + text.length };
      start = span.end + 1;
      return { text, span };
    });
}

/** Before parsing there are no functions to pick from, so the text is always printed whole. */
export function printStage({ snapshot, structure }: Stage, only?: string): Listing {
  const { form, program } = only === undefined ? snapshot : structure;
  switch (form) {
    case "source":
      return printSource(program);
    case "text":
      return printPreprocessed(program);
    case "ast":
      if (only === undefined) return printProgram(program);
      return pickFunctions(program.declarations, only).flatMap(printFunction);
    case "ssa": {
      if (only === undefined) return printModule(program);
      const names = new ModuleNames(program);
      return program.functions
        .filter((fn) => isPicked(fn.signature.name, only))
        .flatMap((fn) => printSsaFunction(fn, names));
    }
    case "mips":
      if (only === undefined) return printMachineModule(program, "dump");
      return pickMachineFunctions(program, only).flatMap((fn) =>
        printMachineFunction(fn, snapshot === structure ? "dump" : "assembly"),
      );
    case "vm":
      if (only === undefined) return printVmModule(program);
      return program.functions.filter((fn) => isPicked(fn.name, only)).flatMap((fn) => printVmFunction(fn));
    case "assembly":
      return program;
  }
}
