/**
 * Makes a generated program smaller while it stays interesting. The edits know nothing of types or scopes: one that
 * spoils the program makes it uninteresting, and is dropped.
 */

import type { Expression } from "../../src/ast/nodes.js";
import type { Module } from "../support/samples.js";
import { parseModule } from "./oracle/parse.js";

/** Lists smaller versions of a text, in the order of the places that they change. */
type Pass = (module: Module) => string[];

/** Beyond this, trying every line and expression would take too long. */
const mostLinesForFineEdits = 150;

/** `isInteresting` may throw on a spoilt program. */
export function shrink(
  program: readonly Module[],
  isInteresting: (modules: readonly Module[]) => boolean,
): readonly Module[] {
  let smallest = program;
  const keeps = (position: number, text: string): boolean => {
    const candidate = smallest.with(position, { ...smallest[position], text });
    try {
      if (!isInteresting(candidate)) return false;
    } catch {
      return false;
    }
    smallest = candidate;
    return true;
  };
  // Going backwards removes a name's uses before its declaration, and leaves the edits still to try where they were.
  const apply = (pass: Pass, position: number): void => {
    let texts = pass(smallest[position]);
    for (let at = texts.length - 1; at >= 0; at--) {
      if (at < texts.length && keeps(position, texts[at])) texts = pass(smallest[position]);
    }
  };
  for (let before: unknown; before !== smallest; ) {
    before = smallest;
    const isGiant = smallest.some(({ text }) => text.split("\n").length > mostLinesForFineEdits);
    for (const pass of isGiant ? [withoutRuns] : [withoutLines, withoutArguments, withSimplerExpressions]) {
      for (let position = program.length - 1; position >= 0; position--) apply(pass, position);
    }
  }
  return smallest;
}

/** Drops a sixteenth of the lines, but for those that open or close a group. */
function withoutRuns({ text }: Module): string[] {
  const lines = text.split("\n");
  const length = Math.ceil(lines.length / 16);
  const without = (run: number) => lines.filter((line, at) => Math.floor(at / length) !== run || /[{}]/.test(line));
  return Array.from({ length: 16 }, (_, run) => without(run).join("\n")).filter((smaller) => smaller !== text);
}

/** Drops a line, a part of one, a braced group, or only the braces around a group. */
function withoutLines({ text }: Module): string[] {
  const lines = text.split("\n");
  const indentation = (line: string) => line.search(/\S/);
  const replaced = (from: number, to: number, others: string[]) =>
    lines.toSpliced(from, to - from + 1, ...others).join("\n");
  const edits: string[][] = lines.map(() => []);
  for (const [at, line] of lines.entries()) {
    if (line.endsWith(";") && !line.trim().startsWith("}")) {
      const parts = Array.from(line.matchAll(/\w[^;]*; ?/g), ([part]) => part);
      const initializer = / = [^;]*/.exec(line) ?? [];
      const smaller = [...initializer, ...(parts.length > 1 ? parts : [])].map((part) =>
        line.replace(part, "").trimEnd(),
      );
      edits[at].push(...smaller.map((rest) => replaced(at, at, [rest])), replaced(at, at, []));
    } else if (line.endsWith("{")) {
      const end = lines.findIndex(
        (other, to) => to > at && indentation(other) === indentation(line) && !other.endsWith("{"),
      );
      const inside = lines.slice(at + 1, end).filter((inner) => indentation(inner) > indentation(line));
      const unwrapped = inside.map((inner) => inner.slice(2));
      const isElse = line.trim().startsWith("}");
      // These are listed at the group's end, so that they are tried before the lines inside it.
      if (isElse) edits[end].unshift(replaced(at, end - 1, []));
      else edits[end].push(replaced(at, end, unwrapped), replaced(at, end, []));
    }
  }
  return edits.flat();
}

/** Every node of a tree, parents first. The compiler's own traversal is among the things under test. */
function nodesOf(tree: unknown): object[] {
  if (typeof tree !== "object" || tree === null) return [];
  const children = Object.entries(tree).flatMap(([key, child]) => (key === "span" ? [] : nodesOf(child)));
  return [tree, ...children];
}

function expressionsOf(tree: unknown): Expression[] {
  const kinds = ["literal", "name", "element", "call", "unary", "binary", "cast"];
  return nodesOf(tree).filter((node): node is Expression => "kind" in node && kinds.includes(String(node.kind)));
}

/** Replaces an expression by one of its operands, or by a constant. */
function withSimplerExpressions(module: Module): string[] {
  const { name, text } = module;
  const own = expressionsOf(parseModule(module)).filter(({ span }) => span.file.name === name);
  const texts = own.flatMap((node) => {
    const { start, end } = node.span;
    const operands = node.kind === "binary" ? [node.left, node.right] : "operand" in node ? [node.operand] : [];
    const parts = operands.flatMap(({ kind, span }) => {
      const part = text.slice(span.start, span.end);
      return kind === "binary" ? [`(${part})`, part] : [part];
    });
    const constants = node.kind === "literal" ? [] : ["1", "0", "1.0", "true", "false"];
    const isSimpler = (other: string) =>
      other.length < end - start || (node.kind === "name" && constants.includes(other));
    return [...constants, ...parts.reverse()]
      .filter(isSimpler)
      .map((other) => text.slice(0, start) + other + text.slice(end));
  });
  const withoutIdleParentheses = text.replace(/(?<![\w)] ?)\(([\w.]+)\)(?! ?[\w(-])/g, "$1");
  // Backwards, so that parents are tried before their children.
  return [...(withoutIdleParentheses === text ? [] : [withoutIdleParentheses]), ...texts.reverse()];
}

/** Drops one parameter of a function, and that argument of its calls. */
function withoutArguments({ text }: Module): string[] {
  const names = Array.from(text.matchAll(/\b(?:int|float|bool|void) (\w+)\(/g), ([, name]) => name);
  return names.flatMap((name) => {
    const starts = Array.from(
      text.matchAll(new RegExp(`\\b${name}\\(`, "g")),
      ({ 0: head, index }) => index + head.length,
    );
    return listAt(text, starts[0]).items.flatMap((item, position) => {
      if (item === "") return [];
      return starts.reduceRight((rest, start) => {
        const { items, end } = listAt(rest, start);
        return rest.slice(0, start) + items.toSpliced(position, 1).join(", ") + rest.slice(end);
      }, text);
    });
  });
}

/** The comma-separated items from `start` up to the parenthesis that closes them. */
function listAt(text: string, start: number): { items: string[]; end: number } {
  const items = [""];
  let end = start;
  for (let depth = 0; depth > 0 || text[end] !== ")"; end++) {
    if ("([".includes(text[end])) depth++;
    if (")]".includes(text[end])) depth--;
    if (text[end] === "," && depth === 0) items.push("");
    else items[items.length - 1] += text[end];
  }
  return { items: items.map((item) => item.trim()), end };
}
