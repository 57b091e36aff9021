/** A dump for tools. docs/command-line.md describes its fields. */

import type { Span } from "../source/file.js";
import type { Analysis } from "./analyses.js";
import { languageOf, printStage, type Stage } from "./dump.js";
import { flowGraphs } from "./flow.js";
import { locationOf } from "./lines.js";
import { treeOf } from "./tree.js";

function withSource<Item extends { span?: Span }>({ span, ...rest }: Item): object {
  return { ...rest, source: span && locationOf(span) };
}

/** `name` is what the user called the phase. */
export function stageToJson(
  stage: Stage,
  only: string | undefined,
  show: readonly Analysis[],
  name = stage.phase.name,
): object {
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
  };
}
