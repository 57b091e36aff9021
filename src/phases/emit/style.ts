/** Readies assembly that was read for the assembler that it goes back to. */

import type { Instruction, MachineModule, Style } from "../../mips/code.js";
import { addressOf } from "../../mips/operands.js";
import { isMisassembled, SMALL_BYTES, safeForm } from "../../mips/pitfalls.js";
import { spellForSpim } from "../../mips/relaxed/spelling.js";
import { sectionOf } from "../../mips/syntax.js";
import { instructionText } from "../../mips/writer.js";
import type { Compilation } from "../compilation.js";

type Rewrite = (instruction: Instruction, itemIndex: number) => Instruction[];

function rewritten({ items }: MachineModule, rewrite: Rewrite): MachineModule {
  return {
    items: items.map((item, index) => {
      if (item.kind !== "function") return item;
      const blocks = item.blocks.map((block) => ({
        ...block,
        instructions: block.instructions.flatMap((instruction) => rewrite(instruction, index)),
      }));
      return { ...item, blocks };
    }),
  };
}

/** What no phase has changed keeps its spelling, and what only has other operands keeps its comment. */
function respelled(instruction: Instruction, { isForSpim, namesRegisters }: Style): Instruction {
  const { op, written, text } = instruction;
  if (written?.meaning === instructionText(instruction)) return { ...instruction, text: written.text };
  if (!isForSpim || text !== undefined) return instruction;
  const comment = written?.meaning.startsWith(`${op}\t`) ? written.comment : undefined;
  return { ...instruction, comment, text: spellForSpim(instruction, namesRegisters) };
}

/** For each symbol, the first item in which xgcc's assembler knows how to reach it. Small data it knows anywhere. */
function firstSized({ items }: MachineModule): Map<string, number> {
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

function forXgcc(module: MachineModule, { level, reporter }: Compilation): MachineModule {
  const sized = firstSized(module);
  return rewritten(module, (instruction, index) => {
    const isUnsized = (name: string): boolean => (sized.get(name) ?? Infinity) > index;
    if (level > 0) return safeForm(instruction, isUnsized);
    if (instruction.span && isMisassembled(instruction, isUnsized)) {
      const message = `xgcc assembles this wrongly, because '${addressOf(instruction)?.symbol}' is not defined before it`;
      reporter.warning(instruction.span, message, { hint: "-O1 and -O2 write a safe form" });
    }
    return [instruction];
  });
}

export function inStyle(module: MachineModule, compilation: Compilation): MachineModule {
  const { style } = module;
  if (!style) return module;
  return style.target.pisa ? forXgcc(module, compilation) : rewritten(module, (at) => [respelled(at, style)]);
}
