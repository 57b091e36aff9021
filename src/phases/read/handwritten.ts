/**
 * A person may pass values in any register, so no convention is assumed: liveness is solved over the whole file. A call
 * is a jump that reads what its callee needs. A `jr` may land behind any call, or at any label whose address is taken,
 * so it reads what any of those needs. That holds even for a program that forgets to save `$ra`.
 */

import { BitSet } from "../../flow/bitset.js";
import { walkBack } from "../../mips/analysis/liveness.js";
import { linkBlocks, targetOf } from "../../mips/cfg.js";
import { type Instruction, isUntouchable, type MachineFunction } from "../../mips/code.js";
import type { Dialect } from "../../mips/dialect.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf, usesOf } from "../../mips/operands.js";
import { allRegisters, calleeSaved, FIRST_VIRTUAL, HI, LO, RESULT, type Register, SP } from "../../mips/registers.js";
import { ONWARD } from "../../mips/relaxed/pseudo.js";
import type { Statement } from "../../mips/syntax.js";
import { argumentRegisters, resultRegisters } from "./conventions.js";
import { labelsIn, stepsOf, symbolsIn } from "./labels.js";
import { keepAsItIs } from "./whole.js";

/** What code outside the file reads when it is called, and when it is returned to. */
interface Outside {
  readonly onCall: readonly Register[];
  readonly onReturn: readonly Register[];
}

function outsideOf(statements: readonly Statement[], functions: readonly MachineFunction[], dialect: Dialect): Outside {
  const anything = { onCall: allRegisters, onReturn: allRegisters };
  const steps = statements.flatMap(stepsOf);
  const isUnderstood =
    dialect.author === "person" && !steps.some(({ op }) => op === "unknown") && !functions.some(isUntouchable);
  if (!isUnderstood) return anything;
  const defined = labelsIn(statements).add(ONWARD);
  const mentioning = statements.filter((each) => each.kind !== "directive" || each.name === ".word");
  const mentioned = new Set(mentioning.flatMap(symbolsIn)).add("main");
  const isClosed =
    [...mentioned].every((name) => defined.has(name)) && functions.every(({ name }) => !name || mentioned.has(name));
  if (isClosed)
    return { onCall: allRegisters, onReturn: dialect.target.dialect === "spim" ? [] : [RESULT, ...calleeSaved] };
  // No program can use a file that exports nothing. It is an excerpt, which shows what the rules do under o32.
  const isExcerpt = !dialect.isRelaxed && !statements.some(({ text }) => /^\.globa?l\b/.test(text));
  return isExcerpt ? { onCall: [...argumentRegisters, SP], onReturn: resultRegisters } : anything;
}

/** The labels whose addresses may end up in a register. */
function addressesTaken(statements: readonly Statement[]): Set<string | undefined> {
  const inData = statements.filter((each) => each.kind === "directive" && /^\.(word|long)$/.test(each.name));
  const inCode = statements.flatMap(stepsOf).map((step) => {
    const goesThere = instructionTable[step.op].roles.includes("label");
    return goesThere ? undefined : (addressOf(step)?.symbol ?? targetOf(step));
  });
  return new Set([...inData.flatMap(symbolsIn), ...inCode.filter((name) => name !== undefined)]);
}

/** The calls, and the branches and jumps that leave the function. */
function exitsOf({ blocks }: MachineFunction): Instruction[] {
  const labels = new Set<string | undefined>(blocks.map(({ label }) => label));
  return blocks
    .flatMap(({ instructions }) => instructions)
    .filter((at) => {
      const { kind } = instructionTable[at.op];
      return kind === "call" || ((kind === "branch" || kind === "jump") && !labels.has(targetOf(at)));
    });
}

/** The rules take `mul` to leave nothing in `hi` and `lo`, and a branch to stay in its function. */
function keepFromRules(fn: MachineFunction): void {
  walkBack(fn, (at, live) => {
    if (at.op === "mul" && (live.has(HI) || live.has(LO))) {
      const [to] = at.operands;
      keepAsItIs(at, usesOf(at), typeof to === "number" && to ? [to, HI, LO] : [HI, LO]);
    }
  });
  for (const exit of exitsOf(fn)) if (instructionTable[exit.op].kind === "branch") keepAsItIs(exit, usesOf(exit), []);
  linkBlocks(fn);
}

/** Fills in the `extraUses` and `extraDefs` of whatever leaves a function. `statements` have no macros. */
export function describeHandwritten(
  functions: readonly MachineFunction[],
  statements: readonly Statement[],
  dialect: Dialect,
): void {
  const outside = outsideOf(statements, functions, dialect);
  const taken = addressesTaken(statements);
  const defined = labelsIn(statements);
  const needs = new Map<string | undefined, readonly Register[]>(functions.map(({ name }) => [name, []]));
  const anywhere = new BitSet(FIRST_VIRTUAL).addAll(outside.onReturn);
  const neededAt = (label: string | undefined): readonly Register[] => {
    if (label === undefined) return anywhere.members();
    return needs.get(label) ?? (defined.has(label) ? allRegisters : [...outside.onCall, ...anywhere.members()]);
  };
  const callers = new Map<string | undefined, Set<MachineFunction>>(functions.map(({ name }) => [name, new Set()]));
  for (const fn of functions) for (const exit of exitsOf(fn)) callers.get(targetOf(exit))?.add(fn);

  for (let known = -1; known !== anywhere.members().length; ) {
    known = anywhere.members().length;
    const pending = new Set(functions);
    for (const fn of pending) {
      pending.delete(fn);
      for (const exit of exitsOf(fn)) {
        const mayGoOutside = exit.op === "jalr" && outside.onReturn.length > 0;
        exit.extraUses = mayGoOutside ? outside.onCall.concat(anywhere.members()) : neededAt(targetOf(exit));
        if (instructionTable[exit.op].kind === "call") exit.extraDefs = allRegisters;
      }
      const read = walkBack(fn, ({ op }, live) => {
        if (instructionTable[op].kind === "call") anywhere.addAll(live.members());
      });
      const onEntry = isUntouchable(fn) ? allRegisters : read.members();
      if (onEntry.length > neededAt(fn.name).length)
        for (const caller of callers.get(fn.name) ?? []) pending.add(caller);
      needs.set(fn.name, onEntry);
      if (taken.has(fn.name)) anywhere.addAll(onEntry);
    }
  }
  for (const fn of functions) keepFromRules(fn);
}
