/** How type errors speak of types. */

import type { Type } from "../../ast/nodes.js";

/** `an int`, `a float array of 2 dimensions` */
export function describeType(type: Type, rank = 0): string {
  const scalar = `${type === "int" ? "an" : "a"} ${type}`;
  if (rank === 0) return scalar;
  return rank === 1 ? `${scalar} array` : `${scalar} array of ${rank} dimensions`;
}
