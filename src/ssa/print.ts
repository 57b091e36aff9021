/**
 * Prints SSA form. Constants, parameters and addresses appear where they are used.
 *
 *     b1:  ; from b0, b1
 *         v4 = phi [b0: 0, b1: v9]  ; i
 *         v7 = load [a] v6
 */

import { reversePostorder } from "../flow/graph.js";
import type { Listing } from "../source/listing.js";
import { floatText } from "../source/numbers.js";
import { type Block, forEachIn, isInFrame, type SsaFunction, type SsaModule, type Value } from "./ir.js";

export function blockName(block: Block): string {
  return `b${block.id}`;
}

export function valueName(value: Value): string {
  if (value.op === "const") return value.type === "float" ? floatText(value.constant) : `${value.constant}`;
  if (value.op === "address") return `&${isInFrame(value.storage) ? value.storage.name : value.storage.symbol}`;
  return value.op === "parameter" ? `%${value.name}` : `v${value.id}`;
}

function definition(value: Value, block: Block): string {
  const args = value.args.map(valueName);
  switch (value.op) {
    case "phi": {
      const edges = args.map((arg, index) => `${blockName(block.predecessors[index])}: ${arg}`);
      return `phi [${edges.join(", ")}]${value.variable?.name ? `  ; ${value.variable.name}` : ""}`;
    }
    case "load":
    case "store":
      return `${value.op} [${value.place.name}] ${args.join(", ")}`;
    case "call":
      return `call ${value.callee.kind === "function" ? value.callee.signature.name : value.callee.symbol}(${args.join(", ")})`;
    case "check":
      return `check ${args.join(", ")}  ; ${value.message}`;
    case "jump":
    case "branch":
      return `${value.op} ${[...args, ...block.successors.map(blockName)].join(", ")}`;
    default:
      return `${value.op} ${args.join(", ")}`.trimEnd();
  }
}

export function printBlock(block: Block): Listing {
  const from = block.predecessors.length > 0 ? `  ; from ${block.predecessors.map(blockName).join(", ")}` : "";
  const listing: Listing = [{ text: `${blockName(block)}:${from}` }];
  forEachIn(block, (value) => {
    const result = value.type === "void" ? "" : `${valueName(value)} = `;
    listing.push({ text: `    ${result}${definition(value, block)}`, span: value.span });
  });
  return listing;
}

export function printSsaFunction(fn: SsaFunction): Listing {
  const { name, returnType, isPublic, span } = fn.signature;
  const parameters = fn.parameters.map((it) => `${it.place ? `${it.place.type}[]` : it.type} ${valueName(it)}`);
  const header = `${isPublic ? "export " : ""}${returnType} ${name}(${parameters.join(", ")}) {`;
  return [{ text: header, span }, ...reversePostorder(fn.entry).flatMap(printBlock), { text: "}" }];
}

export function printModule({ data, functions }: SsaModule): Listing {
  const items = data.map(({ linkage, symbol, length, words }) => {
    const start = words.length > 0 ? ` = ${words.join(", ")}` : "";
    return { text: `${linkage === "private" ? "" : `${linkage} `}data ${symbol}[${length}]${start}` };
  });
  const sections = [items, ...functions.map(printSsaFunction)].filter((section) => section.length > 0);
  return sections.flatMap((section, index) => (index > 0 ? [{ text: "" }, ...section] : section));
}
