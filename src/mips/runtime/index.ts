/**
 * The runtime: the standard library and array allocation, in assembly. Each file gets private copies of what it needs.
 *
 * The source is a series of paragraphs, each a routine or a piece of data. `@name` is the label of a paragraph, and
 * `@.name` a label inside the current one.
 */

import { runtimeSymbol } from "../../source/linkage.js";
import type { Target } from "../targets.js";
import { inputRoutines } from "./input.js";
import { memoryRoutines } from "./memory.js";
import { outputRoutines } from "./output.js";
import { startupRoutines } from "./startup.js";

interface Paragraph {
  readonly lines: readonly string[];
  readonly section: "code" | "data" | "zeros";
  /** The labels of the paragraphs that it mentions. */
  readonly needs: readonly string[];
}

/** This line comes between a module and its copy of the runtime. */
export const runtimeHeading = "\t# The CiviC runtime";

function parseParagraph(text: string): [string, Paragraph] {
  const needs = Array.from(text.matchAll(/@(\w+)/g), ([, name]) => runtimeSymbol(name));
  const [label] = needs;
  const lines = text
    .replaceAll("@.", `${label}.`)
    .replaceAll("@", runtimeSymbol(""))
    .replace(/^#/gm, "\t#")
    .split("\n");
  const section = /\t\.space/.test(text) ? "zeros" : /\t\.(word|ascii|comm)/.test(text) ? "data" : "code";
  return [label, { lines, section, needs }];
}

const parsed = new Map<Target, ReadonlyMap<string, Paragraph>>();

function paragraphsFor(target: Target): ReadonlyMap<string, Paragraph> {
  let paragraphs = parsed.get(target);
  if (!paragraphs) {
    const memory = memoryRoutines(target.arrayChunkBytes);
    const source = outputRoutines + inputRoutines + memory + startupRoutines + target.systemLayer;
    paragraphs = new Map(source.trim().split("\n\n").map(parseParagraph));
    parsed.set(target, paragraphs);
  }
  return paragraphs;
}

/** The text of those of the symbols that belong to the runtime, and of all that they need in turn. */
export function runtimeText(symbols: Iterable<string>, target: Target): string[] {
  const paragraphs = paragraphsFor(target);
  const wanted = new Set(symbols);
  for (const symbol of wanted) for (const need of paragraphs.get(symbol)?.needs ?? []) wanted.add(need);

  const section = (kind: Paragraph["section"], directive: string): string[] => {
    const chosen = [...paragraphs].filter(([label, { section }]) => section === kind && wanted.has(label));
    const alignment = kind === "code" ? [] : ["\t.align\t2"];
    return chosen.length === 0
      ? []
      : ["", directive, ...alignment, ...chosen.flatMap(([, { lines }]) => [...lines, ""])];
  };
  // Data comes first, because xgcc's assembler gets a store to a later symbol wrong.
  const lines = [...section("data", "\t.data"), ...section("zeros", target.zeroSection), ...section("code", "\t.text")];
  return lines.length === 0 ? [] : ["", runtimeHeading, ...lines];
}
