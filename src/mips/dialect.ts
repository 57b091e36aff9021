/** Tells from a text who wrote it and for which assembler. That decides how it is read, and what may be assumed of it. */

import { readModuleMarker } from "./markers.js";
import { type Target, type TargetName, targets } from "./targets.js";

/** `gcc` is a modern one. A `person` promises nothing, and stands for every unknown compiler too. */
export type Author = "civicc" | "xgcc" | "gcc" | "person";

export interface Dialect {
  readonly author: Author;
  readonly target: Target;
  /** It may name its registers and use pseudo-instructions, which xgcc's assembler refuses. */
  readonly isRelaxed: boolean;
  /** It uses something that MARS has and SPIM lacks. Where the two differ, MARS is then right. */
  readonly needsMars: boolean;
}

/** Something in a text that is beyond the optimiser or the simulator. */
export interface Hindrance {
  readonly cause: string;
  readonly start: number;
  readonly end: number;
}

const mnemonics = (names: string): RegExp => new RegExp(String.raw`(?:^|[:;])[ \t]*(?:${names})(?![\w.$:])`, "im");
const systemCallNumbers = (numbers: string): RegExp => {
  const load = String.raw`\b(?:li|addiu?|ori)[ \t]+\$(?:v0|2)[ \t,]+(?:\$(?:zero|0)[ \t,]+)?(?:${numbers})\b`;
  const untouched = String.raw`(?:(?!\$(?:v0|2)\b|\bj)[^:]){0,400}?`;
  return new RegExp(`${load}${untouched}syscall`);
};

const signs = {
  xgcc: /^(?:gcc2_compiled\.|__gnu_compiled_c):/m,
  gcc: /^[ \t]*\.(?:ident[ \t]+"|section[ \t]+\.mdebug)/m,
  elf: /^[ \t]*\.(?:abicalls|module|cpload)\b/m,
  linuxCall: systemCallNumbers(String.raw`4\d\d\d`),
  pisa: new RegExp(String.raw`${mnemonics("dlw|dsw|dsz|dmfc1|dmtc1").source}|\(\$\w+\+\$\w+\)`, "m"),
  systemCall: mnemonics("syscall"),
  registerName: /\$(?:zero|ra|[vk][01]|a[0-3]|t\d|s[0-8])(?![\w.$])/,
  mars: mnemonics(String.raw`\.eqv|\.macro|\.include|subiu?|mulu`),
  marsCall: systemCallNumbers(String.raw`[345]\d`),
  libraryCall: /\bjal[ \t]+(printf|scanf|puts|putchar|getchar|malloc)\b/,
};

/** With blanks for what is in its comments and strings, so that positions stay. */
function codeOf(text: string): string {
  return text.replace(/'(?:[^'\\\n]|\\.)'|"(?:[^"\\\n]|\\.)*"|#.*/g, (found) =>
    (found[0] === "#" ? "" : found[0]).padEnd(found.length),
  );
}

function machineShownBy(code: string): TargetName {
  if (signs.elf.test(code) || signs.linuxCall.test(code)) return "linux";
  if (signs.pisa.test(code)) return "xgcc";
  const called = signs.libraryCall.exec(code)?.[1];
  const needsLibrary = called !== undefined && !new RegExp(String.raw`\b${called}[ \t]*:`).test(code);
  const hasNames = signs.registerName.test(code);
  if (needsLibrary) return hasNames ? "linux" : "xgcc";
  return hasNames || signs.systemCall.test(code) || signs.mars.test(code) ? "spim" : "xgcc";
}

/** `chosen` overrules the machine that the text shows. */
export function dialectOf(text: string, chosen?: TargetName): Dialect {
  const marked = readModuleMarker(text)?.target;
  if (marked || signs.xgcc.test(text)) {
    const target = targets[chosen ?? marked ?? "xgcc"];
    return { author: marked ? "civicc" : "xgcc", target, isRelaxed: false, needsMars: false };
  }
  const code = codeOf(text);
  const author = signs.gcc.test(code) ? "gcc" : "person";
  const target = targets[chosen ?? (author === "gcc" ? "linux" : machineShownBy(code))];
  const needsMars = target.dialect === "spim" && (signs.mars.test(code) || signs.marsCall.test(code));
  return { author, target, isRelaxed: !target.pisa, needsMars };
}

/** Whether a person wrote it for SPIM or MARS, where it runs without a C library. */
export function isForSpim({ isRelaxed, target }: Dialect): boolean {
  return isRelaxed && target.dialect === "spim";
}

/** The options that xgcc notes at the top of its output. */
export function xgccFlagsIn(text: string): string | undefined {
  return text.match(/# Cc1 arguments.*\n(\s*# -.*\n)+/g)?.join("");
}

export function asksToOptimise(flags: string): boolean {
  return /\s-O(?!0)/.test(flags);
}

export function namesRegisters(text: string): boolean {
  return signs.registerName.test(codeOf(text));
}

function firstHindrance(text: string, patterns: readonly (readonly [RegExp, string])[]): Hindrance | undefined {
  const code = codeOf(text);
  for (const [pattern, cause] of patterns) {
    const match = pattern.exec(code);
    if (match) return { cause, start: match.index, end: match.index + match[0].length };
  }
  return undefined;
}

const POSITION_INDEPENDENT = "it is position-independent code";
const offsetTable = [/%(?:got|call)\w*|\.(?:cpload|cprestore|gpword)\b/, POSITION_INDEPENDENT] as const;
const delaySlots = [/\.set[ \t]+noreorder/, "it fills its own delay slots"] as const;
const handler = [/\.ktext\b/, "it handles exceptions itself"] as const;
const inclusion = [/\.include\b/, "it includes another file"] as const;

/** Why the simulator cannot run a file. SPIM and MARS have no delay slots unless they are asked to. */
export function hindranceToRunning(text: string, { isRelaxed, target }: Dialect): Hindrance | undefined {
  if (!isRelaxed) return undefined;
  return firstHindrance(text, target.delaySlots ? [offsetTable, delaySlots] : [handler, inclusion]);
}

/** Why no part of a file may change. */
export function hindranceToOptimising(text: string, { author }: Dialect): Hindrance | undefined {
  if (author === "civicc" || author === "xgcc") return undefined;
  return firstHindrance(text, [
    offsetTable,
    [/\.abicalls(?![\s\S]*\.option\s+pic0)/, POSITION_INDEPENDENT],
    delaySlots,
    handler,
    inclusion,
    [/\b0xffff00[01][\da-f]\b|\blui[ \t]+\$\w+[ \t,]+(?:0xffff|65535)\b(?!\s+ori)/i, "it may read and write devices"],
  ]);
}
