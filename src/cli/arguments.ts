/** Turns the command line into a checked request. */

import yargs, { type Options } from "yargs";
import { checkCanDisable, oneOf, UsageError } from "../choices.js";
import type { CodeOptions } from "../compile.js";
import { suggest } from "../source/spelling.js";
import { type Analysis, analyses } from "../views/analyses.js";
import type { ColorChoice } from "./terminal.js";

export interface Request {
  readonly action: "help" | "version" | "list-phases" | "playground" | "run" | "compile";
  readonly inputs: readonly string[];
  readonly output: string | undefined;
  readonly code: CodeOptions;
  readonly messages: MessageOptions;
  readonly dump: DumpOptions;
  readonly explain: boolean;
  readonly stats: boolean;
  readonly timePhases: boolean;
  readonly report: string | undefined;
  readonly port: number | undefined;
}

export interface MessageOptions {
  readonly format: "text" | "json" | "none";
  readonly warnings: "show" | "hide" | "error";
  readonly color: ColorChoice;
}

export interface DumpOptions {
  readonly phases: readonly string[];
  /** civcc's `-upto` and `-v 2` print on standard error. */
  readonly toStandardError: boolean;
  readonly stopAfter: string | undefined;
  readonly diff: boolean;
  readonly functionName: string | undefined;
  readonly format: "text" | "json" | "dot" | "svg";
  readonly show: readonly Analysis[];
}

const flag = { type: "boolean", default: false, nargs: 0 } as const;
/** Every option may be repeated. Where only one value makes sense, the last wins. */
const values = { type: "string", array: true, nargs: 1 } as const;

const options = {
  o: values,
  O: values,
  I: values,
  D: values,
  w: flag,
  Werror: flag,
  target: values,
  checks: flag,
  verify: flag,
  "disable-phase": values,
  diagnostics: values,
  color: values,
  run: flag,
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
  help: { ...flag, alias: "h" },
  version: flag,
  // civcc's spellings. The built-in preprocessor needs no `cpp` and leaves plain text alone, so `nocpp` does nothing.
  noopt: flag,
  nocpp: flag,
  upto: values,
  v: values,
} satisfies Record<string, Options>;

/** The phases that civcc calls by another name. */
const civccPhases = new Map([
  ["load", "preprocess"],
  ["desug", "desugar"],
  ["assemble", "select"],
]);

export function parseArguments(words: readonly string[]): Request {
  const given = yargs(spellOut(words))
    .help(false)
    .version(false)
    .detectLocale(false)
    .parserConfiguration({ "camel-case-expansion": false, "parse-positional-numbers": false })
    .options(options)
    .fail((message) => {
      throw new UsageError(message);
    })
    .parseSync();
  const actions = ["help", "version", "list-phases", "playground", "run"] as const;
  const verbosity = Number(last("verbosity", given.v, ["1", "0", "2", "3"]));
  const upto = given.upto?.map((name) => civccPhases.get(name) ?? name).at(-1);
  const civccDumps = verbosity >= 2 ? ["all"] : upto ? [upto] : [];
  const request: Request = {
    action: actions.find((action) => given[action]) ?? "compile",
    inputs: given._.map(String),
    output: given.o?.at(-1),
    code: {
      optimize: given.noopt ? 0 : oneOf("optimisation level", given.O?.at(-1) ?? 2, [0, 1, 2]),
      target: given.target && last("target", given.target, ["xgcc", "linux", "spim"]),
      checks: given.checks,
      verify: given.verify,
      annotate: given.annotate,
      disablePhases: commaSeparated(given["disable-phase"]),
      includeDirectories: given.I,
      defines: Object.fromEntries(given.D?.map(macroDefinition) ?? []),
    },
    messages: {
      format: verbosity === 0 ? "none" : last("form of diagnostics", given.diagnostics, ["text", "json"]),
      warnings: given.w ? "hide" : given.Werror ? "error" : "show",
      color: last("colour setting", given.color, ["auto", "always", "never"]),
    },
    dump: {
      phases: given["dump-phase"] ? commaSeparated(given["dump-phase"]) : civccDumps,
      toStandardError: !given["dump-phase"],
      stopAfter: upto,
      diff: given.diff,
      functionName: given.function?.at(-1),
      format: last("format", given.format, ["text", "json", "dot", "svg"]),
      show: commaSeparated(given.show).map((name) => oneOf("analysis", name, analyses)),
    },
    explain: given.explain,
    stats: given.stats,
    timePhases: given["time-phases"],
    report: given.report?.at(-1),
    port: given.port?.map(portNumber).at(-1),
  };
  checkCanDisable(request.code.disablePhases ?? []);
  checkCombination(request);
  return request;
}

