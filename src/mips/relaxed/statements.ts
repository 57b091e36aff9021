/**
 * Splits assembly that was written for SPIM or MARS into statements. It puts in the values of `.eqv` and `N = 5`, and
 * expands macros and pseudo-instructions, but each statement keeps its text, so that it can be written back as it was.
 */

import { plural, type Reporter } from "../../source/diagnostics.js";
import type { SourceFile, Span } from "../../source/file.js";
import type { Instruction } from "../code.js";
import type { Dialect } from "../dialect.js";
import { AssemblyError } from "../parser.js";
import { NumberedLabels, parseStatements, type Statement } from "../syntax.js";
import { leadingZeros, plainOperand, quoted, splitOperands } from "./operands.js";
import { expandPseudo } from "./pseudo.js";

/** A label or a statement, before anything in it is replaced. */
interface Piece {
  readonly isLabel: boolean;
  readonly text: string;
  readonly comment: string;
  readonly span: Span;
}

interface Macro {
  readonly parameters: readonly string[];
  readonly body: readonly Piece[];
}

/** Macros that use one another twice can grow without bound. This is far more than SPIM or MARS would load. */
const MOST_EXPANDED = 200_000;

const piecePattern = new RegExp(
  String.raw`([^\S\n]*)(?:([%a-z_.$][\w.$]*|\d+(?=:\s+[a-z]|:\s*\n))[ \t]*:|((?:${quoted}|[^#;\n])*))[^\S\n]*(#[^\n]*)?([;\n]?)`,
  "iy",
);
const wordPattern = new RegExp(String.raw`${quoted}|%?[\w.$]+`, "g");
const constantPattern = /^([a-z_.$][\w.$]*)\s*=\s*(.+)$/i;
const listDirectives = /^\.(byte|half|word|float|double|asciiz?)$/;

/** An empty line is a piece too, so that the output keeps the paragraphs of the input. */
function splitPieces(file: SourceFile): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < file.text.length; at = piecePattern.lastIndex) {
    piecePattern.lastIndex = at;
    const [, indent = "", label, body = "", comment = ""] = piecePattern.exec(file.text) ?? [];
    const text = label ?? body.trimEnd();
    const span = { file, start: at + indent.length, end: at + indent.length + text.length };
    const startsLine = at === 0 || file.text[at - 1] === "\n";
    if (text || comment || startsLine) pieces.push({ isLabel: label !== undefined, text, comment, span });
  }
  return pieces;
}

function substitute(text: string, values: ReadonlyMap<string, string>): string {
  return values.size === 0 ? text : text.replace(wordPattern, (word) => values.get(word) ?? word);
}

/** The name and the arguments of `name a, b` and of `name(a, b)`. */
function splitCall(text: string): [string, string[]] {
  const [, name = "", rest = ""] = /^([\w.$]+)[\s,]*(.*)$/s.exec(text) ?? [];
  return [name, splitOperands(/^\((.*)\)$/s.exec(rest)?.[1] ?? rest)];
}

