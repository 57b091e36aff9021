/** Turns the command line into a checked request. */

import yargs from "yargs";
import { checkCanDisable, isProgram, oneOf, targetNames, UsageError } from "../choices.js";
import type { HostOptions } from "../compile.js";
import { survivors } from "../phases/aliases.js";
import type { OptimizationLevel } from "../phases/compilation.js";
import { type Analysis, analyses, impliedPhases } from "../views/analyses.js";
import type { DependencyOptions } from "./dependencies.js";
import { defaultOptions } from "./environment.js";
import { type GivenOption, options, splitWords } from "./spellings.js";
import type { ColorChoice } from "./terminal.js";

export interface Request {
  readonly action: "help" | "version" | "list-phases" | "playground" | "lsp" | "run" | "compile";
  readonly inputs: readonly string[];
  readonly output: string | undefined;
  /** `-E` and `-M` stop after the preprocessor. */
  readonly product: "assembly" | "preprocessed" | "dependencies";
  /** `-S`: without `-o`, each input's assembly goes to a file named after it. */
  readonly namesOutputs: boolean;
  readonly dependencies: DependencyOptions | undefined;
  readonly code: HostOptions;
  readonly messages: MessageOptions;
  readonly dump: DumpOptions;
  readonly explain: boolean;
  readonly stats: boolean;
  readonly profile: boolean;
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

/** GCC's other levels. */
const gccLevels = new Map([
  ["s", 2],
  ["z", 2],
  ["g", 1],
  ["fast", 2],
]);

/** `-Os` and `-Oz` skip the phases that buy speed with copies of code. */
const copyingPhases = ["specialise", "selfinline", "fullunroll", "unswitch", "splitloop", "unroll", "modulo"];

/** The phases that civcc calls by another name. */
function civccPhases(forVm: boolean): Map<string, string> {
  return new Map([
    ["load", "preprocess"],
    ["desug", "desugar"],
    ["unroll", forVm ? "fullunroll" : "unroll"],
    ["assemble", forVm ? "stackcode" : "select"],
  ]);
}

export function parseArguments(words: readonly string[]): Request {
  const { typed: own, files } = splitWords(words);
  const typed = [...defaultOptions(), ...own];
  // yargs takes off one pair of quotes, which must not be the user's own.
  const spelt = typed.map(({ name, value }) => (value === undefined ? `--${name}` : `--${name}="${value}"`));
  const given = yargs([...spelt, "--", ...files])
    .help(false)
    .version(false)
    .detectLocale(false)
    .parserConfiguration({ "camel-case-expansion": false, "parse-positional-numbers": false })
    .options(options)
    .fail((message) => {
      throw new UsageError(message);
    })
    .parseSync();
  const actions = ["help", "version", "list-phases", "playground", "lsp", "run"] as const;
  const verbosity = Number(last("verbosity", given.v, ["1", "0", "2", "3"]));
  const upto = given.upto?.map((name) => civccPhases(given.target?.at(-1) === "civvm").get(name) ?? name).at(-1);
  const civccDumps = verbosity >= 2 ? ["all"] : upto ? [upto] : [];
  const show = commaSeparated(given.show).map((name) => oneOf("analysis", name, analyses));
  const implied = civccDumps.length > 0 ? [] : impliedPhases(show);
  const dumps = given["dump-phase"] ? commaSeparated(given["dump-phase"]) : implied;
  const level = given.O?.at(-1) ?? "2";
  const onlyDependencies = given.M || given.MM;
  const listsDependencies = onlyDependencies || given.MD || given.MMD;
  const warningsFail = given.W?.findLast((name) => name === "error" || name === "no-error") === "error";
  const request: Request = {
    action: actions.find((action) => given[action]) ?? (given.debug || given.profile ? "run" : "compile"),
    inputs: given._.map(String),
    output: given.o?.at(-1),
    product: onlyDependencies ? "dependencies" : given.E ? "preprocessed" : "assembly",
    namesOutputs: given.S,
    dependencies: listsDependencies
      ? { file: given.MF?.at(-1), targets: given.MT ?? [], targetsToEscape: given.MQ ?? [], phony: given.MP }
      : undefined,
    code: {
      optimize: given.noopt ? 0 : optimizationLevel(level),
      target: given.target && last("target", given.target, targetNames),
      checks: given.checks,
      debug: given.debug,
      verify: given.verify,
      annotate: given.annotate || (given.g?.at(-1) ?? "0") !== "0",
      disablePhases: survivors([
        ...commaSeparated(given["disable-phase"]),
        ...(/^[sz]$/.test(level) ? copyingPhases : []),
      ]),
      passes: given.passes && commaSeparated(given.passes.filter(Boolean)),
      includeDirectories: given.I,
      defines: macrosDefined(typed),
    },
    messages: {
      format: verbosity === 0 ? "none" : last("form of diagnostics", given.diagnostics, ["text", "json"]),
      warnings: given.w ? "hide" : warningsFail ? "error" : "show",
      color: last("colour setting", given.color, ["auto", "always", "never"]),
    },
    dump: {
      phases: dumps.length > 0 ? dumps : civccDumps,
      toStandardError: dumps.length === 0,
      stopAfter: upto,
      diff: given.diff,
      functionName: given.function?.at(-1),
      format: last("format", given.format, ["text", "json", "dot", "svg"]),
      show,
    },
    explain: given.explain,
    stats: given.stats,
    profile: given.profile,
    timePhases: given["time-phases"],
    report: given.report?.at(-1),
    port: given.port?.map(portNumber).at(-1),
  };
  checkCanDisable(request.code.disablePhases ?? [], request.code.passes);
  checkCombination(request);
  refuseIf(!given.lsp && (given.stdio || given.clientProcessId), "--stdio and --clientProcessId go with --lsp");
  refuseIf(
    !listsDependencies && (given.MF || given.MT || given.MQ || given.MP),
    "-MF, -MT, -MQ and -MP shape a list of dependencies, so add -MD or -M",
  );
  refuseIf(
    given.c && request.product === "assembly" && !given.S && !/\.s$/i.test(request.output ?? ""),
    "-c asks for an object file, but civicc writes assembly; use -S, and assemble the result",
  );
  return request;
}

function optimizationLevel(text: string): OptimizationLevel {
  const level = /^\d+$/.test(text) ? Math.min(Number(text), 2) : (gccLevels.get(text) ?? text);
  return oneOf("optimisation level", level, [0, 1, 2]);
}

/** The last value given, or else the first of those known. */
function last<T extends string>(what: string, given: readonly string[] | undefined, known: readonly T[]): T {
  return oneOf(what, given?.at(-1) ?? known[0], known);
}

function commaSeparated(given: readonly string[] = []): string[] {
  return given.flatMap((list) => list.split(",").map((name) => name.trim()));
}

/** Of the `-D`s and `-U`s for one name, the last wins. */
function macrosDefined(typed: readonly GivenOption[]): Record<string, string> {
  const macros = new Map<string, [head: string, body: string]>();
  for (const { name, value = "" } of typed) {
    if (name === "U") {
      refuseIf(!/^[A-Za-z_]\w*$/.test(value), `-U needs a NAME, not '${value}'`);
      macros.delete(value);
    } else if (name === "D") {
      const match = /^(([A-Za-z_]\w*)(?:\([\w,. ]*\))?)(?:=(.*))?$/.exec(value);
      if (!match) throw new UsageError(`-D needs NAME or NAME=VALUE, not '${value}'`);
      const [, head, macro, body = "1"] = match;
      macros.set(macro, [head, body]);
    }
  }
  return Object.fromEntries(macros.values());
}

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new UsageError(`'${text}' is not a port number`);
  return Number(text);
}

