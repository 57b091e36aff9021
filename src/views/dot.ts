/** Trees and control-flow graphs in Graphviz's DOT language. */

import type { Span } from "../source/file.js";
import type { ListingLine } from "../source/listing.js";
import type { Analysis } from "./analyses.js";
import type { Stage } from "./dump.js";
import { type Fact, printFact } from "./facts.js";
import { type BlockView, type FunctionView, flowGraphs, spaced } from "./flow.js";
import { rootLine } from "./lines.js";
import { type TreeNode, treeOf } from "./tree.js";

/** The page knows these colours, and replaces them by those of its theme. */
export const colors = { ink: "#1f2430", faint: "#687082", heading: "#e9eaed", fact: "#fff6dc", accent: "#b3530a" };

const defaults = [
  `graph [fontname="Courier-Bold", fontsize=14, fontcolor="${colors.ink}", color="${colors.faint}", style=rounded]`,
  `node [fontname="Courier", fontsize=11, fontcolor="${colors.ink}", color="${colors.faint}"]`,
  `edge [fontname="Helvetica", fontsize=10, fontcolor="${colors.faint}", color="${colors.faint}", arrowsize=0.7]`,
];

/** There is nothing to draw before parsing, nor of a function that is gone. */
export function stageToDot(stage: Stage, only: string | undefined, show: readonly Analysis[]): string | undefined {
  const tree = treeOf(stage, only);
  const graphs = flowGraphs(stage, only, show);
  return tree?.length ? treeToDot(tree) : graphs?.length ? flowToDot(graphs) : undefined;
}

export function digraph(statements: readonly string[]): string {
  return `digraph "" {\n${defaults
    .concat(statements)
    .map((statement) => `  ${statement}\n`)
    .join("")}}\n`;
}

/** All text goes in HTML-like labels. Graphviz gives a meaning to backslashes even there, and XML bans controls. */
export function escaped(text: string): string {
  return text
    .replace(/\p{Cc}/gu, " ")
    .replaceAll("\\", "\\\\")
    .replace(/[&<>"[\]]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The page finds the source line of a node or an instruction in its tooltip. */
export function tooltip(span: Span | undefined): string {
  const line = rootLine(span);
  return line === undefined ? "" : ` tooltip="line ${line}"`;
}

/** A wide tree is easier to read on its side. */
const mostNodesUpright = 36;

export function treeToDot(nodes: readonly TreeNode[], more: readonly string[] = []): string {
  const statements = [
    `graph [rankdir=${nodes.length > mostNodesUpright ? "LR" : "TB"}, ordering=out, nodesep=0.1, ranksep=0.1]`,
    'node [shape=box, style="rounded,filled", fillcolor=white, width=0.3, height=0.26, margin="0.08,0.03"]',
    "edge [arrowhead=none]",
    ...more,
  ];
  const roots = nodes.filter(({ parent }) => parent === undefined);
  for (const { id } of roots.length > 1 ? roots : []) statements.push(`program -> n${id}`);
  for (const { id, parent, role, kind, label, type, span } of nodes) {
    const typeText = type ? `<font color="${colors.faint}" point-size="9"> ${type}</font>` : "";
    const fill = kind === "function" || kind === "variable" ? ` fillcolor="${colors.heading}"` : "";
    statements.push(`n${id} [label=<${escaped(label)}${typeText}>${fill}${tooltip(span)}]`);
    if (parent !== undefined) statements.push(`n${parent} -> n${id}${role ? ` [label=" ${role} "]` : ""}`);
  }
  return digraph(statements);
}

function flowToDot(functions: readonly FunctionView[]): string {
  const statements = ["graph [nodesep=0.35, ranksep=0.3]", "node [shape=plain]"];
  for (const [number, { name, blocks }] of functions.entries()) {
    const ids = new Map(blocks.map((block, index) => [block.label, `f${number}b${index}`]));
    statements.push(`subgraph cluster${number} {`, `  label=<${escaped(name)}>`);
    for (const block of blocks) statements.push(`  ${ids.get(block.label)} [label=<${blockTable(block)}>]`);
    for (const { label, successors } of blocks) {
      for (const { to, when, closesLoop } of successors) {
        const style = closesLoop ? ` color="${colors.accent}" penwidth=1.5 weight=0` : "";
        statements.push(`  ${ids.get(label)} -> ${ids.get(to)} [label="${when ? ` ${when} ` : ""}"${style}]`);
      }
    }
    statements.push("}");
  }
  return digraph(statements);
}

function blockTable({ label, code, facts }: BlockView): string {
  const rows = [
    row(`<b>${escaped(label)}</b>`, ` bgcolor="${colors.heading}"`),
    ...facts.filter((fact) => !fact.holdsAtExit).map(factRow),
    ...code.map(codeRow),
    ...facts.filter((fact) => fact.holdsAtExit).map(factRow),
  ];
  return `<table border="1" cellborder="0" cellspacing="0" cellpadding="2">${rows.join("")}</table>`;
}

function row(content: string, attributes: string): string {
  return `<tr><td align="left" balign="left"${attributes}>${content}</td></tr>`;
}

function codeRow({ text, span }: ListingLine): string {
  return row(`${escaped(spaced(text))} `, ` bgcolor="white"${tooltip(span)}`);
}

function factRow(fact: Fact): string {
  return row(printFact(fact, 40).map(escaped).join("<br/>"), ` bgcolor="${colors.fact}"`);
}
