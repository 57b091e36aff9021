/** `--dump-phase` with the options that shape a dump, and `--explain`. */

import { namesGiven, phasesNamed, UsageError } from "../choices.js";
import type { Phase } from "../pipeline.js";
import { describePosition } from "../source/file.js";
import { type Listing, listingText } from "../source/listing.js";
import { suggest } from "../source/spelling.js";
import { compare, unifiedDiff } from "../views/diff.js";
import { stageToDot } from "../views/dot.js";
import {
  functionNames,
  isPicked,
  type Language,
  languageOf,
  observeStages,
  printSource,
  printStage,
  type Stage,
} from "../views/dump.js";
import { flowGraphs, printWithFacts } from "../views/flow.js";
import { stageToJson } from "../views/json.js";
import { Remarks } from "../views/remarks.js";
import type { DumpOptions, Request } from "./arguments.js";
import type { Messages } from "./messages.js";
import { STDERR, STDOUT, usesColor, write } from "./terminal.js";
import type { Watcher } from "./watchers.js";

export function dumpWatcher(table: readonly Phase[], request: Request, messages: Messages): Watcher {
  const dumper = new Dumper(table, request, messages);
  return { ...observeStages((stage) => dumper.visit(stage)), finish: () => dumper.finish() };
}

class Dumper {
  private readonly options: DumpOptions;
  private readonly stream: number;
  private readonly wanted: ReadonlySet<Phase>;
  /** `all` passes over the phases that have nothing to show, where one that is named gets a note. */
  private readonly takesAll: boolean;
  private readonly functionsSeen = new Set<string>();
  private readonly documents: object[] = [];
  private picture: string | undefined;
  private previous: { language: Language; listing: Listing } | undefined;

  constructor(
    private readonly table: readonly Phase[],
    private readonly request: Request,
    private readonly messages: Messages,
  ) {
    this.options = request.dump;
    this.stream = this.options.toStandardError ? STDERR : STDOUT;
    this.wanted = phasesNamed(this.options.phases, table);
    this.takesAll = this.options.phases.includes("all");
    this.checkPhases();
  }

  visit(stage: Stage): void {
    const { phase, ran } = stage;
    const position = this.table.findIndex(({ name }) => name === phase.name);
    const { diff, functionName: only } = this.options;
    const names = only === undefined ? [] : functionNames(stage);
    for (const name of names) this.functionsSeen.add(name);
    if (this.wanted.has(this.table[position]) && (ran || !this.takesAll)) {
      if (!ran) this.note(`'${phase.name}' ${this.whyNotRun(phase)}; this is the program at that point`);
      const isMissing = only !== undefined && !names.some((name) => isPicked(name, only));
      if (isMissing && this.functionIsKnown())
        this.note(`'${only}' is no longer there at '${phase.name}': it was inlined or unused`);
      if (!isMissing || this.functionIsKnown() || !this.takesAll) this.dump(stage);
    }
    if (diff && this.wanted.has(this.table[position + 1])) {
      this.previous = { language: languageOf(stage), listing: this.listing(stage) };
    }
  }

  async finish(): Promise<void> {
    const { format, functionName } = this.options;
    if (functionName !== undefined && !this.functionIsKnown() && !this.messages.failed) {
      const hint = suggest(
        functionName,
        [...this.functionsSeen].flatMap((name) => name.split(".")),
      );
      throw new UsageError(`the program defines no function '${functionName}'${hint ? `; ${hint}` : ""}`);
    }
    if (format === "json") write(this.stream, `${JSON.stringify(this.documents)}\n`);
    if (this.picture !== undefined) write(this.stream, await draw(this.picture));
  }

  private dump(stage: Stage): void {
    const { format, functionName: only, show, diff } = this.options;
    const names = namesGiven(stage.phase, this.options.phases);
    const heading = this.wanted.size > 1 ? `=== ${names.join(", ")}: ${stage.phase.summary} ===\n` : "";
    if (format === "json") this.documents.push(...names.map((name) => stageToJson(stage, only, show, name)));
    else if (format === "svg") this.picture = stageToDot(stage, only, show);
    else if (format === "dot") write(this.stream, stageToDot(stage, only, show) ?? "");
    else {
      const text = diff ? this.difference(stage) : listingText(this.listing(stage));
      if (text !== "") write(this.stream, heading + text);
    }
  }

  private listing(stage: Stage): Listing {
    const { functionName: only, show } = this.options;
    const graphs = show.length > 0 ? flowGraphs(stage, only, show) : undefined;
    return graphs ? printWithFacts(graphs) : printStage(stage, only);
  }

  private difference(stage: Stage): string {
    const { phase, snapshot } = stage;
    const after = this.listing(stage);
    const before =
      snapshot.form === "text" ? { language: "text", listing: printSource(snapshot.program.file) } : this.previous;
    if (before?.language !== languageOf(stage)) {
      this.note(`'${phase.name}' gives the program a new form, so all of it is shown`);
      return listingText(after);
    }
    const text = unifiedDiff(compare(before.listing, after), usesColor(this.stream, this.request.messages.color));
    if (text === "" && stage.ran) this.note(`'${phase.name}' changed nothing`);
    return text;
  }

  private checkPhases(): void {
    const { format, show } = this.options;
    if (format === "svg" && this.wanted.size > 1) throw new UsageError("--format=svg draws one phase at a time");
    for (const { name, form } of this.takesAll ? [] : this.wanted) {
      if (form === "text" && (format === "dot" || format === "svg")) {
        throw new UsageError(`after '${name}' the program is still text; the first phase with a tree is 'parse'`);
      }
      if ((form === "text" || form === "ast") && show.length > 0) {
        throw new UsageError(
          `after '${name}' the program has no blocks for --show; the first phase with them is '${this.table.find(({ form }) => form === "ssa" || form === "vm")?.name}'`,
        );
      }
    }
  }

  private functionIsKnown(): boolean {
    return [...this.functionsSeen].some((name) => isPicked(name, this.options.functionName));
  }

  private whyNotRun({ level, isChosen }: Phase): string {
    const { optimize = 2 } = this.request.code;
    return level > optimize && !isChosen ? `does not run at -O${optimize}` : "is disabled";
  }

  private note(text: string): void {
    if (!this.takesAll) this.messages.note(text);
  }
}

async function draw(dot: string): Promise<string> {
  const { dotToSvg } = await import("../views/svg.js");
  try {
    return await dotToSvg(dot);
  } catch {
    throw new UsageError("this graph is too large to lay out; narrow it with --function, or use --format=dot");
  }
}

export function explainWatcher(fileName: string): Watcher {
  const remarks = new Remarks();
  return {
    remark: remarks.add,
    finish() {
      for (const { phase, span, message } of remarks.sorted()) {
        write(STDERR, `${span ? describePosition(span) : fileName}: remark: ${message} [${phase}]\n`);
      }
    },
  };
}
