/**
 * Assembly does not say what a call or a return reads and writes, so the reader works it out. A file is taken to follow
 * o32 unless it shows otherwise, as civicc's own output does; then calls and returns may read every register.
 */

import { liveness, stepBack } from "../analysis/liveness.js";
import { targetOf } from "../cfg.js";
import type { Instruction, MachineFunction } from "../code.js";
import { isCall, isReturn } from "../edit.js";
import { instructionTable } from "../instructions.js";
import { allRegisters, callerSaved, F0, RA, RESULT, type Register, registerRange, SP } from "../registers.js";

const argumentRegisters = [...registerRange(4, 7), ...registerRange(F0 + 12, F0 + 15)];
/** The second of each is for a `long long` and a complex number. */
const resultRegisters = [RESULT, RESULT + 1, ...registerRange(F0, F0 + 3)];
/** GCC hands a nested function the frame of its parent here. */
const STATIC_CHAIN = RESULT;

const undefinedAfterCall = callerSaved.filter((register) => ![...resultRegisters, RA].includes(register));
const undefinedAtEntry = callerSaved.filter((register) => ![...argumentRegisters, STATIC_CHAIN, RA].includes(register));

function instructionsOf({ blocks }: MachineFunction): Instruction[] {
  return blocks.flatMap((block) => block.instructions);
}

/** What the function's own instructions read before writing it, or `undefined` if o32 does not allow that. */
function explicitInputs(fn: MachineFunction): Register[] | undefined {
  for (const instruction of instructionsOf(fn)) if (isCall(instruction)) instruction.extraDefs = callerSaved;
  // With an ending of its own, a function that runs off its end does not seem to read everything.
  const ending = { ...fn.blocks[0], id: fn.blocks.length, instructions: [{ op: "j" as const, operands: [] }] };
  const facts = liveness({ ...fn, blocks: [...fn.blocks, { ...ending, successors: [], predecessors: [] }] });
  for (const { id, instructions } of fn.blocks) {
    const live = facts[id].out.copy();
    for (const instruction of instructions.toReversed()) {
      if (isCall(instruction) && undefinedAfterCall.some((register) => live.has(register))) return undefined;
      stepBack(live, instruction);
    }
  }
  const inputs = facts[0].in.members();
  return inputs.some((register) => undefinedAtEntry.includes(register)) ? undefined : inputs;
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
export function inferConventions(functions: readonly MachineFunction[], compiledByCivicc: boolean): boolean {
  const inputs = new Map<string | undefined, Register[] | undefined>();
  if (!compiledByCivicc) for (const fn of functions) inputs.set(fn.name, explicitInputs(fn));
  if (compiledByCivicc || [...inputs.values()].includes(undefined)) {
    for (const fn of functions) describeEffects(fn, undefined);
    return false;
  }

  // Knowing that a function of this file ignores an argument register frees it for other work in the callers.
  const parameters = new Map<string | undefined, Register[]>();
  const callUses = (callee: string | undefined): Register[] => {
    const isNested = inputs.get(callee)?.includes(STATIC_CHAIN) || callee?.includes(".");
    return [SP, ...(parameters.get(callee) ?? argumentRegisters), ...(isNested ? [STATIC_CHAIN] : [])];
  };
  for (const fn of functions) {
    describeEffects(fn, callUses);
    const live = liveness(fn)[0].in;
    if (!fn.input?.untouchable)
      parameters.set(
        fn.name,
        argumentRegisters.filter((register) => live.has(register)),
      );
  }
  for (const fn of functions) describeEffects(fn, callUses);
  return true;
}
