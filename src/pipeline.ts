/**
 * The compiler, as a table of phases and the loop that runs them. `--dump-phase`, `--list-phases`, the timings and
 * the report all read the table, so a new phase is one file and one row. `phases/order.ts` says why the rows are in
 * this order.
 */

import type { Program } from "./ast/nodes.js";
import { pruneArguments } from "./phases/arguments.js";
import { assemblyPhases } from "./phases/assembly.js";
import { boolop } from "./phases/boolop.js";
import { cfg } from "./phases/cfg.js";
import { closedform } from "./phases/closedform.js";
import { coalesce } from "./phases/coalesce.js";
import type { Compilation, Settings } from "./phases/compilation.js";
import { constprop } from "./phases/constprop.js";
import { context } from "./phases/context.js";
import { dce } from "./phases/dce.js";
import { desugar } from "./phases/desugar.js";
import { dimreduce } from "./phases/dimreduce.js";
import { emit } from "./phases/emit.js";
import { frame } from "./phases/frame.js";
import { fullunroll } from "./phases/fullunroll.js";
import { globals } from "./phases/globals.js";
import { gvn } from "./phases/gvn.js";
import { ifconvert } from "./phases/ifconvert.js";
import { inline } from "./phases/inline.js";
import { jumpthread } from "./phases/jumpthread.js";
import { layout } from "./phases/layout.js";
import { licm } from "./phases/licm.js";
import { loads } from "./phases/loads.js";
import { longbranch } from "./phases/longbranch.js";
import { loopreuse } from "./phases/loopreuse.js";
import { loopvars } from "./phases/loopvars.js";
import { mem2reg } from "./phases/mem2reg.js";
import { modulo } from "./phases/modulo.js";
import { muldiv } from "./phases/muldiv.js";
import { checked, compilerOrder } from "./phases/order.js";
import { readSsa } from "./phases/outside.js";
import { parse } from "./phases/parse.js";
import { peephole } from "./phases/peephole.js";
import {
  functionsIn,
  onAst,
  onMips,
  onMipsModule,
  onSsa,
  onSsaModule,
  type Phase,
  rows,
  type Snapshot,
} from "./phases/phase.js";
import { preprocess } from "./phases/preprocess.js";
import { purecalls } from "./phases/purecalls.js";
import { ranges } from "./phases/ranges.js";
import { regalloc } from "./phases/regalloc.js";
import { regroup } from "./phases/regroup.js";
import { reschedule } from "./phases/reschedule.js";
import { rotate } from "./phases/rotate.js";
import { sccp } from "./phases/sccp.js";
import { schedule } from "./phases/schedule.js";
import { select } from "./phases/select.js";
import { selfinline } from "./phases/selfinline.js";
import { shrinkwrap } from "./phases/shrinkwrap.js";
import { sink } from "./phases/sink.js";
import { specialise } from "./phases/specialise.js";
import { splitloop } from "./phases/splitloop.js";
import { ssa } from "./phases/ssa.js";
import { staticdata } from "./phases/staticdata.js";
import { stores } from "./phases/stores.js";
import { strength } from "./phases/strength.js";
import { tailrec } from "./phases/tailrec.js";
import { typecheck } from "./phases/typecheck.js";
import { unroll } from "./phases/unroll.js";
import { unswitch } from "./phases/unswitch.js";
import { vmBackEnd, vmOrder } from "./phases/vm/table.js";
import type { Reporter } from "./source/diagnostics.js";
import type { SourceFile, Span } from "./source/file.js";
import type { Listing } from "./source/listing.js";
import { Verifier } from "./verify/index.js";

export type { Form, Phase, Snapshot } from "./phases/phase.js";
export { assemblyPhases };

