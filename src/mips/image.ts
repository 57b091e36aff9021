/**
 * Lays out the one file that SPIM loads, and measures whether it fits.
 *
 * SPIM starts with little room for data, and gives more only to a running program. So the arrays of zeros come last,
 * where the loader writes nothing, and the start-up code asks for the memory under them.
 */

import { isRuntimeSymbol, publicSuffix, runtimeSymbol } from "../source/linkage.js";
import type { Listing, ListingLine } from "../source/listing.js";
import { optionsMarker } from "./markers.js";
import { runtimeHeading } from "./runtime/index.js";
import { instructionOn, sizeOnSpim } from "./spim.js";
import { targets } from "./targets.js";

export interface Footprint {
  readonly codeBytes: number;
  readonly loadedDataBytes: number;
  readonly dataBytes: number;
}

/** What a program that is too large needs, for a warning. */
export interface Excess {
  readonly message: string;
  readonly hint: string;
  readonly options: string;
}

/** The room for data above the address at which SPIM starts it by itself. */
const USUAL_DATA_BYTES = 64 << 10;
/** There is more below that address. MARS keeps its common symbols below this one. */
const LOW_DATA = "\t.data\t0x10001000";
/** SPIM's own start-up code, and ours. */
const START_UP_BYTES = 128;
/** An option's value is rounded up to this, and then has as much again to spare. */
const OPTION_STEP = 1 << 20;

const DATA_END = runtimeSymbol("dataEnd");
const zerosHeading = "\t# Arrays of zeros";

const lines = (...texts: string[]): Listing => texts.map((text) => ({ text }));

export function excessOf(footprint: Partial<Footprint>): Excess | undefined {
  const { limits } = targets.spim;
  const over = (part: keyof Footprint): boolean => (footprint[part] ?? 0) > limits[part];
  const parts = (
    [
      ["codeBytes", "code", "-stext"],
      ["loadedDataBytes", "initialised data", "-sdata"],
      ["dataBytes", "data", "-ldata"],
    ] as const
  ).map(([part, what, option]) => ({ part, what, option, bytes: footprint[part] ?? 0 }));
  const excessive = parts.filter(({ part }) => over(part));
  if (excessive.length === 0) return undefined;
  // The heap starts where -sdata ends, so it needs -ldata to be larger still.
  const options = parts
    .filter(({ part }) => over(part) || (part === "dataBytes" && over("loadedDataBytes")))
    .map(({ part, option, bytes }) => {
      const steps = Math.ceil(bytes / OPTION_STEP) + (part === "dataBytes" ? 2 : 1);
      return `${option} ${steps * OPTION_STEP}`;
    })
    .join(" ");
  const kib = (bytes: number): string => `${Math.ceil(bytes / 1024)} KiB`;
  const sizes = excessive.map(({ part, what, bytes }) => `${kib(bytes)} of ${what}, where it has ${kib(limits[part])}`);
  return {
    message: `this program needs 'spim ${options}'`,
    hint: `without options SPIM has no room for ${sizes.join(", nor for ")}`,
    options,
  };
}

