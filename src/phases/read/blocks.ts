/** Makes basic blocks of a function's statements. */

import type { Instruction, MachineBlock } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import type { Statement } from "../../mips/syntax.js";

export function lineOf({ kind, text, comment }: Statement): string {
  return `${kind === "label" ? "" : "\t"}${text}${text && comment ? "\t" : ""}${comment}`;
}

/** Leaves in the margin what stood there, and keeps `name: .word 1` on one line. */
export function linesAsWritten(statements: readonly Statement[]): string[] {
  const lines: string[] = [];
  for (const [index, statement] of statements.entries()) {
    const { file, start } = statement.span;
    const isIndented = start > 0 && file.text[start - 1] !== "\n" && (statement.text || statement.comment);
    const before = statements[index - 1];
    const followsLabel = before?.kind === "label" && /^ *:[ \t]*$/.test(file.text.slice(before.span.end, start));
    if (followsLabel && statement.kind === "directive") lines.push(lines.pop() + lineOf(statement));
    else lines.push(isIndented ? lineOf(statement) : lineOf(statement).trimStart());
  }
  return lines;
}

/** The first block has no label of the input's, so nothing jumps to it. */
export function buildBlocks(code: readonly Statement[], labelPrefix: string): MachineBlock[] {
  const blocks: MachineBlock[] = [];
  const start = (label = labelPrefix + blocks.length, isNamed = false): Instruction[] => {
    const instructions: Instruction[] = [];
    blocks.push({ id: blocks.length, label, isNamed, instructions, successors: [], predecessors: [], frequency: 1 });
    return instructions;
  };
  let current: Instruction[] | undefined = start();
  let volatile = false;
  for (const statement of code) {
    const { span, comment } = statement;
    // xgcc writes these as comments, because its assembler has no use for them.
    const volatility = /^#?\.set\s+(no)?volatile/.exec(statement.text || comment);
    if (volatility) {
      volatile = !volatility[1];
    } else if (statement.kind === "label") {
      current = start(statement.name, !statement.name.startsWith("$L"));
    } else if (statement.kind === "instruction") {
      const { instruction } = statement;
      const { kind } = instructionTable[instruction.op];
      if (comment) instruction.comment = comment.slice(1).trim();
      if (volatile && (kind === "load" || kind === "store")) instruction.volatile = true;
      current ??= start();
      current.push(instruction);
      if (kind === "branch" || kind === "jump") current = undefined;
    } else {
      current ??= start();
      current.push({ op: "directive", operands: [], text: lineOf(statement).trim(), span });
    }
  }
  return blocks;
}
