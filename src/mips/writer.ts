/** Writes MIPS code as assembly text. */

import type { Listing } from "../source/listing.js";
import { targetOf } from "./cfg.js";
import {
  type Address,
  type Instruction,
  isRegister,
  type MachineFunction,
  type MachineModule,
  type Operand,
} from "./code.js";
import { registerName } from "./registers.js";

function displaced(name: string, offset: number, half?: string): string {
  const sum = offset === 0 ? name : `${name}${offset > 0 ? "+" : ""}${offset}`;
  return half ? `%${half}(${sum})` : sum;
}

function addressText({ base, index, offset, symbol, half, slot }: Address): string {
  const name = slot ? `<${slot.name}>` : symbol;
  const displacement = name === undefined ? `${offset}` : displaced(name, offset, half);
  if (base === undefined) return displacement;
  return index === undefined
    ? `${displacement}(${registerName(base)})`
    : `(${registerName(base)}+${registerName(index)})`;
}

export function operandText(operand: Operand): string {
  if (isRegister(operand)) return registerName(operand);
  switch (operand.kind) {
    case "immediate":
      return `${operand.value}`;
    case "symbol":
      return displaced(operand.name, operand.offset, operand.half);
    case "address":
      return addressText(operand);
  }
}

/** The assembler picks the immediate form of an instruction by itself, except for half an address. */
function mnemonic({ op, operands }: Instruction): string {
  if (op === "jalr") return "jal";
  const last = operands[2];
  if (last === undefined || isRegister(last) || last.kind !== "symbol") return op;
  return op === "addu" ? "addiu" : op === "or" ? "ori" : op;
}

export function instructionText(instruction: Instruction): string {
  const { text, operands } = instruction;
  if (text !== undefined) return text;
  return operands.length === 0 ? instruction.op : `${mnemonic(instruction)}\t${operands.map(operandText).join(",")}`;
}

/** A dump shows every block's label and the phases' notes; assembly shows only the labels in use. */
export type Purpose = "dump" | "assembly";

/** Gives what to write at the end of the line of a function's label, or of an instruction. */
export type Marking = (subject: MachineFunction | Instruction) => string;

export function printMachineFunction(fn: MachineFunction, purpose: Purpose, mark: Marking = () => ""): Listing {
  const targets = new Set<string | undefined>();
  for (const { instructions } of fn.blocks) for (const instruction of instructions) targets.add(targetOf(instruction));
  const listing: Listing = fn.header.map((text) => ({ text }));
  if (fn.name) listing.push({ text: `${fn.name}:${fn.comment ? `\t${fn.comment}` : ""}${mark(fn)}`, span: fn.span });
  for (const block of fn.blocks) {
    if (purpose === "dump" || block.addressTaken || block.isNamed || targets.has(block.label))
      listing.push({ text: `${block.label}:` });
    if (purpose === "dump") for (const note of block.notes ?? []) listing.push({ text: `\t# ${note}` });
    for (const instruction of block.instructions) {
      const comment = (purpose === "dump" && instruction.note) || instruction.comment;
      const indent = instruction.text === "" ? "" : "\t";
      const text = `${indent}${instructionText(instruction)}${comment ? `\t#${comment.startsWith("@") ? "" : " "}${comment}` : ""}`;
      if (instruction.changes) for (const change of instruction.changes) listing.push({ text: `\t# ${change}` });
      if (instruction.volatile) listing.push({ text: "\t#.set\tvolatile" });
      listing.push({ text: text + mark(instruction), span: instruction.span });
      if (instruction.volatile) listing.push({ text: "\t#.set\tnovolatile" });
    }
  }
  return listing.concat(fn.footer.map((text) => ({ text })));
}

export function printMachineModule(module: MachineModule, purpose: Purpose, mark?: Marking): Listing {
  const listing: Listing = [];
  for (const item of module.items) {
    const lines =
      item.kind === "function" ? printMachineFunction(item, purpose, mark) : item.lines.map((text) => ({ text }));
    for (const line of lines) listing.push(line);
  }
  return listing;
}
