/**
 * Reads assembly into the form that instruction selection gives, so that the same optimiser serves both. Data and
 * directives are kept as text. A function that does something beyond the optimiser's model is marked, and left alone.
 * Who wrote the file decides what its calls and returns are taken to read and write.
 */

import { linkBlocks, targetOf } from "../mips/cfg.js";
import {
  functionsOf,
  type Instruction,
  isRegister,
  isUntouchable,
  type MachineFunction,
  type MachineModule,
} from "../mips/code.js";
import {
  asksToOptimise,
  type Dialect,
  dialectOf,
  type Hindrance,
  hindranceToOptimising,
  isForSpim,
  namesRegisters,
  xgccFlagsIn,
} from "../mips/dialect.js";
import { addressOf, namedRegisters } from "../mips/operands.js";
import { AT, callerSaved, FIRST_VIRTUAL, SP } from "../mips/registers.js";
import { unknownInstruction } from "../mips/relaxed/pseudo.js";
import { readStatements, withoutMacros } from "../mips/relaxed/statements.js";
import { codeBytes } from "../mips/sizes.js";
import type { Statement } from "../mips/syntax.js";
import { instructionText } from "../mips/writer.js";
import type { Reporter } from "../source/diagnostics.js";
import type { SourceFile } from "../source/file.js";
import type { Compilation } from "./compilation.js";
import { buildBlocks, lineOf, linesAsWritten } from "./read/blocks.js";
import { assumeNothing, assumeO32 } from "./read/conventions.js";
import { describeHandwritten } from "./read/handwritten.js";
import {
  destinationOf,
  exposedBy,
  labelsIn,
  measuresCode,
  movesStackIntoData,
  symbolsIn,
  waysIn,
} from "./read/labels.js";
import { cutSegments, type Segment } from "./read/segments.js";
import { translate } from "./read/translate.js";
import { describeWholes, keepMacrosWhole } from "./read/whole.js";

/** The directives that may stand among instructions without adding to them. */
const harmless =
  /^\.(eqv|macro|frame|f?mask|loc|file|set|align|text|globl|extern|l?comm|def|begin|bend|stab[sdn]|endef|scl|type|val|tag|dim|size)$/;

const USES_AT = "it uses $1, as macros do";
const NOT_FROM_XGCC = "xgcc did not write its file";

/** For each symbol, who mentions it other than by a branch within a function: `undefined` unless just one function. */
type Mentions = Map<string, Segment | undefined>;

function findMentions(segments: readonly Segment[]): Mentions {
  const mentions: Mentions = new Map();
  for (const segment of segments) {
    const labels = labelsIn(segment.code);
    const outside = new Set(segment.rest);
    for (const statement of [...segment.code, ...segment.data, ...segment.rest]) {
      if (labels.has(destinationOf(statement))) continue;
      // A jump table or debugging data of the function itself is understood; an address in a register is not.
      const understood = statement.kind === "directive" && statement.name !== ".globl" && !outside.has(statement);
      for (const name of symbolsIn(statement)) {
        const isAlone = !mentions.has(name) || mentions.get(name) === segment;
        mentions.set(name, understood && isAlone ? segment : undefined);
      }
    }
  }
  return mentions;
}

function obstacleIn(statement: Statement, segment: Segment, mentions: Mentions): string | undefined {
  switch (statement.kind) {
    case "label": {
      const isForeign = mentions.has(statement.name) && mentions.get(statement.name) !== segment;
      return isForeign ? `it can be entered at ${statement.name}` : undefined;
    }
    case "macro":
    case "comment":
      return statement.comment === "#APP" ? "it holds inline assembly" : undefined;
    case "directive":
      return harmless.test(statement.name) ? undefined : `it holds a ${statement.name}`;
    case "instruction": {
      const label = targetOf(statement.instruction) !== undefined && statement.instruction.operands.at(-1);
      if (label && !isRegister(label) && label.kind === "symbol" && !label.half && label.offset !== 0) {
        return "it jumps to an offset from a label";
      }
      if (addressOf(statement.instruction)?.symbol === ".") return "it uses its own address";
      return namedRegisters(statement.instruction).includes(AT) ? USES_AT : undefined;
    }
  }
}

