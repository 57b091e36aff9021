/**
 * Finds what each nested function needs from the functions around it, so that it can take that as extra arguments
 * and become an ordinary function (lambda lifting).
 *
 * A variable that only its owner assigns cannot change during the call, so its value is passed. One that a nested
 * function assigns lives in its owner's frame, and the address of that is passed instead.
 */

import type { FunctionDeclaration, VariableDeclaration } from "../../ast/nodes.js";
import type { Scope } from "../../ast/scope.js";
import { visitExpressionsIn, visitStatements } from "../../ast/traverse.js";

/** A variable stands for its value, and a function for the address of its variables in memory. */
export type Capture = VariableDeclaration | FunctionDeclaration;

export interface Closure {
  readonly declaration: FunctionDeclaration;
  /** `outer.inner` */
  readonly path: string;
  readonly scope: Scope;
  readonly captures: Set<Capture>;
  /** Its own variables that nested functions assign. */
  readonly inMemory: VariableDeclaration[];
}

/** The closures of a top-level function and of all those inside it, outermost first. */
export function findClosures(root: FunctionDeclaration, globals: Scope): Closure[] {
  const closures = new Map<FunctionDeclaration, Closure>();
  const owners = new Map<Capture, Closure>();
  const collect = (declaration: FunctionDeclaration, path: string, outer: Scope): void => {
    const closure: Closure = { declaration, path, scope: outer.enter(declaration), captures: new Set(), inMemory: [] };
    closures.set(declaration, closure);
    if (declaration.functions.length === 0) return;
    for (const owned of [declaration, ...declaration.parameters, ...declaration.variables]) owners.set(owned, closure);
    for (const nested of declaration.functions) collect(nested, `${path}.${nested.name}`, closure.scope);
  };
  collect(root, root.name, globals);
  const nested = [...closures.values()].slice(1);

  const assignedFromInside = new Set<Capture>();
  const capture = (closure: Closure, captured: Capture): void => {
    const owner = owners.get(captured);
    if (!owner || owner === closure) return;
    closure.captures.add(assignedFromInside.has(captured) ? owner.declaration : captured);
  };
  for (const closure of nested) {
    visitStatements(closure.declaration.body, (node) => {
      if (node.kind !== "assign" || node.target.kind !== "name") return;
      const variable = closure.scope.variable(node.target.name);
      const owner = owners.get(variable);
      if (!owner || owner === closure) return;
      if (!assignedFromInside.has(variable)) owner.inMemory.push(variable);
      assignedFromInside.add(variable);
      capture(closure, variable);
    });
  }

  const calls: [Closure, Closure][] = [];
  for (const closure of nested) {
    visitExpressionsIn(closure.declaration.body, (node) => {
      if (node.kind === "name" || node.kind === "element") capture(closure, closure.scope.variable(node.name));
      const callee = node.kind === "call" && closures.get(closure.scope.function(node.name));
      if (callee) calls.push([closure, callee]);
    });
  }

  // A caller must have whatever it hands on to its callees.
  for (let changed = true; changed; ) {
    changed = false;
    for (const [caller, callee] of calls.toReversed()) {
      const before = caller.captures.size;
      for (const captured of callee.captures) capture(caller, captured);
      changed ||= caller.captures.size > before;
    }
  }
  return [...closures.values()];
}
