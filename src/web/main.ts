/** The page: it puts the parts together, passes their changes to the state, and the state and its trace back to them. */

import { currentName } from "../phases/aliases.js";
import { checkbox, div, element, embedded, refill, tabs } from "./dom.js";
import { Editor } from "./editor.js";
import { Highlighter } from "./highlight.js";
import { ProgramMenu } from "./keep/menu.js";
import { Programs } from "./keep/programs.js";
import { openLink } from "./keep/share.js";
import { asWritten, kindOf, shortName } from "./kinds.js";
import { looksButtons, restoreLooks } from "./looks.js";
import { notices, notify } from "./notices.js";
import type { PageData, SourceText } from "./page.js";
import { Pipeline } from "./pipeline.js";
import { Problems } from "./problems.js";
import { Stage, showsOnePhase } from "./stage.js";
import type { Controls } from "./state.js";
import { marksOf } from "./step/marks.js";
import { type Moment, Runner } from "./step/runner.js";
import { moveFor } from "./step/transport.js";
import { StepView } from "./step/view.js";
import { toolbar } from "./toolbar.js";
import type { Subject } from "./trace.js";
import { Tracer } from "./tracer.js";

const page = embedded<PageData>("data");

const controls: Controls = {
  configure(options) {
    programs.change({ options: { ...programs.state.options, ...options } });
    runner.drop();
    showChoices();
    void tracer.compile(subject());
  },
  look(choice) {
    const before = programs.state.view;
    const view = { ...before, ...choice };
    programs.change({ view });
    if (view.moduleIndex !== before.moduleIndex) return openModule();
    if (view.functionName !== before.functionName) void tracer.compile(subject());
    showChoices();
    showPhase();
    // On a phone, what was picked may lie below the screen.
    if (view.name === "step" && before.name !== "step") stage.root.parentElement?.scrollIntoView();
    else if (view.name !== before.name || view.phase !== before.phase) stage.root.scrollIntoView({ block: "nearest" });
  },
  pickPhase: (phase) => controls.look(showsOnePhase(programs.state.view) ? { phase } : { phase, name: "changes" }),
};

const programs = new Programs(page, {
  opened: openProgram,
  renamed: () => controls.configure({}),
  listChanged: () => menu.show(),
});
const menu: ProgramMenu = new ProgramMenu(programs);
const tracer = new Tracer({
  checked(diagnostics) {
    problems.show(diagnostics, asWritten(shownModule()).name);
    showChoices();
  },
  failed: (message) => problems.showFailure(message),
  traced() {
    const { functionName } = programs.state.view;
    const isGone = functionName !== undefined && tracer.compiled?.trace.functions.includes(functionName) === false;
    if (isGone) controls.look({ functionName: undefined });
    else showPhase();
  },
  counted: () => pipeline.showCounts(tracer.counts),
});
const editor = new Editor(page.editable, {
  edited(text) {
    const { project, view } = programs.state;
    programs.change({
      project: { ...project, modules: project.modules.with(view.moduleIndex, { ...shownModule(), text }) },
    });
    runner.drop();
    tracer.afterEdit(subject(), showsOnePhase(view) ? view.phase : undefined);
  },
  setBreakpoints(lines) {
    const { view } = programs.state;
    const others = view.breakpoints.filter(({ moduleIndex }) => moduleIndex !== view.moduleIndex);
    const breakpoints = [...others, ...lines.map((line) => ({ moduleIndex: view.moduleIndex, line }))];
    programs.change({ view: { ...view, breakpoints } });
  },
  movedTo: (line) => highlighter.moveCursor(line),
});
const problems = new Problems(editor, page.editable);
const pipeline = new Pipeline(controls);
const stepView = new StepView((move) => runner.move(move));
const stage = new Stage(
  {
    ...controls,
    pickLine: (line) => editor.goTo(line),
    shiftPass: (direction) => pipeline.shift(direction),
  },
  stepView,
);
const highlighter: Highlighter = new Highlighter(editor, stage);
const runner: Runner = new Runner({
  state: () => programs.state,
  setInput(input) {
    programs.change({ project: { ...programs.state.project, input } });
    runner.drop();
  },
  setDebug(debug) {
    runner.drop();
    controls.look({ debug });
  },
  moved: showRun,
});
const choices = div("choices");
const sourceSwitch = div("");
const fileTabs = div("file-tabs");

