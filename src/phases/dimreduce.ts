/**
 * Arrays lose their shape. Dimensions travel as arguments of their own, and all indices fold into one, row-major.
 *
 *     void f(int[n, m] a)    →    void f(int n, int m, int[] a)
 *     f(a)                   →    f(n, m, a)
 *     a[i, j]                →    a[i * m + j]
 *
 * This is the last moment at which each index can meet its own dimension, so `--checks` adds its checks here.
 */

import { binary, scalar } from "../ast/build.js";
import type { Declaration, Expression, FunctionDeclaration, Program, VariableDeclaration } from "../ast/nodes.js";
import { Scope } from "../ast/scope.js";
import { rewriteExpressionsIn } from "../ast/traverse.js";
import type { Compilation } from "./compilation.js";

export function dimreduce(program: Program, { checks }: Compilation): Program {
  const scope = Scope.of(program);
  return {
    declarations: program.declarations.flatMap((declaration): Declaration[] => {
      if (declaration.kind === "function") return [reduceFunction(declaration, scope, checks)];
      return declaration.linkage === "extern" ? withDimensions(declaration) : [flat(declaration)];
    }),
  };
}

function reduceFunction(fn: FunctionDeclaration, outer: Scope, checks: boolean): FunctionDeclaration {
  const scope = outer.enter(fn);
  return {
    ...fn,
    parameters: fn.parameters.flatMap(withDimensions),
    variables: fn.variables.map(flat),
    functions: fn.functions.map((nested) => reduceFunction(nested, scope, checks)),
    body: rewriteExpressionsIn(fn.body, (node) => reduceExpression(node, scope, checks)),
  };
}

function reduceExpression(node: Expression, scope: Scope, checks: boolean): Expression {
  const shapeOf = (name: string): Expression[] =>
    (scope.findVariable(name)?.dimensions ?? []).map((dimension) => ({ ...dimension, type: "int", span: node.span }));

  if (node.kind === "call") {
    return { ...node, args: node.args.flatMap((arg) => (arg.kind === "name" ? [...shapeOf(arg.name), arg] : arg)) };
  }
  if (node.kind !== "element") return node;
  const shape = shapeOf(node.name);
  const offset = node.indices
    .map((index, depth): Expression => {
      return checks ? { kind: "checkedIndex", span: index.span, type: "int", index, bound: shape[depth] } : index;
    })
    .reduce((row, index, depth) => binary(binary(row, "*", shape[depth]), "+", index));
  return { ...node, indices: [offset] };
}

function flat(variable: VariableDeclaration): VariableDeclaration {
  return variable.rank === 0 ? variable : { ...variable, dimensions: [] };
}

/** Declares the dimension names that a parameter or an `extern` binds, ahead of the array. */
export function withDimensions(array: VariableDeclaration): VariableDeclaration[] {
  const dimensions = array.dimensions
    .filter((dimension) => dimension.kind === "name")
    .map(({ name, span }, index) => ({
      ...scalar(name, "int", span),
      linkage: array.linkage,
      assignedOnce: true,
      dimensionOf: array.linkage === "extern" ? { array: array.name, index } : undefined,
    }));
  return [...dimensions, flat(array)];
}
