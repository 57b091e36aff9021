/** Reads the text that `civas` takes. Each instruction's span is its place in that text. */

import { plural, type Reporter, reportingErrors, SourceError } from "../source/diagnostics.js";
import type { SourceFile, Span } from "../source/file.js";
import { INT_MAX, INT_MIN } from "../source/numbers.js";
import { suggest } from "../source/spelling.js";
import { emptyModule, type Instruction, LABEL, type Signature, type VmFunction, type VmModule } from "./code.js";
import { definitions, kindOf } from "./instructions.js";
import { checkLimits } from "./limits.js";
import { parseValue } from "./numbers.js";

export function readVmModule(file: SourceFile, reporter: Reporter): VmModule {
  const module = emptyModule();
  const code: Instruction[] = [];
  for (const { 1: text, 2: comment, index } of file.text.matchAll(/^([^;\n]*)(?:;([^\n]*))?/gm)) {
    const line = new Line(file, index, text);
    if (line.isDone) continue;
    if (reporter.full) break;
    reportingErrors(reporter, () => {
      const word = line.take("an instruction");
      if (word.endsWith(":")) code.push(readLabel(word.slice(0, -1), line));
      else if (word.startsWith(".")) readDirective(word, line, module);
      else code.push({ ...readInstruction(word, line), note: comment?.trim() });
      if (!line.isDone) line.fail(`'${line.take("more")}' is one operand too many for '${word}'`);
    });
  }
  if (!reporter.failed) checkLabels(code, module, reporter);
  const whole = { ...module, functions: splitIntoFunctions(code, module) };
  if (!reporter.failed) checkLimits(whole, reporter);
  return whole;
}

/** The words of one line, taken from left to right. */
class Line {
  private readonly words: Span[];
  private taken = 0;

  constructor(file: SourceFile, offset: number, text: string) {
    this.words = Array.from(text.matchAll(/"[^"]*"|[^\s:[]+(?:\s*:|\s*\[[\s,]*\])?|\S/g), ({ 0: word, index }) => ({
      file,
      start: offset + index,
      end: offset + index + word.length,
    }));
  }

  get span(): Span {
    return { ...this.words[0], end: this.words[this.words.length - 1].end };
  }

  get wordsLeft(): number {
    return this.words.length - this.taken;
  }

  get isDone(): boolean {
    return this.wordsLeft === 0;
  }

  /** Blames the word that was taken last. */
  fail(message: string, hint?: string): never {
    throw new SourceError(this.words[this.taken - 1], message, { hint });
  }

  take(wanted: string, pattern = /./): string {
    if (this.isDone) this.fail(`expected ${wanted} after this`);
    const { file, start, end } = this.words[this.taken++];
    const word = file.text.slice(start, end).replace(/\s+/g, "");
    return pattern.test(word) ? word : this.fail(`expected ${wanted}, but found '${word}'`);
  }

  index(wanted: string): number {
    const word = this.take(wanted);
    const value = parseValue("int", word) ?? -1;
    const hint = word.includes(",") ? "operands are separated by blanks, not commas" : undefined;
    return value >= 0 ? value : this.fail(`expected ${wanted}, from 0 up, but found '${word}'`, hint);
  }

  name(): string {
    return this.take("a name in double quotes", /^".*"$/).slice(1, -1);
  }

  type(): string {
    return this.take("a type such as int or float[]", /^(int|float|bool)(\[,*\])?$/);
  }

  signature(wordsAfter: number): Signature {
    const name = this.name();
    const result = this.take("the type of the result", /^void$|^(int|float|bool)(\[,*\])?$/);
    const parameters: string[] = [];
    while (this.wordsLeft > wordsAfter) parameters.push(this.type());
    return { name, result, parameters, span: this.span };
  }
}

function readLabel(label: string, line: Line): Instruction {
  if (definitions.has(label)) line.fail(`a label cannot be spelt like the instruction '${label}'`);
  if (!line.isDone) {
    line.fail(`civas would silently drop '${line.take("more")}', as it follows a label`, "give it a line of its own");
  }
  return { op: LABEL, operands: [], label, span: line.span };
}

function readInstruction(op: string, line: Line): Instruction {
  const definition = definitions.get(op);
  if (!definition) {
    const hint = op.startsWith("#") ? "a comment starts with ';'" : suggest(op, definitions.keys());
    return line.fail(`the VM has no instruction '${op}'`, hint);
  }
  const kinds = definition.operands;
  if (line.wordsLeft < kinds.length) line.fail(`'${op}' needs ${plural(kinds.length, "operand")}: ${kinds.join(", ")}`);
  const operands = kinds.filter((kind) => kind !== "label").map((kind) => line.index(`a number for the ${kind}`));
  return { op, operands, label: kinds.includes("label") ? line.take("a label") : undefined, span: line.span };
}

function readDirective(directive: string, line: Line, module: VmModule): void {
  const { span } = line;
  switch (directive) {
    case ".const": {
      const type = kindOf(line.type());
      if (type === "array") line.fail("a constant cannot be an array");
      const text = line.take("a value");
      const value = parseValue(type, text) ?? line.fail(`'${text}' is no ${type}`);
      if (type === "int" && (value < INT_MIN || value > INT_MAX)) line.fail("an int constant must fit in 32 bits");
      module.constants.push({ type, text });
      break;
    }
    case ".global":
      module.globals.push({ name: "", type: line.type(), span });
      break;
    case ".importvar":
      module.importedVariables.push({ name: line.name(), type: line.type(), span });
      break;
    case ".importfun":
      module.importedFunctions.push(line.signature(0));
      break;
    case ".exportvar":
      module.exportedVariables.push({ name: line.name(), global: line.index("the number of a global"), span });
      break;
    case ".exportfun":
      module.exportedFunctions.push({ ...line.signature(1), label: line.take("a label") });
      break;
    default: {
      const known = [".const", ".global", ".importvar", ".importfun", ".exportvar", ".exportfun"];
      line.fail(`the VM has no directive '${directive}'`, suggest(directive, known));
    }
  }
}

function checkLabels(code: readonly Instruction[], module: VmModule, reporter: Reporter): void {
  const defined = new Map<string, Span>();
  for (const { op, label, span } of code) {
    if (op !== LABEL || label === undefined || !span) continue;
    const first = defined.get(label);
    const notes = first && [{ span: first, message: "it is first defined here" }];
    if (notes) reporter.error(span, `the label '${label}' is defined twice`, { notes });
    else defined.set(label, span);
  }
  for (const { label, span } of [...code, ...module.exportedFunctions]) {
    if (label === undefined || !span || defined.has(label) || reporter.full) continue;
    reporter.error(span, `there is no label '${label}'`, { hint: suggest(label, defined.keys()) });
  }
}

/** A function starts at each label that is called or exported. */
function splitIntoFunctions(code: readonly Instruction[], module: VmModule): VmFunction[] {
  const entries = new Set(
    [...code.filter(({ op }) => op === "jsr"), ...module.exportedFunctions].map((it) => it.label),
  );
  const functions: { name: string; code: Instruction[] }[] = [];
  for (const instruction of code) {
    const { op, label = "" } = instruction;
    if (functions.length === 0 || (op === LABEL && entries.has(label))) functions.push({ name: label, code: [] });
    functions[functions.length - 1].code.push(instruction);
  }
  return functions;
}
