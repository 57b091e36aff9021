/** Joins modules into one program, in which each instruction holds whatever its operands refer to. */

import type { Reporter } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import { type Constant, type Instruction, LABEL, type Signature, type Variable, type VmModule } from "../../vm/code.js";
import { type Action, definitionOf, type Kind, kindOf, type OperandKind, operandOf } from "../../vm/instructions.js";
import { parseValue } from "../../vm/numbers.js";
import { signatureText } from "../../vm/print.js";
import { type Builtin, builtins } from "./library.js";
import { NEGATIVE_NAN, type Operation, operations, type Value, type VmArray } from "./values.js";

export interface Global {
  readonly type: string;
  /** An array has none until one is stored. */
  value: Value | VmArray | undefined;
}

/** An instruction that is ready to run. Every step has every field, which keeps the machine's loop fast. */
export interface Step {
  readonly instruction: Instruction;
  /** By index. */
  readonly module: number;
  readonly functionName: string;
  /** `fault` stands for an instruction that cannot work, which `civvm` notices only when it gets there. */
  action: Action | "fault";
  fault: string;
  readonly takes: readonly Kind[];
  readonly type: Kind;
  readonly depth: number;
  readonly slot: number;
  /** Of arguments, or of slots to reserve. */
  count: number;
  /** The constant, or the outcome on which to branch. */
  value: Value;
  /** The index of the step to go to. */
  target: number;
  readonly operation: Operation;
  global: Global;
  builtin: { readonly run: Builtin; readonly parameters: readonly Kind[]; readonly result?: Kind } | undefined;
}

export interface VmProgram {
  readonly steps: readonly Step[];
  /** Where the initialisers start, in order, and last of all `main`. */
  readonly entries: readonly number[];
}

interface Unit {
  readonly module: VmModule;
  readonly steps: readonly Step[];
  readonly globals: readonly Global[];
  readonly labels: ReadonlyMap<string | undefined, number>;
}

/** `start` takes the blame for a missing `main`. The program is of no use if an error was reported. */
export function link(modules: readonly VmModule[], start: Span, reporter: Reporter): VmProgram {
  const steps: Step[] = [];
  const units = modules.map((module, index) => load(module, index, steps));

  // Of two equal exports the first wins, and a built-in function comes before all.
  const functions = new Map<string, Builtin | number | undefined>();
  const variables = new Map<string, Global | undefined>();
  for (const { module, globals, labels } of units.toReversed()) {
    for (const fn of module.exportedFunctions.toReversed()) functions.set(signatureText(fn), labels.get(fn.label));
    for (const { name, global } of module.exportedVariables.toReversed()) variables.set(name, globals[global]);
  }
  for (const [signature, builtin] of builtins) functions.set(signature, builtin);

  const findFunction = (wanted: Signature): Builtin | number | undefined => {
    const found = functions.get(signatureText(wanted));
    if (found !== undefined) return found;
    const namesake = [...functions.keys()].find((signature) => signature.startsWith(`"${wanted.name}"`));
    const hint = namesake && `the types must match too, and there is ${namesake}`;
    return void reporter.error(wanted.span ?? start, `no module exports the function ${signatureText(wanted)}`, {
      hint,
    });
  };
  const findVariable = ({ name, type, span = start }: Variable): Global | undefined => {
    const found = variables.get(name);
    if (!found) reporter.error(span, `no module exports the variable '${name}'`);
    else if (found.type !== type)
      reporter.error(span, `'${name}' is imported as ${type}, but exported as ${found.type}`);
    return found;
  };
  for (const unit of units) {
    const { importedFunctions, importedVariables } = unit.module;
    const [callees, imported] = [importedFunctions.map(findFunction), importedVariables.map(findVariable)];
    for (const step of unit.steps) resolve(step, unit, callees, imported);
  }

  const initializers = units.map(({ module, labels }) =>
    labels.get(module.exportedFunctions.find((fn) => signatureText(fn) === '"__init" void')?.label),
  );
  const main = findFunction({ name: "main", result: "int", parameters: [] });
  return { steps, entries: [...initializers, main].filter((entry) => typeof entry === "number") };
}

/** Adds a module's steps to the program's. */
function load(module: VmModule, index: number, steps: Step[]): Unit {
  const first = steps.length;
  const labels = new Map<string | undefined, number>();
  let last: Instruction = { op: "return", operands: [] };
  for (const { name, code } of module.functions) {
    for (last of code) {
      if (last.op === LABEL) labels.set(last.label, steps.length);
      else steps.push(stepFor(last, index, name));
    }
  }
  const own = steps.slice(first);
  const end = stepFor({ op: "return", operands: [], span: last.span }, index, module.functions.at(-1)?.name ?? "");
  steps.push(spoil(end, "the program ran past the end of its code; is a return missing?"));
  const globals = module.globals.map(({ type }) => ({ type, value: kindOf(type) === "array" ? undefined : 0 }));
  return { module, steps: own, globals, labels };
}

const noGlobal: Global = { type: "void", value: undefined };

function stepFor(instruction: Instruction, module: number, functionName: string): Step {
  const { action, takes, gives, type = gives ?? "int", implied } = definitionOf(instruction);
  return {
    instruction,
    module,
    functionName,
    action,
    fault: "",
    takes,
    type,
    depth: operandOf(instruction, "depth") ?? 0,
    slot: operandOf(instruction, "slot") ?? implied ?? 0,
    count: operandOf(instruction, "count") ?? 0,
    value: implied ?? 1,
    target: 0,
    operation: operations[instruction.op] ?? (action === "decrease" ? operations.isub : operations.iadd),
    global: noGlobal,
    builtin: undefined,
  };
}

function spoil(step: Step, fault: string): Step {
  step.action = "fault";
  step.fault = fault;
  return step;
}

function resolve(
  step: Step,
  { module, globals, labels }: Unit,
  callees: readonly (Builtin | number | undefined)[],
  imported: readonly (Global | undefined)[],
): void {
  const { instruction } = step;
  const entry = <T extends { type: string }>(kind: OperandKind, table: readonly (T | undefined)[]): T | undefined => {
    const index = operandOf(instruction, kind);
    if (index === undefined) return undefined;
    const found = table[index];
    const what = `${kind === "variable" ? "imported variable" : kind} ${index}`;
    if (!found) spoil(step, `there is no ${what}: the module has ${table.length}, numbered from 0`);
    else if (kindOf(found.type) !== step.type) spoil(step, `${what} has the type ${found.type}, not ${step.type}`);
    return found;
  };
  const constant = entry("constant", module.constants);
  if (constant) step.value = constantValue(constant);
  step.global = entry("global", globals) ?? entry("variable", imported) ?? noGlobal;
  step.target = labels.get(instruction.label) ?? 0;
  if (step.action !== "callImport") return;

  const [index] = instruction.operands;
  const callee = callees[index];
  if (callee === undefined) {
    spoil(step, `there is no imported function ${index}: the module has ${callees.length}, numbered from 0`);
    return;
  }
  const { parameters, result } = module.importedFunctions[index];
  step.count = parameters.length;
  if (typeof callee === "number") step.target = callee;
  else
    step.builtin = {
      run: callee,
      parameters: parameters.map(kindOf),
      result: result === "void" ? undefined : kindOf(result),
    };
}

function constantValue({ type, text }: Constant): Value {
  if (text.toLowerCase() === NEGATIVE_NAN) return NEGATIVE_NAN;
  const value = parseValue(type, text) ?? 0;
  return type === "float" ? Math.fround(value) : value;
}
