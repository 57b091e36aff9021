/** What each phase on the tree establishes, and every later one must leave true. */

import { describePosition, type Span } from "../source/file.js";
import type { Declaration, Expression, Program, Statement } from "./nodes.js";
import { Scope } from "./scope.js";
import { visitExpressionsIn, visitStatements } from "./traverse.js";

/** `isPast` says whether the program has been through a phase. Throws on the first fault. */
export function verifyTree(program: Program, isPast: (phase: string) => boolean): void {
  const faultOfStatement = (node: Statement, scope: Scope): string | false => {
    if (node.kind === "for") return isPast("desugar") && "a for loop is left";
    return node.kind === "assign" && faultOfExpression(node.target, scope);
  };
  const faultOfExpression = (node: Expression, scope: Scope): string | false => {
    if (isPast("dimreduce") && (node.kind === "name" || node.kind === "element") && !scope.findVariable(node.name))
      return `${node.name} is not declared`;
    if (isPast("dimreduce") && node.kind === "element" && node.indices.length !== 1) return "an index is not flat";
    if (isPast("boolop") && node.kind === "binary" && (node.operator === "&&" || node.operator === "||"))
      return `a ${node.operator} is left`;
    return isPast("typecheck") && node.type === "unknown" && `a ${node.kind} has no type`;
  };

  const verify = (declaration: Declaration, outer: Scope): void => {
    const report = (fault: string | false | undefined, { span }: { span: Span }): void => {
      if (fault) throw new Error(`${declaration.name}: at ${describePosition(span)}, ${fault}`);
    };
    if (declaration.kind === "variable") {
      report(isPast("desugar") && declaration.initializer && "an initialiser is left", declaration);
      return;
    }
    const scope = outer.enter(declaration);
    visitStatements(declaration.body, (node) => report(faultOfStatement(node, scope), node));
    visitExpressionsIn(declaration.body, (node) => report(faultOfExpression(node, scope), node));
    for (const inner of [...declaration.variables, ...declaration.functions]) verify(inner, scope);
  };
  const globals = Scope.of(program);
  for (const declaration of program.declarations) verify(declaration, globals);
}

/** Makes a phase that writes to its input throw. A long sum is a very deep tree, so this does not recurse. */
export function freezeTree(program: Program): void {
  const pending: unknown[] = [program];
  while (pending.length > 0) {
    const node = pending.pop();
    if (typeof node !== "object" || node === null || Object.isFrozen(node)) continue;
    // A span leads to its file, which works out its lines when first asked.
    for (const [key, child] of Object.entries(Object.freeze(node))) if (key !== "span") pending.push(child);
  }
}
