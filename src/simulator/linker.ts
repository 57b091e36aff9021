/** Links assembled modules with the native C library into something that the interpreter can run. */

import type { Instruction } from "../mips/code.js";
import { isForSpim } from "../mips/dialect.js";
import { targets } from "../mips/targets.js";
import type { Diagnostic, Location } from "../source/diagnostics.js";
import { isRuntimeSymbol, publicSuffix, runtimeSymbol } from "../source/linkage.js";
import { suggest } from "../source/spelling.js";
import {
  type Definition,
  isInRuntime,
  isSmallSection,
  locate,
  type ObjectFile,
  type Origin,
  type Section,
} from "./assembler.js";
import { smallDataBytes } from "./capacity.js";
import { type Cpu, codeAddress, FIRST_CONSTANT, Op, spacings } from "./cpu.js";
import { ConstantPool, decode } from "./decode.js";
import { libraryVariables, type Native, natives, startLibrary } from "./library.js";
import { DATA_START, Memory, sizeText, spimLayout } from "./memory.js";
import { objectionToImport } from "./prototypes.js";

/** What a program runs on: the C library, or nothing but the system calls of SPIM or MARS. */
export type Platform = "library" | "spim" | "mars";

export interface Executable {
  readonly platform: Platform;
  readonly cpu: Cpu;
  readonly memory: Memory;
  readonly heapStart: number;
  /** What `Native` operations refer to. */
  readonly natives: readonly Native[];
  /** For each instruction, so at a quarter of its `pc`. */
  readonly origins: readonly (Origin | undefined)[];
  readonly instructions: readonly (Instruction | undefined)[];
  readonly main: number;
  /** Where `main` returns to. */
  readonly finish: number;
}

export function errorAt(location: Location, message: string): Diagnostic {
  return { severity: "error", message, ...location };
}

/** A link name as the user wrote it. */
function describe(symbol: string): string {
  const variable = /^(\w+)\.(var|dim\d+)$/.exec(symbol);
  return variable ? `variable '${variable[1]}'` : `'${symbol.replace(publicSuffix, "")}'`;
}

function place({ file, line }: Location): string {
  return `${file}:${line}`;
}

/** Whether it is meant for MARS to start at its first instruction, though it has a `main`. */
function startsAtTop({ definitions, dialect, globals }: ObjectFile): boolean {
  const labels = [...definitions].filter(([, { section, offset }]) => section === ".text" && offset === 0);
  return (dialect.needsMars && !globals.has("main")) || labels.every(([name]) => /^_*start$/.test(name));
}

function platformOf(objects: readonly ObjectFile[]): Platform {
  if (objects.length === 0 || !objects.every(({ dialect }) => isForSpim(dialect))) return "library";
  const hasMain = objects.some(({ definitions }) => definitions.has("main"));
  return hasMain && !objects.some(({ dialect }) => dialect.needsMars) ? "spim" : "mars";
}

class Linker {
  private readonly code: number[] = [];
  private readonly origins: (Origin | undefined)[] = [];
  private readonly instructions: (Instruction | undefined)[] = [];
  private readonly natives: Native[] = [];
  private readonly pool = new ConstantPool();
  private readonly addresses = new Map<Definition, number>();
  private readonly exported = new Map<string, Definition>();
  /** Common symbols, and what the library supplies. */
  private readonly supplied = new Map<string, number>();
  private readonly reported = new Set<string>();
  private readonly platform: Platform;
  private readonly spacing: number;
  private dataEnd: number;
  private codeLength = 0;

  constructor(
    private readonly objects: readonly ObjectFile[],
    private readonly diagnostics: Diagnostic[],
  ) {
    this.platform = platformOf(objects);
    const hasLibrary = this.platform === "library";
    this.spacing = hasLibrary ? spacings.pisa : spacings.mips;
    this.dataEnd = hasLibrary ? DATA_START + libraryVariables.bytes : spimLayout.firstData;
    if (hasLibrary) this.supplied = new Map(libraryVariables.addresses);
  }

  link(start: Location): Executable | undefined {
    const sectionStarts = this.objects.map((object) => this.layOut(object));
    this.layOutCommons();
    this.checkTypes();
    const memory = this.makeMemory(start);
    if (!memory) return undefined;
    for (const [index, object] of this.objects.entries()) {
      this.loadData(object, sectionStarts[index], memory);
      this.loadCode(object);
    }
    const { platform } = this;
    const main = this.entryAddress();
    if (main === undefined)
      this.report("main", start, "there is no 'main' to run; a program starts at 'export int main()'");
    const finish = this.nativeAddress(natives.returnFromMain);
    if (main === undefined || this.diagnostics.length > 0) return undefined;

    if (platform === "library") startLibrary(memory);
    for (const index of this.natives.keys()) this.code.push(Op.Native, index, 0, 0);
    const { natives: used, origins, instructions, dataEnd: heapStart } = this;
    return { platform, cpu: this.makeCpu(), memory, heapStart, natives: used, origins, instructions, main, finish };
  }

