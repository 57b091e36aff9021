/** `--dump-phase` with the options that shape a dump, and `--explain`. */

import { namesGiven, phasesNamed, UsageError } from "../choices.js";
import type { Phase } from "../pipeline.js";
import { describePosition } from "../source/file.js";
import { type Listing, listingText } from "../source/listing.js";
import { suggest } from "../source/spelling.js";
import { type Analysis, isBlockAnalysis, isView, type ViewName } from "../views/analyses.js";
import { compare, unifiedDiff } from "../views/diff.js";
import { stageToDot } from "../views/dot.js";
import {
  functionNames,
  isPicked,
  languageOf,
  observeStages,
  printSource,
  printStage,
  type Stage,
} from "../views/dump.js";
import { flowGraphs, printWithFacts } from "../views/flow.js";
import { stageToJson } from "../views/json.js";
import { viewOf, viewsAt } from "../views/lecture.js";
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
  private anyRan = false;
  private picture: string | undefined;
  private previous: { language: string; listing: Listing } | undefined;

  constructor(
    private readonly table: readonly Phase[],
    private readonly request: Request,
    private readonly messages: Messages,
  ) {
    this.options = request.dump;
    this.stream = this.options.toStandardError ? STDERR : STDOUT;
    const { phases, show } = this.options;
    this.takesAll = phases.includes("all");
    const takesOnlyViews = this.takesAll && show.length > 0 && show.every(isView);
    this.wanted = new Set([...phasesNamed(phases, table)].filter((it) => !takesOnlyViews || this.views(it).length > 0));
    this.checkPhases();
  }

  visit(stage: Stage): void {
    const { phase, ran } = stage;
    const position = this.table.findIndex(({ name }) => name === phase.name);
    const { diff, functionName: only } = this.options;
    const names = only === undefined ? [] : functionNames(stage);
    for (const name of names) this.functionsSeen.add(name);
    if (this.wanted.has(this.table[position]) && (ran || !this.takesAll)) {
      this.anyRan ||= ran;
      if (!ran) this.note(`'${phase.name}' ${this.whyNotRun(phase)}; this is the program at that point`);
      // Only the view of tokens can find a function in text.
      const picksTokens = this.views(phase).includes("tokens");
      const isMissing = only !== undefined && !picksTokens && !names.some((name) => isPicked(name, only));
      if (isMissing && this.functionIsKnown())
        this.note(`'${only}' is no longer there at '${phase.name}': it was inlined or unused`);
      if (!isMissing || this.functionIsKnown() || !this.takesAll) this.dump(stage);
    }
    if (diff && this.wanted.has(this.table[position + 1])) {
      this.previous = { language: this.language(stage), listing: this.listing(stage) };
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
    if (this.takesAll && !this.anyRan && !this.messages.failed)
      this.messages.note("no phase with this view has run; name one to see the view at that point");
    if (format === "json") write(this.stream, `${JSON.stringify(this.documents)}\n`);
    if (this.picture !== undefined) write(this.stream, await draw(this.picture));
    const { output = "" } = this.request;
    if (/\.(?:svg|dot|json|diff|ssa)$/i.test(output) && !this.options.toStandardError && !this.messages.failed)
      this.messages.note(`-o puts the assembly in '${output}'; to save the dump, write > in the place of -o`);
  }

  private dump(stage: Stage): void {
    const { format, functionName: only, show, diff } = this.options;
    const names = namesGiven(stage.phase, this.options.phases);
    const heading =
      this.wanted.size > 1 || this.takesAll ? `=== ${names.join(", ")}: ${stage.phase.summary} ===\n` : "";
    if (format === "json") this.documents.push(...names.map((name) => stageToJson(stage, only, show, name)));
    else if (format === "svg") this.picture = this.graphs(stage).at(0);
    else if (format === "dot") write(this.stream, this.graphs(stage).join(""));
    else {
      const text = diff ? this.difference(stage) : listingText(this.listing(stage));
      if (text !== "") write(this.stream, heading + text);
    }
  }

  private views(phase: Phase): ViewName[] {
    return viewsAt(phase).filter((view) => this.options.show.includes(view));
  }

  /** A view takes the place of the program, unless the facts of its blocks are wanted too. */
  private showsProgram(phase: Phase): boolean {
    return this.views(phase).length === 0 || (hasBlocks(phase) && this.options.show.some(isBlockAnalysis));
  }

  private listing(stage: Stage): Listing {
    const { functionName: only, show } = this.options;
    const parts = this.views(stage.phase).map((view) => viewOf(view, stage, only).listing());
    if (this.showsProgram(stage.phase)) {
      const graphs = show.some(isBlockAnalysis) ? flowGraphs(stage, only, show) : undefined;
      parts.unshift(graphs ? printWithFacts(graphs) : printStage(stage, only));
    }
    return parts.flat();
  }

  private graphs(stage: Stage): string[] {
    const { functionName: only, show } = this.options;
    const ofViews = this.views(stage.phase).map((view) => viewOf(view, stage, only).dot?.());
    const ofProgram = this.showsProgram(stage.phase) ? stageToDot(stage, only, show) : undefined;
    return [ofProgram, ...ofViews].filter((graph) => graph !== undefined);
  }

  /** Only listings in the same language can be compared. */
  private language(stage: Stage): string {
    return [languageOf(stage), ...this.views(stage.phase)].join();
  }

  private difference(stage: Stage): string {
    const { phase, snapshot } = stage;
    const after = this.listing(stage);
    const before =
      snapshot.form === "text" ? { language: "text", listing: printSource(snapshot.program.file) } : this.previous;
    if (before?.language !== this.language(stage)) {
      const news = this.showsProgram(phase) ? "gives the program a new form" : "is the first with this view";
      this.note(`'${phase.name}' ${news}, so all of it is shown`);
      return listingText(after);
    }
    const text = unifiedDiff(compare(before.listing, after), usesColor(this.stream, this.request.messages.color));
    if (text === "" && stage.ran) this.note(`'${phase.name}' changed nothing`);
    return text;
  }

  private checkPhases(): void {
    const { format, show } = this.options;
    for (const view of show.filter(isView)) {
      if (view === "tokens" && (format === "dot" || format === "svg"))
        throw new UsageError("the tokens have no graph; show them as text or JSON");
      if (![...this.wanted].some((phase) => viewsAt(phase).includes(view))) throw this.misplaced(view);
    }
    if (format === "svg" && this.wanted.size > 1) throw new UsageError("--format=svg draws one phase at a time");
    for (const phase of this.takesAll && format !== "svg" ? [] : this.wanted) {
      const views = this.views(phase);
      const showsFacts = hasBlocks(phase) && show.some(isBlockAnalysis);
      if (show.length > 0 && views.length === 0 && !showsFacts) throw this.misplaced(show[0], phase);
      if (phase.form === "text" && (format === "dot" || format === "svg")) {
        throw new UsageError(`after '${phase.name}' the program is still text; the first phase with a tree is 'parse'`);
      }
      if (format === "svg" && views.length + Number(showsFacts) > 1)
        throw new UsageError("--format=svg draws one graph at a time, so --show can take only one view");
    }
    const [first] = this.wanted;
    const facts = show.find(isBlockAnalysis);
    if (facts && ![...this.wanted].some(hasBlocks)) throw this.misplaced(facts, first);
  }

  /** Says where in this table something can be shown. */
  private misplaced(name: Analysis, phase?: Phase): UsageError {
    if (!isView(name)) {
      const first = this.table.find(hasBlocks)?.name;
      return new UsageError(
        `after '${phase?.name}' the program has no blocks for --show; the first phase with them is '${first}'`,
      );
    }
    const places = this.table.filter((row) => viewsAt(row).includes(name)).map((row) => `'${row.name}'`);
    const otherwise = name === "interference" || name === "dependences" ? "a MIPS target" : "CiviC source";
    const where = places.length > 0 ? `applies only at ${places.join(", ")}` : `needs ${otherwise}`;
    return new UsageError(`--show=${name} ${where}`);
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

function hasBlocks({ form }: Phase): boolean {
  return form !== "text" && form !== "ast";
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
