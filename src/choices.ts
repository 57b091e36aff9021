/** Checks the names that a caller chose: of phases, targets and the like. */

import { currentName, survivors } from "./phases/aliases.js";
import { runOutsidePass } from "./phases/outside.js";
import { onSsaModule } from "./phases/phase.js";
import { vmAssemblyPhases } from "./phases/vm/table.js";
import { assemblyPhases, isSsaPass, type Phase, phases, phasesFor, vmPhases } from "./pipeline.js";
import { suggest } from "./source/spelling.js";

/** A fault in how civicc was called, rather than in the program or in civicc. */
export class UsageError extends Error {}

export const targetNames = ["xgcc", "linux", "spim", "civvm"] as const;

export function oneOf<T extends string | number>(what: string, value: unknown, known: readonly T[]): T {
  const found = known.find((candidate) => `${candidate}` === `${value}`);
  if (found === undefined) throw new UsageError(`unknown ${what} '${value}'; choose from ${known.join(", ")}`);
  return found;
}

export function findPhase(name: string, table: readonly Phase[] = [...phases, ...assemblyPhases]): Phase {
  const found = table.find((phase) => phase.name === currentName(name));
  if (found) return found;
  const names = table.map((phase) => phase.name);
  if (table === assemblyPhases || table === vmAssemblyPhases || table === vmPhases) {
    const subject = table === vmPhases ? "the target civvm" : "assembly";
    throw new UsageError(`${subject} has no phase '${name}'; choose from ${names.join(", ")}`);
  }
  const elsewhere = phases.find((phase) => phase.name === currentName(name));
  if (isProgram(name) || (elsewhere && isSsaPass(elsewhere)))
    throw new UsageError(`'${name}' is not among the --passes`);
  if (!elsewhere && vmPhases.some((phase) => phase.name === name))
    throw new UsageError(`the phase '${name}' runs only for --target=civvm`);
  if (elsewhere) throw new UsageError(`SSA text has no phase '${name}'; its first is 'ssa'`);
  throw new UsageError(`unknown phase '${name}'; ${suggest(name, names) ?? "--list-phases names them all"}`);
}

/** The phases that these names, or `all`, stand for. */
export function phasesNamed(names: readonly string[], table: readonly Phase[]): Set<Phase> {
  return new Set(names.flatMap((name) => (name === "all" ? table : findPhase(name, table))));
}

/** What these names call a phase. A dump goes by the name that it was asked for, also if that is a former one. */
export function namesGiven({ name }: Phase, names: readonly string[]): string[] {
  const asked = new Set(names.map((given) => (given === "all" ? name : given)));
  return [...asked].filter((given) => currentName(given) === name);
}

export function checkCanDisable(names: readonly string[], passes: readonly string[] = []): void {
  const known = [...passRows(passes), ...phases, ...assemblyPhases, ...vmPhases];
  for (const name of survivors(names)) {
    if (findPhase(name, known).level === 0)
      throw new UsageError(`the phase '${name}' is required, and cannot be disabled`);
  }
}

/** An entry of `--passes` with a slash is the path of a program. */
export function isProgram(pass: string): boolean {
  return /[/\\]/.test(pass);
}

/** The table for a file, with these passes, if there are any, in the place of the usual SSA passes. */
export function chosenPhases(fileName: string, passes: readonly string[] | undefined): readonly Phase[] {
  const table = phasesFor(fileName);
  const first = table.findIndex(isSsaPass);
  if (!passes || first < 0) return table;
  return table.filter((phase) => !isSsaPass(phase)).toSpliced(first, 0, ...passRows(passes));
}

/** A pass that comes again gets a number, as in the usual table. */
function passRows(passes: readonly string[]): Phase[] {
  const rows = new Map<string, Phase>();
  for (const entry of survivors(passes)) {
    const pass = isProgram(entry) ? outsidePass(entry) : builtInPass(entry);
    let name = entry;
    for (let count = 2; rows.has(name); count++) name = `${pass.name}${count}`;
    rows.set(name, { ...pass, name, repeats: name === pass.name ? undefined : pass.name, isChosen: true });
  }
  return [...rows.values()];
}

function builtInPass(name: string): Phase {
  const choices = phases.filter((phase) => isSsaPass(phase) && !phase.repeats);
  const row = phases.find((phase) => phase.name === name);
  const pass = choices.find((choice) => choice.name === (row?.repeats ?? name));
  if (pass) return pass;
  const names = choices.map((choice) => choice.name);
  const hint = name.includes(".") ? `a program needs a slash, as in ./${name}` : !row && suggest(name, names);
  throw new UsageError(`'${name}' is no optional SSA pass; ${hint || `choose from ${names.join(", ")}`}`);
}

function outsidePass(path: string): Phase {
  return onSsaModule(path, 1, (module, compilation) => runOutsidePass(path, module, compilation), "A pass of your own");
}
