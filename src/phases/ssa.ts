/**
 * Builds SSA form. Control flow becomes a graph of blocks, local variables become values, globals and arrays become
 * named memory, and nested functions become ordinary ones. The parts are in `ssa/`.
 *
 *     while (i < n) {               b0:  v1 = lt %i, %n;  branch v1, b1, b2
 *         i = i + 1;          →     b1:  v2 = phi [b0: %i, b1: v3];  v3 = add v2, 1;  v4 = lt v3, %n;  branch v4, b1, b2
 *     }                             b2:  v5 = phi [b0: %i, b1: v3];  return v5
 *     return i;
 */

import { INITIALIZER } from "../ast/build.js";
import { isLibraryFunction } from "../ast/library.js";
import type { Declaration, Program } from "../ast/nodes.js";
import { Scope } from "../ast/scope.js";
import { findAliases, findEffects, findHeat } from "../ssa/calls.js";
import type { SsaModule } from "../ssa/ir.js";
import type { Compilation } from "./compilation.js";
import { buildBody } from "./ssa/body.js";
import { type Closure, findClosures } from "./ssa/captures.js";
import { ArrayPlacement } from "./ssa/placement.js";
import { addNoStartup, addStartup } from "./ssa/startup.js";
import { lowerSteps } from "./ssa/steps.js";
import { Symbols } from "./ssa/symbols.js";
import { Uses } from "./ssa/uses.js";

export function ssa(tree: Program, compilation: Compilation): SsaModule {
  const program = lowerSteps(tree);
  const symbols = new Symbols(program.declarations.some(sharesBoolArray));
  const scope = Scope.of(program);
  const closures: Closure[] = [];
  for (const declaration of program.declarations) {
    if (declaration.kind === "variable") symbols.addGlobal(declaration);
    else if (declaration.linkage === "extern") symbols.addExtern(declaration);
    else for (const closure of findClosures(declaration, scope)) closures.push(closure);
  }

  const startupReason = program.declarations.find(needsStartup);
  const isExported = ({ declaration }: Closure): boolean => declaration.linkage === "export";
  const functions = closures.map((closure) => symbols.addFunction(closure, isExported(closure) && !startupReason));
  const uses = new Uses(new Map(closures.map((closure) => [closure.declaration, closure])));
  const placement = new ArrayPlacement(uses, compilation);
  for (const [index, closure] of closures.entries())
    buildBody(functions[index], closure, symbols, placement, compilation);
  if (startupReason) {
    const definitions = closures.map(({ declaration }, index) => ({ declaration, fn: functions[index] }));
    const initializer = definitions.find(({ fn }) => fn.signature.name === INITIALIZER);
    const exported = definitions.filter((_, index) => isExported(closures[index]));
    addStartup(symbols, uses, initializer, exported, startupReason.span);
  } else if (compilation.target.limits.smallDataBytes > 0) {
    addNoStartup(symbols);
  }

  findAliases(symbols.module, symbols.outside);
  findEffects(symbols.module);
  findHeat(symbols.module);
  return symbols.module;
}

function sharesBoolArray(declaration: Declaration): boolean {
  const variables = declaration.kind === "function" ? declaration.parameters : [declaration];
  return declaration.linkage !== "private" && variables.some(({ type, rank }) => type === "bool" && rank > 0);
}

function needsStartup(declaration: Declaration): boolean {
  if (declaration.kind === "function" && isLibraryFunction(declaration)) return false;
  return declaration.linkage === "extern" || declaration.name === INITIALIZER;
}