function refuseIf(wrong: unknown, message: string): void {
  if (wrong) throw new UsageError(message);
}

function checkCombination(request: Request): void {
  const { action, inputs, output, product, namesOutputs, dependencies, code, dump, report, port } = request;
  if (action === "help" || action === "version" || action === "list-phases") return;
  refuseIf(action === "lsp" && inputs.length > 0, "--lsp takes no file: the editor says which are open");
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
  refuseIf(
    code.debug && (output !== undefined || report || action !== "run"),
    "--debug runs the program and writes nothing; for checks in compiled code, use --checks",
  );
  refuseIf(dump.stopAfter && action === "run", "-upto stops before there is anything to run");
  refuseIf(
    report && (action === "playground" || report === output),
    `--report does not go with ${action === "playground" ? "--playground" : "-o of the same name"}`,
  );
  refuseIf(
    action === "playground" && code.passes?.some(isProgram),
    "the playground cannot run a program as a pass; --report shows what one did",
  );
  refuseIf(dependencies && action === "playground", "-M and -MD do not go with --playground");
  if (product !== "assembly") {
    refuseIf(action !== "compile" || report, "-E and -M stop before there is anything to run or to report");
    return;
  }
  const needsOneFile =
    action !== "playground" && (output !== undefined || (action === "compile" && !report && !namesOutputs));
  refuseIf(
    inputs.length > 1 && needsOneFile && code.target !== "spim",
    "several input files make one output only for --target=spim; compile them one at a time, or --run them",
  );
}
