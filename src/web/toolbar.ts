/** The top of the page: which program, how to compile it, and how the page looks. */

import { button, type Content, checkbox, div, dropDown, element, pageSwitch, remInPixels, tabs } from "./dom.js";
import type { PageOptions, Project } from "./page.js";

export interface ToolbarListener {
  open(project: Project): void;
  configure(options: PageOptions): void;
}

const levels = ([0, 1, 2] as const).map((level) => [level, `-O${level}`] as const);
const targets = (["xgcc", "linux", "spim", "civvm"] as const).map((name) => [name, name] as const);

export function toolbar(
  projects: readonly Project[],
  current: Project,
  options: PageOptions,
  listener: ToolbarListener,
): Content {
  const programs = projects.map((project) => [project, project.title] as const);
  const opened = projects.find(({ title }) => title === current.title) ?? projects[0];
  return [
    element("h1", {}, "civicc"),
    projects.length > 1 && dropDown("Program", programs, opened, listener.open),
    tabs("Optimisation level", levels, options.optimize ?? 2, (optimize) => listener.configure({ optimize })),
    dropDown("Target", targets, options.target ?? "xgcc", (target) => listener.configure({ target })),
    checkbox("Run-time checks", options.checks ?? false, (checks) => listener.configure({ checks })),
    div(
      "looks",
      pageSwitch("Source", "with-source"),
      button("A−", () => scaleText(1 / 1.125), "Smaller text"),
      button("A+", () => scaleText(1.125), "Larger text"),
      button("◐", switchTheme, "Light or dark"),
    ),
  ];
}

const page = document.documentElement;

function scaleText(factor: number): void {
  const size = remInPixels() * factor;
  page.style.fontSize = `${Math.min(36, Math.max(10, size))}px`;
}

function switchTheme(): void {
  const isDark = page.style.colorScheme
    ? page.style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  page.style.colorScheme = isDark ? "light" : "dark";
}
