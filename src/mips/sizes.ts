/** What xgcc's assembler knows of the sizes of a module's symbols, and how much code it therefore makes. */

import { type Instruction, instructionsOf, isRegister, type MachineFunction, type MachineModule } from "./code.js";
import { instructionTable } from "./instructions.js";
import { expandMacro } from "./macros.js";
import { SMALL_BYTES } from "./pitfalls.js";
import { ZERO } from "./registers.js";
import { sectionOf } from "./syntax.js";

const INSTRUCTION_BYTES = 8;

/** For each symbol, the first item in which xgcc's assembler knows how to reach it. Small data it knows anywhere. */
export function firstSized({ items }: MachineModule): Map<string, number> {
  const sized = new Map<string, number>();
  let section = ".text";
  const scan = (lines: readonly (string | undefined)[], index: number): void => {
    for (const line of lines) {
      const [, label, directive = "", name, bytes] =
        /^([\w.$]+):|^\s*(\.\w+)(?:\s+([\w.$]+)\s*,\s*(\d+))?/.exec(line ?? "") ?? [];
      section = sectionOf(directive) ?? section;
      const declared = label ?? (/^\.(l?comm|extern)$/.test(directive) ? name : undefined);
      const isSmall = label ? /^\.s/.test(section) : Number(bytes) > 0 && Number(bytes) <= SMALL_BYTES;
      if (declared !== undefined && (isSmall || !sized.has(declared))) sized.set(declared, isSmall ? 0 : index);
    }
  };
  for (const [index, item] of items.entries()) {
    scan(item.kind === "function" ? item.header : item.lines, index);
    if (item.kind !== "function") continue;
    const inside = item.blocks.flatMap(({ instructions }) => instructions.map(({ text }) => text));
    scan([...inside, ...item.footer], index + 1);
  }
  return sized;
}

/** The checks of a division have instructions that never run, which `expandMacro` leaves out. */
function unrunChecks({ op, operands: [to, , divisor] }: Instruction): number {
  if (instructionTable[op].kind !== "divide" || to === ZERO || !isRegister(divisor)) return 0;
  return op === "div" || op === "rem" ? 4 : 1;
}

/** Gives a measure for the functions of a module. */
export function codeBytes(module: MachineModule): (fn: MachineFunction) => number {
  const sized = firstSized(module);
  const isSmall = (name: string): boolean => sized.get(name) === 0;
  const lengthOf = (at: Instruction): number =>
    at.op === "directive" ? 0 : expandMacro(at, isSmall).length + unrunChecks(at);
  return (fn) => instructionsOf(fn).reduce((bytes, at) => bytes + lengthOf(at) * INSTRUCTION_BYTES, 0);
}
