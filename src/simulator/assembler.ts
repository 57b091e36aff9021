/** Assembles one module: lays out its data, expands its macros, and collects its symbols. */

import { targetOf } from "../mips/cfg.js";
import { type Instruction, instruction, isRegister, symbol } from "../mips/code.js";
import { type Dialect, dialectOf, hindranceToRunning, isForSpim } from "../mips/dialect.js";
import { instructionTable } from "../mips/instructions.js";
import { expandMacro } from "../mips/macros.js";
import { readModuleMarker, readPositionMarker, readSharedMarker } from "../mips/markers.js";
import { AssemblyError, type Expression } from "../mips/parser.js";
import { SMALL_BYTES } from "../mips/pitfalls.js";
import { ZERO } from "../mips/registers.js";
import { breakCodes, ONWARD } from "../mips/relaxed/pseudo.js";
import { readStatements, withoutMacros } from "../mips/relaxed/statements.js";
import { type Statement, sectionOf } from "../mips/syntax.js";
import type { Target, TargetName } from "../mips/targets.js";
import type { Location, Reporter } from "../source/diagnostics.js";
import { SourceFile } from "../source/file.js";
import { isRuntimeSymbol, type SharedSymbol } from "../source/linkage.js";
import { count, encodeData, isDataDirective } from "./data.js";
import { hex, spimLayout } from "./memory.js";
import { objectionTo } from "./strictness.js";

/** A statement, and what it takes to say where in the user's source it came from. */
export interface Origin {
  readonly statement: Statement;
  /** The latest label that is not local, which starts the function. */
  readonly label?: Statement;
  /** The CiviC file, for compiled code. */
  readonly sourceName?: string;
}

export function locate({ statement, label, sourceName }: Origin): Location {
  const { file, start } = statement.span;
  if (sourceName === undefined) return { file: file.name, ...file.locate(start) };
  const name = sourceName || file.name;
  const marked = readPositionMarker(statement.comment, name) ?? readPositionMarker(label?.comment ?? "", name);
  return marked ?? { file: name, line: 1, column: 1 };
}

export function isInRuntime({ label }: Origin): boolean {
  return isRuntimeSymbol(label?.text);
}

export interface Section {
  /** Where it must lie, if the text says so. */
  address?: number;
  size: number;
  /** Whatever is not listed is zero. */
  readonly contents: { offset: number; value: Uint8Array | Expression; origin: Origin }[];
}

export interface Definition {
  readonly section: string;
  /** In bytes, or for `.text` in instructions. */
  offset: number;
  readonly origin: Origin;
}

/** These mean nothing to a run. */
const ignored =
  /^\.(eqv|macro|file|loc|ent|end|aent|frame|f?mask|set|option|abicalls|verstamp|def|endef|scl|type|val|tag|dim|size|begin|bend|stab[sdn])$/;

export class ObjectFile {
  readonly dialect: Dialect;
  readonly target: Target;
  readonly code: { instruction: Instruction; origin: Origin }[] = [];
  readonly sections = new Map<string, Section>();
  readonly definitions = new Map<string, Definition>();
  readonly globals = new Set<string>();
  /** The size of each `.comm` symbol. */
  readonly commons = new Map<string, number>();
  /** The symbols that this module reaches through `$28`. */
  readonly small = new Set<string>();
  readonly shared: (Omit<SharedSymbol, "span"> & { origin: Origin })[] = [];
  private sourceName: string | undefined;
  /** Where in the text each symbol first got a size or a place. */
  private readonly declaredAt = new Map<string, number>();
  private section = ".text";
  /** On SPIM and MARS, where a `.data` without an address goes on. */
  private dataSection = ".data";
  /** On SPIM and MARS, `.align 0` packs the data that follows. */
  private isPacked = false;
  /** The labels since the last data, which move along when the next item is aligned. */
  private floating: Definition[] = [];

