/**
 * SPIM's dialect of assembly. The phases write the same code for it as for Linux, and this rewrites the text: SPIM has
 * no `%hi` and `%lo`, for one thing, and takes a label like `add` for an instruction.
 */

import { publicSuffix } from "../source/linkage.js";
import { expandMacro } from "./macros.js";
import { parseInstruction } from "./parser.js";
import { instructionText } from "./writer.js";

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
  [/^(\t[\w.]+\t\$\w+,[a-z_$][\w.$]*)-/i, "$1+-"],
  [/^(\ttrunc\.w\.[sd]\t\$f\d+,\$f\d+),\$\d+/, "$1"],
  // These give the same results, but do not trap on a NaN.
  [/^\tc\.(lt|le)\.s/, "\tc.o$1.s"],
];

/** SPIM would take an offset from 32768 to 65535 for a negative one. */
function withShortOffsets(line: string): string[] {
  const [, code, comment] = /^\t([ls][\w.]+\t\$\w+,-?\d{5,}\(\$\w+\))(.*)/s.exec(line) ?? [];
  if (code === undefined) return [line];
  const steps = expandMacro(parseInstruction(code), () => false).map((step) => `\t${instructionText(step)}`);
  return steps.length === 1 ? [line] : ["\t.set\tnoat", ...steps.with(-1, steps.at(-1) + comment), "\t.set\tat"];
}

/** SPIM calls `main` on a stack that is not aligned, and ignores its result. */
const startUp = `
	.globl	main
main:
	and	$sp,$sp,-8
	subu	$sp,$sp,16
	jal	main${publicSuffix}
	move	$4,$2
	li	$2,17		# exit2
	syscall
`.split("\n");

/** Only the name of an exported function has no dot, and so could be that of an instruction. */
export function inSpimDialect(line: string): string[] {
  const renamed = renameSymbols(line, (name) => (/^[a-z]\w*$/i.test(name) ? name + publicSuffix : name));
  const lines = withShortOffsets(rewrites.reduce((text, [pattern, to]) => text.replace(pattern, to), renamed));
  return line === "\t.globl\tmain" ? [...startUp.slice(1), ...lines] : lines;
}
