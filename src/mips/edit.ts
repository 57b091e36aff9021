/** Edits to compiled MIPS code, and the small instructions that several phases insert. */

import type { Span } from "../source/file.js";
import { targetOf, terminatorOf } from "./cfg.js";
import { type Instruction, instruction, type MachineBlock, type MachineFunction, symbol } from "./code.js";
import { instructionTable } from "./instructions.js";
import { isFloat, RA, type Register } from "./registers.js";

/** Copies between any two registers, of the same bank or not. */
export function copyInstruction(to: Register, from: Register, span?: Span): Instruction {
  if (isFloat(to))
    return isFloat(from) ? instruction("mov.s", [to, from], span) : instruction("mtc1", [from, to], span);
  return instruction(isFloat(from) ? "mfc1" : "move", [to, from], span);
}

export function jumpTo(target: MachineBlock, span?: Span): Instruction {
  return instruction("j", [symbol(target.label)], span);
}

export function isCall({ op }: Instruction): boolean {
  return instructionTable[op].kind === "call";
}

export function isReturn({ op, operands }: Instruction): boolean {
  return op === "jr" && operands[0] === RA;
}

export function retarget(branch: Instruction, target: MachineBlock): void {
  branch.operands[branch.operands.length - 1] = symbol(target.label);
}

export function insertBeforeExit(block: MachineBlock, inserted: Instruction): void {
  block.instructions.splice(block.instructions.length - (terminatorOf(block) ? 1 : 0), 0, inserted);
}

/** Makes blocks with fresh ids and labels. Where they stand in the function is up to the caller. */
export function blockMaker(fn: MachineFunction): (frequency: number) => MachineBlock {
  let nextId = fn.blocks.reduce((highest, block) => Math.max(highest, block.id + 1), 0);
  const stem = fn.name.replace(/\.fn$/, "");
  const prefix = fn.labelPrefix ?? (stem === fn.name ? `$L.${stem}.` : `$L${stem}.`);
  return (frequency) => {
    const id = nextId++;
    return { id, label: prefix + id, instructions: [], successors: [], predecessors: [], frequency };
  };
}

/** With blocks and instructions of its own. The caller links the blocks. */
export function copyOf(fn: MachineFunction): MachineFunction {
  const copy = (at: Instruction): Instruction => ({ ...at, operands: [...at.operands] });
  return { ...fn, blocks: fn.blocks.map((block) => ({ ...block, instructions: block.instructions.map(copy) })) };
}

export function edgeFrequency(from: MachineBlock, to: MachineBlock): number {
  if (from.successors.length < 2) return from.frequency;
  const taken = terminatorOf(from)?.probability ?? 0.5;
  return from.frequency * (to === from.successors[0] ? taken : 1 - taken);
}

/** Puts an empty block on each edge that `wanted` picks. The caller links the blocks again. */
export function splitEdges(fn: MachineFunction, wanted: (from: MachineBlock, to: MachineBlock) => boolean): void {
  const newBlock = blockMaker(fn);
  const detours: MachineBlock[] = [];
  fn.blocks = fn.blocks.flatMap((from, index) => {
    const inLine = [from];
    for (const to of from.successors.filter((successor) => wanted(from, successor))) {
      const middle = newBlock(edgeFrequency(from, to));
      const terminator = terminatorOf(from);
      if (terminator && targetOf(terminator) === to.label) retarget(terminator, middle);
      if (to === fn.blocks[index + 1]) {
        inLine.push(middle);
      } else {
        middle.instructions.push(jumpTo(to, terminator?.span));
        detours.push(middle);
      }
    }
    return inLine;
  });
  fn.blocks = fn.blocks.concat(detours);
}