  constructor(name: string, text: string, target: TargetName | undefined, reporter: Reporter) {
    this.dialect = dialectOf(text, target);
    this.target = this.dialect.target;
    const file = new SourceFile(name, text);
    const hindrance = hindranceToRunning(text, this.dialect);
    if (hindrance) {
      reporter.error({ file, ...hindrance }, `the simulator cannot run this file, because ${hindrance.cause}`);
      return;
    }
    const textual: Origin[] = [];
    let label: Statement | undefined;
    for (const statement of withoutMacros(readStatements(file, this.dialect, reporter))) {
      if (statement.kind === "comment") this.sourceName = readModuleMarker(statement.comment)?.file ?? this.sourceName;
      if (statement.kind === "label" && startsFunction(statement)) label = statement;
      const origin = { statement, label, sourceName: this.sourceName };
      if (this.section === ".text" && (statement.kind === "label" || statement.kind === "instruction"))
        textual.push(origin);
      attempt(statement, reporter, () => this.declare(origin));
    }
    // How long a macro is depends on which symbols are small, and a later line may say so.
    for (const origin of textual) attempt(origin.statement, reporter, () => this.addCode(origin));
    for (const [position, { instruction, origin }] of this.code.entries()) {
      if (instructionTable[instruction.op].kind === "branch")
        attempt(origin.statement, reporter, () => this.checkReach(instruction, position));
    }
  }

  private declare(origin: Origin): void {
    const { statement } = origin;
    const shared = statement.kind === "comment" && readSharedMarker(statement.comment);
    if (shared) this.shared.push({ ...shared, origin: { ...origin, label: undefined } });
    if (statement.kind === "label") this.floating.push(this.define(statement.name, this.section, origin));
    if (statement.kind === "directive") this.obey(statement.name, statement.argument, origin);
    if (statement.kind === "instruction" && this.section !== ".text") {
      throw new AssemblyError(`an instruction in ${this.section} cannot run; write .text before it`);
    }
  }

  private addCode(origin: Origin): void {
    const { statement } = origin;
    const definition = statement.kind === "label" && this.definitions.get(statement.name);
    if (definition) definition.offset = this.code.length;
    if (statement.kind !== "instruction") return;
    const isSmall = (name: string): boolean => this.small.has(name);
    const isUnsized = (name: string): boolean =>
      !isSmall(name) && (this.declaredAt.get(name) ?? Infinity) > statement.span.start;
    const add = (step: Instruction): void => {
      for (const instruction of expandMacro(step, isSmall)) this.code.push({ instruction, origin });
    };
    for (const steps of [this.divisorCheck(statement.instruction), statement.steps ?? [statement.instruction]]) {
      const onward = `${ONWARD}${this.code.length}`;
      for (const step of steps) {
        const objection = objectionTo(step, this.dialect, isUnsized);
        if (objection) throw new AssemblyError(objection);
        add(targetOf(step) === ONWARD ? { ...step, operands: step.operands.with(-1, symbol(onward)) } : step);
      }
      if (steps.some((step) => targetOf(step) === ONWARD))
        this.definitions.set(onward, { section: ".text", offset: this.code.length, origin });
    }
  }

  /** Where the instruction does not fault on a zero divisor, the macro with a destination does. */
  private divisorCheck({ op, operands: [to, , divisor] }: Instruction): Instruction[] {
    if (!this.dialect.isRelaxed || instructionTable[op].kind !== "divide" || to === ZERO) return [];
    const trap: Instruction = { op: "break", operands: [], text: `break ${breakCodes.divisionByZero}` };
    if (isRegister(divisor)) return [instruction("bne", [divisor, ZERO, symbol(ONWARD)]), trap];
    return divisor.kind === "immediate" && divisor.value === 0 ? [trap] : [];
  }

  private checkReach(branch: Instruction, position: number): void {
    const destination = this.definitions.get(targetOf(branch) ?? "");
    const distance = destination?.section === ".text" ? Math.abs(destination.offset - position) : 0;
    const { name, limits } = this.target;
    if (distance > limits.branchReach && !this.dialect.needsMars)
      throw new AssemblyError(
        `this branch crosses ${distance} instructions, and on ${name} one reaches ${limits.branchReach}`,
      );
  }

  private sectionNamed(name: string): Section {
    const section = this.sections.get(name) ?? { size: 0, contents: [] };
    this.sections.set(name, section);
    return section;
  }

  private noteDeclaration(name: string, small: boolean, { statement }: Origin): void {
    if (small && this.target.pisa) this.small.add(name);
    if (!this.declaredAt.has(name)) this.declaredAt.set(name, statement.span.start);
  }

