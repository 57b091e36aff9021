/** Everything that the reader has written or chosen. The page shows it, the browser keeps it, and a link carries it. */

import type { PageOptions, Project } from "./page.js";

export const viewNames = ["changes", "listing", "graph", "follow", "remarks", "step"] as const;

export interface Breakpoint {
  readonly moduleIndex: number;
  readonly line: number;
}

export interface View {
  readonly name: (typeof viewNames)[number];
  readonly phase: string;
  /** Which of the project's modules is shown, and which of its functions, if not all. */
  readonly moduleIndex: number;
  readonly functionName?: string;
  /** The analysis to show. */
  readonly facts?: string;
  /** Until the reader chooses, it goes by the room that there is. */
  readonly sideBySide?: boolean;
  readonly onlyChanges: boolean;
  readonly showsSource: boolean;
  readonly hidesIdle: boolean;
  /** Whether the program is run as under `--debug`, rather than as the phases show it. */
  readonly debug: boolean;
  readonly breakpoints: readonly Breakpoint[];
}

export interface State {
  readonly project: Project;
  readonly options: PageOptions;
  readonly view: View;
}

export const firstView: View = {
  name: "changes",
  phase: "desugar",
  moduleIndex: 0,
  onlyChanges: true,
  showsSource: true,
  hidesIdle: false,
  debug: true,
  breakpoints: [],
};

/** Whether they have the same files and input, whatever they are called. */
export function isSameText(first: Project, second: Project): boolean {
  const partsOf = ({ modules, includes, input }: Project): string[] => [
    input,
    ...[...modules, ...includes].flatMap(({ name, text }) => [name, text]),
  ];
  const [ours, theirs] = [first, second].map(partsOf);
  return ours.length === theirs.length && ours.every((part, index) => part === theirs[index]);
}

/** The options that say something other than the defaults, always in the same order. */
export function chosenOptions(options: PageOptions): PageOptions {
  const defaults: PageOptions = { optimize: 2, disablePhases: [], includeDirectories: [], defines: {} };
  const usual = new Map(Object.entries(defaults).map(([name, value]) => [name, JSON.stringify(value)]));
  const chosen = Object.entries(options).filter(
    ([name, value]) => value !== undefined && value !== false && JSON.stringify(value) !== usual.get(name),
  );
  return Object.fromEntries(chosen.sort(([first], [second]) => first.localeCompare(second)));
}

export function isSameWork(first: State, second: State): boolean {
  return (
    first.project.title === second.project.title &&
    isSameText(first.project, second.project) &&
    JSON.stringify(chosenOptions(first.options)) === JSON.stringify(chosenOptions(second.options))
  );
}

/** How the parts of the page change the state. */
export interface Controls {
  configure(change: PageOptions): void;
  look(change: Partial<View>): void;
  /** Also leaves a view that shows no single phase. */
  pickPhase(name: string): void;
}
