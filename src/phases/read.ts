/**
 * Reads assembly into the form that instruction selection gives, so that the same optimiser serves both. Data and
 * directives are kept as text. A function that does something beyond the optimiser's model is marked, and left alone.
 */

import { linkBlocks, targetOf } from "../mips/cfg.js";
import {
  type InputTraits,
  type Instruction,
  isRegister,
  type MachineFunction,
  type MachineModule,
} from "../mips/code.js";
import { instructionTable } from "../mips/instructions.js";
import { readModuleMarker, targetOfText } from "../mips/markers.js";
import { addressOf, namedRegisters } from "../mips/operands.js";
import { AT, FIRST_VIRTUAL, SP } from "../mips/registers.js";
import { parseStatements, type Statement } from "../mips/syntax.js";
import { type Target, targets } from "../mips/targets.js";
import type { Reporter } from "../source/diagnostics.js";
import type { SourceFile } from "../source/file.js";
import type { Compilation } from "./compilation.js";
import { buildBlocks, lineOf } from "./read/blocks.js";
import { inferConventions } from "./read/conventions.js";
import { cutSegments, type Segment } from "./read/segments.js";

/** The directives that may stand among instructions without adding to them. */
const harmless =
  /^\.(frame|f?mask|loc|file|set|align|text|globl|extern|l?comm|def|begin|bend|stab[sdn]|endef|scl|type|val|tag|dim|size)$/;

/** For each symbol, who mentions it other than by a branch within a function: `undefined` unless just one function. */
type Mentions = Map<string, Segment | undefined>;

function symbolsIn(statement: Statement): string[] {
  if (statement.kind === "directive") return statement.argument.replace(/".*"/, "").match(/[a-z_.$][\w.$]*/gi) ?? [];
  if (statement.kind !== "instruction") return [];
  const { text, operands } = statement.instruction;
  if (text !== undefined) return text.match(/[\w.$]+/g) ?? [];
  return operands.flatMap((operand) => {
    if (isRegister(operand) || operand.kind === "immediate") return [];
    return (operand.kind === "symbol" ? operand.name : operand.symbol) ?? [];
  });
}

function labelsOf({ code }: Segment): Set<string | undefined> {
  return new Set(code.flatMap((statement) => (statement.kind === "label" ? statement.name : [])));
}

function isLocalBranch(statement: Statement, labels: ReadonlySet<string | undefined>): boolean {
  if (statement.kind !== "instruction") return false;
  const { kind } = instructionTable[statement.instruction.op];
  return (kind === "branch" || kind === "jump") && labels.has(targetOf(statement.instruction));
}

function findMentions(segments: readonly Segment[]): Mentions {
  const mentions: Mentions = new Map();
  for (const segment of segments) {
    const labels = labelsOf(segment);
    const outside = new Set(segment.rest);
    for (const statement of [...segment.code, ...segment.data, ...segment.rest]) {
      if (isLocalBranch(statement, labels)) continue;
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

function obstacleIn(statement: Statement, segment: Segment, mentions: Mentions, target: Target): string | undefined {
  switch (statement.kind) {
    case "label": {
      const isForeign = mentions.has(statement.name) && mentions.get(statement.name) !== segment;
      return isForeign ? `it can be entered at ${statement.name}` : undefined;
    }
    case "comment":
      return statement.comment === "#APP" ? "it holds inline assembly" : undefined;
    case "directive":
      if (!target.pisa && statement.argument === "noreorder") return "it fills its own delay slots";
      return harmless.test(statement.name) ? undefined : `it holds a ${statement.name}`;
    case "instruction": {
      const label = targetOf(statement.instruction) !== undefined && statement.instruction.operands.at(-1);
      if (label && !isRegister(label) && label.kind === "symbol" && !label.half && label.offset !== 0) {
        return "it jumps to an offset from a label";
      }
      if (addressOf(statement.instruction)?.symbol === ".") return "it uses its own address";
      return namedRegisters(statement.instruction).includes(AT) ? "it uses $1, as macros do" : undefined;
    }
  }
}

function makeFunction(segment: Segment, labelPrefix: string, mentions: Mentions, target: Target): MachineFunction {
  const { label, code, data } = segment;
  const blocks = buildBlocks(code, labelPrefix);
  for (const block of blocks) if (mentions.has(block.label)) block.addressTaken = true;
  const untouchable = code.map((statement) => obstacleIn(statement, segment, mentions, target)).find(Boolean);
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
    input: { target, fromC: false, ordinaryCalls: false, untouchable, labelPrefix, comment: label?.comment ?? "" },
  };
  linkBlocks(fn);
  return fn;
}

/** A `goto` out of a nested function loads `$sp`, and skips the epilogues that would restore other registers. */
function switchesStack({ name, blocks }: MachineFunction): boolean {
  const loadsStackPointer = ({ op, operands }: Instruction): boolean => op === "lw" && operands[0] === SP;
  return name.includes(".") && blocks.some((block) => block.instructions.some(loadsStackPointer));
}

function checkStatements(statements: readonly Statement[], reporter: Reporter): void {
  const labels = new Set<string>();
  for (const statement of statements) {
    if (statement.kind === "label") {
      if (labels.has(statement.name)) reporter.error(statement.span, `'${statement.name}' is defined twice`);
      labels.add(statement.name);
    } else if (statement.kind === "instruction" && statement.instruction.op === "unknown") {
      const [mnemonic] = statement.text.split(/\s/, 1);
      reporter.warning(statement.span, `unknown instruction '${mnemonic}'; it is kept, and nothing moves across it`);
    } else if (statement.kind === "directive" && statement.argument.replace(/"(?:[^"\\]|\\.)*"/g, "").includes('"')) {
      reporter.error(statement.span, "this string has no closing quote");
    }
  }
}

export function read(file: SourceFile, { reporter, target: chosen }: Compilation): MachineModule {
  const statements = parseStatements(file, reporter);
  checkStatements(statements, reporter);
  const target = targets[targetOfText(file.text) ?? chosen.name];
  let stem = "$Lb";
  while (file.text.includes(stem)) stem += "b";

  const segments = cutSegments(statements);
  const mentions = findMentions(segments);
  const items = segments.flatMap((segment, index): MachineModule["items"] => {
    const { label, code, data, rest } = segment;
    if (!code.some(({ kind }) => kind === "instruction")) {
      const all = [...(label ? [label] : []), ...code, ...data, ...rest].sort((a, b) => a.span.start - b.span.start);
      return [{ kind: "verbatim", lines: all.map(lineOf) }];
    }
    return [makeFunction(segment, `${stem}${index}.`, mentions, target), { kind: "verbatim", lines: rest.map(lineOf) }];
  });

  const functions = items.filter((item) => item.kind === "function");
  const author = readModuleMarker(file.text) ? "civicc" : /^gcc2_compiled\.:/m.test(file.text) ? "gcc" : "unknown";
  const followsO32 = inferConventions(functions, author);
  const traits: Partial<InputTraits> = {
    fromC: author === "gcc",
    ordinaryCalls: followsO32 && !functions.some(switchesStack),
  };
  for (const { input } of functions) if (input) Object.assign(input, traits);
  return { items };
}
