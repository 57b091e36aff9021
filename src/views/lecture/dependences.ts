/**
 * The schedulers' dependence graphs, with their critical paths. `schedule` and `reschedule` have one for each run of
 * instructions that they may reorder. `modulo` has one for each loop, with edges from one trip to later ones.
 */

import type { MachineBlock, MachineFunction } from "../../mips/code.js";
import { registerName } from "../../mips/registers.js";
import { type Dependence, findDependences } from "../../mips/timing/dependences.js";
import { type Timed, timed } from "../../mips/timing/machine.js";
import { criticalPath, criticalRecurrence, type Path } from "../../mips/timing/paths.js";
import { instructionText } from "../../mips/writer.js";
import { describeLoop } from "../../phases/modulo/loop.js";
import { recurrenceBound, resourceBound } from "../../phases/modulo/swing.js";
import { isCandidate } from "../../phases/modulo.js";
import { isBarrier, splitIntoRuns } from "../../phases/schedule/runs.js";
import { staysInPlace } from "../../phases/schedule.js";
import { plural } from "../../source/diagnostics.js";
import type { Span } from "../../source/file.js";
import type { Listing } from "../../source/listing.js";
import { colors, digraph, escaped, tooltip } from "../dot.js";
import { spaced } from "../flow.js";
import { withSource } from "../lines.js";
import { emptyView, joinParts, type Row, table, unbroken, type View, withinBudget } from "./view.js";

const GRAPHS_IN_A_ROW = 3;

interface Node {
  readonly text: string;
  readonly latency: number;
  readonly span: Span | undefined;
}

interface Graph {
  readonly fn: MachineFunction;
  readonly block: MachineBlock;
  readonly nodes: readonly Node[];
  readonly edges: readonly Dependence[];
  readonly path: Path;
  /** For a loop: the least interval between trips that the units allow, and that the recurrences do. */
  readonly bounds?: { readonly units: number; readonly recurrences: number };
  readonly recurrence?: readonly Dependence[];
  /** Why `modulo` makes no graph of this loop. */
  readonly obstacle?: string;
}

export function dependenceView(functions: readonly MachineFunction[], phase: string): View {
  const graphs = functions.flatMap((fn) =>
    fn.blocks.flatMap((block) =>
      phase === "modulo" ? loopGraph(fn, block) : runGraphs(fn, block, phase === "schedule" ? staysInPlace : isBarrier),
    ),
  );
  if (graphs.length === 0)
    return emptyView(phase === "modulo" ? "no loop is a single block" : "no run of instructions has a dependence");
  return { listing: () => joinParts(graphs.map(print)), dot: () => draw(graphs), json: () => graphs.map(dataOf) };
}

function nodeOf(parts: readonly Timed[], latency: number): Node {
  const text = parts.map(({ instruction }) => spaced(instructionText(instruction))).join("; ");
  return { text: parts.length > 1 ? text.replace(/ +/g, " ") : text, latency, span: parts[0].instruction.span };
}

function graphOf(fn: MachineFunction, block: MachineBlock, nodes: readonly Node[], all: readonly Dependence[]): Graph {
  // Of the edges between two nodes, only the slowest binds.
  const binding = new Map<string, Dependence>();
  for (const edge of all.toSorted(
    (a, b) => b.latency - a.latency || Number(a.kind === "order") - Number(b.kind === "order"),
  )) {
    const key = `${edge.from} ${edge.to} ${edge.distance}`;
    if (!binding.has(key)) binding.set(key, edge);
  }
  const edges = [...binding.values()].sort((a, b) => a.to - b.to || a.distance - b.distance || a.from - b.from);
  const latencies = nodes.map(({ latency }) => latency);
  return { fn, block, nodes, edges, path: criticalPath(latencies, edges) };
}