export const phases = checked(compilerOrder, [
  rows("source", "text")("preprocess", 0, preprocess, "Expands includes, macros and conditionals"),
  rows("text", "ast")("parse", 0, parse, "Builds the syntax tree"),
  onAst("context", 0, context, "Links uses to declarations, and renames what shadows"),
  onAst("typecheck", 0, typecheck, "Gives every expression its type"),
  onAst("desugar", 0, desugar, "Turns initialisers into assignments, and for into while"),
  onAst("dimreduce", 0, dimreduce, "Passes dimensions as arguments, and flattens indices"),
  onAst("boolop", 0, boolop, "Turns boolean operators into conditional expressions"),
  onAst("constprop", 1, constprop, "Propagates and folds constants in the tree"),
  onAst("staticdata", 0, staticdata, "Runs the initialisers of globals at compile time"),

  rows("ast", "ssa")("ssa", 0, ssa, "Builds the control-flow graph, in SSA form"),
  onSsa("sccp", 1, sccp, "Propagates constants along the edges that can be taken"),
  onSsa("gvn", 1, gvn, "Simplifies, and reuses values that are already computed"),
  onSsaModule("globals", 1, globals, "Folds globals that never change, and drops what is unused"),
  onSsa("dce", 1, dce, "Removes values that nothing needs"),
  onSsa("cfg", 1, cfg, "Removes and joins blocks"),

  onSsa("loads2", 2, loads, "Shows which arguments are equal"),
  onSsa("regroup2", 2, regroup, "Shortens long sums before functions are measured"),
  onSsaModule("purecalls", 2, purecalls, "Works out, shares, hoists and drops calls without effects"),
  onSsaModule("specialise", 2, specialise, "Copies functions for their constant arguments"),
  onSsaModule("arguments2", 2, pruneArguments, "Removes the parameters that those copies no longer use"),
  onSsaModule("purecalls2", 2, purecalls, "Shares the calls that are equal without them"),
  onSsa("tailrec", 2, tailrec, "Turns tail recursion into loops"),
  onSsaModule("inline", 2, inline, "Puts function bodies in place of calls"),
  onSsa("mem2reg", 2, mem2reg, "Moves captured variables and small arrays into values"),
  onSsa("cfg2", 2, cfg, "Joins the inlined blocks"),
  onSsaModule("arguments", 2, pruneArguments, "Removes constant, repeated and unused arguments and results"),
  onSsa("tailrec2", 2, tailrec, "Turns the tail recursion that inlining exposed into loops"),
  onSsa("rotate", 2, rotate, "Moves the tests of those loops to the bottom"),
  onSsa("selfinline", 2, selfinline, "Inlines small recursive functions into themselves"),
  onSsa("gvn5", 2, gvn, "Simplifies with the arguments in place"),
  onSsa("dce5", 2, dce, "Removes what that left unused"),

  onSsa("fullunroll", 2, fullunroll, "Replaces short loops by copies of their bodies"),
  onSsa("gvn2", 2, gvn, "Simplifies across what was unrolled"),
  onSsaModule("globals2", 2, globals, "Folds the elements of constant tables that now have a constant index"),
  onSsa("mem2reg2", 2, mem2reg, "Moves arrays whose indices are now constant into values"),
  onSsa("loads", 1, loads, "Removes loads of words that are already known"),
  onSsa("jumpthread", 2, jumpthread, "Skips branches that the way to them decides"),
  onSsa("licm", 1, licm, "Moves invariant code out of loops"),
  onSsa("loopvars", 2, loopvars, "Keeps variables in memory in registers through loops"),
  onSsaModule("ranges", 1, ranges, "Finds the ranges of integers, and drops certain tests"),
  onSsa("cfg5", 2, cfg, "Joins the blocks whose branches were certain"),
  onSsa("gvn6", 2, gvn, "Simplifies what those branches kept apart"),
  onSsa("loads3", 2, loads, "Removes the loads that they kept apart"),
  onSsa("dce6", 2, dce, "Removes their conditions"),
  onSsa("jumpthread2", 2, jumpthread, "Skips the tests of flags that are now in registers"),

  onSsa("closedform", 2, closedform, "Removes idle loops, and replaces others by formulas"),
  onSsa("ifconvert2", 2, ifconvert, "Turns choices among invariants into arithmetic that can leave the loop"),
  onSsa("regroup", 2, regroup, "Gathers the terms of sums, invariant ones first"),
  onSsa("licm3", 2, licm, "Moves those choices and terms out of loops"),
  onSsa("loopvars2", 2, loopvars, "Keeps in registers the elements that a loop is now known to stop short of"),
  onSsa("unswitch", 2, unswitch, "Makes a loop for each outcome of an invariant test"),
  onSsa("splitloop", 2, splitloop, "Splits off the trips in which tests of the counter agree"),
  onSsa("closedform2", 2, closedform, "Removes the copies that are left with nothing to do"),
  onSsa("muldiv", 1, muldiv, "Multiplies and divides by constants without the slow unit"),
  onSsa("gvn7", 2, gvn, "Simplifies the new copies of loops"),
  onSsa("dce2", 1, dce, "Removes the tests that are no longer needed"),
  onSsa("cfg3", 1, cfg, "Leaves the branches and loops in their plainest shape"),

  onSsa("ifconvert", 2, ifconvert, "Replaces small branches by arithmetic"),
  onSsa("loopreuse", 2, loopreuse, "Reuses what the previous trip of a loop computed or loaded"),
  onSsaModule("unroll", 2, unroll, "Runs several trips of a small loop for each test"),
  onSsa("gvn3", 2, gvn, "Lets the unrolled copies share their addresses"),
  onSsa("fullunroll2", 2, fullunroll, "Writes out the trips that are left over, if their number is known"),
  onSsa("stores", 2, stores, "Removes stores that are overwritten unread"),
  onSsa("dce3", 2, dce, "Removes the counters' steps between the copies"),
  onSsa("regroup3", 2, regroup, "Adds up the copies' terms before the running total"),
  onSsa("strength", 2, strength, "Turns indexing in loops into moving pointers"),
  onSsa("licm2", 2, licm, "Moves the set-up of inner loops out of outer ones"),
  onSsa("gvn4", 2, gvn, "Simplifies the set-up"),
  onSsa("dce4", 2, dce, "Removes the counters that pointers replaced"),
  onSsa("cfg4", 2, cfg, "Removes the blocks that stayed empty"),
  onSsa("sink", 2, sink, "Moves operations down to the branch that uses them"),

  rows("ssa", "mips")("select", 0, select, "Chooses instructions, over virtual registers"),
  onMips("coalesce", 0, coalesce, "Merges registers that are joined by a copy"),
  onMips("layout", 1, layout, "Orders blocks so that likely edges fall through"),
  onMipsModule("modulo", 2, modulo, "Overlaps the trips of inner loops"),
  onMips("schedule", 2, schedule, "Reorders instructions to hide latencies, across blocks"),
  onMips("shrinkwrap", 1, shrinkwrap, "Frees the paths without calls from saving registers"),
  onMips("regalloc", 0, regalloc, "Assigns real registers, splitting and spilling the rest"),
  onMips("frame", 0, frame, "Lays out the stack frame, and saves registers"),
  onMips("layout2", 1, layout, "Orders the blocks that splitting and pipelining added"),
  onMips("peephole", 1, peephole, "Rewrites neighbouring instructions by rules"),
  onMips("reschedule", 2, reschedule, "Reorders each block once more, on real registers"),
  onMips("longbranch", 0, longbranch, "Gives a jump to each branch that cannot reach its target"),
  rows("mips", "assembly")("emit", 0, emit, "Writes the assembly, with the runtime that it needs"),
]);

