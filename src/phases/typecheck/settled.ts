/** Warns of two tests of one int whose outcome is settled, as in `n != 0 || n != 1`: the other operator was meant. */

import { writtenName } from "../../ast/names.js";
import type { Binary, Expression } from "../../ast/nodes.js";
import type { Reporter } from "../../source/diagnostics.js";
import { constantInt, isWrittenOut, valueGiven } from "./constant.js";

/** `node` is an `&&` or an `||`. */
export function checkPairOfTests(node: Binary, reporter: Reporter): void {
  const [left, right] = [testIn(node.left), testIn(node.right)];
  if (!left || !right || left.variable.name !== right.variable.name) return;
  // The outcome can only change at a bound.
  const samples = [left.bound, right.bound].flatMap((bound) => [bound - 1, bound, bound + 1]);
  const settled = Number(node.operator === "||");
  if (samples.some((sample) => valueGiven(node, () => sample) !== settled)) return;
  const [outcome, other] = settled ? ["true", "&&"] : ["false", "||"];
  reporter.warning(node.span, `this is ${outcome} whatever '${writtenName(left.variable)}' is`, {
    hint: `${settled ? "one of the two tests always holds" : "the two tests never both hold"}; was '${other}' meant?`,
  });
}

function testIn(node: Expression): { variable: Expression & { kind: "name" }; bound: number } | undefined {
  if (node.kind !== "binary" || node.left.kind !== "name" || !isWrittenOut(node.right)) return undefined;
  return { variable: node.left, bound: constantInt(node.right) ?? 0 };
}