  /** SPIM calls `main`, exported or not. MARS starts at the top, and so must a program that has none. */
  private entryAddress(): number | undefined {
    const [first] = this.objects;
    const isBare = this.platform !== "library";
    const entry = this.exported.get("main") ?? (isBare ? first.definitions.get("main") : undefined);
    const main = entry?.section === ".text" ? this.addresses.get(entry) : undefined;
    return isBare && first.code.length > 0 && (main === undefined || startsAtTop(first))
      ? codeAddress(0, this.spacing)
      : main;
  }

  private makeMemory(start: Location): Memory | undefined {
    const { limits, pisa, dialect } = this.objects[0]?.target ?? targets.xgcc;
    const small = pisa ? smallDataBytes(this.objects, (name) => this.exported.has(name)) : 0;
    if (small > limits.smallDataBytes)
      this.report("", start, `the modules have ${small} bytes of small data, and xgcc links ${limits.smallDataBytes}`);
    const staticBytes = this.dataEnd - (this.platform === "library" ? DATA_START : spimLayout.dataStart);
    const mostBytes = targets.xgcc.limits.dataBytes;
    if (staticBytes > mostBytes) {
      this.report("", start, `out of memory: the global variables need more than ${sizeText(mostBytes)}`);
      return undefined;
    }
    if (this.platform !== "library") {
      this.dataEnd = Math.max(this.dataEnd, this.platform === "mars" ? spimLayout.heapOnMars : spimLayout.heapOnSpim);
      return new Memory(this.dataEnd, spimLayout.limits, spimLayout.dataStart);
    }
    if (dialect !== "spim") return new Memory(this.dataEnd, limits);
    // SPIM's heap starts behind the room for loaded data. Globals that do not fit run as with the option that the warning names.
    this.dataEnd = Math.max(this.dataEnd, DATA_START + limits.loadedDataBytes);
    const dataBytes = limits.dataBytes + (staticBytes > limits.dataBytes ? staticBytes : 0);
    return new Memory(this.dataEnd, { ...limits, dataBytes });
  }

  /** One message for each name is enough. */
  private report(symbol: string, location: Location, message: string): void {
    if (!this.reported.has(describe(symbol))) this.diagnostics.push(errorAt(location, message));
    this.reported.add(describe(symbol));
  }

  private reserve(bytes: number): number {
    const start = this.dataEnd;
    this.dataEnd += Math.ceil(bytes / 8) * 8;
    return start;
  }

  private place({ size, address }: Section): number {
    if (address === undefined || this.platform === "library") return this.reserve(size);
    this.reserve(Math.max(0, address + size - this.dataEnd));
    return address;
  }

  private layOut(object: ObjectFile): Map<string, number> {
    const starts = new Map(Array.from(object.sections, ([name, section]) => [name, this.place(section)]));
    for (const [name, definition] of object.definitions) {
      const { section, offset } = definition;
      const address =
        section === ".text"
          ? codeAddress(4 * (this.codeLength + offset), this.spacing)
          : (starts.get(section) ?? 0) + offset;
      this.addresses.set(definition, address);
      if (!object.globals.has(name)) continue;
      const first = this.exported.get(name);
      if (!first) this.exported.set(name, definition);
      // The start-up words, the runtime's data and SPIM's `main` only echo the clash of another name.
      else if (
        !/\.(init|uses|entry)$/.test(name) &&
        !isRuntimeSymbol(name) &&
        !object.definitions.has(name + publicSuffix)
      ) {
        const message = `${describe(name)} is defined twice; the other definition is at ${place(this.locateSymbol(name, first))}`;
        this.report(name, this.locateSymbol(name, definition), message);
      }
    }
    this.codeLength += object.code.length + 1;
    return starts;
  }

  /** Data has no position of its own, but the note of its type may have. */
  private locateSymbol(name: string, definition: Definition): Location {
    if (definition.section === ".text") return locate(definition.origin);
    const owner = this.objects.find((object) => object.definitions.get(name) === definition);
    return locate(
      owner?.shared.find(({ symbol }) => symbol === name)?.origin ?? { ...definition.origin, label: undefined },
    );
  }

  private layOutCommons(): void {
    const sizes = new Map<string, number>();
    for (const { commons } of this.objects) {
      for (const [name, size] of commons) sizes.set(name, Math.max(size, sizes.get(name) ?? 0));
    }
    for (const [name, size] of sizes) if (!this.exported.has(name)) this.supplied.set(name, this.reserve(size));
  }

