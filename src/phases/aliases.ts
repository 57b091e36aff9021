/** A name that a release has given to a phase is accepted for good, wherever a phase is named. */

/** The same phase, under its new name. */
const renamed = new Map([
  ["carry", "loopreuse"],
  ["reach", "longbranch"],
  ["thread", "jumpthread"],
]);

/**
 * For a row that has left the table: the row after which the program is most like what it showed. A dump under the old
 * name is taken there. Running or disabling it does nothing.
 */
export const removed = new Map<string, string>();

/** The row that a name stands for today. */
export function currentName(name: string): string {
  return renamed.get(name) ?? removed.get(name) ?? name;
}

export function formerNames(name: string): string[] {
  return [...renamed.keys(), ...removed.keys()].filter((former) => currentName(former) === name);
}

/** For phases to run or to disable. */
export function survivors(names: readonly string[]): string[] {
  return names.filter((name) => !removed.has(name)).map(currentName);
}
