/** The symbol table: each scope with the names that it declares, what they hide, and where they are used. */

import type { Program } from "../../ast/nodes.js";
import { type DeclaredName, type ScopeNode, scopeTree, typeText } from "../../ast/scopetree.js";
import { colors, digraph, escaped, tooltip } from "../dot.js";
import { isPicked } from "../dump.js";
import { lineLabel, locationOf, withSource } from "../lines.js";
import { atMost, isInLibraryHeader, type Row, table, type View, withinBudget } from "./view.js";

const MOST_LINES_OF_USE = 8;

export function symbolView(program: Program, only: string | undefined): View {
  const root = narrowed(scopeTree(program), only);
  return {
    listing: () => table([{ cells: ["", "kind", "type", "line", "used on"] }, ...rowsOf(root, "")]),
    dot: () => draw(root),
    json: () => dataOf(root),
  };
}

/** The scopes around a function stay, with the names that it uses or hides. So do the library routines in use. */
function narrowed(root: ScopeNode, only: string | undefined): ScopeNode {
  const pathOf = (scope: ScopeNode, around: string): string =>
    scope.kind === "function" ? `${around}.${scope.name}` : around;
  const findPicked = (scope: ScopeNode, around: string): ScopeNode[] =>
    isPicked(pathOf(scope, around), only)
      ? [scope]
      : scope.children.flatMap((child) => findPicked(child, pathOf(scope, around)));
  const picked = findPicked(root, "");
  const namesIn = ({ symbols, children }: ScopeNode): DeclaredName[] => [...symbols, ...children.flatMap(namesIn)];
  const hidden = new Set(picked.flatMap(namesIn).map(({ hides }) => hides));
  const matters = (symbol: DeclaredName): boolean =>
    hidden.has(symbol) ||
    [symbol.node.span, ...symbol.uses].some(({ file, start }) =>
      picked.some(({ span }) => span?.file === file && span.start <= start && start < span.end),
    );

  const keep = (scope: ScopeNode): ScopeNode[] => {
    if (picked.includes(scope)) return [scope];
    const children = scope.children.flatMap(keep);
    return children.length > 0 ? [{ ...scope, symbols: scope.symbols.filter(matters), children }] : [];
  };
  const [kept = { ...root, symbols: [], children: [] }] = keep(root);
  return {
    ...kept,
    symbols: kept.symbols.filter(({ node, uses }) => uses.length > 0 || !isInLibraryHeader(node.span)),
  };
}

function titleOf({ kind, name, span }: ScopeNode): string {
  return span ? `${kind} ${name}${kind === "for" ? `, line ${lineLabel(span)}` : ""}` : "global scope";
}

function kindOf({ kind, node }: DeclaredName): string {
  return "linkage" in node && node.linkage !== "private" ? `${node.linkage} ${kind}` : kind;
}

function nameOf({ name, uniqueName }: DeclaredName): string {
  return name === uniqueName ? name : `${name} → ${uniqueName}`;
}

function lineOf({ node: { span } }: DeclaredName): string {
  return lineLabel((isInLibraryHeader(span) && span.file.includedFrom) || span);
}

function rowsOf(scope: ScopeNode, indent: string): Row[] {
  const rows = scope.symbols.map((symbol): Row => {
    const { node, uses, hides } = symbol;
    const lines = uses.toSorted((a, b) => a.start - b.start).map(lineLabel);
    const used = atMost(MOST_LINES_OF_USE, [...new Set(lines)]).join(" ") || "-";
    const remarks = hides ? `${used}; hides line ${lineOf(hides)}` : used;
    return {
      cells: [`${indent}  ${nameOf(symbol)}`, kindOf(symbol), typeText(node), lineOf(symbol), remarks],
      span: node.span,
    };
  });
  const inner = scope.children.flatMap((child) => rowsOf(child, `${indent}  `));
  return [{ cells: [`${indent}${titleOf(scope)}:`], span: scope.span }, ...rows, ...inner];
}

function draw(root: ScopeNode): string {
  const sizeOf = ({ symbols, children }: ScopeNode): number =>
    children.reduce((size, child) => size + sizeOf(child), 1 + symbols.length);
  const { kept, note } = withinBudget(root.children, sizeOf, "function");
  const scopes = drawn({ ...root, children: kept }, "s");
  return digraph(["graph [rankdir=RL, nodesep=0.2, ranksep=0.3]", "node [shape=plain]", ...scopes, ...note]);
}

/** Each scope points to the one around it, which is the way that a name is looked up. */
function drawn(scope: ScopeNode, id: string): string[] {
  const rows = scope.symbols.map((symbol) => {
    const cells = [nameOf(symbol), typeText(symbol.node), kindOf(symbol)].map(escaped);
    const attributes = `align="left" bgcolor="${symbol.hides ? colors.fact : "white"}"${tooltip(symbol.node.span)}`;
    return `<tr>${cells.map((cell) => `<td ${attributes}>${cell} </td>`).join("")}</tr>`;
  });
  const title = `<td colspan="3" align="left" bgcolor="${colors.heading}"><b>${escaped(titleOf(scope))}</b></td>`;
  return [
    `${id} [label=<<table border="1" cellborder="0" cellspacing="0"><tr>${title}</tr>${rows.join("")}</table>>]`,
    ...scope.children.flatMap((child, index) => [...drawn(child, `${id}_${index}`), `${id}_${index} -> ${id}`]),
  ];
}

function dataOf({ kind, name, span, symbols, children }: ScopeNode): object {
  return withSource({
    kind,
    name,
    span,
    symbols: symbols.map(({ name, uniqueName, kind, node, hides, uses }) =>
      withSource({
        name,
        uniqueName,
        kind,
        type: typeText(node),
        linkage: "linkage" in node ? node.linkage : "private",
        hides: hides && locationOf(hides.node.span),
        uses: uses.map(locationOf),
        span: node.span,
      }),
    ),
    scopes: children.map(dataOf),
  });
}
