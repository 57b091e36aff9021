/** Whether control can get past a statement. Only a literal condition counts as known, so the rule is easy to state. */

import type { Block, Expression, Statement } from "../../ast/nodes.js";
import type { Span } from "../../source/file.js";
import { armsOf } from "./parts.js";

function isLiteralTrue(condition: Expression): boolean {
  return condition.kind === "literal" && condition.value !== 0;
}

export function blockCanFinish(block: Block): boolean {
  return block.every(canFinish);
}

/** The last condition on a path that reaches the end of the block, and the way in which it goes there. */
export function wayOut(block: Block): { span: Span; message: string } | undefined {
  const last = block.at(-1);
  if (last?.kind === "while" || last?.kind === "for") {
    const { span } = last.kind === "for" ? last.stop : last.condition;
    return { span, message: "nothing is returned once this loop ends" };
  }
  if (last?.kind !== "if") return undefined;
  const arms = armsOf(last);
  const open = arms.find(({ whenTrue }) => blockCanFinish(whenTrue));
  const { condition, whenTrue, whenFalse } = open ?? arms[arms.length - 1];
  const message = `nothing is returned when this is ${open ? "true" : "false"}`;
  return wayOut(open ? whenTrue : whenFalse) ?? { span: condition.span, message };
}

function canFinish(node: Statement): boolean {
  switch (node.kind) {
    case "return":
      return false;
    case "if":
      return blockCanFinish(node.whenTrue) || (!isLiteralTrue(node.condition) && blockCanFinish(node.whenFalse));
    case "while":
      return !isLiteralTrue(node.condition);
    case "doWhile":
      return !isLiteralTrue(node.condition) && blockCanFinish(node.body);
    case "assign":
    case "callStatement":
    case "for":
    case "allocate":
      return true;
  }
}
