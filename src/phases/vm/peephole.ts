/**
 * Shortens stack code by the named rules in `rules.ts`, and sends each jump straight to where it ends up.
 *
 *     iload 2;  iloadc 0;  iadd;  istore 2      →     iinc_1 2           (if constant 0 is 1)
 *     branch_f a;  …  a:  jump b                →     branch_f b;  …
 */

import { type Constant, codeOf, type Instruction, LABEL, mapCode, targetOf, type VmModule } from "../../vm/code.js";
import { definitionOf, leaves, operandOf } from "../../vm/instructions.js";
import type { Compilation } from "../compilation.js";
import { type Rule, rewrites, shortForms } from "./rules.js";

type Code = readonly Instruction[];

export function peephole(original: VmModule, compilation: Compilation): VmModule {
  const applying = (rules: readonly Rule[]) => (code: Code) => applyRules(code, rules, original.constants, compilation);
  let module = original;
  for (let before = Infinity; codeOf(module).length < before; ) {
    before = codeOf(module).length;
    module = mapCode(module, (code) => followJumps(code, compilation));
    module = mapCode(dropUnreachable(module, compilation), applying(rewrites));
  }
  return dropUnusedConstants(mapCode(module, applying(shortForms)));
}

/** Copies the code, and after each instruction tries the rules on the end of the copy. */
function applyRules(
  code: Code,
  rules: readonly Rule[],
  constants: readonly Constant[],
  { countRule }: Compilation,
): Code {
  const result: Instruction[] = [];
  const append = (instruction: Instruction): void => {
    result.push(instruction);
    for (const rule of rules) {
      const bound = rule.before.at(-1)?.[0] === instruction.op && match(rule, result, constants);
      if (!bound) continue;
      const old = result.splice(-rule.before.length);
      countRule(rule.name, rule.before.length - rule.after.length);
      for (const words of rule.after) append(build(words, bound, old, rule));
      return;
    }
  };
  for (const instruction of code) append(instruction);
  return result;
}

/** The operand or label that each letter stands for. */
type Bindings = Map<string, number | string | undefined>;

function match({ before }: Rule, code: Code, constants: readonly Constant[]): Bindings | undefined {
  const bound: Bindings = new Map();
  const fits = (word: string, operand: number | string | undefined): boolean => {
    if (word.startsWith("#")) return constants[Number(operand)]?.text === word.slice(1);
    if (/\d/.test(word)) return Number(word) === operand;
    if (!bound.has(word)) bound.set(word, operand);
    return bound.get(word) === operand;
  };
  const matches = before.every(([op, ...words], index) => {
    const found = code.at(index - before.length);
    return found?.op === op && words.every((word, position) => fits(word, found.label ?? found.operands[position]));
  });
  return matches ? bound : undefined;
}

function build([op, ...letters]: readonly string[], bound: Bindings, old: Code, rule: Rule): Instruction {
  const values = letters.map((letter) => bound.get(letter));
  const operands = values.filter((value) => typeof value === "number");
  const label = values.find((value) => typeof value === "string");
  if (op === LABEL) return { op, operands, label };
  // The note names a variable or a constant, and is needless once the mnemonic spells the constant.
  const last = old.findLast((instruction) => instruction.op !== LABEL) ?? old[0];
  const note = op.includes("loadc") ? undefined : last.note;
  // A short form speaks for itself.
  return { op, operands, label, span: last.span, note, rule: old.length > 1 ? rule.name : last.rule };
}

function followJumps(code: Code, { countRule }: Compilation): Code {
  // A label that stands before another label, or before a jump, is as good as that one's.
  const onward = new Map<string | undefined, string | undefined>();
  const returns = new Map<string | undefined, Instruction>();
  for (const [index, { op, label }] of code.entries()) {
    const next = op === LABEL ? code.at(index + 1) : undefined;
    if (next?.op === LABEL || next?.op === "jump") onward.set(label, next.label);
    else if (next?.op.endsWith("return")) returns.set(label, next);
  }
  return code.map((instruction) => {
    if (!/^(jump|branch)/.test(instruction.op)) return instruction;
    // An endless loop leads back to a label that was passed.
    const passed = new Set([instruction.label]);
    for (const label of passed) if (onward.has(label)) passed.add(onward.get(label));
    const label = [...passed].at(-1);
    const exit = instruction.op === "jump" && returns.get(label);
    if (!exit && (label === instruction.label || onward.has(label))) return instruction;
    countRule(exit ? "jump to a return" : "follow jumps", 0);
    return exit ? { ...exit, rule: "jump to a return" } : { ...instruction, label };
  });
}

/** Drops the labels that nothing names, and then whatever stands between a jump or return and the next label. */
function dropUnreachable(module: VmModule, { countRule }: Compilation): VmModule {
  const named = new Set([...codeOf(module).map(targetOf), ...module.exportedFunctions.map(({ label }) => label)]);
  return mapCode(module, (code) => {
    let isReached = true;
    return code.filter((instruction, index) => {
      if (instruction.op === LABEL) {
        isReached ||= named.has(instruction.label);
        return index === 0 || named.has(instruction.label);
      }
      const isKept = isReached;
      if (!isKept) countRule("unreachable code", 1);
      isReached &&= !leaves(instruction);
      return isKept;
    });
  });
}

function dropUnusedConstants(module: VmModule): VmModule {
  const used = new Set(codeOf(module).map((instruction) => operandOf(instruction, "constant")));
  const kept = [...module.constants.keys()].filter((index) => used.has(index));
  const renumbered = new Map(kept.map((old, index) => [old, index]));
  const renumber = (instruction: Instruction): Instruction => ({
    ...instruction,
    operands: instruction.operands.map((operand, position) =>
      definitionOf(instruction).operands[position] === "constant" ? (renumbered.get(operand) ?? operand) : operand,
    ),
  });
  return { ...mapCode(module, (code) => code.map(renumber)), constants: kept.map((index) => module.constants[index]) };
}
