/** Tells CiviC, SSA text and assembly apart, since any of them may be pasted into a file of any name. */

import { isSurelyVmAssembly } from "../vm/recognise.js";
import type { Project, SourceText } from "./page.js";

const endings = { civic: ".cvc", ssa: ".ssa", assembly: ".s" } as const;

export type Kind = keyof typeof endings;

const stringsAndComments = /"(?:[^"\\\n]|\\.)*"?|'\\?.'|\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|#.*/g;
/** A directive, an instruction on a register, or a system call. */
const mipsLine = /^[ \t]*(?:[\w.$]+:[ \t]*)?(?:\.[a-z]{2,}\b|[a-z][\w.]*[ \t]+\$\w|syscall[ \t]*$)/im;
/** The label of a block. A C programmer's `default:` is in a text whose statements end in `;`. */
const ssaLabel = /^[ \t]*\w+:[ \t]*(?:remainder[ \t]*)?(?:;.*)?$/m;
const ssaDeclaration = /^(?:(?:export|extern|weak) )?data [\w.]+\[/m;
const statementEnd = /^[^;\n]*[^\s;];[ \t]*$/m;
const functionStart = /\)\s*\{/;

/** So many characters are enough to tell by. */
const telling = 50_000;

function kindByText(text: string): Kind | undefined {
  if (isSurelyVmAssembly(text)) return "assembly";
  const code = text.slice(0, telling).replace(stringsAndComments, " ");
  const hasFunction = functionStart.test(code.replace(/;.*/g, ""));
  if (!hasFunction && mipsLine.test(code)) return "assembly";
  if (((hasFunction && ssaLabel.test(code)) || ssaDeclaration.test(code)) && !statementEnd.test(code)) return "ssa";
  return hasFunction && !ssaLabel.test(code) ? "civic" : undefined;
}

function kindByName(name: string): Kind {
  return /\.(?:s|asm)$/i.test(name) ? "assembly" : /\.ssa$/i.test(name) ? "ssa" : "civic";
}

/** Where the text leaves a doubt, the name decides. */
export function kindOf({ name, text }: SourceText): Kind {
  return kindByText(text) ?? kindByName(name);
}

/** The file, under a name whose ending says what it holds now. */
export function asWritten(file: SourceText): SourceText {
  const kind = kindOf(file);
  return kind === kindByName(file.name) ? file : { ...file, name: file.name.replace(/\.\w+$/, "") + endings[kind] };
}

/** Then the target that was chosen for the text before it does not count: assembly says what it is for. */
export function isPastedAssembly({ modules }: Project): boolean {
  return modules.every((module) => kindOf(module) === "assembly" && kindByName(module.name) !== "assembly");
}

export function shortName(path: string): string {
  return path.replace(/.*[/\\]/, "");
}
