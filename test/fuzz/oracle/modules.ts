/** The order in which modules are initialised. */

import type { Declaration, Program } from "../../../src/ast/nodes.js";

/** The initialisers of `user` have met a variable of `owner`, whose own have not run. */
export class TooEarly extends Error {
  constructor(
    readonly user: Program,
    readonly owner: Program,
  ) {
    super("a variable is not initialised yet");
  }
}

/**
 * A module goes after its imports, as far as circles allow, and after the owners that it is known to wait for.
 * Those that wait for each other never get a turn, and are `stuck`.
 */
export function initializationOrder(modules: readonly Program[], waits: readonly TooEarly[]) {
  const order: Program[] = [];
  const visited = new Set<Program>();
  const stuck = new Set<Program>();
  const isReady = (module: Program) => waits.every(({ user, owner }) => user !== module || order.includes(owner));
  const visit = (module: Program | undefined): void => {
    if (!module || visited.has(module)) return;
    visited.add(module);
    const imports = module.declarations.filter(({ linkage }) => linkage === "extern");
    for (const { kind, name } of imports) visit(exporter(modules, kind, name));
    stuck.add(module);
    for (let next = [...stuck].find(isReady); next; next = [...stuck].find(isReady)) {
      stuck.delete(next);
      order.push(next);
    }
  };
  visit(exporter(modules, "function", "main"));
  return { order, stuck };
}

function exporter(modules: readonly Program[], kind: Declaration["kind"], name: string): Program | undefined {
  const isIt = (other: Declaration) => other.linkage === "export" && other.kind === kind && other.name === name;
  return modules.find(({ declarations }) => declarations.some(isIt));
}