/** The phases for a `.ssa` file. */
const ssaPhases: readonly Phase[] = [
  rows("source", "ssa")("ssa", 0, readSsa, "Reads the SSA text, and verifies it"),
  ...phases.slice(phases.findIndex(({ takes }) => takes === "ssa")),
];

/** The phases for the course's VM, which leaves the road to MIPS after `constprop`. */
export const vmPhases = checked(vmOrder, [
  ...phases.slice(0, phases.findIndex(({ name }) => name === "constprop") + 1),
  ...vmBackEnd,
]);

export function phasesFor(fileName: string): readonly Phase[] {
  if (/\.ssa$/i.test(fileName)) return ssaPhases;
  return /\.(s|asm)$/i.test(fileName) ? assemblyPhases : phases;
}

/** Whether it is one of the optional passes from SSA to SSA, which `--passes` chooses and orders. */
export function isSsaPass({ takes, form }: Phase): boolean {
  return takes === "ssa" && form === "ssa";
}

export interface Observer {
  /** Called for every row, also one that did not run. Later phases edit the snapshot in place, so print it now. */
  afterPhase?(phase: Phase, snapshot: Snapshot, ran: boolean): void;
  /** Called for each phase that is about to run. */
  beforePhase?(phase: Phase, snapshot: Snapshot): void;
  /** Set this if `afterPhase` prints, so that the phases write their notes. */
  readonly takesDumps?: boolean;
  remark?(phase: Phase, span: Span | undefined, message: string): void;
  countRule?(rule: string, instructionsRemoved: number): void;
  /** The name of the last phase to run. */
  readonly stopAfter?: string;
  /** The tree from an earlier run on this file, so that it need not be parsed again. */
  readonly parsed?: Program;
}

