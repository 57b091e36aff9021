/**
 * The interference graph. The allocator never builds one: it asks whether lifetimes overlap (`mips/lifetimes.ts`), and
 * this joins the registers for which they do. Int and float registers do not compete, so no edge joins the two kinds.
 */

import { findLiveSets } from "../../mips/analysis/liveness.js";
import { type Instruction, instructionsOf, type MachineFunction } from "../../mips/code.js";
import { findLifetimes, type Lifetime } from "../../mips/lifetimes.js";
import { asCopy, defsOf } from "../../mips/operands.js";
import { isFloat, isVirtual, type Register, registerName } from "../../mips/registers.js";
import { instructionText } from "../../mips/writer.js";
import { floatBank, intBank } from "../../phases/regalloc/assign.js";
import { plural } from "../../source/diagnostics.js";
import type { Listing } from "../../source/listing.js";
import { colors, digraph, escaped, tooltip } from "../dot.js";
import { abbreviate } from "../facts.js";
import { linkedCopy, spaced } from "../flow.js";
import { withSource } from "../lines.js";
import { emptyView, joinParts, type Row, table, type View, withinBudget } from "./view.js";

/** The edges grow with the square of the registers that are live at once. A function with more gets only its summary. */
const MOST_EDGES = 200_000;

const onOffer: ReadonlySet<Register> = new Set([intBank, floatBank].flatMap((it) => [...it.scratch, ...it.preserved]));

interface Node {
  readonly register: Register;
  /** The first instruction that writes it. */
  readonly definition: Instruction | undefined;
  /** Virtual registers, and the real ones that the code names while it is live. */
  readonly neighbours: Set<Register>;
  /** Those that it is copied to or from. */
  readonly partners: Set<Register>;
}

interface Graph {
  readonly fn: MachineFunction;
  readonly nodes: readonly Node[];
  /** Between virtual registers. */
  readonly edgeCount: number;
  /** The most int registers, and float ones, that are live at one point. Only virtual ones count. */
  readonly peaks: readonly [number, number];
  readonly isComplete: boolean;
}

export function interferenceView(functions: readonly MachineFunction[]): View {
  const graphs = functions.map(graphOf).filter(({ nodes }) => nodes.length > 0);
  const shown = {
    listing: () => joinParts(graphs.map(print)),
    dot: () => draw(graphs),
    json: () => graphs.map(dataOf),
  };
  return graphs.length > 0 ? shown : emptyView("no register is virtual");
}

function graphOf(original: MachineFunction): Graph {
  const fn = linkedCopy(original);
  const { lifetimes } = findLifetimes(fn, findLiveSets(fn));
  const nodes = new Map<Register, Node>();
  const instructions = instructionsOf(fn);
  const definitions = new Map(instructions.toReversed().flatMap((at) => defsOf(at).map((it) => [it, at] as const)));
  for (const [register, lifetime] of lifetimes.entries()) {
    if (lifetime && isVirtual(register))
      nodes.set(register, {
        register,
        definition: definitions.get(register),
        neighbours: new Set(),
        partners: new Set(),
      });
  }
  for (const copy of instructions.map(asCopy)) {
    if (!copy) continue;
    if (nodes.has(copy.from) || onOffer.has(copy.from)) nodes.get(copy.to)?.partners.add(copy.from);
    if (nodes.has(copy.to) || onOffer.has(copy.to)) nodes.get(copy.from)?.partners.add(copy.to);
  }
  const { edgeCount, peaks } = connect(nodes, lifetimes);
  return { fn, nodes: [...nodes.values()], edgeCount, peaks, isComplete: edgeCount <= MOST_EDGES };
}

/** Sweeps over the positions. A register that becomes live meets all those of its bank that already are. */
function connect(
  nodes: ReadonlyMap<Register, Node>,
  lifetimes: readonly (Lifetime | undefined)[],
): Pick<Graph, "edgeCount" | "peaks"> {
  const events = lifetimes.flatMap((bounds = [], register) =>
    nodes.has(register) || onOffer.has(register)
      ? bounds.map((position, index) => ({ register, position, starts: index % 2 === 0 }))
      : [],
  );
  events.sort((a, b) => a.position - b.position || Number(a.starts) - Number(b.starts));
  const live = [new Set<Register>(), new Set<Register>()];
  const [counts, peaks]: [number, number][] = [
    [0, 0],
    [0, 0],
  ];
  let edgeCount = 0;
  for (const { register, starts } of events) {
    const bank = Number(isFloat(register));
    const node = nodes.get(register);
    if (node) counts[bank] += starts ? 1 : -1;
    peaks[bank] = Math.max(peaks[bank], counts[bank]);
    for (const other of starts && edgeCount <= MOST_EDGES ? live[bank] : []) {
      if (node && nodes.has(other) && !node.neighbours.has(other)) edgeCount++;
      node?.neighbours.add(other);
      nodes.get(other)?.neighbours.add(register);
    }
    if (starts) live[bank].add(register);
    else live[bank].delete(register);
  }
  return { edgeCount, peaks };
}

