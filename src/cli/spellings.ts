/** Which options there are, and how they may be typed. yargs would read `-O2`, `-Idir` and `-MD` as groups of letters. */

import type { Options } from "yargs";
import { UsageError } from "../choices.js";
import { suggest } from "../source/spelling.js";

const flag = { type: "boolean", default: false, nargs: 0 } as const;
/** Every option may be repeated. Where only one value makes sense, the last wins. */
const values = { type: "string", array: true, nargs: 1 } as const;

export const options = {
  o: values,
  O: values,
  I: values,
  D: values,
  w: flag,
  target: values,
  checks: flag,
  verify: flag,
  "disable-phase": values,
  passes: values,
  diagnostics: values,
  color: values,
  run: flag,
  debug: flag,
  profile: flag,
  "list-phases": flag,
  "dump-phase": values,
  diff: flag,
  function: values,
  format: values,
  show: values,
  explain: flag,
  annotate: flag,
  stats: flag,
  "time-phases": flag,
  report: values,
  playground: flag,
  port: values,
  lsp: flag,
  // Editors add these two to `--lsp`. The server always uses standard input and output, and reads the id for itself.
  stdio: flag,
  clientProcessId: values,
  help: { ...flag, alias: "h" },
  version: flag,
  // A C compiler's, as a Makefile passes them.
  S: flag,
  c: flag,
  E: flag,
  U: values,
  g: values,
  W: values,
  pedantic: flag,
  M: flag,
  MM: flag,
  MD: flag,
  MMD: flag,
  MP: flag,
  MF: values,
  MT: values,
  MQ: values,
  // civcc's spellings. The built-in preprocessor needs no `cpp` and leaves plain text alone, so `nocpp` does nothing.
  noopt: flag,
  nocpp: flag,
  upto: values,
  v: values,
} satisfies Record<string, Options>;

const known = new Map<string, Options>([...Object.entries(options), ["h", flag]]);

/** The options that may stand alone: what they then mean, and which next word is their value rather than a file. */
const optionalValues = new Map<string, { alone: string; next?: RegExp }>([
  ["O", { alone: "1", next: /^\d+$/ }],
  ["color", { alone: "always", next: /^\w+$/ }],
  ["g", { alone: "2" }],
  ["W", { alone: "extra" }],
]);

/** What a letter with its value attached looks like. */
const attachedForms = [/^-([oOIDUv]|M[FTQ])(.+)$/s, /^-(g)(\d|gdb\d?|dwarf(?:-\d)?)$/, /^--?(W)([a-z][\w+=-]*)$/];

export interface GivenOption {
  readonly name: string;
  /** Absent for a flag. */
  readonly value?: string;
}

/** The options in their order, and the files. */
export function splitWords(words: readonly string[]): { typed: GivenOption[]; files: string[] } {
  const typed: GivenOption[] = [];
  const files: string[] = [];
  const rest = words.toReversed();
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    if (word === "--") files.push(...rest.splice(0).reverse());
    else if (word === "-" || !word.startsWith("-")) files.push(word);
    else typed.push(readOption(word, rest));
  }
  return { typed, files };
}

/** `rest` has the next word last. */
function readOption(word: string, rest: string[]): GivenOption {
  const form = attachedForms.find((pattern) => pattern.test(word)) ?? /^--?([^=]*)(?:=(.*))?$/s;
  const [, name, attached] = form.exec(word) ?? [];
  const option = known.get(name);
  // Any other compiler's warning is let through, but a slip in `-Werror` would silently let warnings pass.
  const isSlip = name === "W" && /^er+or+s?$/.test(attached) && attached !== "error";
  if (!option || isSlip) throw unknownOption(word.split("=")[0], isSlip ? name + attached : name);
  if (option.type === "boolean") {
    if (attached !== undefined) throw new UsageError(`${spelling(name)} takes no value`);
    return { name };
  }
  const value = attached ?? takeValue(name, rest);
  // An empty list of passes runs none.
  if (value === undefined || (value === "" && name !== "passes"))
    throw new UsageError(`${spelling(name)} needs a value`);
  return { name, value };
}

function takeValue(name: string, rest: string[]): string | undefined {
  const next = rest.at(-1) ?? "";
  const optional = optionalValues.get(name);
  if (optional) return optional.next?.test(next) ? rest.pop() : optional.alone;
  if (/^-./.test(next)) return undefined;
  // `-o` is checked when it is written. A target is often assembly, and `outer.s` may be a nested function.
  const inputName = /^(MT|MQ|function)$/.test(name) ? /\.cvc$/i : /\.(cvc|ssa|s)$/i;
  if (name !== "o" && inputName.test(next)) {
    throw new UsageError(`${spelling(name)} needs a value, and '${next}' looks like an input file`);
  }
  return rest.pop();
}

function spelling(name: string): string {
  return name.length === 1 || /^([WM]|(noopt|nocpp|upto|pedantic)$)/.test(name) ? `-${name}` : `--${name}`;
}

function unknownOption(written: string, name: string): UsageError {
  const hint = name.length > 2 && suggest(spelling(name), [...Object.keys(options), "Werror"].map(spelling));
  return new UsageError(`unknown option '${written}'; ${hint || "--help lists the options"}`);
}
