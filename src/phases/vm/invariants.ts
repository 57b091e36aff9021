/**
 * Computes before a loop the arithmetic that is the same on every trip. Most of it is the row part of an index.
 *
 *     while (j < m) {                     _same_1_ = i * m;
 *         s = s + a[i * m + j];     →     while (j < m) {
 *         j = j + 1;                          s = s + a[_same_1_ + j];  j = j + 1;
 *     }                                   }
 *
 * What moves may be computed without being needed, so it must not be able to fault.
 */

import { assign, nameOf, scalar } from "../../ast/build.js";
import { isLibraryFunction } from "../../ast/library.js";
import type { Block, Expression, FunctionDeclaration, Name, Program, Statement } from "../../ast/nodes.js";
import { printExpression } from "../../ast/print.js";
import type { Scope } from "../../ast/scope.js";
import { mapBlocks, mapStatements, rewriteExpressionsIn, visitExpressionsIn } from "../../ast/traverse.js";
import { MOST_SLOTS } from "../../vm/limits.js";
import type { Compilation } from "../compilation.js";
import { mapFunctions, mentionsIn, nestedMentions } from "./mentions.js";

export function invariants(program: Program, compilation: Compilation): Program {
  let count = 0;
  return mapFunctions(program, (fn, scope) => {
    const variables = [...fn.variables];
    const staysSameIn = variableTest(fn, scope);

    const hoistFrom = (loop: Statement): Block => {
      const movable = largestInvariants(loop, staysSameIn(loop));
      const before: Statement[] = [];
      const known = new Map<string, Name>();
      const [rest] = rewriteExpressionsIn([loop], (node) => {
        if (!movable.has(node) || node.type === "void" || node.type === "unknown") return node;
        const text = printExpression(node);
        // One slot is left for `--checks`.
        if (!known.has(text) && fn.parameters.length + variables.length < MOST_SLOTS - 1) {
          const variable = scalar(`_same_${++count}_`, node.type, node.span);
          variables.push(variable);
          known.set(text, nameOf(variable));
          before.push(assign(nameOf(variable), node));
          compilation.remark(node.span, "computed once, before the loop");
        }
        return known.get(text) ?? node;
      });
      return [...before, mapBlocks(rest, hoist)];
    };
    // Outer loops go first, so that a value leaves as many loops as it can.
    const hoist = (block: Block): Block =>
      mapStatements(block, (node) =>
        node.kind === "while" || node.kind === "doWhile" ? hoistFrom(node) : mapBlocks(node, hoist),
      );
    return { ...fn, body: hoist(fn.body), variables };
  });
}

/** Gives, for a loop of `fn`, the test whether it leaves a variable alone. */
function variableTest(fn: FunctionDeclaration, scope: Scope): (loop: Statement) => (name: string) => boolean {
  const own = new Set([...fn.parameters, ...fn.variables].map(({ name }) => name));
  const writtenInside = nestedMentions(fn, "writes");
  const survivesCalls = (name: string): boolean =>
    own.has(name) ? !writtenInside.has(name) : (scope.findVariable(name)?.assignedOnce ?? false);
  return (loop) => {
    const written = mentionsIn([loop], "writes");
    const calls = [...mentionsIn([loop], "calls")].some((callee) => !isLibraryFunction(scope.function(callee)));
    return (name) => !written.has(name) && (!calls || survivesCalls(name));
  };
}

/** The invariant operations that are not part of a larger one. */
function largestInvariants(loop: Statement, staysSame: (name: string) => boolean): Set<Expression> {
  const largest = new Set<Expression>();
  const isInvariant = (node: Expression): boolean =>
    node.kind === "literal" || (node.kind === "name" ? staysSame(node.name) : largest.has(node));
  visitExpressionsIn([loop], (node) => {
    const operands = safeOperands(node);
    if (!operands?.every(isInvariant)) return;
    for (const operand of operands) largest.delete(operand);
    largest.add(node);
  });
  return largest;
}

/** The operands of an operation that has no effect and cannot fault. */
function safeOperands(node: Expression): Expression[] | undefined {
  if (node.kind === "unary" || node.kind === "cast") return [node.operand];
  if (node.kind !== "binary") return undefined;
  const { operator, left, right } = node;
  const divides = node.type === "int" && (operator === "/" || operator === "%");
  return !divides || (right.kind === "literal" && right.value > 0) ? [left, right] : undefined;
}
