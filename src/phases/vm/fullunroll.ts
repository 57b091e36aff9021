/**
 * Replaces a short `for` loop with constant bounds by copies of its body, in which the counter is a constant.
 *
 *     i = 0;  while (i < 2) { f(i * 10);  i = i + 1; }     →     f(0);  f(10);
 */

import { literal } from "../../ast/build.js";
import { fold } from "../../ast/fold.js";
import type { Block, Expression, Program, Statement } from "../../ast/nodes.js";
import type { Scope } from "../../ast/scope.js";
import { mapBlocks, rewriteExpression, rewriteExpressionsIn, visitStatements } from "../../ast/traverse.js";
import { vmArithmetic } from "../../vm/numbers.js";
import type { Compilation } from "../compilation.js";
import { simplify } from "../constprop.js";
import { mapFunctions, mentionsIn } from "./mentions.js";

/** In all the copies together. More would be hard to read, and save little. */
const MOST_STATEMENTS = 32;

export function fullunroll(program: Program, compilation: Compilation): Program {
  return mapFunctions(program, (fn, scope) => {
    const unrollIn = (block: Block): Block => {
      const result: Statement[] = [];
      for (const node of block.map((statement) => mapBlocks(statement, unrollIn))) {
        const copies = copiesOf(result.at(-1), node, scope);
        if (copies) compilation.remark(node.span, "unrolled completely");
        if (copies) result.splice(-1, 1, ...copies);
        else result.push(node);
      }
      return result;
    };
    const body = unrollIn(fn.body);
    const written = mentionsIn(body, "writes");
    return { ...fn, body, variables: fn.variables.filter(({ name, isCounter }) => !isCounter || written.has(name)) };
  });
}

/** What can replace a loop and the statement before it, which starts its counter. */
function copiesOf(start: Statement | undefined, loop: Statement, scope: Scope): Block | undefined {
  if (loop.kind !== "while" || start?.kind !== "assign") return undefined;
  const counter = start.target.name;
  const advance = loop.body.at(-1);
  if (!scope.variable(counter).isCounter || advance?.kind !== "assign" || advance.target.name !== counter)
    return undefined;
  const body = loop.body.slice(0, -1);
  let size = 0;
  visitStatements(body, () => size++);

  const copies: Statement[] = [];
  let value = start.value;
  for (let trips = 0; value.kind === "literal" && trips * Math.max(size, 1) <= MOST_STATEMENTS; trips++) {
    const substitute = withValue(counter, value.value);
    const goesOn = rewriteExpression(loop.condition, substitute);
    if (goesOn.kind !== "literal") break;
    if (!goesOn.value) return copies;
    for (const copy of rewriteExpressionsIn(body, substitute)) copies.push(copy);
    value = rewriteExpression(advance.value, substitute);
  }
  return undefined;
}

function withValue(counter: string, value: number): (node: Expression) => Expression {
  return (node) =>
    node.kind === "name" && node.name === counter ? literal(value, node.span) : simplify(fold(node, vmArithmetic));
}