function runGraphs(fn: MachineFunction, block: MachineBlock, endsRun: (next: Timed) => boolean): Graph[] {
  return splitIntoRuns(block.instructions.map(timed), endsRun).flatMap((run) => {
    const edges = findDependences(run, fn);
    const nodes = run.map((next) => nodeOf([next], next.latency));
    return edges.length > 0 ? graphOf(fn, block, nodes, edges) : [];
  });
}

function loopGraph(fn: MachineFunction, block: MachineBlock): Graph[] {
  if (!isCandidate(block)) return [];
  const loop = describeLoop(block);
  if (typeof loop === "string") return [{ ...graphOf(fn, block, [], []), obstacle: loop }];
  const nodes = loop.operations.map(({ parts, latency }) => nodeOf(parts, latency));
  const graph = graphOf(fn, block, nodes, loop.dependences);
  const bounds = { units: resourceBound(loop), recurrences: recurrenceBound(loop) };
  return [{ ...graph, bounds, recurrence: criticalRecurrence(nodes.length, graph.edges, bounds.recurrences) }];
}

/** Nodes are counted from 1 for a reader. */
function route(nodes: readonly number[]): string {
  return nodes.map((node) => node + 1).join(" → ");
}

function findingsOf({ path, bounds, recurrence, obstacle }: Graph): [name: string, text: string][] {
  if (obstacle) return [["no graph", obstacle]];
  const findings: [string, string][] = [["critical path", `${plural(path.cycles, "cycle")}: ${route(path.nodes)}`]];
  if (recurrence?.length) {
    const total = (part: "latency" | "distance"): number => recurrence.reduce((sum, edge) => sum + edge[part], 0);
    const round = route([recurrence[0].from, ...recurrence.map(({ to }) => to)]);
    findings.push([
      "recurrence",
      `${plural(total("latency"), "cycle")} in ${plural(total("distance"), "trip")}: ${round}`,
    ]);
  }
  if (bounds)
    findings.push(["least interval", `${bounds.units} for the units, ${bounds.recurrences} for the recurrences`]);
  return findings;
}

/** `%r4 +2`, `anti $2 +0`, `order +1, 1 trip` */
function causeOf({ kind, register, latency, distance }: Dependence): string {
  const cause = [kind !== "flow" && kind, register !== undefined && registerName(register), `+${latency}`];
  return cause.filter(Boolean).join(" ") + (distance > 0 ? `, ${plural(distance, "trip")}` : "");
}

function print(graph: Graph): Listing {
  const { fn, block, nodes, edges, path } = graph;
  const causes = nodes.map((): string[] => []);
  for (const edge of edges) causes[edge.to].push(unbroken(`${edge.from + 1} (${causeOf(edge)})`));
  const rows = nodes.map(({ text, latency, span }, index): Row => {
    const mark = `${path.nodes.includes(index) ? "*" : " "} ${`${index + 1}`.padStart(2)}`;
    return { cells: [mark, text, `${latency}`, `${path.starts[index]}`, causes[index].join(" ")], span };
  });
  return [
    { text: `function ${fn.sourceName}, block ${block.label}`, span: nodes.at(0)?.span },
    ...table(rows.length > 0 ? [{ cells: ["", "", "takes", "start", "after"] }, ...rows] : []),
    ...table(findingsOf(graph).map(([name, text]) => ({ cells: [`  ${name}:`, text] }))),
  ];
}

/** Whether, drawn downwards and side by side, they would be a strip too flat for a slide. */
function areFlat(graphs: readonly Graph[]): boolean {
  let [width, height] = [0, 0];
  for (const { nodes, edges } of graphs) {
    const rows = nodes.map(() => 0);
    for (const { from, to } of edges) if (from < to) rows[to] = Math.max(rows[to], rows[from] + 1);
    width += Math.max(1, ...rows.map((row) => rows.filter((other) => other === row).length));
    height = Math.max(height, ...rows.map((row) => row + 1));
  }
  return width > 2 * height;
}

