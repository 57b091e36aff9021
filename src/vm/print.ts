/** Prints a module as `civas` reads it. */

import type { Listing } from "../source/listing.js";
import { type Instruction, LABEL, type Signature, type VmFunction, type VmModule } from "./code.js";

const COMMENT_COLUMN = 28;

function commented(text: string, ...comments: (string | false | undefined)[]): string {
  const comment = comments.filter(Boolean).join(", ");
  return comment ? `${text.padEnd(COMMENT_COLUMN - 1)} ; ${comment}` : text;
}

export function instructionText({ op, operands, label }: Instruction): string {
  return op === LABEL ? `${label}:` : [op, ...operands, ...(label === undefined ? [] : [label])].join(" ");
}

export function printInstruction(instruction: Instruction, withRules: boolean): string {
  const { op, note, rule } = instruction;
  return commented((op === LABEL ? "" : "    ") + instructionText(instruction), note, withRules && rule && `[${rule}]`);
}

export function printVmFunction({ code }: VmFunction, withRules = true): Listing {
  return code.map((instruction) => ({ text: printInstruction(instruction, withRules), span: instruction.span }));
}

export function signatureText({ name, result, parameters }: Signature): string {
  return [`"${name}"`, result, ...parameters].join(" ");
}

function printTables(module: VmModule): Listing {
  return [
    ...module.constants.map(({ type, text }, index) => ({ text: commented(`.const ${type} ${text}`, `${index}`) })),
    ...module.globals.map(({ name, type, span }, index) => ({
      text: commented(`.global ${type}`, `${index}`, name),
      span,
    })),
    ...module.importedVariables.map(({ name, type, span }) => ({ text: `.importvar "${name}" ${type}`, span })),
    ...module.importedFunctions.map((fn) => ({ text: `.importfun ${signatureText(fn)}`, span: fn.span })),
    ...module.exportedVariables.map(({ name, global, span }) => ({ text: `.exportvar "${name}" ${global}`, span })),
    ...module.exportedFunctions.map((fn) => ({ text: `.exportfun ${signatureText(fn)} ${fn.label}`, span: fn.span })),
  ];
}

export function printVmModule(module: VmModule, withRules = true): Listing {
  return [
    ...module.functions.flatMap((fn) => [...printVmFunction(fn, withRules), { text: "" }]),
    ...printTables(module),
  ];
}
