/**
 * Prints SSA form as the text that `read.ts` reads and docs/ssa.md describes. Constants, parameters and addresses
 * appear where they are used.
 *
 *     b1:  ; from b0, b1
 *         v4 = phi [b0: 0, b1: v9]  ; i
 *         v7 = load [a] v6
 */

import { reversePostorder } from "../flow/graph.js";
import type { DataItem } from "../source/linkage.js";
import type { Listing, ListingLine } from "../source/listing.js";
import { type Block, forEachIn, isExported, isInFrame, type SsaFunction, type SsaModule, type Value } from "./ir.js";
import { blockName, type LocalNames, ModuleNames, placeType, valueName } from "./names.js";
import type { Place } from "./places.js";

export { blockName, valueName };

/** As JSON, but without a `;`, so that the first one in a line always starts its comment. */
function quoted(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]|;/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function definition(value: Value, block: Block, { places, frame, parameters }: LocalNames): string {
  const args = value.args.map((arg) =>
    arg.op === "address" && isInFrame(arg.storage)
      ? `&${frame.get(arg.storage)}`
      : (parameters.get(arg) ?? valueName(arg)),
  );
  const within = (place: Place | undefined): string => (place ? `[${places.get(place)}] ` : "");
  switch (value.op) {
    case "phi": {
      const edges = args.map((arg, index) => `${blockName(block.predecessors[index])}: ${arg}`);
      return `phi [${edges.join(", ")}]${value.variable?.name ? `  ; ${value.variable.name}` : ""}`;
    }
    case "load":
    case "store":
      return `${value.op} ${within(value.place)}${args.join(", ")}`;
    case "call": {
      const { callee, arrays } = value;
      const passed = args.map((arg, index) => within(arrays[index]) + arg);
      return `call ${callee.kind === "function" ? callee.signature.name : callee.symbol}(${passed.join(", ")})`;
    }
    case "check":
      return `check ${args.join(", ")}, ${quoted(value.message)}`;
    case "jump":
    case "branch":
      return `${value.op} ${[...args, ...block.successors.map(blockName)].join(", ")}`;
    default:
      return `${value.op} ${args.join(", ")}`.trimEnd();
  }
}

export function printInstructions(block: Block, names: LocalNames): Listing {
  const listing: Listing = [];
  forEachIn(block, (value) => {
    const result = value.type === "void" ? "" : `${valueName(value)} = `;
    listing.push({ text: `    ${result}${definition(value, block, names)}`, span: value.span });
  });
  return listing;
}

function label(block: Block): ListingLine {
  const from = block.predecessors.length > 0 ? `  ; from ${block.predecessors.map(blockName).join(", ")}` : "";
  return { text: `${blockName(block)}:${block.isRemainder ? " remainder" : ""}${from}` };
}

function placeDeclaration([place, name]: [Place, string]): string {
  return `${place.isShared ? "shared " : ""}place ${placeType(place)} ${name}`;
}

export function printSsaFunction(fn: SsaFunction, moduleNames: ModuleNames): Listing {
  const { name, returnType, span } = fn.signature;
  const names = moduleNames.within(fn);
  const blocks = reversePostorder(fn.entry);
  const parameters = fn.parameters.map(
    (it) => `${it.place ? placeType(it.place) : it.type} ${names.parameters.get(it)}`,
  );
  const counters = blocks.flatMap(({ phis }) => phis.filter(({ variable }) => variable?.isCounter));
  const declarations = [
    ...[...names.places].filter(([{ kind }]) => kind === "localArray").map(placeDeclaration),
    ...[...names.frame].map(([{ length }, name]) => `frame ${name}[${length}]`),
    ...(counters.length > 0 ? [`counters ${counters.map(valueName).join(", ")}`] : []),
  ];
  return [
    { text: `${isExported(fn) ? "export " : ""}${returnType} ${name}(${parameters.join(", ")}) {`, span },
    ...declarations.map((text) => ({ text: `    ${text}` })),
    ...blocks.flatMap((block) => [label(block), ...printInstructions(block, names)]),
    { text: "}" },
  ];
}

function dataDeclaration({ linkage, symbol, length, words }: DataItem): string {
  const start = words.length > 0 ? ` = ${words.join(", ")}` : "";
  return `${linkage === "private" ? "" : `${linkage} `}data ${symbol}[${length}]${start}`;
}

export function printModule(module: SsaModule): Listing {
  const names = new ModuleNames(module);
  const declarations = [
    ...module.shared.map(({ direction, symbol, type }) => `${direction}s ${symbol} ${quoted(type)}`),
    ...module.data.map(dataDeclaration),
    ...[...names.places].map(placeDeclaration),
  ];
  return [declarations.map((text) => ({ text })), ...module.functions.map((fn) => printSsaFunction(fn, names))]
    .filter((section) => section.length > 0)
    .flatMap((section, index) => (index > 0 ? [{ text: "" }, ...section] : section));
}