function subject(): Subject {
  const { project, options, view } = programs.state;
  return { project, options, moduleIndex: view.moduleIndex, functionName: view.functionName };
}

function shownModule(): SourceText {
  const { project, view } = programs.state;
  return project.modules[view.moduleIndex];
}

function openProgram(): void {
  menu.show();
  runner.open(programs.state);
  openModule();
}

function openModule(): void {
  const { moduleIndex, breakpoints } = programs.state.view;
  const lines = breakpoints.filter((breakpoint) => breakpoint.moduleIndex === moduleIndex).map(({ line }) => line);
  editor.open(shownModule().text, lines);
  editor.mark(marksOf(runner.moment, moduleIndex));
  highlighter.moveCursor(undefined);
  problems.show([], "");
  showChoices();
  tracer.forget();
  void tracer.compile(subject());
}

function showChoices(): void {
  const { project, view } = programs.state;
  const files = project.modules.map((module, index) => [index, shortName(asWritten(module).name)] as const);
  document.title = `${project.title} · civicc`;
  document.body.classList.toggle("with-source", view.showsSource);
  document.body.classList.toggle("stepping", view.name === "step");
  editor.colorAs(kindOf(shownModule()));
  refill(choices, toolbar(programs.state, controls.configure));
  refill(
    sourceSwitch,
    checkbox("Source", view.showsSource, (showsSource) => controls.look({ showsSource })),
  );
  refill(
    fileTabs,
    tabs("File", files, view.moduleIndex, (moduleIndex) => controls.look({ moduleIndex, functionName: undefined })),
  );
}

function showPhase(): void {
  const { compiled } = tracer;
  const { state } = programs;
  const steps = compiled?.trace.steps ?? [];
  const step = steps.find(({ name }) => name === currentName(state.view.phase)) ?? steps[0];
  pipeline.show(steps, step, (compiled?.subject ?? state).options, state);
  pipeline.showCounts(tracer.counts);
  stage.show(compiled && { ...compiled, step }, state.view);
}

/** A run that has a place to show takes the reader there. */
function showRun(moment: Moment | undefined): void {
  const place = moment?.now.calls.at(0);
  const { name, moduleIndex } = programs.state.view;
  stepView.moment = moment;
  if (place && place.module !== moduleIndex) controls.look({ moduleIndex: place.module, functionName: undefined });
  if (place && name !== "step") controls.look({ name: "step" });
  const { view } = programs.state;
  editor.mark(marksOf(moment, view.moduleIndex));
  problems.showFault(moment?.now.fault);
  if (place) editor.goTo(place.sourceLine);
  if (view.name === "step") stepView.show(view);
}

document.addEventListener("keydown", (event) => {
  const typedIn = page.editable ? "textarea, .cm-editor" : "textarea";
  const isTyping = event.target instanceof Element && event.target.closest(typedIn);
  if (document.querySelector("dialog")) return;
  const move = programs.state.view.name === "step" && moveFor(event);
  if (move) runner.move(move);
  else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) runner.toggle();
  else if (!isTyping && !event.metaKey && (event.key === "[" || event.key === "]"))
    stage.advance(event.key === "]" ? 1 : -1);
  else return;
  event.preventDefault();
});

restoreLooks();
// The first save drops it from the address.
const fragment = location.hash;
if (page.editable) await programs.resume();
document.body.append(
  element(
    "header",
    { className: "bar" },
    element("h1", {}, "civicc"),
    page.editable && menu.root,
    choices,
    div("looks", sourceSwitch, looksButtons()),
  ),
  notices,
  div(
    "columns",
    element(
      "section",
      { className: "source", ariaLabel: "Program" },
      div("bar files", fileTabs, page.editable && menu.seldom),
      editor.root,
      problems.root,
      runner.root,
    ),
    pipeline.root,
    stage.root,
  ),
);
if (page.notice) notify("command", page.notice);
if (page.editable) addEventListener("hashchange", () => openLink(programs, location.hash));
if (!page.editable || !(await openLink(programs, fragment))) openProgram();
