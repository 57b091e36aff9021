/** The page: it keeps what the reader chose, has the worker compile that, and hands the trace to the parts. */

import type { Diagnostic } from "../source/diagnostics.js";
import { Background } from "./background.js";
import { div, element, embedded, fill, refill, span, tabs } from "./dom.js";
import { Editor } from "./editor.js";
import { highlight, lineAt, nameAt } from "./highlight.js";
import type { PageData, Project } from "./page.js";
import { listPhases } from "./pipeline.js";
import { Runner } from "./runner.js";
import { Stage } from "./stage.js";
import { toolbar } from "./toolbar.js";
import type { Subject, Trace } from "./workers/jobs.js";

const { editable, projects, options } = embedded<PageData>("data");

/** Edits outlast a reload, and a look at another example, for as long as the tab is open. */
const drafts = {
  key: ({ title }: Project): string => JSON.stringify(projects.find((project) => project.title === title)?.modules),
  load(project: Project): Project {
    try {
      return (editable && JSON.parse(sessionStorage.getItem(this.key(project)) ?? "null")) || project;
    } catch {
      return project;
    }
  },
  save(project: Project): void {
    try {
      sessionStorage.setItem(this.key(project), JSON.stringify(project));
    } catch {
      // The browser may forbid storage.
    }
  },
};

let subject: Subject = { project: projects[0], options, moduleIndex: 0, functionName: undefined };
/** The last that compiled, which stays on show while an edit is half done. */
let compiled: { subject: Subject; trace: Trace } | undefined;
let phaseName = "desugar";
let cursorLine: number | undefined;
let pickedName: string | undefined;
let typingPause: ReturnType<typeof setTimeout> | undefined;

const compiler = new Background<Subject, Trace>("compiler", "tracePhases");
const header = element("header", { className: "bar" });
const pipeline = element("nav", { className: "pipeline", ariaLabel: "Phases" });
const fileTabs = div("bar files");
const problems = element("div", { className: "problems", ariaLive: "polite" });
const runner = new Runner(() => subject);
const editor = new Editor(editable, {
  edited(text) {
    const { project, moduleIndex } = subject;
    const modules = project.modules.with(moduleIndex, { ...project.modules[moduleIndex], text });
    subject = { ...subject, project: { ...project, modules } };
    drafts.save(subject.project);
    document.body.ariaBusy = "true";
    clearTimeout(typingPause);
    typingPause = setTimeout(recompile, 250);
  },
  movedTo(line) {
    cursorLine = line;
    pointAt(line, true);
  },
});
const stage = new Stage({
  pickPhase,
  pickFunction: (functionName) => recompile({ functionName }),
  pickLine: (line) => editor.goTo(line),
});

function openModule(project: Project, moduleIndex: number): void {
  editor.open(project.modules[moduleIndex].text);
  cursorLine = undefined;
  pointAt(undefined, false);
  void recompile({ project, moduleIndex, functionName: undefined });
}

function openProject(project: Project): void {
  runner.clear();
  runner.input.value = project.input;
  openModule(drafts.load(project), 0);
}

async function recompile(change: Partial<Subject> = {}): Promise<void> {
  subject = { ...subject, ...change };
  const asked = subject;
  showChoices();
  document.body.ariaBusy = "true";
  try {
    const trace = await compiler.ask(asked);
    const failed = trace.diagnostics.some(({ severity }) => severity === "error");
    const isGone = asked.functionName !== undefined && !trace.functions.includes(asked.functionName);
    if (!failed && isGone) return recompile({ functionName: undefined });
    showProblems(trace.diagnostics);
    document.body.classList.toggle("stale", failed);
    if (!failed) {
      compiled = { subject: asked, trace };
      showPhase();
    }
  } catch (error) {
    document.body.classList.add("stale");
    fill(problems, div("problem error", `This is a fault in civicc, not in your program: ${error}`));
  }
  document.body.ariaBusy = `${asked !== subject}`;
}

function configure(change: Subject["options"]): void {
  void recompile({ options: { ...subject.options, ...change } });
}

function showChoices(): void {
  const { project, moduleIndex } = subject;
  const files = project.modules.map(({ name }, index) => [index, name.replace(/.*[/\\]/, "")] as const);
  document.title = `${project.title} · civicc`;
  refill(header, toolbar(projects, project, subject.options, { open: openProject, configure }));
  refill(
    fileTabs,
    tabs("File", files, moduleIndex, (index) => openModule(subject.project, index)),
    span("caption", "Point at a line to follow it"),
  );
}

function showProblems(diagnostics: readonly Diagnostic[]): void {
  const { name } = subject.project.modules[subject.moduleIndex];
  // The VM's assembly, pasted into a CiviC file, is read under the name of a `.s` file.
  const isShown = (file: string): boolean => file === name || file === name.replace(/\.cvc$/i, ".s");
  const item = ({ file, line, column, severity, message, hint }: Diagnostic): HTMLElement => {
    const onclick = (): void => {
      if (isShown(file)) editor.goTo(line, column);
      editor.focus();
    };
    const place = span("place", `${isShown(file) ? "line " : `${file}:`}${line}: ${severity}: `);
    return element("button", { className: `problem ${severity}`, onclick }, place, message, hint && div("help", hint));
  };
  fill(problems, diagnostics.map(item));
  editor.underline(diagnostics.filter(({ file }) => isShown(file)));
}

function pickPhase(name: string): void {
  phaseName = name;
  stage.turnToPhase();
  showPhase();
  pipeline.querySelector("[type=radio]:checked")?.parentElement?.scrollIntoView({ block: "nearest" });
}

function showPhase(): void {
  if (!compiled) return;
  const { steps } = compiled.trace;
  const step = steps.find(({ name }) => name === phaseName) ?? steps[0];
  const listener = { pick: pickPhase, setDisabled: (disablePhases: string[]) => configure({ disablePhases }) };
  refill(pipeline, listPhases(steps, step, compiled.subject.options, listener));
  stage.show({ ...compiled, step });
}

function pointAt(line: number | undefined, scroll: boolean): void {
  highlight(line, pickedName);
  stage.follow(line, scroll);
}

editor.root.addEventListener("pointermove", (event) => pointAt(lineAt(event) ?? cursorLine, false));
editor.root.addEventListener("pointerleave", () => pointAt(cursorLine, false));
stage.root.addEventListener("pointerover", (event) => highlight(lineAt(event) ?? cursorLine, pickedName));
stage.root.addEventListener("pointerleave", () => highlight(cursorLine, pickedName));
stage.root.addEventListener("click", (event) => {
  const [line, name] = [lineAt(event), nameAt(event)];
  if (name !== undefined || line !== undefined) pickedName = name === pickedName ? undefined : name;
  if (line !== undefined) editor.goTo(line);
  highlight(cursorLine, pickedName);
});
document.addEventListener("keydown", (event) => {
  const isTyping =
    event.target instanceof Element && event.target.closest(editable ? "textarea, .cm-editor" : "textarea");
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) runner.toggle();
  else if (!isTyping && !event.metaKey && (event.key === "[" || event.key === "]"))
    stage.advance(event.key === "]" ? 1 : -1);
  else return;
  event.preventDefault();
});

const source = element(
  "section",
  { className: "source", ariaLabel: "Program" },
  fileTabs,
  editor.root,
  problems,
  runner.root,
);
document.body.append(header, div("columns", source, pipeline, stage.root));
openProject(projects[0]);
