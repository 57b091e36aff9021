/** Finds the declaration of a name, in a program that has passed `context`. */

import type { Declaration, FunctionDeclaration, Program, VariableDeclaration } from "./nodes.js";
import { visitStatements } from "./traverse.js";

export class Scope {
  private readonly variables = new Map<string, VariableDeclaration>();
  private readonly functions = new Map<string, FunctionDeclaration>();

  private constructor(
    declarations: readonly Declaration[],
    private readonly parent?: Scope,
  ) {
    for (const declaration of declarations) {
      if (declaration.kind === "variable") this.variables.set(declaration.name, declaration);
      else this.functions.set(declaration.name, declaration);
    }
  }

  static of(program: Program): Scope {
    return new Scope(program.declarations);
  }

  /** The scope inside a function that is declared in this one. */
  enter(fn: FunctionDeclaration): Scope {
    return new Scope([...fn.parameters, ...fn.variables, ...fn.functions], this);
  }

  /** Until `dimreduce` declares them, the dimension names of parameters and externs are not found. */
  findVariable(name: string): VariableDeclaration | undefined {
    return this.variables.get(name) ?? this.parent?.findVariable(name);
  }

  variable(name: string): VariableDeclaration {
    const found = this.findVariable(name);
    if (!found) throw new Error(`no variable ${name} in scope`);
    return found;
  }

  function(name: string): FunctionDeclaration {
    const found = this.functions.get(name) ?? this.parent?.function(name);
    if (!found) throw new Error(`no function ${name} in scope`);
    return found;
  }

  isGlobal(name: string): boolean {
    return !this.parent || (!this.variables.has(name) && this.parent.isGlobal(name));
  }
}

/** The names of the scalars that the statements of these functions, or of those inside them, assign to. */
export function assignedNames(declarations: readonly Declaration[], names = new Set<string>()): Set<string> {
  for (const declaration of declarations) {
    if (declaration.kind !== "function") continue;
    visitStatements(declaration.body, (statement) => {
      if (statement.kind === "assign" && statement.target.kind === "name") names.add(statement.target.name);
    });
    assignedNames(declaration.functions, names);
  }
  return names;
}
