/** A dump for tools. docs/views.md describes its fields. */

import type { Analysis } from "./analyses.js";
import { languageOf, printStage, type Stage } from "./dump.js";
import { flowGraphs } from "./flow.js";
import { viewOf, viewsAt } from "./lecture.js";
import { withSource } from "./lines.js";
import { treeOf } from "./tree.js";

/** `name` is what the user called the phase. */
export function stageToJson(
  stage: Stage,
  only: string | undefined,
  show: readonly Analysis[],
  name = stage.phase.name,
): object {
  const views = viewsAt(stage.phase).filter((view) => show.includes(view));
  return {
    phase: name,
    summary: stage.phase.summary,
    ran: stage.ran,
    language: languageOf(stage),
    lines: printStage(stage, only).map(withSource),
    tree: treeOf(stage, only)?.map(withSource),
    functions: flowGraphs(stage, only, show)?.map(({ name, blocks }) => ({
      name,
      blocks: blocks.map(({ label, code, successors, facts }) => ({
        label,
        lines: code.map(withSource),
        successors: successors.map(({ to }) => to),
        facts: Object.fromEntries(facts.map(({ name, values }) => [name, values])),
      })),
    })),
    ...Object.fromEntries(views.map((view) => [view, viewOf(view, stage, only).json()])),
  };
}
