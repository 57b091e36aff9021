/**
 * Assembly does not say what a call or a return reads and writes. xgcc keeps to o32, with a few additions of its own.
 * civicc does not, so in its output calls and returns may read every register.
 */

import { liveness, walkBack } from "../../mips/analysis/liveness.js";
import { targetOf } from "../../mips/cfg.js";
import { type Instruction, instructionsOf, isUntouchable, type MachineFunction } from "../../mips/code.js";
import { isCall, isReturn } from "../../mips/edit.js";
import { instructionTable, isUnaligned } from "../../mips/instructions.js";
import { defsOf, namedRegisters, usesOf } from "../../mips/operands.js";
import {
  allRegisters,
  calleeSaved,
  callerSaved,
  F0,
  FP,
  RESULT,
  type Register,
  registerRange,
  SP,
} from "../../mips/registers.js";

export const argumentRegisters = [...registerRange(4, 7), ...registerRange(F0 + 12, F0 + 15)];
/** The second of each is for a `long long` and a complex number. */
export const resultRegisters = [RESULT, RESULT + 1, ...registerRange(F0, F0 + 3)];
/** GCC hands a nested function, whose name has a dot, the frame of its parent here. */
const STATIC_CHAIN = RESULT;

/** A complex number of two doubles or two `long long`s comes back in four registers. */
const wideResult = [RESULT + 2, RESULT + 3];
/** Those that hold nothing on entry, and that the callee need not save. */
const temporaries = [...registerRange(8, 15), 24, 25];

/** `register int n asm("$23")` shows in a function that uses a register without saving it. */
function usesGlobalRegister(fn: MachineFunction): boolean {
  const code = instructionsOf(fn);
  const maskOf = (directive: string): number =>
    Number(code.find(({ text }) => text?.startsWith(directive))?.text?.match(/0x\w+/)?.[0] ?? -1);
  const [integers, floats] = [maskOf(".mask"), maskOf(".fmask")];
  const isSaved = (register: Register): boolean =>
    register < F0 ? ((integers >> register) & 1) === 1 : ((floats >> ((register - F0) & ~1)) & 3) !== 0;
  if (code.flatMap(namedRegisters).some((each) => calleeSaved.includes(each) && !isSaved(each))) return true;
  // `-fcall-saved-8` makes a function save more than o32 asks.
  return integers !== -1 && temporaries.some(isSaved);
}

/** Each may hold a global variable, as after `register int n asm("$8")`, or only a local one that starts unset. */
function temporariesReadFirst(fn: MachineFunction): Register[] {
  if (isUntouchable(fn)) return [];
  // Of `lwl` and `lwr` the first seems to read what it replaces, and unknown instructions to read everything.
  const blocks = fn.blocks.map((block) => ({
    ...block,
    instructions: block.instructions.map((at): Instruction => {
      if (isUnaligned(at.op) && instructionTable[at.op].merges) return { ...at, op: "lw" };
      return at.extraUses === allRegisters ? { ...at, extraUses: undefined } : at;
    }),
  }));
  const onEntry = liveness({ ...fn, blocks })[0].in;
  return temporaries.filter((register) => onEntry.has(register));
}

/** Unoptimised code loads its result last of all, and does nothing more with it. */
function loadsWideResult(fn: MachineFunction): boolean {
  const facts = liveness(fn);
  return fn.blocks.some(({ id, instructions }) =>
    wideResult.every((register) => {
      const last = instructions.findLast((at) => [...usesOf(at), ...defsOf(at)].includes(register));
      return last && !isCall(last) && defsOf(last).includes(register) && !facts[id].out.has(register);
    }),
  );
}

/** Optimised code may have computed it anywhere, or have it from a call. */
function writesWideResult(fn: MachineFunction): boolean {
  const written = new Set(instructionsOf(fn).flatMap(defsOf));
  return [RESULT, RESULT + 1, ...wideResult].every((register) => written.has(register));
}

function hasFramePointer(fn: MachineFunction): boolean {
  return instructionsOf(fn).some(({ op, operands }) => op === "move" && operands[0] === FP && operands[1] === SP);
}

/** xgcc gives every function one. A function that has been through `regalloc` has none, and is not bound to o32. */
function hasFrameDirective(fn: MachineFunction): boolean {
  return instructionsOf(fn).some(({ text }) => text?.startsWith(".frame"));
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

/**
 * What is left in a result register keeps its code alive. So each of `hidden`, which only `callers` can call, returns
 * nothing at first, and then whatever turns out to be read behind a call.
 */
function narrowResults(callers: readonly MachineFunction[], hidden: readonly MachineFunction[]): void {
  const results = new Map<
    string | undefined,
    { fn: MachineFunction; possible: readonly Register[]; read: Register[] }
  >();
  for (const fn of hidden) {
    const exits = instructionsOf(fn).filter(isReturn);
    const result = { fn, possible: exits[0]?.extraUses ?? [], read: [] };
    results.set(fn.name, result);
    for (const exit of exits) exit.extraUses = result.read;
  }
  const pending = new Set(hidden.length > 0 ? callers : []);
  for (const caller of pending) {
    pending.delete(caller);
    walkBack(caller, (at, live) => {
      const { fn, possible = [], read = [] } = (isCall(at) && results.get(targetOf(at))) || {};
      const added = possible.filter((register) => live.has(register) && !read.includes(register));
      read.push(...added);
      if (fn && added.length > 0) pending.add(fn);
    });
  }
}

export function assumeNothing(functions: readonly MachineFunction[]): void {
  for (const fn of functions) describeEffects(fn, undefined);
}

/** Fills in every `extraUses` and `extraDefs` of xgcc's code, and gives whether the functions follow o32. */
export function assumeO32(functions: readonly MachineFunction[], exposed: ReadonlySet<string>): boolean {
  if (functions.some(usesGlobalRegister)) {
    assumeNothing(functions);
    return false;
  }
  // Knowing that a function of this file ignores an argument register frees it for other work in the callers.
  const parameters = new Map<string | undefined, Register[]>();
  const callUses = (callee: string | undefined): Register[] => {
    const isNested = callee?.includes(".");
    return [SP, ...(parameters.get(callee) ?? argumentRegisters), ...(isNested ? [STATIC_CHAIN] : [])];
  };
  const describe = (fn: MachineFunction): void => describeEffects(fn, hasFrameDirective(fn) ? callUses : undefined);
  for (const fn of functions) {
    describe(fn);
    const live = liveness(fn)[0].in;
    const read = argumentRegisters.filter((register) => live.has(register));
    if (!isUntouchable(fn)) parameters.set(fn.name, read);
  }
  for (const fn of functions) describe(fn);
  const mayReturnWide = functions.every(hasFramePointer) ? loadsWideResult : writesWideResult;
  for (const exit of functions.filter(hasFrameDirective).filter(mayReturnWide).flatMap(instructionsOf).filter(isReturn))
    exit.extraUses = [...resultRegisters, ...wideResult];
  narrowResults(
    functions,
    functions.filter((fn) => !exposed.has(fn.name) && hasFrameDirective(fn) && !isUntouchable(fn)),
  );

  const globals = [...new Set(functions.flatMap(temporariesReadFirst))];
  for (const at of functions.flatMap(instructionsOf))
    if (isCall(at) || isReturn(at)) at.extraUses = at.extraUses?.concat(globals);
  return true;
}
