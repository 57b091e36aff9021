/**
 * The JSON in which a state is kept and shared. Every later release has to read every earlier version, so a field may
 * be added if its absence has a meaning, and any other change needs a new version and a step up from the old one.
 */

import type { PageOptions, Project, SourceText } from "../page.js";
import { firstView, type State, type View, viewNames } from "../state.js";

const version = 1;

/** A program in the browser's storage. */
export interface Entry {
  readonly state: State;
  /** The program as it was opened, which Reset goes back to. */
  readonly original: Project;
  /** An example or the command's files are worth keeping only once they are edited. */
  readonly origin: "example" | "command" | "reader";
  /** That of the page that saved it. */
  readonly call: string;
  /** In milliseconds since 1970. */
  readonly savedAt: number;
}

export class Unreadable extends Error {
  constructor(readonly reason: "damaged" | "newer" | "oversized") {
    super(reason);
  }
}

/** In a link, or opened at once. Each has a tab, and is compiled for each run. */
export const mostFiles = 200;

/** Gives a checked copy of a value from outside. */
type Reader<Value> = (value: unknown) => Value;

function damaged(): never {
  throw new Unreadable("damaged");
}

const text: Reader<string> = (value) => (typeof value === "string" ? value : damaged());
const flag: Reader<boolean> = (value) => (typeof value === "boolean" ? value : damaged());
const count: Reader<number> = (value) =>
  typeof value === "number" && Number.isSafeInteger(value) && value >= 0 ? value : damaged();
const fields: Reader<Map<string, unknown>> = (value) =>
  typeof value === "object" && value && !Array.isArray(value) ? new Map(Object.entries(value)) : damaged();

function oneOf<const Value>(choices: readonly Value[]): Reader<Value> {
  return (value) => choices.find((choice) => choice === value) ?? damaged();
}

function optional<Value>(read: Reader<Value>): Reader<Value | undefined> {
  return (value) => (value === undefined ? undefined : read(value));
}

function listOf<Item>(read: Reader<Item>): Reader<Item[]> {
  return (value) => (Array.isArray(value) ? value.map(read) : damaged());
}

function record<Shape>(readers: { [Name in keyof Shape]-?: Reader<Shape[Name]> }): Reader<Shape> {
  return (value) => {
    const found = fields(value);
    const read = Object.entries<Reader<unknown>>(readers).map(([name, reader]) => [name, reader(found.get(name))]);
    return Object.fromEntries(read) as Shape;
  };
}

/** For what is not worth refusing a program over. */
function orElse<Value>(read: Reader<Value>, otherwise: Value): Reader<Value> {
  return (value) => {
    try {
      return read(value);
    } catch {
      return otherwise;
    }
  };
}

const files = listOf(record<SourceText>({ name: text, text, identity: optional(text) }));

const project = record<Project>({
  title: text,
  modules: (value) => (files(value).length > 0 ? files(value) : damaged()),
  includes: files,
  input: text,
});

const options = record<Omit<PageOptions, "recordedPasses">>({
  optimize: optional(oneOf([0, 1, 2])),
  target: optional(oneOf(["xgcc", "linux", "spim", "civvm"])),
  checks: optional(flag),
  annotate: optional(flag),
  verify: optional(flag),
  disablePhases: optional(listOf(text)),
  passes: optional(listOf(text)),
  includeDirectories: optional(listOf(text)),
  defines: optional((value) => Object.fromEntries([...fields(value)].map(([name, body]) => [name, text(body)]))),
});

const view = record<View>({
  name: orElse(oneOf(viewNames), firstView.name),
  phase: orElse(text, firstView.phase),
  moduleIndex: orElse(count, 0),
  functionName: orElse(optional(text), undefined),
  facts: orElse(optional(text), undefined),
  sideBySide: orElse(optional(flag), undefined),
  onlyChanges: orElse(flag, firstView.onlyChanges),
  showsSource: orElse(flag, firstView.showsSource),
  hidesIdle: orElse(flag, firstView.hidesIdle),
  debug: orElse(flag, firstView.debug),
  breakpoints: orElse(listOf(record({ moduleIndex: count, line: count })), []),
});

const state: Reader<State> = (value) => {
  const read = record<State>({ project, options, view: orElse(view, firstView) })(value);
  return read.view.moduleIndex < read.project.modules.length
    ? read
    : { ...read, view: { ...read.view, moduleIndex: 0 } };
};

const entry = record<Entry>({
  state,
  original: project,
  origin: oneOf(["example", "command", "reader"]),
  call: text,
  savedAt: count,
});

function parse(json: unknown): unknown {
  const value = orElse<unknown>((value) => JSON.parse(text(value)), json)(json);
  const found = count(fields(value).get("version"));
  if (found > version) throw new Unreadable("newer");
  return found === version ? value : damaged();
}

export function writeJson(value: Entry | Pick<Entry, "state">): string {
  return JSON.stringify({ version, ...value });
}

export function readState(json: string): State {
  return state(fields(parse(json)).get("state"));
}

export function readEntry(json: unknown): Entry {
  return entry(parse(json));
}