function dataBytesOn(line: string): number {
  const [, directive, argument] = /^\t\.(\w+)\t([^#]*)/.exec(line) ?? [];
  if (directive === "space" || directive === "comm") return Number(argument.split(",").at(-1));
  if (directive === "word" || directive === "byte") return argument.split(",").length * (directive === "word" ? 4 : 1);
  return directive === "ascii" || directive === "align" ? argument.length + 2 : 0;
}

function codeBytesOn(line: string): number {
  const found = instructionOn(line);
  return found ? 4 * sizeOnSpim(found.instruction, true) : 0;
}

/** SPIM calls `main` on a stack that is not aligned, and ignores its result. MARS starts at the first instruction. */
function startUp(claimsData: boolean): string {
  const claim = `
	li	$4,0
	li	$2,9		# sbrk: where the memory ends
	syscall
	la	$4,${DATA_END}
	subu	$4,$4,$2
	blez	$4,$Lclaimed
	li	$2,9		# sbrk: the rest of the data
	syscall
$Lclaimed:`;
  return `	.text
	.globl	main
main:
	srl	$sp,$sp,3
	sll	$sp,$sp,3
	addiu	$sp,$sp,-16${claimsData ? claim : ""}
	jal	main${publicSuffix}
	move	$4,$2
	li	$2,17		# exit2
	syscall`;
}

/**
 * MARS ignores `.comm`, and SPIM reserves nothing for `.extern`. The runtime's symbols can be defined instead, since
 * a program has one `main`. Any other may yet be defined by a module that is joined to this one.
 */
function commonForMars(line: ListingLine): Listing {
  const [, name, bytes] = /^\t\.comm\t([\w.]+),(\d+)/.exec(line.text) ?? [];
  if (name === undefined) return [line];
  return isRuntimeSymbol(name)
    ? lines("\t.align\t2", `\t.globl\t${name}`, `${name}:`, `\t.space\t${bytes}`)
    : [line, ...lines(`\t.extern\t${name},${bytes}`)];
}

/** Takes out the elements of each array that has only `.space` behind its label. */
function separateZeros(body: Listing): { rest: Listing; zeros: Listing } {
  const isSpace = (index: number): boolean => body[index]?.text.startsWith("\t.space\t");
  const isLabel = (index: number): boolean => /\.data(\.m\d+)?:$/.test(body[index]?.text ?? "");
  const isMoved = (index: number): boolean =>
    (isLabel(index) && isSpace(index + 1)) || (isSpace(index) && isLabel(index - 1));
  return { rest: body.filter((_, index) => !isMoved(index)), zeros: body.filter((_, index) => isMoved(index)) };
}

/** Both parts are in SPIM's dialect already. */
export function layOutImage(body: Listing, runtime: Listing): { listing: Listing; excess: Excess | undefined } {
  const sum = (part: Listing, measure: (line: string) => number): number =>
    part.reduce((bytes, { text }) => bytes + measure(text), 0);
  const { rest, zeros } = separateZeros(body);
  const hasMain = body.some(({ text }) => text === `\t.globl\tmain${publicSuffix}`);
  const loaded = hasMain ? [...rest, ...runtime].flatMap(commonForMars) : [...rest, ...runtime];
  const loadedDataBytes = sum(loaded, dataBytesOn);
  const dataBytes = loadedDataBytes + sum(zeros, dataBytesOn);
  const excess = excessOf({ codeBytes: START_UP_BYTES + sum(loaded, codeBytesOn), loadedDataBytes, dataBytes });

  const isLarge = dataBytes > USUAL_DATA_BYTES;
  const head = [
    ...(excess ? [optionsMarker(excess.options)] : []),
    ...(isLarge ? [LOW_DATA] : []),
    ...(hasMain ? startUp(isLarge).split("\n") : []),
  ];
  const tail = [...lines("", zerosHeading, "\t.data", "\t.align\t2"), ...zeros, ...lines(`${DATA_END}:`)];
  // The first line says which module this is.
  const listing = [loaded[0], ...lines(...head), ...loaded.slice(1), ...(zeros.length > 0 || isLarge ? tail : [])];
  return { listing, excess };
}

/** What is the module's own in a file that was laid out, by this release or an earlier one. */
export function bodyOfImage(text: string): string {
  const [front, zeros = ""] = text.split(`\n${zerosHeading}\n`);
  return `${front.split(`\n${runtimeHeading}\n`, 1)[0]}\n${zeros.replace(`${DATA_END}:`, "")}`
    .replace(/^\t\.globl\tmain\r?\nmain:.*?# exit2\r?\n\tsyscall\r?\n/ms, "")
    .replace(`${LOW_DATA}\n`, "")
    .replace(new RegExp(`^${optionsMarker(".*")}\n`, "m"), "");
}