function draw(graphs: readonly Graph[]): string {
  const hottestFirst = graphs.toSorted((a, b) => b.block.frequency - a.block.frequency);
  const { kept, note } = withinBudget(hottestFirst, ({ nodes, edges }) => nodes.length + edges.length, "graph");
  const shown = graphs.filter((graph) => kept.includes(graph));
  // Graphviz loses the labels of edges when it packs clusters into rows. Only a loop's graph cannot do without them.
  const isPacked = shown.length > GRAPHS_IN_A_ROW && !shown.some(({ bounds }) => bounds);
  const isSideways = !isPacked && areFlat(shown);
  const packing = isPacked ? `, pack=12, packmode="array_ti${GRAPHS_IN_A_ROW}"` : "";
  // On its side, Graphviz puts the last one at the top.
  const ordered = isSideways ? shown.toReversed() : shown;
  return digraph([
    `graph [nodesep=0.25, ranksep=0.25${packing}${isSideways ? ", rankdir=LR" : ""}]`,
    'node [shape=box, style="rounded,filled", fillcolor=white, height=0.26, margin="0.08,0.03"]',
    ...ordered.flatMap((graph, number) => cluster(graph, number, !isPacked, isSideways)),
    ...note,
  ]);
}

function cluster(graph: Graph, number: number, labelsEdges: boolean, isSideways: boolean): string[] {
  const { fn, block, nodes, edges, path, recurrence } = graph;
  const id = (node: number): string => `g${number}n${node}`;
  const bold = `color="${colors.accent}" penwidth=1.8`;
  const heading = [
    `<font face="Courier" point-size="12"><b>${escaped(`${fn.sourceName}, ${block.label}`)}</b></font>`,
    ...findingsOf(graph).map(
      ([name, text]) => `<font face="Courier" point-size="9">${name}: ${text.split(":")[0]}</font>`,
    ),
  ].map((line) => `<tr><td>${line}</td></tr>`);
  const drawNode = ({ text, latency, span }: Node, index: number): string => {
    const label = `${escaped(text.replace(/ +/g, " "))}<font color="${colors.faint}" point-size="9"> ${latency}</font>`;
    const fill = recurrence?.some(({ to }) => to === index) ? ` fillcolor="${colors.fact}"` : "";
    return `${id(index)} [label=<${label}> ${path.nodes.includes(index) ? bold : ""}${fill}${tooltip(span)}]`;
  };
  const drawEdge = (edge: Dependence): string => {
    const { from, to, latency, distance, kind } = edge;
    const isCritical = distance === 0 && path.nodes.includes(from) && path.nodes[path.nodes.indexOf(from) + 1] === to;
    const label = distance > 0 ? `${latency}, ${plural(distance, "trip")}` : latency;
    // An edge to an earlier node is laid out as if it went down, or it would upset the order of the rows.
    const style = [isCritical && bold, kind !== "flow" && "style=dashed", from > to && "dir=back"].filter(Boolean);
    return `${id(Math.min(from, to))} -> ${id(Math.max(from, to))} [label="${labelsEdges ? ` ${label} ` : ""}" ${style.join(" ")}]`;
  };
  const drawn = nodes.length > 0 ? nodes.map(drawNode) : [`${id(0)} [shape=point style=invis]`];
  return [
    `subgraph cluster${number} {`,
    `label=<<table border="0" cellspacing="0" cellpadding="1">${heading.join("")}</table>>`,
    ...(isSideways ? drawn.toReversed() : drawn),
    ...edges.map(drawEdge),
    "}",
  ];
}

function dataOf({ fn, block, nodes, edges, path, bounds, recurrence, obstacle }: Graph): object {
  return {
    function: fn.sourceName,
    block: block.label,
    nodes: nodes.map((node, index) => withSource({ ...node, start: path.starts[index] })),
    edges: edges.map((edge) => ({
      ...edge,
      register: edge.register === undefined ? undefined : registerName(edge.register),
    })),
    criticalPath: { nodes: path.nodes, cycles: path.cycles },
    recurrence: recurrence?.map(({ from }) => from),
    bounds,
    obstacle,
  };
}
