/** What the functions of a module use, by themselves or through calls: for the order of initialisers, and the stack. */

import { INITIALIZER } from "../../ast/build.js";
import { isLibraryFunction } from "../../ast/library.js";
import type { FunctionDeclaration, VariableDeclaration } from "../../ast/nodes.js";
import { assignedNames } from "../../ast/scope.js";
import { visitExpressionsIn, visitStatements } from "../../ast/traverse.js";
import { nodesOnCycles, reachedFrom } from "../../flow/cycles.js";
import type { Closure } from "./captures.js";

interface DirectUses {
  readonly callees: Set<FunctionDeclaration>;
  readonly globals: Set<VariableDeclaration>;
}

export class Uses {
  private readonly direct = new Map<FunctionDeclaration, DirectUses>();
  private readonly setAtStart: ReadonlySet<string>;
  private recursive: ReadonlySet<unknown> | undefined;

  constructor(private readonly closures: ReadonlyMap<FunctionDeclaration, Closure>) {
    this.setAtStart = assignedNames([...closures.keys()].filter(({ name }) => name === INITIALIZER));
  }

  /** The symbols of other modules that a call may get to, and whether it may use a variable of this one. */
  throughCalls(root: FunctionDeclaration): { imports: string[]; ownVariables: boolean } {
    const reached = reachedFrom(root, (fn) => this.of(fn).callees);
    const variables = reached.flatMap((fn) => [...this.of(fn).globals]);
    const imports = [
      ...reached.filter(isExtern).map(({ name }) => name),
      ...variables.filter(isExtern).map(({ name, dimensionOf }) => `${dimensionOf?.array ?? name}.var`),
    ];
    // A private constant does not count, since at some levels it has been folded away.
    const isConstant = ({ assignedOnce, rank, name }: VariableDeclaration): boolean =>
      assignedOnce === true && rank === 0 && !this.setAtStart.has(name);
    return { imports: [...new Set(imports)], ownVariables: variables.some((it) => !isExtern(it) && !isConstant(it)) };
  }

  /** Another module may call back whatever this one exports. */
  mayRecurse(fn: FunctionDeclaration): boolean {
    if (!this.recursive) {
      const defined = [...this.closures.keys()];
      const entrances = defined.filter(({ linkage, name }) => linkage === "export" && name !== "main");
      this.recursive = nodesOnCycles<FunctionDeclaration | "outside">(defined, (node) =>
        node === "outside" ? entrances : isExtern(node) ? ["outside"] : this.of(node).callees,
      );
    }
    return this.recursive.has(fn);
  }

  private of(fn: FunctionDeclaration): DirectUses {
    const known = this.direct.get(fn);
    if (known) return known;
    const uses: DirectUses = { callees: new Set(), globals: new Set() };
    this.direct.set(fn, uses);
    const scope = this.closures.get(fn)?.scope;
    if (!scope) return uses;
    const note = (name: string): unknown => scope.isGlobal(name) && uses.globals.add(scope.variable(name));
    visitStatements(fn.body, (node) => node.kind === "assign" && note(node.target.name));
    visitExpressionsIn(fn.body, (node) => {
      if (node.kind === "name" || node.kind === "element") note(node.name);
      const callee = node.kind === "call" && scope.function(node.name);
      if (callee && !isLibraryFunction(callee)) uses.callees.add(callee);
    });
    return uses;
  }
}

function isExtern({ linkage }: FunctionDeclaration | VariableDeclaration): boolean {
  return linkage === "extern";
}
