/**
 * Follows the types on the stack along every path: each instruction must find its operands, paths must agree where
 * they meet, and a return must leave nothing behind. What the slots hold is for the VM to check, as it runs.
 */

import { codeOf, type Instruction, LABEL, labelPositions, type VmModule } from "./code.js";
import { definitionOf, type Kind, kindOf, leaves, operandOf } from "./instructions.js";
import { instructionText } from "./print.js";

/** A `call` is what `isr` leaves below the arguments. */
type Stack = readonly (Kind | "call")[];

/** Throws on the first fault. */
export function verifyVmModule(module: VmModule): void {
  const code = codeOf(module);
  const labels = labelPositions(code);
  const owners = module.functions.flatMap((fn) => fn.code.map(() => fn.name));
  const fail = (at: number, fault: string): never => {
    throw new Error(`${owners[at]}: at '${instructionText(code[at])}', ${fault}`);
  };
  const targetAt = (at: number): number => labels.get(code[at].label) ?? fail(at, "there is no such label");
  const successors = (at: number): number[] => [
    ...(leaves(code[at]) ? [] : [at + 1 < code.length ? at + 1 : fail(at, "the code ends without a return")]),
    ...(/^(jump|branch)/.test(code[at].op) ? [targetAt(at)] : []),
  ];

  /** What the first return that a function reaches gives. Nothing is known of one that never returns. */
  const results = new Map<number, Stack | undefined>();
  const resultOf = (entry: number): Stack | undefined => {
    const reached = new Set(results.has(entry) ? [] : [entry]);
    for (const at of reached) {
      if (code[at].op.endsWith("return")) return results.set(entry, definitionOf(code[at]).takes).get(entry);
      for (const next of successors(at)) reached.add(next);
    }
    return results.get(entry);
  };

  const stacks = new Map<number, Stack>();
  const reach = (at: number, stack: Stack): void => {
    if (`${stacks.get(at) ?? stack}` !== `${stack}`) fail(at, `paths meet with [${stacks.get(at)}] and [${stack}]`);
    stacks.set(at, stack);
  };
  for (const { label } of module.exportedFunctions) reach(labels.get(label) ?? fail(0, `${label} is missing`), []);
  for (const at of code.keys()) if (code[at].op === "jsr") reach(targetAt(at), []);

  // A map's iterator also visits what is added on the way.
  for (const [at, stack] of stacks) {
    const effect = effectOf(code[at], stack, module, () => resultOf(targetAt(at)));
    const { takes, gives } = typeof effect === "string" ? fail(at, effect) : effect;
    const below = stack.slice(0, Math.max(0, stack.length - takes.length));
    if (`${stack.slice(below.length)}` !== `${takes}`) fail(at, `it needs [${takes}], but the stack holds [${stack}]`);
    if (code[at].op.endsWith("return") && below.length > 0) fail(at, `[${below}] is left on the stack`);
    if (gives) for (const next of successors(at)) reach(next, [...below, ...gives]);
  }
}

/** What an instruction pops and pushes, or what is wrong with it. */
function effectOf(
  instruction: Instruction,
  stack: Stack,
  module: VmModule,
  calleeResult: () => Stack | undefined,
): { takes: Stack; gives: Stack | undefined } | string {
  if (instruction.op === LABEL) return { takes: [], gives: [] };
  const { action, takes, gives, type } = definitionOf(instruction);
  const [first] = instruction.operands;
  if (action === "prepareCall") return { takes: [], gives: ["call"] };
  if (action === "call") return { takes: ["call", ...stack.slice(stack.length - first)], gives: calleeResult() };
  if (action === "callImport") {
    const callee = module.importedFunctions.at(first);
    if (!callee) return "there is no such function";
    const { parameters, result } = callee;
    return { takes: ["call", ...parameters.map(kindOf)], gives: result === "void" ? [] : [kindOf(result)] };
  }
  for (const [kind, table] of [
    ["constant", module.constants],
    ["global", module.globals],
    ["variable", module.importedVariables],
  ] as const) {
    const index = operandOf(instruction, kind);
    if (index !== undefined && (index >= table.length || kindOf(table[index].type) !== type))
      return `there is no ${type} ${kind} with that number`;
  }
  return { takes, gives: gives ? [gives] : [] };
}
