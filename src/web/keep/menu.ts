/** The list of programs, and the buttons that make, open, download, share and discard them. */

import { askName, confirm } from "../dialogs.js";
import { button, div, element, fill, span } from "../dom.js";
import { download } from "../export.js";
import { asWritten, shortName } from "../kinds.js";
import type { Project } from "../page.js";
import { isSameText } from "../state.js";
import { isEdited, isReadersWork, type Programs } from "./programs.js";
import { share } from "./share.js";
import type { Kept } from "./shelf.js";
import { openFiles } from "./upload.js";

const emptyProgram = '#include "civic.h"\n\nexport int main() {\n    return 0;\n}\n';

interface Choice {
  readonly group: string;
  readonly label: string;
  readonly isOpen: boolean;
  open(): void;
}

export class ProgramMenu {
  private choices: Choice[] = [];
  private shown = "";
  private readonly list = element("select", {
    ariaLabel: "Program",
    onchange: () => this.choices[this.list.selectedIndex].open(),
  });
  private readonly picker = element("input", { type: "file", multiple: true, hidden: true });
  private readonly deleteButton = button("Delete", () => this.remove());
  /** For the top of the page. */
  readonly root = div(
    "programs",
    element("label", {}, span("caption", "Program"), this.list),
    button("New", () => this.create()),
    button("Open", () => this.picker.click()),
    button("Download", () => this.download()),
    button("Share", () => share(this.programs)),
    this.picker,
  );
  /** For beside the names of the files. */
  readonly seldom = div(
    "seldom",
    button("Rename", () => this.rename()),
    button("Reset", () => this.reset()),
    this.deleteButton,
  );

  constructor(private readonly programs: Programs) {
    this.picker.onchange = async () => {
      await openFiles([...(this.picker.files ?? [])], programs);
      this.picker.value = "";
    };
  }

  show(): void {
    const { page, current } = this.programs;
    const work = this.programs.readersWork();
    const original = (group: string, project: Project): Choice => ({
      group,
      label: project.title,
      isOpen: !work.includes(current) && project.title === current.original.title,
      open: () => this.programs.openOriginal(project),
    });
    this.choices = [
      ...work.map((entry) => ({
        group: "Your programs",
        label: labelOf(entry, work),
        isOpen: entry === current,
        open: () => this.programs.open(entry),
      })),
      ...(page.given ? [original("From the command line", page.given)] : []),
      ...page.examples.map((project) => original("Examples", project)),
    ];
    this.deleteButton.hidden = !work.includes(current);
    // Filling the list would close it in the reader's hand.
    if (this.shown !== JSON.stringify(this.choices)) {
      this.shown = JSON.stringify(this.choices);
      const groups = [...new Set(this.choices.map(({ group }) => group))];
      const optionsIn = (name: string): HTMLElement[] =>
        this.choices.filter(({ group }) => group === name).map(({ label }) => element("option", {}, label));
      fill(
        this.list,
        groups.map((label) => element("optgroup", { label }, optionsIn(label))),
      );
    }
    this.list.selectedIndex = this.choices.findIndex(({ isOpen }) => isOpen);
  }

  private create(): void {
    const taken = new Set(this.programs.readersWork().map(({ state }) => state.project.title));
    let title = "untitled";
    for (let count = 2; taken.has(title); count++) title = `untitled${count}`;
    this.programs.create({ title, modules: [{ name: `${title}.cvc`, text: emptyProgram }], includes: [], input: "" });
  }

  private download(): void {
    const { modules, includes } = this.programs.state.project;
    for (const { name, text } of [...modules.map(asWritten), ...includes]) download({ name: shortName(name), text });
  }

  private async rename(): Promise<void> {
    const title = await askName("Rename", this.programs.state.project.title);
    if (title) this.programs.rename(title);
  }

  private async reset(): Promise<void> {
    const { state, original } = this.programs.current;
    const question = `Put ${state.project.title} back as it was opened? Your changes to its text and input will be lost.`;
    if (isSameText(state.project, original) || (await confirm("Reset", question))) this.programs.reset();
  }

  private async remove(): Promise<void> {
    const { current } = this.programs;
    const question = `Delete ${current.state.project.title} from this browser? That cannot be undone.`;
    if (!isReadersWork(current) || (await confirm("Delete", question))) await this.programs.remove();
  }
}

/** Programs of one name are told apart by when they were last used. */
function labelOf(entry: Kept, all: readonly Kept[]): string {
  const nameOf = (of: Kept): string =>
    `${of.state.project.title.slice(0, 60)}${of.origin !== "reader" && isEdited(of) ? " (edited)" : ""}`;
  const isAmbiguous = all.some((other) => other !== entry && nameOf(other) === nameOf(entry));
  return isAmbiguous ? `${nameOf(entry)}, ${new Date(entry.savedAt).toLocaleString()}` : nameOf(entry);
}
