/**
 * Assembly does not say what a call or a return reads and writes, so the reader works it out. A file is taken to follow
 * o32 unless it shows otherwise, as civicc's own output does; then calls and returns may read every register.
 */

import { liveness, stepBack } from "../../mips/analysis/liveness.js";
import { targetOf } from "../../mips/cfg.js";
import { type Instruction, isRegister, type MachineFunction } from "../../mips/code.js";
import { isCall, isReturn } from "../../mips/edit.js";
import { instructionTable } from "../../mips/instructions.js";
import { defsOf, usesOf } from "../../mips/operands.js";
import {
  allRegisters,
  calleeSaved,
  callerSaved,
  F0,
  GP,
  RA,
  RESULT,
  type Register,
  registerRange,
  SP,
} from "../../mips/registers.js";

const argumentRegisters = [...registerRange(4, 7), ...registerRange(F0 + 12, F0 + 15)];
/** The second of each is for a `long long` and a complex number. */
const resultRegisters = [RESULT, RESULT + 1, ...registerRange(F0, F0 + 3)];
/** GCC hands a nested function, whose name has a dot, the frame of its parent here. */
const STATIC_CHAIN = RESULT;

const undefinedAfterCall = callerSaved.filter((register) => ![...resultRegisters, RA].includes(register));
const allowedAtEntry = [...argumentRegisters, SP, GP, RA];

/** Who wrote a file. */
export type Author = "gcc" | "civicc" | "unknown";

function instructionsOf({ blocks }: MachineFunction): Instruction[] {
  return blocks.flatMap((block) => block.instructions);
}

function isSave({ op, operands: [register] }: Instruction): boolean {
  return instructionTable[op].kind === "store" && isRegister(register) && calleeSaved.includes(register);
}

/** Whether it reads only registers that o32 gives a value, and saves the preserved ones that it writes. */
function keepsToO32(fn: MachineFunction): boolean {
  const code = instructionsOf(fn);
  const saved = code.filter(isSave).flatMap(usesOf);
  const changesPreserved = code.flatMap(defsOf).some((each) => calleeSaved.includes(each) && !saved.includes(each));
  if (changesPreserved && fn.name !== "main" && code.some(isReturn)) return false;

  for (const instruction of code) if (isCall(instruction)) instruction.extraDefs = callerSaved;
  // Saving a register is no use of its value, and with a last jump, running off the end does not seem to read all.
  const blocks = fn.blocks.map((block) => ({ ...block, instructions: block.instructions.filter((at) => !isSave(at)) }));
  const ending = { ...blocks[0], id: blocks.length, successors: [], predecessors: [] };
  const facts = liveness({ ...fn, blocks: [...blocks, { ...ending, instructions: [{ op: "j", operands: [] }] }] });
  for (const { id, instructions } of blocks) {
    const live = facts[id].out.copy();
    for (const at of instructions.toReversed()) {
      if (isCall(at) && undefinedAfterCall.some((register) => live.has(register))) return false;
      stepBack(live, at);
    }
  }
  return facts[0].in.members().every((register) => allowedAtEntry.includes(register));
}

function describeEffects(
  fn: MachineFunction,
  callUses: ((callee: string | undefined) => Register[]) | undefined,
): void {
  const labels = new Set<string | undefined>(fn.blocks.map((block) => block.label));
  for (const instruction of instructionsOf(fn)) {
    const { kind } = instructionTable[instruction.op];
    if (kind === "call") {
      instruction.extraUses = callUses?.(targetOf(instruction)) ?? allRegisters;
      instruction.extraDefs = callUses ? callerSaved : allRegisters;
    } else if (kind === "barrier" && instruction.op !== "directive") {
      instruction.extraUses = instruction.extraDefs = allRegisters;
    } else if (isReturn(instruction)) {
      instruction.extraUses = callUses ? resultRegisters : allRegisters;
    } else if (kind === "jump" || kind === "branch") {
      const staysInside =
        instruction.op === "jr" ? fn.blocks.some((block) => block.addressTaken) : labels.has(targetOf(instruction));
      if (!staysInside) instruction.extraUses = allRegisters;
    }
  }
}

/** Fills in every `extraUses` and `extraDefs`, and gives whether the functions follow o32. */
export function inferConventions(functions: readonly MachineFunction[], author: Author): boolean {
  if (author === "civicc" || (author === "unknown" && !functions.every(keepsToO32))) {
    for (const fn of functions) describeEffects(fn, undefined);
    return false;
  }

  // Knowing that a function of this file ignores an argument register frees it for other work in the callers.
  const parameters = new Map<string | undefined, Register[]>();
  const callUses = (callee: string | undefined): Register[] => {
    const isNested = callee?.includes(".");
    return [SP, ...(parameters.get(callee) ?? argumentRegisters), ...(isNested ? [STATIC_CHAIN] : [])];
  };
  for (const fn of functions) {
    describeEffects(fn, callUses);
    const live = liveness(fn)[0].in;
    const read = argumentRegisters.filter((register) => live.has(register));
    if (!fn.input?.untouchable) parameters.set(fn.name, read);
  }
  for (const fn of functions) describeEffects(fn, callUses);
  return true;
}
