/** Which variables a piece of the tree uses, for the phases that ready it for the VM. */

import type { Block, FunctionDeclaration, Program, Statement } from "../../ast/nodes.js";
import { Scope } from "../../ast/scope.js";
import { mapExpressions, visitExpression, visitStatements } from "../../ast/traverse.js";

/** Applies `change` to every function with a body, inner ones first, and gives it the scope inside the function. */
export function mapFunctions(
  program: Program,
  change: (fn: FunctionDeclaration, scope: Scope) => FunctionDeclaration,
): Program {
  const visit = (fn: FunctionDeclaration, outer: Scope): FunctionDeclaration => {
    if (fn.linkage === "extern") return fn;
    const scope = outer.enter(fn);
    return change({ ...fn, functions: fn.functions.map((nested) => visit(nested, scope)) }, scope);
  };
  const globals = Scope.of(program);
  return { declarations: program.declarations.map((node) => (node.kind === "function" ? visit(node, globals) : node)) };
}

/** What a statement itself reads, writes and calls, leaving out its blocks. An array is read to store an element. */
export function mentionsOf(statement: Statement): { reads: string[]; writes: string[]; calls: string[] } {
  const [reads, writes, calls]: string[][] = [[], [], []];
  mapExpressions(statement, (root) => {
    visitExpression(root, (node) => {
      if (node.kind === "name" || node.kind === "element") reads.push(node.name);
      if (node.kind === "call") calls.push(node.name);
    });
    return root;
  });
  if (statement.kind === "allocate") writes.push(statement.array);
  if (statement.kind === "assign" && statement.target.kind === "name") writes.push(statement.target.name);
  return { reads, writes, calls };
}

export function mentionsIn(block: Block, role: "reads" | "writes" | "calls", names = new Set<string>()): Set<string> {
  visitStatements(block, (statement) => {
    for (const name of mentionsOf(statement)[role]) names.add(name);
  });
  return names;
}

/** The same for all the functions inside one, at any depth. */
export function nestedMentions(
  fn: FunctionDeclaration,
  role: "reads" | "writes",
  names = new Set<string>(),
): Set<string> {
  for (const nested of fn.functions) nestedMentions(nested, role, mentionsIn(nested.body, role, names));
  return names;
}
