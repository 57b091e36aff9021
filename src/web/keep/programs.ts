/** The program that is open, and the others that could be. Every change is saved, and none replaces another's work. */

import { withdraw } from "../notices.js";
import type { PageData, PageOptions, Project } from "../page.js";
import { chosenOptions, firstView, isSameText, isSameWork, type State } from "../state.js";
import type { Entry } from "./format.js";
import { type Kept, newKey, Shelf } from "./shelf.js";
import { reportSave, reportUnreadable, tellOfEdits, tellOfTwin } from "./troubles.js";

export interface ProgramsListener {
  /** Another program is open, or the same one with other text. */
  opened(): void;
  renamed(): void;
  listChanged(): void;
}

export function isEdited({ state, original }: Entry): boolean {
  return !isSameText(state.project, original);
}

/** Whether it exists nowhere else. */
export function isReadersWork(entry: Entry): boolean {
  return entry.origin === "reader" || isEdited(entry);
}

/** Which entry this tab has open, for when it is reloaded. The browser may forbid storage. */
const tab = {
  key(): string | null {
    try {
      return sessionStorage.getItem("civicc.open");
    } catch {
      return null;
    }
  },
  remember(key: string): void {
    try {
      sessionStorage.setItem("civicc.open", key);
    } catch {}
  },
};

/** Once the state has moved on, a reload must not go back to that of a link. */
function dropFragment(): void {
  if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
}

export class Programs {
  private readonly shelf: Shelf = new Shelf({
    saved: reportSave,
    taken: (keys) => {
      if (!keys.includes(this.current.key)) return;
      void this.shelf.save(this.current);
      this.hasTwin = true;
    },
    reread: () => {
      const [newest] = this.shelf.entries();
      const isTwin = newest && isSameText(newest.original, this.current.original);
      if (this.hasTwin && isTwin && !isSameText(newest.state.project, this.state.project)) {
        tellOfTwin();
        this.hasTwin = false;
      }
      this.listener.listChanged();
    },
  });
  /** Whether another tab has gone on from the entry that is open here. */
  private hasTwin = false;
  current: Kept;

  constructor(
    readonly page: PageData,
    private readonly listener: ProgramsListener,
  ) {
    const { given, examples, options, call } = page;
    const original = given ?? examples[0];
    const state = { project: original, options, view: firstView };
    this.current = { key: newKey(), state, original, origin: given ? "command" : "example", call, savedAt: 0 };
  }

  get state(): State {
    return this.current.state;
  }

  /** Goes on where this tab or the browser left off, unless a new call of the command asks for something else. */
  async resume(): Promise<void> {
    const { given, options, call } = this.page;
    await this.shelf.open();
    reportUnreadable(this.shelf.unreadable);
    addEventListener(
      "beforeunload",
      (event) => this.shelf.unsavedEntries().some(isReadersWork) && event.preventDefault(),
    );

    const entries = this.shelf.entries().sort((a, b) => Number(b.key === tab.key()) - Number(a.key === tab.key()));
    const ofThisCall = entries.find((entry) => entry.call === call);
    const earlier = given ? entries.find(({ original }) => isSameText(original, given)) : entries[0];
    if (ofThisCall) {
      this.current = ofThisCall;
      tab.remember(ofThisCall.key);
    } else if (earlier) {
      this.current = earlier;
      const kept = given ? withoutMacros(earlier.state.options) : earlier.state.options;
      this.keep({ state: { ...earlier.state, options: { ...kept, ...chosenOptions(options) } } });
      if (given && isEdited(earlier)) tellOfEdits(given.title, () => this.openOriginal(given));
    } else if (given) {
      const isOutdated = (entry: Kept): boolean => !isReadersWork(entry) && entry.original.title === given.title;
      this.keep({}, entries.filter(isOutdated));
    }
  }

  /** Those that the list offers beside the examples, the newest first. Of entries that are alike, one stands for all. */
  readersWork(): Kept[] {
    const all = [this.current, ...this.shelf.entries().filter(({ key }) => key !== this.current.key)];
    const listed = all.filter((entry) => isReadersWork(entry) || this.isFromAnotherCall(entry));
    return listed.filter((entry) => listed.find((other) => isSameWork(other.state, entry.state)) === entry);
  }