/**
 * Rewrites each option as `--name` or `--name=value`. Compilers spell theirs as `-O2`, `-Idir` and `-noopt`, which
 * yargs would read as groups of letters.
 */
function spellOut(words: readonly string[]): string[] {
  const known = new Map<string, Options>([...Object.entries(options), ["h", flag]]);
  const spelt: string[] = [];
  const files: string[] = [];
  const rest = words.toReversed();
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    if (word === "--") files.push(...rest.splice(0).reverse());
    else if (word === "-" || !word.startsWith("-")) files.push(word);
    else {
      const [, name, attached] = /^-([oOIDv])(.+)$/s.exec(word) ?? /^--?([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      const option = known.get(name);
      if (!option) throw unknownOption(word.split("=")[0], name);
      if (option.type === "boolean") {
        if (attached !== undefined) throw new UsageError(`${spelling(name)} takes no value`);
        spelt.push(`--${name}`);
      } else {
        const value = attached ?? (/^-./.test(rest.at(-1) ?? "") ? undefined : rest.pop());
        if (!value) throw new UsageError(`${spelling(name)} needs a value`);
        // yargs takes off one pair of quotes, which must not be the user's own.
        spelt.push(`--${name}="${value}"`);
      }
    }
  }
  return [...spelt, "--", ...files];
}

function spelling(name: string): string {
  return name.length === 1 || /^(W|no(opt|cpp)$|upto$)/.test(name) ? `-${name}` : `--${name}`;
}

function unknownOption(written: string, name: string): UsageError {
  const hint = name.length > 2 && suggest(spelling(name), Object.keys(options).map(spelling));
  return new UsageError(`unknown option '${written}'; ${hint || "--help lists the options"}`);
}

/** The last value given, or else the first of those known. */
function last<T extends string>(what: string, given: readonly string[] | undefined, known: readonly T[]): T {
  return oneOf(what, given?.at(-1) ?? known[0], known);
}

function commaSeparated(given: readonly string[] = []): string[] {
  return given.flatMap((list) => list.split(",").map((name) => name.trim()));
}

function macroDefinition(text: string): [string, string] {
  const match = /^([A-Za-z_]\w*(?:\([\w, ]*\))?)(?:=(.*))?$/.exec(text);
  if (!match) throw new UsageError(`-D needs NAME or NAME=VALUE, not '${text}'`);
  return [match[1], match[2] ?? "1"];
}

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new UsageError(`'${text}' is not a port number`);
  return Number(text);
}

function checkCombination({ action, inputs, output, code, dump, report, port }: Request): void {
  const refuseIf = (wrong: unknown, message: string): void => {
    if (wrong) throw new UsageError(message);
  };
  if (action === "help" || action === "version" || action === "list-phases") return;
  const dumpOptions = {
    "--diff": dump.diff,
    "--function": dump.functionName,
    "--format": dump.format !== "text",
    "--show": dump.show.length > 0,
  };
  for (const [name, used] of Object.entries(dumpOptions)) {
    refuseIf(used && dump.phases.length === 0, `${name} applies to a dump, so add --dump-phase=NAME`);
  }
  refuseIf(dump.diff && dump.format !== "text", `--diff compares text, and does not go with --format=${dump.format}`);
  refuseIf(port !== undefined && action !== "playground", "--port goes with --playground");
  refuseIf(dump.stopAfter && action === "run", "-upto stops before there is anything to run");
  refuseIf(
    report && (action === "playground" || report === output),
    `--report does not go with ${action === "playground" ? "--playground" : "-o of the same name"}`,
  );
  const needsOneFile = action !== "playground" && (output !== undefined || (action === "compile" && !report));
  refuseIf(
    inputs.length > 1 && needsOneFile && code.target !== "spim",
    "several input files make one output only for --target=spim; compile them one at a time, or --run them",
  );
}