function namesOf(registers: Iterable<Register>): string[] {
  return [...registers].sort((a, b) => Number(isVirtual(b)) - Number(isVirtual(a)) || a - b).map(registerName);
}

/** A call writes every scratch register. */
function realNeighbours({ register, neighbours }: Node): string[] {
  const { scratch } = isFloat(register) ? floatBank : intBank;
  const real = [...neighbours].filter((other) => !isVirtual(other));
  if (!scratch.every((other) => neighbours.has(other))) return abbreviate(namesOf(real));
  return [...namesOf(real.filter((other) => !scratch.includes(other))), "calls"];
}

function summaryOf({ nodes, edgeCount, peaks: [ints, floats], isComplete }: Graph): string {
  const edges = isComplete ? plural(edgeCount, "edge") : "too many edges to list";
  const crowd = [ints > 0 && `${ints} int`, floats > 0 && `${floats} float`].filter(Boolean).join(" and ");
  return `${plural(nodes.length, "register")}, ${edges}, up to ${crowd} live at once`;
}

function print(graph: Graph): Listing {
  const heading = { cells: [`function ${graph.fn.sourceName}: ${summaryOf(graph)}`], span: graph.fn.span };
  if (!graph.isComplete) return table([heading]);
  const rows = graph.nodes.map((node): Row => {
    const { register, definition, neighbours } = node;
    const others = [...abbreviate(namesOf([...neighbours].filter(isVirtual))), ...realNeighbours(node)];
    const instruction = definition ? spaced(instructionText(definition)) : "";
    return { cells: [`  ${registerName(register)}`, instruction, others.join(" ") || "-"], span: definition?.span };
  });
  return table([heading, { cells: ["", "first written by", "interferes with"] }, ...rows]);
}

function draw(graphs: readonly Graph[]): string {
  const { kept, note } = withinBudget(graphs, ({ nodes, edgeCount }) => nodes.length + edgeCount, "function");
  // On its side, Graphviz puts the last one at the top.
  const clusters = kept.toReversed().flatMap((graph, number) => {
    const id = (register: Register): string => `f${number}r${register}`;
    const statements = graph.nodes.flatMap((node) => {
      const { register, definition, neighbours, partners } = node;
      const isLater = (other: Register): boolean => other > register;
      const real = realNeighbours(node).join(" ");
      const below = real && `<br/><font point-size="8" color="${colors.faint}">${real}</font>`;
      const fill = isFloat(register) ? colors.fact : "white";
      return [
        `${id(register)} [label=<${registerName(register)}${below}> fillcolor="${fill}"${tooltip(definition?.span)}]`,
        ...[...neighbours].filter(isLater).map((other) => `${id(register)} -> ${id(other)}`),
        ...[...partners]
          .filter((other) => isLater(other) && !neighbours.has(other))
          .map((other) => `${id(register)} -> ${id(other)} [style=dashed color="${colors.accent}"]`),
      ];
    });
    return [`subgraph cluster${number} {`, `label=<${escaped(graph.fn.sourceName)}>`, ...statements, "}"];
  });
  return digraph([
    "graph [nodesep=0.2, ranksep=0.2, rankdir=LR]",
    'node [shape=ellipse, style=filled, width=0.5, height=0.35, margin="0.02,0.02"]',
    "edge [dir=none]",
    ...clusters,
    ...note,
  ]);
}

function dataOf({ fn, nodes, peaks: [int, float], isComplete }: Graph): object {
  const registers = nodes.map(({ register, definition, neighbours, partners }) =>
    withSource({
      name: registerName(register),
      interferes: isComplete ? namesOf(neighbours) : undefined,
      copies: namesOf(partners),
      span: definition?.span,
    }),
  );
  return { name: fn.sourceName, mostLive: { int, float }, registers };
}
