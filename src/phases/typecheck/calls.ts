/** Which function calls which, and what a call may change. Effects are worked out only when a warning depends on them. */

import { isLibraryFunction } from "../../ast/library.js";
import type { Call, FunctionDeclaration } from "../../ast/nodes.js";
import { visitStatements } from "../../ast/traverse.js";
import { nodesOnCycles, reachedFrom } from "../../flow/cycles.js";
import { ownNames } from "./parts.js";

export interface Effects {
  /** Scalars that are not the assigning function's own. */
  readonly assigns: ReadonlySet<string>;
  /** Whether it assigns to an element. A parameter can be any array, so arrays are not told apart. */
  readonly stores: boolean;
  readonly readsInput: boolean;
  /** Whether it gets to another module, which may change anything, or end the program. */
  readonly leavesModule: boolean;
}

export class Calls {
  private readonly targets = new Map<FunctionDeclaration, Map<string, FunctionDeclaration>>();
  private readonly own = new Map<FunctionDeclaration, Effects>();
  /** The calls of each function to itself. */
  readonly direct = new Map<FunctionDeclaration, Call[]>();

  add(caller: FunctionDeclaration, callee: FunctionDeclaration, call: Call): void {
    const known = this.targets.get(caller);
    if (known) known.set(callee.name, callee);
    else this.targets.set(caller, new Map([[callee.name, callee]]));
    if (callee !== caller) return;
    if (this.direct.has(caller)) this.direct.get(caller)?.push(call);
    else this.direct.set(caller, [call]);
  }

  /** The functions that can get back to themselves, in source order. */
  recursive(): FunctionDeclaration[] {
    const callers = [...this.targets.keys()];
    const onCycles = nodesOnCycles(callers, this.calleesOf);
    return callers.filter((fn) => onCycles.has(fn));
  }

  readonly calleesOf = (caller: FunctionDeclaration): Iterable<FunctionDeclaration> =>
    this.targets.get(caller)?.values() ?? [];

  target(caller: FunctionDeclaration, name: string): FunctionDeclaration | undefined {
    return this.targets.get(caller)?.get(name);
  }

  /** Of these functions, and of all that they call. */
  effectsOf(roots: readonly FunctionDeclaration[]): Effects {
    const seen = new Set<FunctionDeclaration>();
    const all = roots.flatMap((root) => reachedFrom(root, this.calleesOf, seen)).map((fn) => this.ownEffects(fn));
    return {
      assigns: new Set(all.flatMap(({ assigns }) => [...assigns])),
      stores: all.some(({ stores }) => stores),
      readsInput: all.some(({ readsInput }) => readsInput),
      leavesModule: all.some(({ leavesModule }) => leavesModule),
    };
  }

  private ownEffects(fn: FunctionDeclaration): Effects {
    const known = this.own.get(fn);
    if (known) return known;
    const assigns = new Set<string>();
    let stores = false;
    visitStatements(fn.body, (node) => {
      if (node.kind === "assign" && node.target.kind === "name") assigns.add(node.target.name);
      else stores ||= node.kind === "assign";
    });
    for (const name of ownNames(fn)) assigns.delete(name);
    const isLibrary = isLibraryFunction(fn);
    const readsInput = isLibrary && fn.returnType !== "void";
    const effects = { assigns, stores, readsInput, leavesModule: fn.linkage === "extern" && !isLibrary };
    this.own.set(fn, effects);
    return effects;
  }
}