/** A repeat such as `gvn2` is disabled along with `gvn`. */
function isEnabled({ name, repeats = name, level, isChosen }: Phase, settings: Settings): boolean {
  const disabled = settings.disabledPhases.has(name) || settings.disabledPhases.has(repeats);
  return level === 0 || (!disabled && (isChosen || level <= settings.level));
}

/** Compiles one file to assembly. Gives `undefined` if it is at fault, or if the observer stopped the run early. */
export function runPipeline(
  table: readonly Phase[],
  file: SourceFile,
  settings: Settings,
  reporter: Reporter,
  observer: Observer = {},
): Listing | undefined {
  let snapshot: Snapshot = observer.parsed
    ? { form: "ast", program: observer.parsed }
    : { form: "source", program: file };
  let [running] = table;
  const compilation: Compilation = {
    ...settings,
    reporter,
    observed: observer.takesDumps ?? false,
    explains: observer.remark !== undefined,
    remark: (span, message) => observer.remark?.(running, span, message),
    countRule: (rule, removed) => observer.countRule?.(rule, removed),
  };

  // If nobody looks in between, each function goes through a whole series of passes while it is in the processor's cache.
  const isWatched = observer.afterPhase !== undefined || observer.beforePhase !== undefined || settings.verify;
  const verifier = settings.verify ? new Verifier(compilation) : undefined;
  const series: Phase[] = [];
  const runSeries = (): void => {
    for (const fn of functionsIn(snapshot)) for (running of series) running.runOnFunction?.(fn, compilation);
    series.length = 0;
  };

  for (const phase of table.slice(observer.parsed ? table.findIndex(({ name }) => name === "parse") + 1 : 0)) {
    const enabled = isEnabled(phase, settings);
    if (enabled && phase.runOnFunction && !isWatched) {
      series.push(phase);
    } else if (enabled) {
      runSeries();
      running = phase;
      observer.beforePhase?.(phase, snapshot);
      snapshot = verifier ? verifier.run(phase, snapshot) : phase.run(snapshot, compilation);
    }
    // Type checking goes ahead despite undeclared names, so that one run reports every error.
    if (reporter.failed && phase.name !== "parse" && phase.name !== "context") return undefined;
    if (!reporter.failed) observer.afterPhase?.(phase, snapshot, enabled);
    if (phase.name === observer.stopAfter) break;
  }
  return snapshot.form === "assembly" ? snapshot.program : undefined;
}
