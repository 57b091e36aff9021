/** Makes basic blocks of a function's statements. */

import type { Instruction, MachineBlock } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import type { Statement } from "../../mips/syntax.js";

function isFlushLeft({ kind, text, comment, span }: Statement): boolean {
  const startsLine = span.start === 0 || span.file.text[span.start - 1] === "\n";
  return kind === "label" || !(text || comment) || (startsLine && kind !== "instruction");
}

export function lineOf(statement: Statement): string {
  const { text, comment } = statement;
  return `${isFlushLeft(statement) ? "" : "\t"}${text}${text && comment ? "\t" : ""}${comment}`;
}

/** Keeps `name: .word 1` on one line. */
export function linesAsWritten(statements: readonly Statement[]): string[] {
  const lines: string[] = [];
  for (const [index, statement] of statements.entries()) {
    const { kind, span } = statements[index - 1] ?? {};
    const followsLabel =
      kind === "label" && span && /^:[ \t]*$/.test(span.file.text.slice(span.end, statement.span.start));
    lines.push((followsLabel && statement.kind === "directive" ? lines.pop() : "") + lineOf(statement));
  }
  return lines;
}

/** The first block has no label of the input's, so nothing jumps to it. */
export function buildBlocks(code: readonly Statement[], labelPrefix: string): MachineBlock[] {
  const blocks: MachineBlock[] = [];
  const start = (label = labelPrefix + blocks.length): Instruction[] => {
    const block = { id: blocks.length, label, instructions: [], successors: [], predecessors: [], frequency: 1 };
    blocks.push(block);
    return block.instructions;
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
      current = start(statement.name);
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
