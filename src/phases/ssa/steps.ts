/**
 * Lowers `__next`, the step that cannot wrap around. Holding the counter back would cost a branch on every trip, and
 * hide that it is a counter. So the loop asks before it steps: is the counter short of `stop - step`?
 *
 *     while (i < n) {                   limit = n - 2;  more = i < n;
 *         body                     →    while (more) {
 *         i = __next(i, n, 2);              body  more = i < limit;  i = i + 2;
 *     }                                 }
 *
 * The limit is held at the end of the range of ints if it would itself wrap.
 */

import { assign, binary, conditional, isBefore, literal, nameOf, operandsOfNext, scalar } from "../../ast/build.js";
import { fold } from "../../ast/fold.js";
import type { Expression, FunctionDeclaration, Name, Program, ScalarType } from "../../ast/nodes.js";
import { rewriteExpression, rewriteStatements } from "../../ast/traverse.js";
import type { Span } from "../../source/file.js";
import { INT_MAX, INT_MIN } from "../../source/numbers.js";
import { simplify } from "../constprop.js";

export function lowerSteps({ declarations }: Program): Program {
  let count = 0;
  const lower = (fn: FunctionDeclaration): FunctionDeclaration => {
    const variables = [...fn.variables];
    const body = rewriteStatements(fn.body, (loop) => {
      const last = loop.kind === "while" ? loop.body.at(-1) : undefined;
      const next = last?.kind === "assign" && operandsOfNext(last.value);
      if (loop.kind !== "while" || !next) return loop;
      const { counter, stop, step } = next;
      const { span } = counter;
      const temporary = (hint: string, type: ScalarType): Name => {
        const variable = { ...scalar(`_${hint}_${++count}_`, type, span), isTemporary: true };
        variables.push(variable);
        return nameOf(variable);
      };
      const [limit, more] = [temporary("limit", "int"), temporary("more", "bool")];
      const ending = [assign(more, isBefore(counter, limit, step)), assign(last.target, binary(counter, "+", step))];
      return [
        assign(limit, limitOf(stop, step, span)),
        assign(more, loop.condition),
        { ...loop, condition: more, body: [...loop.body.slice(0, -1), ...ending] },
      ];
    });
    return { ...fn, variables, functions: fn.functions.map(lower), body };
  };
  return { declarations: declarations.map((node) => (node.kind === "function" ? lower(node) : node)) };
}

function limitOf(stop: Expression, step: Expression, span: Span): Expression {
  const heldAt = (end: Expression, beyond: "<" | ">"): Expression =>
    conditional(binary(stop, beyond, binary(end, "+", step)), end, binary(stop, "-", step));
  const isUpward = binary(step, ">", literal(0, span));
  const limit = conditional(isUpward, heldAt(literal(INT_MIN, span), "<"), heldAt(literal(INT_MAX, span), ">"));
  return rewriteExpression(limit, (node) => simplify(fold(node)));
}