function makeFunction(segment: Segment, labelPrefix: string, mentions: Mentions, dialect: Dialect): MachineFunction {
  const { label, code, data } = segment;
  const blocks = buildBlocks(code, labelPrefix);
  for (const block of blocks) if (mentions.has(block.label)) block.addressTaken = true;
  const obstacle = code.map((statement) => obstacleIn(statement, segment, mentions)).find(Boolean);
  const name = label?.name ?? "";
  const fn: MachineFunction = {
    kind: "function",
    name,
    sourceName: name,
    span: (label ?? code[0]).span,
    header: [],
    footer: data.map(lineOf),
    blocks,
    nextVirtual: FIRST_VIRTUAL,
    overwrites: [...callerSaved],
    fixed: obstacle ? { part: "everything", reason: obstacle } : { part: "frame" },
    symbolsLieApart: dialect.author === "xgcc",
    labelPrefix,
    comment: label?.comment,
  };
  linkBlocks(fn);
  return fn;
}

/** A `goto` out of a nested function loads `$sp`, and skips the epilogues that would restore other registers. */
function switchesStack({ name, blocks }: MachineFunction): boolean {
  const loadsStackPointer = ({ op, operands }: Instruction): boolean => op === "lw" && operands[0] === SP;
  return name.includes(".") && blocks.some((block) => block.instructions.some(loadsStackPointer));
}

function checkStatements(statements: readonly Statement[], dialect: Dialect, reporter: Reporter): void {
  const labels = new Set<string>();
  for (const statement of statements) {
    if (statement.kind === "label") {
      if (labels.has(statement.name)) reporter.error(statement.span, `'${statement.name}' is defined twice`);
      labels.add(statement.name);
    } else if (statement.kind === "instruction" && statement.instruction.op === "unknown" && !statement.steps) {
      const [mnemonic] = statement.text.split(/[\s(]/, 1);
      const kept = "it is kept, and nothing moves across it";
      if (isForSpim(dialect)) reporter.warning(statement.span, unknownInstruction(mnemonic), { hint: kept });
      else reporter.warning(statement.span, `unknown instruction '${mnemonic}'; ${kept}`);
    } else if (statement.kind === "directive" && statement.argument.replace(/"(?:[^"\\]|\\.)*"/g, "").includes('"')) {
      reporter.error(statement.span, "this string has no closing quote");
    }
  }
}

/** Gives each function a prefix for its new labels, which nothing in the text starts with. */
function prefixMaker({ text }: SourceFile, dialect: Dialect): (segment: Segment, index: number) => string {
  let stem = "$Lb";
  while (text.includes(stem)) stem += "b";
  if (!isForSpim(dialect)) return (_, index) => `${stem}${index}.`;
  const taken = new Set(text.match(/[\w.$]+_(?=\d)/g));
  const labels = text.match(/[\w.$]+(?=[ \t]*:)/g) ?? [];
  return ({ label }) => {
    let prefix = `${label?.name ?? "start"}_`;
    while (taken.has(prefix) || labels.some((other) => other.startsWith(prefix))) prefix += "_";
    taken.add(prefix);
    return prefix;
  };
}

/** SPIM and MARS do not mind data among the code, so it stays where its author put it. */
function withDataInPlace(segment: Segment, order: ReadonlyMap<Statement, number>): Segment {
  const data = new Set(segment.data);
  const code = [...segment.code, ...data]
    .sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0))
    .map((each): Statement => (data.has(each) ? { ...each, kind: "comment" } : each));
  return { ...segment, code, data: [] };
}

function makeItems(
  file: SourceFile,
  statements: readonly Statement[],
  entries: ReadonlySet<string | undefined> | undefined,
  dialect: Dialect,
): MachineModule["items"] {
  const order = new Map(statements.map((statement, index) => [statement, index]));
  const segments = cutSegments(statements, entries);
  // Where each way in starts a function, there is no other.
  const mentions: Mentions = entries ? new Map() : findMentions(segments);
  const prefixFor = prefixMaker(file, dialect);
  const linesOf = (some: readonly Statement[]): string[] =>
    dialect.isRelaxed ? linesAsWritten(some) : some.map(lineOf);
  return segments.flatMap((segment, index): MachineModule["items"] => {
    const { label, code, data, rest } = segment;
    if (!code.some(({ kind }) => kind === "instruction")) {
      const all = [...(label ? [label] : []), ...code, ...data, ...rest];
      return [{ kind: "verbatim", lines: linesOf(all.sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0))) }];
    }
    const placed = isForSpim(dialect) ? withDataInPlace(segment, order) : segment;
    const fn = makeFunction(placed, prefixFor(segment, index), mentions, dialect);
    return [fn, { kind: "verbatim", lines: linesOf(rest) }];
  });
}

