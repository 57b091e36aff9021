/** Whether control can get past a statement. Only a literal condition counts as known, so the rule is easy to state. */

import type { Block, Expression, Statement } from "../../ast/nodes.js";

export function isLiteralTrue(condition: Expression): boolean {
  return condition.kind === "literal" && condition.value !== 0;
}

export function blockCanFinish(block: Block): boolean {
  return block.every(canFinish);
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