  private checkTypes(): void {
    const shared = this.objects.flatMap((object) => object.shared);
    const exports = new Map(
      shared.filter(({ direction }) => direction === "export").map((each) => [each.symbol, each]),
    );
    for (const { direction, symbol, type, origin } of shared) {
      const defined = exports.get(symbol);
      if (direction === "export" || !defined || defined.type === type) continue;
      const message = `${describe(symbol)} is declared here as ${type}, but ${place(locate(defined.origin))} defines it as ${defined.type}`;
      this.report(symbol, locate(origin), message);
    }
  }

  private nativeAddress(native: Native): number {
    if (!this.natives.includes(native)) this.natives.push(native);
    return codeAddress(4 * (this.codeLength + this.natives.indexOf(native)), this.spacing);
  }

  private resolve(name: string, object: ObjectFile, origin: Origin): number {
    // The runtime would say the same, but could not name the line.
    if (name === runtimeSymbol("outOfMemory")) return this.nativeAddress(natives.outOfMemory);
    const definition = object.definitions.get(name) ?? this.exported.get(name);
    if (definition && object.small.has(name) && !object.definitions.has(name) && !isSmallSection(definition.section)) {
      this.report(name, locate(origin), `'${name}' is declared small here, but is defined outside .sdata`);
    }
    const address = definition ? this.addresses.get(definition) : this.supplied.get(name);
    if (address !== undefined) return address;
    if (this.platform !== "library") {
      const hint = suggest(name, object.definitions.keys());
      this.report(name, locate(origin), `the label '${name}' is undefined${hint ? `; ${hint}` : ""}`);
      return 0;
    }
    // An importer keeps a call of the library's function in reserve, for a program in which no module exports one.
    const imported = !isInRuntime(origin) && object.shared.find(({ symbol }) => symbol === name);
    if (imported && this.exported.has(name + publicSuffix)) return this.resolve(name + publicSuffix, object, origin);
    const native = natives.library.get(name);
    const objection = native && imported && objectionToImport(name, imported.type);
    if (objection) this.report(name, locate(imported.origin), objection);
    if (native) return this.nativeAddress(native);

    const hidden = this.objects.some(({ definitions }) => definitions.has(name));
    const advice = /^\$(ra|[vatsk]\d)$/.test(name)
      ? "registers go by number, apart from $sp and $fp"
      : hidden
        ? "another module has it, but does not export it"
        : "no module exports it";
    this.report(name, locate(origin), `${describe(name)} is undefined: ${advice}`);
    return 0;
  }

  private loadData(object: ObjectFile, starts: ReadonlyMap<string, number>, memory: Memory): void {
    for (const [name, { contents }] of object.sections) {
      for (const { offset, value, origin } of contents) {
        const address = (starts.get(name) ?? 0) + offset;
        if (value instanceof Uint8Array) memory.range(address, value.length).set(value);
        else memory.setWord(address, value.offset + (value.name ? this.resolve(value.name, object, origin) : 0));
      }
    }
  }

  private loadCode(object: ObjectFile): void {
    for (const { instruction, origin } of object.code) {
      const addressOf = (name: string): number => this.resolve(name, object, origin);
      const [op, a, b, c] = decode(instruction, {
        pool: this.pool,
        target: object.target,
        insideRuntime: isInRuntime(origin),
        spacing: this.spacing,
        addressOf,
      });
      const stray =
        op >= Op.IfEqual && op <= Op.Jump && (c < 0 || c % 4 !== 0 || c >= 4 * (this.codeLength + this.natives.length));
      if (stray && this.diagnostics.length === 0)
        this.report("", locate(origin), "this jumps to something that is not code");
      this.code.push(op, a, b, c);
      this.origins.push(origin);
      this.instructions.push(instruction);
    }
    this.code.push(Op.End, 0, 0, 0);
    this.origins.push(this.origins.at(-1));
    this.instructions.push(undefined);
  }

  private makeCpu(): Cpu {
    const buffer = new ArrayBuffer(8 * Math.ceil((FIRST_CONSTANT + this.pool.registers.size) / 2));
    const registers = new Int32Array(buffer);
    for (const [value, register] of this.pool.registers) registers[register] = value;
    const code = Int32Array.from(this.code);
    return {
      code,
      registers,
      singles: new Float32Array(buffer),
      doubles: new Float64Array(buffer),
      spacing: this.spacing,
      pc: 0,
      executed: 0,
    };
  }
}

/** Adds to the diagnostics what stands in the way. `start` is where to report what has no place of its own. */
export function link(
  objects: readonly ObjectFile[],
  start: Location,
  diagnostics: Diagnostic[],
): Executable | undefined {
  return new Linker(objects, diagnostics).link(start);
}
