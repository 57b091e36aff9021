/**
 * Pseudo-instructions, system calls and macros stay as a person wrote them. The optimiser takes each for one
 * instruction, which nothing moves across, and knows only the registers that it reads and writes.
 */

import { targetOf } from "../../mips/cfg.js";
import { type Instruction, isRegister } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { defsOf, usesOf } from "../../mips/operands.js";
import { allRegisters, F0, HI, LO, RESULT, type Register, ZERO } from "../../mips/registers.js";
import { withoutMacros } from "../../mips/relaxed/statements.js";
import { type Statement, sectionOf } from "../../mips/syntax.js";
import { A0, A1, A2, F12, systemCallNumbered, systemCalls } from "../../mips/syscalls.js";
import { instructionText } from "../../mips/writer.js";
import { destinationOf, labelsIn, stepsOf } from "./labels.js";

/** Whether it is code that is entered at its top and left at its bottom, and has no variables that a copy would split. */
function isSelfContained(body: readonly Statement[]): boolean {
  const labels = labelsIn(body);
  const sections = body.flatMap((each) => (each.kind === "directive" && sectionOf(each.name)) || []);
  const leaves = (each: Statement): boolean =>
    (each.kind === "directive" && !/^\.(text|data|asciiz?|align)$/.test(each.name)) ||
    (destinationOf(each) !== undefined && !labels.has(destinationOf(each))) ||
    stepsOf(each).some(({ op }) => op === "jr" || op === "unknown" || instructionTable[op].kind === "call");
  return (
    body.some(({ kind }) => kind === "instruction") && (sections.at(-1) ?? ".text") === ".text" && !body.some(leaves)
  );
}

/** Any other macro is replaced by its body. */
export function keepMacrosWhole(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement): Statement[] => {
    if (statement.kind !== "macro") return [statement];
    const body = withoutMacros(statement.body);
    if (!isSelfContained(body)) return keepMacrosWhole(statement.body);
    const { text, span, comment } = statement;
    const instruction: Instruction = { op: "unknown", operands: [], text, span };
    return [{ kind: "instruction", instruction, steps: body.flatMap(stepsOf), text, span, comment }];
  });
}

export function keepAsItIs(instruction: Instruction, uses: readonly Register[], defs: readonly Register[]): void {
  const text = instruction.text ?? instruction.written?.text ?? instructionText(instruction);
  Object.assign(instruction, { op: "unknown", operands: [], text, extraUses: uses, extraDefs: defs });
}

function describeSystemCall(call: Instruction, number: number | undefined): void {
  const name = systemCallNumbered(number);
  const anyWrites = [RESULT, A0, A1, F0, F0 + 1];
  const { reads, writes } = name
    ? systemCalls[name]
    : { reads: [...anyWrites, A2, A2 + 1, F12, F12 + 1], writes: anyWrites };
  call.extraUses = [RESULT, ...reads];
  // Nothing that follows can read what was there before.
  call.extraDefs = name === "exit" || name === "exitWithStatus" ? allRegisters : writes;
}

function describeSteps(whole: Instruction, steps: readonly Instruction[]): void {
  const [uses, defs] = [new Set<Register>(), new Set<Register>()];
  const isStraight = !steps.some((step) => targetOf(step) !== undefined);
  for (const step of steps) {
    for (const register of usesOf(step)) if (!defs.has(register)) uses.add(register);
    for (const register of defsOf(step)) defs.add(register);
  }
  if (steps.some(({ op }) => instructionTable[op].kind === "call")) keepAsItIs(whole, allRegisters, allRegisters);
  // A write that may be skipped leaves the old value.
  else keepAsItIs(whole, [...uses, ...(isStraight ? [] : defs)], [...defs]);
}

/** A system call is known by its number, if the lines just above it set that. */
export function describeWholes(statements: readonly Statement[], isForSpim: boolean): void {
  let number: number | undefined;
  for (const statement of statements) {
    const steps = stepsOf(statement);
    const mayLoop = steps.length > 1 && steps.some((step) => targetOf(step) !== undefined);
    for (const step of steps) {
      const { kind } = instructionTable[step.op];
      if (step.op === "syscall" && isForSpim) describeSystemCall(step, mayLoop ? undefined : number);
      else if (step.op === "break" && steps.length > 1) step.extraUses = [];
      else if (kind === "barrier") step.extraUses = step.extraDefs = allRegisters;
      // A division by zero leaves them as they were.
      else if (kind === "divide" && step.operands[0] === ZERO && isForSpim) step.extraUses = [HI, LO];
      const [, value] = step.operands;
      if (kind === "call" || defsOf(step).includes(RESULT))
        number = step.op === "li" && !isRegister(value) && value.kind === "immediate" ? value.value : undefined;
    }
    if (statement.kind === "label" || mayLoop) number = undefined;
    if (statement.kind === "instruction" && statement.steps) describeSteps(statement.instruction, steps);
  }
}