  private define(name: string, section: string, origin: Origin): Definition {
    if (this.definitions.has(name)) throw new AssemblyError(`'${name}' is defined twice`);
    const definition = { section, offset: this.sectionNamed(section).size, origin };
    this.definitions.set(name, definition);
    this.noteDeclaration(name, isSmallSection(section), origin);
    return definition;
  }

  private align(section: Section, bytes: number): void {
    section.size = Math.ceil(section.size / bytes) * bytes;
  }

  private obey(directive: string, argument: string, origin: Origin): void {
    if (sectionOf(directive)) {
      const isData = directive !== ".text" && isForSpim(this.dialect);
      this.section = isData ? this.dataSectionAt(argument) : directive;
      this.floating = [];
      this.isPacked = false;
    } else if (directive === ".section" && argument.startsWith(".note.GNU-stack") && !this.target.pisa) {
      this.section = ".note";
    } else if (directive === ".globl" || directive === ".global") {
      for (const name of argument.split(",")) this.globals.add(name.trim());
    } else if (directive === ".comm" || directive === ".lcomm" || directive === ".extern") {
      this.reserve(directive, argument, origin);
    } else if (directive === ".align" || directive === ".p2align") {
      this.isPacked = isForSpim(this.dialect) && count(argument) === 0;
      this.addData(1 << Math.min(count(argument), 16), [], origin);
    } else if (directive === ".space" || directive === ".zero" || directive === ".skip") {
      this.sectionNamed(this.section).size += count(argument);
      this.floating = [];
    } else if (isDataDirective(directive)) {
      if (this.section === ".text")
        throw new AssemblyError("the simulator takes no data in .text; write .data before it");
      const { alignment, values } = encodeData(directive, argument, this.dialect);
      this.addData(this.isPacked ? 1 : alignment, values, origin);
    } else if (
      !ignored.test(directive) ||
      (this.target.pisa && /^\.(type|size)$/.test(directive) && argument.includes(","))
    ) {
      throw new AssemblyError(`unknown directive '${directive}'`);
    }
  }

  private dataSectionAt(argument: string): string {
    if (argument === "") return this.dataSection;
    const address = count(argument);
    const { dataStart, limits } = spimLayout;
    if (address < dataStart || address >= dataStart + limits.dataBytes)
      throw new AssemblyError(`data lies from ${hex(dataStart)} to ${hex(dataStart + limits.dataBytes)}`);
    this.dataSection = `.data ${hex(address)}`;
    this.sectionNamed(this.dataSection).address = address;
    return this.dataSection;
  }

  private addData(alignment: number, values: readonly (Uint8Array | Expression)[], origin: Origin): void {
    if (this.section === ".text") return;
    const section = this.sectionNamed(this.section);
    this.align(section, alignment);
    for (const definition of this.floating) definition.offset = section.size;
    for (const value of values) {
      section.contents.push({ offset: section.size, value, origin });
      section.size += value instanceof Uint8Array ? value.length : 4;
      this.floating = [];
    }
  }

  private reserve(directive: string, argument: string, origin: Origin): void {
    const [name, size, ...rest] = argument.split(",").map((part) => part.trim());
    if (size === undefined && directive === ".extern") return;
    if (size === undefined || (rest.length > 0 && this.target.pisa)) {
      throw new AssemblyError(`'${directive}' takes a name and a size`);
    }
    const bytes = count(size);
    const small = bytes > 0 && bytes <= SMALL_BYTES;
    this.noteDeclaration(name, small, origin);
    // To SPIM and MARS, `.extern` is a definition.
    if (directive === ".comm" || (directive === ".extern" && isForSpim(this.dialect))) this.commons.set(name, bytes);
    if (directive === ".lcomm") {
      const section = small ? ".sbss" : ".bss";
      this.align(this.sectionNamed(section), 8);
      this.define(name, section, origin);
      this.sectionNamed(section).size += bytes;
    }
  }
}

export function isSmallSection(section: string): boolean {
  return section === ".sdata" || section === ".sbss";
}

function startsFunction({ name, comment }: Statement & { kind: "label" }): boolean {
  return comment.includes("#@") || !/[$.]/.test(name);
}

function attempt({ span }: Statement, reporter: Reporter, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof AssemblyError)) throw error;
    reporter.error(span, error.message);
  }
}
