/** Which stores can change what a load reads. */

import type { Access, Address, Instruction, MachineFunction } from "../code.js";
import { instructionTable, isUnaligned } from "../instructions.js";
import { addressOf } from "../operands.js";
import { SP } from "../registers.js";

/** `lwl` and its kin touch some bytes on either side of their address. */
function firstByte({ op }: Instruction, offset: number): number {
  return isUnaligned(op) ? offset - 3 : offset;
}

/** A float that a compiler put in memory because no instruction can hold it. */
function readsLiteral({ op }: Instruction, { symbol, base }: Address): boolean {
  return (op === "l.s" || op === "l.d") && base === undefined && symbol?.startsWith("$LC") === true;
}

export function shareRegion(first: Access, second: Access): boolean {
  for (const region of first.regions) if (second.regions.has(region)) return true;
  return false;
}

/** Whether `other`, which writes memory, may change what `load` reads. The load's address is the same at both. */
export function mayOverwrite(other: Instruction, load: Instruction, fn: MachineFunction): boolean {
  const written = addressOf(other);
  const read = addressOf(load);
  if (read && readsLiteral(load, read)) return false;
  if (!written || !read || other.volatile) return true;
  if (other.access && load.access && !shareRegion(other.access, load.access)) return false;
  if (written.slot && read.slot && written.slot !== read.slot) return false;

  if (
    written.slot === read.slot &&
    written.base === read.base &&
    written.index === read.index &&
    written.symbol === read.symbol
  ) {
    return (
      firstByte(other, written.offset) < read.offset + instructionTable[load.op].bytes &&
      firstByte(load, read.offset) < written.offset + instructionTable[other.op].bytes
    );
  }
  const onStack = (address: Address): boolean => address.base === SP && address.index === undefined;
  if ((onStack(written) && read.symbol) || (onStack(read) && written.symbol)) return false;
  return !(fn.symbolsLieApart && written.symbol && read.symbol && written.symbol !== read.symbol);
}

export function writesMemory({ op }: Instruction): boolean {
  const { kind } = instructionTable[op];
  return kind === "store" || kind === "call" || (kind === "barrier" && op !== "directive");
}