  change(change: Partial<State>): void {
    this.keep({ state: { ...this.state, ...change } });
  }

  open(entry: Kept): void {
    this.switchTo(entry, this.alike(entry.state));
  }

  /** An example, or the command's files. */
  openOriginal(project: Project): void {
    const origin = project === this.page.given ? "command" : "example";
    const state = this.carriedOver(project, this.page.options);
    this.switchTo({ state, original: project, origin });
  }

  create(project: Project, options: PageOptions = {}): void {
    const state = this.carriedOver(project, {});
    const chosen = { ...state, options: { ...state.options, ...options } };
    this.switchTo({ state: chosen, original: project, origin: "reader" });
  }

  /** Opens what a link holds, beside what is there. */
  receive(state: State): void {
    const alike = this.alike(state);
    const { original = state.project, origin = "reader" }: Partial<Kept> = alike.find(isReadersWork) ?? {};
    this.switchTo({ state, original, origin }, alike);
  }

  rename(title: string): void {
    const project = { ...withFileNamed(this.state.project, title), title };
    const original = withFileNamed(this.current.original, title);
    this.keep({ origin: "reader", original, state: { ...this.state, project } });
    this.listener.renamed();
  }

  reset(): void {
    const { original, origin } = this.current;
    const project = { ...original, title: this.state.project.title };
    const options = origin === "reader" ? macrosOf(this.state.options) : this.page.options;
    this.switchTo({ state: { project, options, view: firstView }, original, origin }, this.alike(this.state));
  }

  async remove(): Promise<void> {
    const doomed = this.alike(this.state);
    const next = this.readersWork().find(({ key }) => !doomed.some((entry) => entry.key === key));
    if (next) this.open(next);
    else this.openOriginal(this.page.given ?? this.page.examples[0]);
    await this.shelf.remove(doomed.map(({ key }) => key));
    this.listener.listChanged();
  }

  private isFromAnotherCall({ origin, original }: Kept): boolean {
    return origin === "command" && !(this.page.given && isSameText(original, this.page.given));
  }

  private alike(state: State): Kept[] {
    return this.shelf.entries().filter((entry) => isSameWork(entry.state, state));
  }

  /** The level, the target and the view stay as they are from one program to the next. */
  private carriedOver(project: Project, macros: PageOptions): State {
    const { options, view } = this.state;
    return {
      project,
      options: { ...withoutMacros(options), ...macrosOf(macros) },
      view: { ...view, moduleIndex: 0, functionName: undefined, breakpoints: [], showsSource: true },
    };
  }

  /** The program that is left stays on the shelf, unless it is only an example as it came. */
  private switchTo(entry: Pick<Entry, "state" | "original" | "origin">, replaces: Kept[] = []): void {
    const stays = isReadersWork(this.current) || this.isFromAnotherCall(this.current);
    this.hasTwin = false;
    withdraw("opened");
    this.keep(entry, stays ? replaces : [...replaces, this.current]);
    this.listener.opened();
  }

  private keep(change: Partial<Entry>, replaces: readonly Kept[] = [this.current]): void {
    this.current = { ...this.current, ...change, key: newKey(), call: this.page.call, savedAt: Date.now() };
    if (!this.page.editable) return;
    tab.remember(this.current.key);
    dropFragment();
    const olderKeys = replaces.map(({ key }) => key);
    void this.shelf.save(this.current, olderKeys);
    this.listener.listChanged();
  }
}

/** A program's only file goes by its title. The file keeps its ending, and its folder for the sake of its includes. */
function withFileNamed(project: Project, title: string): Project {
  if (project.modules.length !== 1) return project;
  const [file] = project.modules;
  const stem = title.replace(/\.(?:cvc|ssa|s|asm)$/i, "").replace(/[/\\]/g, "-");
  const name = file.name.replace(/[^/\\]*?(\.\w+)?$/, (_, ending = "") => stem + ending);
  return { ...project, modules: [{ ...file, name }] };
}

/** `-D` and `-I` belong to the files that they were given with. */
function macrosOf({ defines, includeDirectories }: PageOptions): PageOptions {
  return { defines, includeDirectories };
}

function withoutMacros(options: PageOptions): PageOptions {
  return { ...options, ...macrosOf({}) };
}
