/** The options at the top of the page: how to compile the program. */

import { type Content, checkbox, dropDown, span, tabs } from "./dom.js";
import { isPastedAssembly, kindOf } from "./kinds.js";
import type { PageOptions } from "./page.js";
import type { State } from "./state.js";

const levels = ([0, 1, 2] as const).map((level) => [level, `-O${level}`] as const);
const targets = (["xgcc", "linux", "spim", "civvm"] as const).map((name) => [name, name] as const);

export function toolbar({ project, options }: State, configure: (change: PageOptions) => void): Content {
  const isAssembly = project.modules.every((module) => kindOf(module) === "assembly");
  const choices = isAssembly
    ? [[undefined, "as written"] as const, ...(isPastedAssembly(project) ? [] : targets)]
    : targets;
  const macros = Object.entries(options.defines ?? {}).map(([name, body]) => `-D${name}=${body}`);
  return [
    tabs("Optimisation level", levels, options.optimize ?? 2, (optimize) => configure({ optimize })),
    dropDown("Target", choices, options.target, (target) => configure({ target })),
    checkbox("Run-time checks", options.checks ?? false, (checks) => configure({ checks })),
    macros.length > 0 && span("caption macros", macros.join(" ")),
  ];
}
