/**
 * What a C compiler says of a function besides its code: the parts of its frame, whether it was optimised, and, with
 * `-g`, where its variables lie.
 *
 *     .frame $fp,48,$31    # vars= 24, regs= 2/0, args= 16, extra= 0
 *     .def w;  .val -32;  .scl 1;  .dim 4;  .size 16;  .type 0x34;  .endef
 */

import { targetOf } from "../../mips/cfg.js";
import { functionsOf, instructionsOf, type MachineFunction, type MachineModule } from "../../mips/code.js";
import { asksToOptimise, xgccFlagsIn } from "../../mips/dialect.js";
import { addressOf } from "../../mips/operands.js";

/** Offsets count from the bottom of the frame. */
export interface Variable {
  readonly name: string;
  readonly offset: number;
  readonly bytes: number;
  readonly isScalar: boolean;
  /** The most bytes that the scalar may have, or that an element of the array has. */
  readonly unit: number;
}

/** From the bottom up, a frame holds the arguments of its calls, the locals, and the saved registers. */
export interface Description {
  readonly localsStart: number;
  readonly localsEnd: number;
  readonly size: number;
  /** It comes from xgcc -O0. */
  readonly isUnoptimised: boolean;
  /** It calls or passes on a nested function, which reaches all its parent's variables through one address. */
  readonly mayShareFrame: boolean;
  /** `sqrt` is the C library's. */
  readonly hasLibraryRoot: boolean;
  readonly variables: readonly Variable[];
  /** By label, the strings with which the library's `scanf` reads only numbers, and the bytes of each number. */
  readonly formats: ReadonlyMap<string, readonly number[]>;
}

/** COFF's storage classes for what lives on the stack: automatic variables and arguments. */
const stackClasses = [1, 9];
/** By COFF's basic type. */
const basicBytes = [0, 0, 1, 2, 4, 4, 4, 8, 0, 0, 4, 0, 1, 2, 4, 4];
/** `long long` has the numbers of `long`. */
const longTypes = [5, 15];
const [BASIC_BITS, DERIVED_BITS, POINTER] = [0xf, 0x30, 0x10];

function variablesIn(text: string, frameSize: number): Variable[] {
  return [...text.matchAll(/\.def\s+([\w.$]+)(.*?)\.endef/gs)].flatMap(([, name, fields]) => {
    const field = (key: string): number => Number(new RegExp(`\\.${key}\\s+(-?\\w+)`).exec(fields)?.[1]);
    if (!stackClasses.includes(field("scl"))) return [];
    const derived = field("type") & DERIVED_BITS;
    const scalarBytes = derived === POINTER ? 4 : derived === 0 ? basicBytes[field("type") & BASIC_BITS] : 0;
    const bytes = scalarBytes || field("size") || 0;
    const unit = longTypes.includes(field("type")) ? 8 : scalarBytes || basicBytes[field("type") & BASIC_BITS];
    return { name, offset: frameSize + field("val"), bytes, isScalar: scalarBytes > 0, unit };
  });
}

function formatsIn(text: string): Map<string, number[]> {
  const strings = [...text.matchAll(/^(\$LC\d+):\s*\.ascii\s+"((?:[^%"\\]|\\[nt]|%l?[diuxf])*)\\000"/gm)];
  const sizes = (format: string): number[] => (format.match(/%l?./g) ?? []).map((each) => (each === "%lf" ? 8 : 4));
  return new Map(strings.map(([, label, format]) => [label, sizes(format)]));
}

/** Leaves out the functions whose frames are not described. */
export function describeFunctions(module: MachineModule): Map<MachineFunction, Description> {
  const texts = module.items.map((item) => (item.kind === "verbatim" ? item.lines.join("\n") : ""));
  const flags = xgccFlagsIn(texts.join("\n"));
  const names = functionsOf(module).map(({ name }) => name);
  const nested = new Set<string | undefined>(names.filter((name) => name.includes(".")));
  const definesRoot = names.includes("sqrt") || /-fno-builtin/.test(flags ?? "");
  const formats = formatsIn(names.includes("scanf") ? "" : texts.join("\n"));
  const descriptions = new Map<MachineFunction, Description>();
  let above = "";
  for (const [index, fn] of module.items.entries()) {
    above += `\n${texts[index]}`;
    if (fn.kind !== "function") continue;
    const inside = instructionsOf(fn)
      .flatMap(({ text }) => text ?? [])
      .join("\n");
    const frame = /^\.frame\s+\$\w+,(\d+),.*vars= (\d+).*args= (\d+)(?:, gp= (\d+))?/m.exec(inside);
    if (frame) {
      const [size, locals, outgoing, globalPointer] = frame.slice(1).map((digits) => Number(digits ?? 0));
      const isUnoptimised = flags !== undefined && !asksToOptimise(flags);
      descriptions.set(fn, {
        localsStart: outgoing + globalPointer,
        localsEnd: outgoing + globalPointer + locals,
        size,
        isUnoptimised,
        mayShareFrame: instructionsOf(fn).some((at) => nested.has(targetOf(at) ?? addressOf(at)?.symbol)),
        formats,
        hasLibraryRoot: isUnoptimised && !definesRoot,
        variables: isUnoptimised ? variablesIn(`${above}\n${inside}`, size) : [],
      });
    }
    above = "";
  }
  return descriptions;
}

/** They speak to debuggers, of a frame and of lines that will be gone. `.set` has only restated what holds. */
const describing = /^(#|\.(frame|f?mask|loc|def|val|scl|type|tag|dim|size|endef|begin|bend|stab[sdn]|set)\b)/;

/** The other directives move out of the code's way, and only the labels in jump tables still count as taken. */
export function dropDirectives(fn: MachineFunction): void {
  const inTables = new Set([...fn.header, ...fn.footer].join("\n").match(/[\w.$]+/g));
  const directives = fn.blocks.flatMap(({ instructions }) => instructions.filter(({ op }) => op === "directive"));
  for (const block of fn.blocks) {
    block.instructions = block.instructions.filter(({ op }) => op !== "directive");
    block.addressTaken &&= inTables.has(block.label);
  }
  fn.blocks[0].instructions.unshift(...directives.filter(({ text = "" }) => text && !describing.test(text)));
}
