/** What every phase on MIPS code may assume and must leave true. */

import { membersOf } from "../flow/sharedset.js";
import { findLiveSets } from "./analysis/liveness.js";
import { linkBlocks, targetOf, terminatorOf } from "./cfg.js";
import { type Instruction, isRegister, isUntouchable, type MachineFunction, type Operand } from "./code.js";
import { instructionTable, type Role } from "./instructions.js";
import { addressOf, defsOf, namedRegisters, usesOf } from "./operands.js";
import { AT, callerSaved, FIRST_VIRTUAL, GP, isFloat, isUpperHalf, isVirtual, registerName } from "./registers.js";
import type { Target } from "./targets.js";
import { instructionText } from "./writer.js";

/** How far the back end has come. */
export interface Progress {
  readonly isAllocated: boolean;
  readonly hasFrame: boolean;
}

/** The assembler's, the kernel's, and the pointer to small data. */
const reserved = [AT, 26, 27, GP];

export function quote(instruction: Instruction): string {
  return `'${instructionText(instruction).replace("\t", " ")}'`;
}

export function faultAt(fn: MachineFunction, at: Instruction, fault: string): Error {
  const block = fn.blocks.find(({ instructions }) => instructions.includes(at));
  return new Error(`${fn.sourceName}: ${quote(at)}${block ? ` in ${block.label}` : ""} ${fault}`);
}

/** Throws on the first fault. */
export function verifyMachineFunction(fn: MachineFunction, target: Target, progress: Progress): void {
  if (isUntouchable(fn)) return;
  verifyEdges(fn);
  const seen = new Set<Instruction>();
  for (const { instructions } of fn.blocks) {
    for (const at of instructions) {
      const { kind } = instructionTable[at.op];
      const fault =
        (seen.has(at) && "stands in the function twice") ||
        ((kind === "branch" || kind === "jump") && at !== instructions.at(-1) && "is not the last of its block") ||
        faultOfOperands(at, fn, progress) ||
        (!fn.fixed && faultOfOwnCode(at, fn, target, progress));
      if (fault) throw faultAt(fn, at, fault);
      seen.add(at);
    }
  }
  if (fn.nextVirtual > FIRST_VIRTUAL) verifyDefinitions(fn);
}

function verifyEdges(fn: MachineFunction): void {
  const fail = (fault: string): never => {
    throw new Error(`${fn.sourceName}: ${fault}`);
  };
  const { blocks } = fn;
  if (new Set(blocks.map(({ id }) => id)).size < blocks.length) fail("two blocks have one id");
  if (new Set(blocks.map(({ label }) => label)).size < blocks.length) fail("two blocks have one label");
  const relinked = blocks.map((block) => ({ ...block }));
  linkBlocks({ ...fn, blocks: relinked });
  for (const [index, block] of blocks.entries()) {
    for (const edges of ["successors", "predecessors"] as const) {
      const [known, real] = [block, relinked[index]].map((it) => it[edges].map(({ id }) => id).sort());
      if (`${known}` !== `${real}`) fail(`the ${edges} of ${block.label} do not follow from the branches`);
    }
  }
  if (fn.fixed) return;
  const labels = new Set<string | undefined>(blocks.map(({ label }) => label));
  const ends = blocks.map(terminatorOf);
  const stray = ends.find((end) => end && instructionTable[end.op].kind === "branch" && !labels.has(targetOf(end)));
  if (stray) throw faultAt(fn, stray, "goes to no block");
  const last = ends.at(-1);
  if (!last || instructionTable[last.op].kind !== "jump") fail("it runs on past its last block");
}

function fitsRole(operand: Operand, role: Role | undefined): boolean {
  if (isRegister(operand)) return role === "def" || role === "use" || role === "value";
  if (operand.kind === "address") return role === "address";
  return role === "value" || role === "immediate" || (role === "label" && operand.kind === "symbol");
}

function faultOfOperands(at: Instruction, fn: MachineFunction, { isAllocated, hasFrame }: Progress): string | false {
  const { roles, banks } = instructionTable[at.op];
  if (at.text !== undefined) return false;
  if (at.operands.length !== roles.length) return `needs ${roles.length} operands`;
  for (const [index, operand] of at.operands.entries()) {
    if (!fitsRole(operand, roles[index])) return `needs a ${roles[index]} as operand ${index + 1}`;
    if (isRegister(operand) && isFloat(operand) !== (banks[index].toLowerCase() === "f"))
      return `has ${registerName(operand)}, of the wrong bank`;
  }
  const stray = namedRegisters(at).find((it) => it >= fn.nextVirtual || (isAllocated && isVirtual(it)));
  if (stray !== undefined) return `has ${registerName(stray)}, which does not exist here`;
  return hasFrame && addressOf(at)?.slot !== undefined && "names a slot, though the frame is laid out";
}

/** For code whose registers the back end chooses. */
function faultOfOwnCode(at: Instruction, fn: MachineFunction, target: Target, progress: Progress): string | false {
  if (addressOf(at)?.index !== undefined && !target.indexedAddressing) return `has no such address on ${target.name}`;
  const forbidden = namedRegisters(at).find((it) => reserved.includes(it) || (isUpperHalf(it) && !fn.splitsPairs));
  if (forbidden !== undefined) return `may not use ${registerName(forbidden)}`;
  const { overwrites = callerSaved } = fn;
  const surprise =
    progress.isAllocated && defsOf(at).find((it) => callerSaved.includes(it) && !overwrites.includes(it));
  return !!surprise && `writes ${registerName(surprise)}, which the callers take to be safe`;
}

/** No path may read a virtual register before writing it. */
function verifyDefinitions(fn: MachineFunction): void {
  const unset = membersOf(findLiveSets(fn).liveIn[fn.blocks[0].id]).find(isVirtual);
  if (unset === undefined) return;
  const [reader] = fn.blocks.flatMap(({ instructions }) => instructions.filter((at) => usesOf(at).includes(unset)));
  throw faultAt(fn, reader, `may read ${registerName(unset)} before anything has written it`);
}
