/** How the statements of a file refer to its labels. */

import { targetOf } from "../../mips/cfg.js";
import { type Instruction, isRegister } from "../../mips/code.js";
import { instructionTable } from "../../mips/instructions.js";
import { addressOf, defsOf, usesOf } from "../../mips/operands.js";
import { RA, type Register, SP, ZERO } from "../../mips/registers.js";
import type { Statement } from "../../mips/syntax.js";

export function stepsOf(statement: Statement): readonly Instruction[] {
  return statement.kind === "instruction" ? (statement.steps ?? [statement.instruction]) : [];
}

export function symbolsIn(statement: Statement): string[] {
  if (statement.kind === "directive")
    return statement.argument.replace(/".*"/, "").match(/(?<![\w.])[a-z_.$][\w.$]*/gi) ?? [];
  return stepsOf(statement).flatMap(({ op, text, operands }) => {
    if (text !== undefined && op !== "break") return text.match(/[\w.$]+/g) ?? [];
    return operands.flatMap((operand) => {
      if (isRegister(operand) || operand.kind === "immediate") return [];
      return (operand.kind === "symbol" ? operand.name : operand.symbol) ?? [];
    });
  });
}

export function labelsIn(statements: readonly Statement[]): Set<string | undefined> {
  return new Set(statements.flatMap((statement) => (statement.kind === "label" ? statement.name : [])));
}

/** The symbols that code elsewhere may get hold of: all that are used for more than a call or a note to the debugger. */
export function exposedBy(statements: readonly Statement[]): Set<string> {
  const exposes = (statement: Statement): boolean =>
    statement.kind === "directive"
      ? !/^\.(ent|end|def|val)$/.test(statement.name)
      : stepsOf(statement)[0]?.op !== "jal";
  return new Set(statements.filter(exposes).flatMap(symbolsIn));
}

/** The label that a statement branches or jumps to. */
export function destinationOf(statement: Statement): string | undefined {
  if (statement.kind !== "instruction") return undefined;
  const { kind } = instructionTable[statement.instruction.op];
  return kind === "branch" || kind === "jump" ? targetOf(statement.instruction) : undefined;
}

/** The labels that are reached other than by a branch or a jump, and those that one reaches from beyond such a label. */
export function waysIn(statements: readonly Statement[]): Set<string | undefined> {
  const entries = new Set<string | undefined>(statements.filter((each) => !destinationOf(each)).flatMap(symbolsIn));
  // A function that nothing here calls may be `main`, or be meant for a file that this one is pasted into.
  const destinations = new Set(statements.map(destinationOf));
  let last: Instruction | undefined;
  for (const statement of statements) {
    const followsJump = !last || instructionTable[last.op].kind === "jump";
    if (statement.kind === "label" && followsJump && !destinations.has(statement.name)) entries.add(statement.name);
    last = stepsOf(statement).at(-1) ?? last;
  }
  entries.add("main").add("__start");
  for (let known = -1; known !== entries.size; ) {
    known = entries.size;
    const partOfLabel = new Map<string, number>();
    const branches: [string, number][] = [];
    let part = 0;
    for (const statement of statements) {
      const startsPart = statement.kind === "label" ? entries.has(statement.name) : /^\.end\b/.test(statement.text);
      if (startsPart) part++;
      if (statement.kind === "label") partOfLabel.set(statement.name, part);
      const destination = destinationOf(statement);
      if (destination) branches.push([destination, part]);
    }
    for (const [label, from] of branches) if (partOfLabel.get(label) !== from) entries.add(label);
  }
  return entries;
}

function isCopy({ op, operands }: Instruction): boolean {
  return op === "move" || ((op === "addu" || op === "or") && operands.includes(ZERO));
}

/**
 * The first statement that depends on how long the code is, or on what its words are: one that adds to the address of
 * some code, or reads there. It follows an address only down the text, and up to the next jump.
 */
export function measuresCode(
  statements: readonly Statement[],
  codeLabels: ReadonlySet<string | undefined>,
): Statement | undefined {
  const holders = new Set<Register>([RA]);
  const measures = (step: Instruction): boolean => {
    const { kind } = instructionTable[step.op];
    const address = addressOf(step);
    const takesAddress = codeLabels.has(address?.symbol);
    const readsHolder = usesOf(kind === "checked" ? { ...step, op: "addu" } : step).some((register) =>
      holders.has(register),
    );
    if (takesAddress && (step.op !== "la" || address?.base || address?.offset)) return true;
    if (address ? holders.has(address.base ?? ZERO) : readsHolder && !isCopy(step) && /compute|checked/.test(kind))
      return true;
    for (const register of defsOf(step))
      holders[takesAddress || (readsHolder && isCopy(step)) ? "add" : "delete"](register);
    if (kind === "jump") holders.clear();
    holders.add(RA);
    return step.operands.some((it) => !isRegister(it) && it.kind === "symbol" && it.offset && codeLabels.has(it.name));
  };
  return statements.find((statement) =>
    statement.kind === "directive"
      ? statement.name === ".word" &&
        /[+-]/.test(statement.argument) &&
        symbolsIn(statement).some((name) => codeLabels.has(name))
      : stepsOf(statement).some(measures),
  );
}

/** The first statement that makes `$sp` point into the data, where names reach the same words. */
export function movesStackIntoData(statements: readonly Statement[]): Statement | undefined {
  return statements.find((statement) =>
    stepsOf(statement).some((step) => step.op === "la" && step.operands[0] === SP && addressOf(step)?.symbol),
  );
}
