/** Lists of the parts of a function, for the warnings that take a second look at one. */

import type {
  Binary,
  Block,
  Element,
  Expression,
  FunctionDeclaration,
  If,
  Initializer,
  Name,
  Statement,
  VariableDeclaration,
} from "../../ast/nodes.js";
import { mapExpressions, visitExpression, visitStatements } from "../../ast/traverse.js";

/** The function's parameters with their dimensions, and its locals. */
export function ownNames({ parameters, variables }: FunctionDeclaration): string[] {
  const names = variables.map(({ name }) => name);
  for (const { name, dimensions } of parameters) {
    names.push(name);
    for (const dimension of dimensions) if (dimension.kind === "name") names.push(dimension.name);
  }
  return names;
}

/** Every node of an expression, or of the expressions in an array literal. */
export function nodesOf(root: Initializer): Expression[] {
  if (root.kind === "arrayLiteral") return root.elements.flatMap(nodesOf);
  const nodes: Expression[] = [];
  visitExpression(root, (node) => nodes.push(node));
  return nodes;
}

export function isVariable(node: Expression): node is Name | Element {
  return node.kind === "name" || node.kind === "element";
}

/** The variables that it reads. */
export function namesIn(root: Initializer): string[] {
  return nodesOf(root).flatMap((node) => (isVariable(node) ? [node.name] : []));
}

/** What a function works out as it declares its variables. */
export function declaredValues({ dimensions, initializer }: VariableDeclaration): Initializer[] {
  return initializer ? [...dimensions, initializer] : [...dimensions];
}

/** The expressions that a statement itself holds. */
export function expressionsOf(statement: Statement): Expression[] {
  const roots: Expression[] = [];
  mapExpressions(statement, (root) => {
    roots.push(root);
    return root;
  });
  return roots;
}

/** The expressions that choose the way through a block: conditions, and the bounds of loops. */
export function choicesIn(block: Block): Expression[] {
  const choices: Expression[] = [];
  visitStatements(block, (node) => {
    if (node.kind === "for" || "condition" in node) choices.push(...expressionsOf(node));
  });
  return choices;
}

export function isShortCircuit(node: Expression | undefined): node is Binary & { operator: "&&" | "||" } {
  return node?.kind === "binary" && (node.operator === "&&" || node.operator === "||");
}

/** The `if`s of an `else if` ladder, which may be too long to recurse along. The last has the final `else`. */
export function armsOf(first: If): If[] {
  const arms = [first];
  for (const { whenFalse } of arms) if (whenFalse.length === 1 && whenFalse[0].kind === "if") arms.push(whenFalse[0]);
  return arms;
}
