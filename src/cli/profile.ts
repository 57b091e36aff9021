/** `--profile`: the source lines and the functions in which a run spent most. */

import { INITIALIZER } from "../ast/build.js";
import type { Declaration, Program } from "../ast/nodes.js";
import type { Execution } from "../simulator/debug/execution.js";
import type { Span } from "../source/file.js";
import { visible } from "../source/format.js";
import { withCommas } from "../source/limits.js";
import { table } from "./watchers.js";

const MOST_ROWS = 10;
const LONGEST_QUOTE = 60;

interface Cost {
  readonly quote: string;
  instructions: number;
  cycles: number;
}

/** `trees` has the modules that are CiviC, as they were parsed. */
export function profileOf({ program, counts, cycles }: Execution, trees: readonly (Program | undefined)[]): string {
  const [lines, functions] = [new Map<string, Cost>(), new Map<string, Cost>()];
  const landmarks = trees.map((tree) => tree?.declarations.flatMap((node) => landmarksOf(node, "")) ?? []);
  for (const [index, { span, module, functionName }] of program.points.entries()) {
    if (!span || counts[index] === 0) continue;
    const charge = (costs: Map<string, Cost>, key: string, quote: string): void => {
      const cost = costs.get(key) ?? { quote, instructions: 0, cycles: 0 };
      cost.instructions += counts[index];
      cost.cycles += cycles[index];
      costs.set(key, cost);
    };
    const { file, start } = span;
    const { line } = file.locate(start);
    // Inlined code counts for the function that it was written in.
    const name = landmarks[module].findLast((it) => it.span.file === file && it.span.start <= start)?.name;
    const where = program.modules.length > 1 ? ` (${file.name})` : "";
    charge(lines, `${file.name}:${line}`, file.lineText(line).trim().slice(0, LONGEST_QUOTE));
    charge(functions, (name ?? functionName) + where, "");
  }
  const hasCycles = program.kind === "mips";
  return `\n${ranking("function", functions, hasCycles)}\n${ranking("line", lines, hasCycles)}`;
}

/** The places in the text from which on the code belongs to another function, in order. */
function landmarksOf(node: Declaration, outer: string): { span: Span; name: string }[] {
  // The code that starts the imported modules has the position of an `extern`.
  if (node.kind === "variable" || node.linkage === "extern") return [{ span: node.span, name: INITIALIZER }];
  const name = outer + node.name;
  const nested = node.functions.flatMap((inner) => landmarksOf(inner, `${name}.`));
  return [{ span: node.span, name }, ...nested, ...node.body.slice(0, 1).map(({ span }) => ({ span, name }))];
}

function ranking(heading: string, costs: ReadonlyMap<string, Cost>, hasCycles: boolean): string {
  const measures = hasCycles ? (["instructions", "cycles"] as const) : (["instructions"] as const);
  const totals = measures.map((measure) => [...costs.values()].reduce((sum, cost) => sum + cost[measure], 0));
  const hottest = [...costs]
    .sort(([, a], [, b]) => b.cycles - a.cycles || b.instructions - a.instructions)
    .slice(0, MOST_ROWS);
  const rows = hottest.map(([name, cost]) => [
    visible(name),
    ...measures.flatMap((measure, column) => [
      withCommas(Math.round(cost[measure])),
      `${((100 * cost[measure]) / totals[column] || 0).toFixed(1)}%`,
    ]),
  ]);
  const titles = measures.flatMap((measure) => [measure === "cycles" ? "estimated cycles" : measure, "share"]);
  const quotes = ["", ...hottest.map(([, { quote }]) => visible(quote))];
  return table([[heading, ...titles], ...rows]).replace(/\n/g, () => `${`  ${quotes.shift()}`.trimEnd()}\n`);
}
