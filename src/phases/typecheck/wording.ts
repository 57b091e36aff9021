/** How type errors speak of types, and the conversions that they suggest. */

import type { Expression, Type } from "../../ast/nodes.js";

/** `an int`, `a float array of 2 dimensions` */
export function describeType(type: Type, rank = 0): string {
  const scalar = `${type === "int" ? "an" : "a"} ${type}`;
  if (rank === 0) return scalar;
  return rank === 1 ? `${scalar} array` : `${scalar} array of ${rank} dimensions`;
}

/** The expression as the user wrote it, if that is short enough to quote. */
function quote({ span }: Expression): string {
  const text = span.file.text.slice(span.start, span.end);
  return text.length <= 40 && !text.includes("\n") ? text : "...";
}

/** How to write `node` so that it has the wanted type. */
export function suggestConversion(node: Expression, wanted: Type): string {
  const text = quote(node);
  if (wanted === "bool") {
    if (node.kind === "literal") return `write '${node.value !== 0}'`;
    return `compare it: '${text} != ${node.type === "float" ? "0.0" : "0"}'`;
  }
  if (wanted === "float" && /^(0|-?[1-9]\d*)$/.test(text)) return `write '${text}.0', or cast it: '(float) ${text}'`;
  return `no conversion is implicit, so cast it: '(${wanted}) ${node.kind === "binary" ? `(${text})` : text}'`;
}
