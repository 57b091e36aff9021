/**
 * The views that a lecture needs, for the command and the page alike: `viewsAt` tells which apply after a phase, and
 * `viewOf` gives one as lines, as a graph and as data. Each is a file in `lecture/`.
 */

import { assemblyPhases, type Phase, phases } from "../pipeline.js";
import { type ViewName, viewNames } from "./analyses.js";
import { pickMachineFunctions, type Stage } from "./dump.js";
import { dependenceView } from "./lecture/dependences.js";
import { interferenceView } from "./lecture/interference.js";
import { symbolView } from "./lecture/symbols.js";
import { tokenView } from "./lecture/tokens.js";
import { typeView } from "./lecture/types.js";
import type { View } from "./lecture/view.js";

function rowsNamed(...names: string[]): Phase[] {
  return [...phases, ...assemblyPhases].filter(({ name }) => names.includes(name));
}

function untilAllocation(table: readonly Phase[], first: string): Phase[] {
  const names = table.map(({ name }) => name);
  return table.slice(names.indexOf(first), names.indexOf("regalloc"));
}

/** Rows rather than names, since `layout` comes before `regalloc` in one table and after it in the other. */
const places: Readonly<Record<ViewName, readonly Phase[]>> = {
  tokens: rowsNamed("preprocess"),
  symbols: rowsNamed("context"),
  types: rowsNamed("typecheck"),
  interference: [...untilAllocation(phases, "select"), ...untilAllocation(assemblyPhases, "reallocate")],
  dependences: rowsNamed("modulo", "schedule", "reschedule"),
};

export function viewsAt(phase: Phase): ViewName[] {
  return viewNames.filter((name) => places[name].includes(phase));
}

/** `name` is one of `viewsAt(stage.phase)`, and `only` picks a function. */
export function viewOf(name: ViewName, stage: Stage, only?: string): View {
  const { form, program } = stage.snapshot;
  if (form === "text" && name === "tokens") return tokenView(program.tokens, only);
  if (form === "ast" && name === "symbols") return symbolView(program, only);
  if (form === "ast" && name === "types") return typeView(program, only);
  if (form === "mips" && name === "interference") return interferenceView(pickMachineFunctions(program, only));
  if (form === "mips" && name === "dependences")
    return dependenceView(pickMachineFunctions(program, only), stage.phase.name);
  throw new Error(`there is no view of ${name} at ${stage.phase.name}`);
}
