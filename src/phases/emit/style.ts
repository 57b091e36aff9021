/** Readies assembly that was read for the assembler that it goes back to. */

import type { Instruction, MachineModule, Style } from "../../mips/code.js";
import { addressOf } from "../../mips/operands.js";
import { isMisassembled, safeForm } from "../../mips/pitfalls.js";
import { spellForSpim } from "../../mips/relaxed/spelling.js";
import { firstSized } from "../../mips/sizes.js";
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
