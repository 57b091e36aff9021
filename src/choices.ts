/** Checks the names that a caller chose: of phases, targets and the like. */

import { assemblyPhases, type Phase, phases } from "./pipeline.js";
import { suggest } from "./source/spelling.js";

/** A fault in how civicc was called, rather than in the program or in civicc. */
export class UsageError extends Error {}

export function oneOf<T extends string | number>(what: string, value: unknown, known: readonly T[]): T {
  const found = known.find((candidate) => `${candidate}` === `${value}`);
  if (found === undefined) throw new UsageError(`unknown ${what} '${value}'; choose from ${known.join(", ")}`);
  return found;
}

export function findPhase(name: string, table: readonly Phase[] = [...phases, ...assemblyPhases]): Phase {
  const found = table.find((phase) => phase.name === name);
  if (found) return found;
  const names = table.map((phase) => phase.name);
  if (table === assemblyPhases)
    throw new UsageError(`assembly has no phase '${name}'; choose from ${names.join(", ")}`);
  throw new UsageError(`unknown phase '${name}'; ${suggest(name, names) ?? "--list-phases names them all"}`);
}

/** The phases that these names, or `all`, stand for. */
export function phasesNamed(names: readonly string[], table: readonly Phase[]): Set<Phase> {
  return new Set(names.flatMap((name) => (name === "all" ? table : findPhase(name, table))));
}

export function checkCanDisable(names: readonly string[]): void {
  for (const name of names) {
    if (findPhase(name).level === 0) throw new UsageError(`the phase '${name}' is required, and cannot be disabled`);
  }
}