function keepFrames(functions: readonly MachineFunction[], reason: string): void {
  for (const fn of functions) if (!isUntouchable(fn)) fn.fixed = { part: "frame", reason };
}

function readCompiled(file: SourceFile, statements: readonly Statement[], dialect: Dialect): MachineModule["items"] {
  const items = makeItems(file, statements, undefined, dialect);
  const functions = functionsOf({ items });
  if (dialect.author !== "xgcc") {
    assumeNothing(functions);
    keepFrames(functions, NOT_FROM_XGCC);
  } else if (!assumeO32(functions, exposedBy(statements)) || functions.some(switchesStack)) {
    keepFrames(functions, "its file may keep a global in a register, or jumps between frames");
  }
  if (dialect.target.pisa && asksToOptimise(xgccFlagsIn(file.text) ?? "")) {
    const bytesOf = codeBytes({ items });
    for (const fn of functions) fn.room = bytesOf(fn);
  }
  return items;
}

function readHandwritten(file: SourceFile, statements: readonly Statement[], dialect: Dialect): MachineModule["items"] {
  const expanded = withoutMacros(statements);
  const kept = keepMacrosWhole(statements);
  describeWholes(kept, isForSpim(dialect));
  for (const statement of dialect.isRelaxed ? kept : []) {
    if (statement.kind !== "instruction") continue;
    const { instruction, text, comment } = statement;
    instruction.written = {
      text,
      meaning: instructionText(instruction),
      comment: comment.slice(1).trim() || undefined,
    };
  }
  const items = makeItems(file, kept, waysIn(expanded), dialect);
  const functions = functionsOf({ items });
  describeHandwritten(functions, expanded, dialect);
  keepFrames(functions, NOT_FROM_XGCC);
  return items;
}

/** What a person can do that ties the whole file to the way in which it is written. */
function hindranceIn(statements: readonly Statement[]): Hindrance | undefined {
  const code = cutSegments(statements).flatMap(({ label, code }) => (label ? [label, ...code] : code));
  const found = [
    [measuresCode(statements, labelsIn(code)), "it computes with the address of code"],
    [movesStackIntoData(statements), "it keeps its stack in its data"],
    [code.find((each) => each.kind === "instruction" && namedRegisters(each.instruction).includes(AT)), USES_AT],
  ] as const;
  const [statement, cause] = found.find(([statement]) => statement) ?? [];
  return statement && cause && { cause, start: statement.span.start, end: statement.span.end };
}

function leftAsItIs(file: SourceFile, { cause, start, end }: Hindrance, compilation: Compilation): MachineModule {
  if (compilation.level > 0)
    compilation.reporter.warning({ file, start, end }, `this file is left as it is, because ${cause}`);
  return { items: [{ kind: "verbatim", lines: file.text.replace(/\n$/, "").split("\n") }] };
}

export function read(file: SourceFile, compilation: Compilation): MachineModule {
  const { reporter, target, isTargetChosen } = compilation;
  const shown = dialectOf(file.text);
  const isRetargeted = isTargetChosen && target !== shown.target && shown.author !== "civicc";
  const chosen = isRetargeted ? dialectOf(file.text, target.name) : shown;
  const hasNames = shown.isRelaxed && namesRegisters(file.text);
  const isTranslated = isRetargeted && (hasNames || shown.needsMars);
  const dialect = isTranslated ? { ...chosen, isRelaxed: false } : chosen;
  const textual = hindranceToOptimising(file.text, dialect);
  if (textual) return leftAsItIs(file, textual, compilation);

  const written = readStatements(file, isTranslated ? shown : dialect, reporter);
  const statements = isTranslated ? translate(written, shown.target, target, reporter) : written;
  checkStatements(withoutMacros(statements), dialect, reporter);
  const style = { target: dialect.target, isForSpim: isForSpim(dialect), namesRegisters: hasNames };
  if (dialect.author === "civicc" || dialect.author === "xgcc")
    return { style, items: readCompiled(file, statements, dialect) };
  const hindrance = hindranceIn(withoutMacros(written));
  if (hindrance && !isTranslated) return leftAsItIs(file, hindrance, compilation);
  const items = readHandwritten(file, statements, dialect);
  if (hindrance) for (const fn of functionsOf({ items })) fn.fixed = { part: "everything", reason: hindrance.cause };
  return { style, items };
}
