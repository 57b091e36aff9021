/**
 * The dialect of assembly that SPIM and MARS share. The phases write the same code for it as for Linux, and this
 * translates the text: neither has `%hi` and `%lo`, for one thing, and both take a label like `add` for an instruction.
 * Their macros differ, and some are wrong, so those that need no address are expanded here.
 */

import { publicSuffix } from "../source/linkage.js";
import type { Listing } from "../source/listing.js";
import { type Instruction, immediate, isRegister, type Operand } from "./code.js";
import type { Opcode } from "./instructions.js";
import { expandMacro } from "./macros.js";
import { parseInstruction } from "./parser.js";
import { AT } from "./registers.js";
import { instructionText, operandText } from "./writer.js";

/** Changes the symbols of a line, but not its mnemonic, its strings or its comment. */
export function renameSymbols(line: string, rename: (name: string) => string): string {
  const [, mnemonic, operands, rest] = /^(\s+[\w.]+(?![\w.:]))?([^#"]*)(.*)$/s.exec(line) ?? [];
  return (mnemonic ?? "") + operands.replace(/(?<![\w.$%])[a-z_$][\w.$]*/gi, rename) + rest;
}

const rewrites: readonly [RegExp, string][] = [
  // The register that was to hold the upper half of an address holds all of it.
  [/^\tlui\t(\$\d+),%hi\((.*?)\)/, "\tla\t$1,$2"],
  [/^\taddiu\t(\$\d+,\$\d+),%lo\(.*?\)/, "\tmove\t$1"],
  [/^(\t[\w.]+\t\$\w+),%lo\(.*?\)/, "$1,0"],
  [/^(\ttrunc\.w\.[sd]\t\$f\d+,\$f\d+),\$\d+/, "$1"],
];

/** SPIM refuses `$1` without a directive that MARS warns about. Only an exception would change this register. */
const SCRATCH = 26;

// biome-ignore format: one line
export const withImmediate: Partial<Record<Opcode, string>> = { addu: "addiu", and: "andi", or: "ori", xor: "xori", slt: "slti", sltu: "sltiu" };
export const withRegister: Partial<Record<Opcode, string>> = { sll: "sllv", srl: "srlv", sra: "srav", jalr: "jalr" };

function hasSymbolicAddress({ operands }: Instruction): boolean {
  return operands.some((operand) => !isRegister(operand) && operand.kind === "address" && operand.symbol !== undefined);
}

function withScratch(operand: Operand): Operand {
  if (isRegister(operand)) return operand === AT ? SCRATCH : operand;
  return operand.kind === "address" && operand.base === AT ? { ...operand, base: SCRATCH } : operand;
}

function stepText(step: Instruction): string {
  const last = step.operands.at(-1);
  if (last === undefined) return instructionText(step);
  const isImmediate = !isRegister(last) && last.kind === "immediate";
  if (isImmediate && step.op === "subu")
    return stepText({ ...step, op: "addu", operands: step.operands.with(-1, immediate(-last.value)) });
  const mnemonic = (isImmediate ? withImmediate : withRegister)[step.op] ?? step.op;
  return `${mnemonic}\t${step.operands.map(withScratch).map(operandText).join(",")}`;
}

/** SPIM traps when these meet a NaN, and MARS lacks the ones that do not. */
function isOrderOfFloats({ op }: Instruction): boolean {
  return op === "c.lt.s" || op === "c.le.s";
}

/** A NaN is not equal to itself, which leaves the flag false, as the comparison should. */
function guardedComparison(comparison: Instruction, label: string): string[] {
  const guards = comparison.operands.map(operandText).flatMap((it) => [`\tc.eq.s\t${it},${it}`, `\tbc1f\t${label}`]);
  return [...guards, `\t${instructionText(comparison)}`, `${label}:`];
}

/** The most instructions that SPIM makes of one, before or after its translation. */
export function sizeOnSpim(written: Instruction, translated = false): number {
  if (isOrderOfFloats(written) && !translated) return guardedComparison(written, "").length - 1;
  const takesTwo = ({ op, operands: [, last] }: Instruction): boolean => {
    if (op === "li") return !isRegister(last) && last.kind === "immediate" && last.value < 0;
    return written.op === "lui" && !translated;
  };
  return expandMacro(written, () => false).reduce((size, step) => size + (takesTwo(step) ? 2 : 1), 0);
}

/** The instruction on a line that the compiler or its runtime wrote, and the comment behind it. */
export function instructionOn(line: string): { instruction: Instruction; comment: string } | undefined {
  const [, code, comment] = /^\t([a-z][^#]*?)(\s*(?:#.*)?)$/s.exec(line) ?? [];
  return code === undefined ? undefined : { instruction: parseInstruction(code), comment };
}

function translate(line: string, newLabel: () => string): string[] {
  // Only the name of an exported function has no dot, and so could be that of an instruction.
  const renamed = renameSymbols(line, (name) => (/^[a-z]\w*$/i.test(name) ? name + publicSuffix : name));
  const text = rewrites.reduce((text, [pattern, to]) => text.replace(pattern, to), renamed);
  const found = instructionOn(text);
  // MARS warns about these.
  if (!found) return /^\t\.(ent|end)\t/.test(text) ? [] : [text];
  const { instruction, comment } = found;
  if (isOrderOfFloats(instruction)) return guardedComparison(instruction, newLabel());
  if (hasSymbolicAddress(instruction)) return [text.replace(/(,[a-z_$][\w.$]*)-/i, "$1+-")];
  return expandMacro(instruction, () => false).map(
    (step, index, steps) => `\t${stepText(step)}${index === steps.length - 1 ? comment : ""}`,
  );
}

export function inSpimDialect(listing: Listing): Listing {
  let labels = 0;
  const newLabel = (): string => `$Lordered${labels++}`;
  return listing.flatMap(({ text, span }) => translate(text, newLabel).map((line) => ({ text: line, span })));
}