class Reader {
  private readonly constants = new Map<string, string>();
  /** By name, and then by the number of parameters. */
  private readonly macros = new Map<string, Map<number, Macro>>();
  private readonly expanding = new Set<Macro>();
  private readonly numbered = new NumberedLabels();
  private readonly hasOctal: boolean;
  /** The directive whose list a line of bare values continues. */
  private list: string | undefined;
  private expansions = 0;
  private expanded = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly reporter: Reporter,
  ) {
    this.hasOctal = dialect.needsMars || dialect.target.dialect !== "spim";
  }

  readFile(file: SourceFile): Statement[] {
    const pieces = splitPieces(file);
    // SPIM lets a constant be used above its definition.
    for (const { text } of pieces.toReversed()) this.defineConstant(text);
    return this.read(pieces);
  }

  private read(pieces: readonly Piece[]): Statement[] {
    const statements: Statement[] = [];
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      try {
        if (/^\.macro\b/i.test(piece.text)) {
          const start = index;
          while (index < pieces.length && !/^\.(end_macro|endm)\b/i.test(pieces[index].text)) index++;
          statements.push(this.defineMacro(piece, pieces.slice(start + 1, index), pieces[index]));
        } else {
          statements.push(this.statementOf(piece));
        }
      } catch (error) {
        if (!(error instanceof AssemblyError)) throw error;
        this.reporter.error(piece.span, error.message);
      }
    }
    return statements;
  }

  private defineConstant(text: string): boolean {
    const [, name, value] = constantPattern.exec(text) ?? /^\.eqv\s+([\w.$]+)[\s,]+(.+)$/i.exec(text) ?? [];
    if (name !== undefined && value !== ".") this.constants.set(name, substitute(value, this.constants));
    return name !== undefined;
  }

  private defineMacro({ text, span }: Piece, body: readonly Piece[], end: Piece | undefined): Statement {
    const [name, parameters] = splitCall(text.slice(".macro".length).trim());
    if (!end) throw new AssemblyError("this macro has no '.end_macro'");
    if (!name) throw new AssemblyError("expected the name of the macro");
    this.macros.set(name, (this.macros.get(name) ?? new Map()).set(parameters.length, { parameters, body }));
    const whole = span.file.text.slice(span.start, end.span.end);
    return { kind: "directive", name: ".macro", argument: "", span, text: whole, comment: end.comment };
  }

  private statementOf(piece: Piece): Statement {
    const { isLabel, text, comment, span } = piece;
    const written = { text, comment, span };
    const here = /^([\w.$]+)\s*=\s*\.$/.exec(text)?.[1];
    if (isLabel || here) {
      const name = /^\d+$/.test(text) ? this.numbered.define(text) : substitute(here ?? text, this.constants);
      return { kind: "label", name, ...written, text: `${name}:` };
    }
    if (text === "") return { kind: "comment", ...written };
    if (this.defineConstant(text)) return { kind: "directive", name: ".eqv", argument: "", ...written };

    const resolved = /^[bj].*\d[bf]$/.test(text) ? this.numbered.resolve(text) : text;
    const meant = substitute(resolved, this.constants);
    const [name, values] = splitCall(meant);
    if (/^\.[a-z]/i.test(name)) return this.directive(name.toLowerCase(), meant.slice(name.length), piece);
    if (this.macros.has(name)) return { kind: "macro", body: this.expand(name, values, span), ...written };
    if (this.list && !(/^[a-z]/i.test(meant) && /\$|^(syscall|nop|j\s|jal\s)/.test(meant)))
      return this.directive(this.list, meant, piece);
    if (!/^[a-z]/i.test(name)) throw new AssemblyError("expected an instruction, a label or a directive");
    return this.instruction(name.toLowerCase(), splitOperands(meant.slice(name.length)), { ...piece, text: resolved });
  }

  private directive(name: string, rest: string, { text, comment, span }: Piece): Statement {
    this.list = listDirectives.test(name) ? name : undefined;
    // MARS lets a colon follow the directive.
    const operands = splitOperands(rest.replace(/^\s*:/, ""));
    const argument = operands.map((operand) => plainOperand(operand, this.hasOctal)).join(",");
    return { kind: "directive", name, argument, text, comment, span };
  }

  private instruction(mnemonic: string, operands: readonly string[], { text, comment, span }: Piece): Statement {
    const plain = operands.map((operand) => plainOperand(operand, this.hasOctal));
    const unknown: Instruction = { op: "unknown", operands: [], text, span };
    let steps = [unknown];
    try {
      steps = expandPseudo(mnemonic, plain, this.dialect.target, span);
    } catch (error) {
      if (!(error instanceof AssemblyError)) throw error;
      const asWritten = (found: string): string => operands[plain.indexOf(found)] ?? found;
      // A compiler knows its assembler better than we do.
      if (this.dialect.author !== "gcc") throw new AssemblyError(error.message.replace(/\$\d+/g, asWritten));
    }
    const [first] = steps;
    const written = { kind: "instruction", text, comment, span } as const;
    if (first.op === "unknown") return { ...written, instruction: unknown };
    const isDoubtful = operands.some((operand) => operand.search(leadingZeros) >= 0) && !this.hasOctal;
    // The table's `trunc` has a scratch register.
    const isInTable = steps.length === 1 && !isDoubtful && !first.op.startsWith("trunc");
    return isInTable ? { ...written, instruction: first } : { ...written, instruction: unknown, steps };
  }

  /** What is wrong in the body is reported where the macro is used. Each use has labels of its own. */
  private expand(name: string, values: readonly string[], span: Span): Statement[] {
    const forms = this.macros.get(name);
    const macro = forms?.get(values.length);
    if (!macro) {
      const [wanted = 0] = forms?.keys() ?? [];
      throw new AssemblyError(`the macro '${name}' takes ${plural(wanted, "argument")}, not ${values.length}`);
    }
    if (this.expanding.has(macro)) throw new AssemblyError(`the macro '${name}' uses itself`);
    this.expanded += macro.body.length + 1;
    if (this.expanded > MOST_EXPANDED) throw new AssemblyError("the macros expand to too much code");

    let suffix = `_m${this.expansions++}`;
    const labels = macro.body.filter(({ isLabel }) => isLabel).map(({ text }) => text);
    while (labels.some((label) => span.file.text.includes(label + suffix))) suffix += "_";
    const replacements = new Map(labels.map((label) => [label, label + suffix]));
    for (const [index, parameter] of macro.parameters.entries()) replacements.set(parameter, values[index]);
    this.expanding.add(macro);
    const body = this.read(macro.body.map((piece) => ({ ...piece, text: substitute(piece.text, replacements), span })));
    this.expanding.delete(macro);
    return body;
  }
}

/** The statements of a file in any dialect. Reports the malformed ones, and leaves them out. */
export function readStatements(file: SourceFile, dialect: Dialect, reporter: Reporter): Statement[] {
  return dialect.isRelaxed ? new Reader(dialect, reporter).readFile(file) : parseStatements(file, reporter);
}

/** With each use of a macro replaced by what it stands for. */
export function withoutMacros(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => (statement.kind === "macro" ? withoutMacros(statement.body) : statement));
}
