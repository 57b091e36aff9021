/** The modules beside the one with `main`. They may import from each other, and from that one. */

import type { Module } from "../../support/samples.js";
import { declareFunction } from "./functions.js";
import { Body, Scope, type Signature, typeText, type Variable } from "./scope.js";
import { declareArray, declareScalar } from "./variables.js";

/** What a module exports. */
interface Exports {
  readonly variables: readonly Variable[];
  readonly functions: readonly Signature[];
}

export function moduleOf(name: string, lines: readonly string[]): Module {
  return { name, text: `${['#include "civic.h"', ...lines].join("\n")}\n` };
}

/** Modules that each may import from those before it. The `importer` declares as `extern` all that they export. */
export function libraries(importer: Scope): Module[] {
  const { random, plan } = importer;
  const earlier: Exports[] = [];
  const modules = random.repeat(1, random.pick([1, 1, 2, 3]), (at) => {
    const scope = new Scope(plan, new Body("void"));
    for (const exports of earlier) if (random.chance(0.6)) importAll(scope, exports);
    earlier.push(declareExports(scope));
    // The name goes into the messages of run-time checks.
    return moduleOf(`library${random.pick(["", "", "+"])}${at}.cvc`, scope.body.declarations);
  });
  for (const exports of earlier) importAll(importer, exports);
  return modules;
}

function declareExports(scope: Scope): Exports {
  const { random, plan, body } = scope;
  const exported = (variable: Variable): Variable => {
    body.declarations.push(`export ${body.declarations.pop()}`);
    return variable;
  };
  // Without initialisers, a module has nothing to do at the start but to start its imports.
  const hasInitializers = random.chance(0.75);
  const scalar = (): Variable => {
    if (hasInitializers) return declareScalar(scope, "int");
    const name = plan.freshName("v");
    body.declarations.push(`int ${name};`);
    return scope.declare({ name, type: "int", dimensions: [] });
  };
  const variables = [exported(scalar())];
  if (random.chance(0.7)) variables.push(exported(scope.declare(declareArray(scope, hasInitializers))));
  const imported = scope.functions.length;
  if (random.chance(0.8)) body.declarations.push(...declareFunction(scope, 2, "export "));
  // More words than a module's share of small data.
  if (random.chance(0.05))
    body.declarations.push(random.repeat(260, 260, () => `export int ${plan.freshName("g")};`).join(" "));
  return { variables, functions: scope.functions.slice(imported) };
}

/**
 * A module that imports a variable from the one with `main`, which in turn imports its function. That function is
 * added to `caller`, a scope that no initialiser reaches.
 */
export function partner(globals: Scope, caller: Scope): Module {
  const { random, plan } = globals;
  const scope = new Scope(plan, new Body("void"));
  const variable = declareScalar(globals, "int");
  globals.body.declarations.push(`export ${globals.body.declarations.pop()}`);
  caller.declare(variable);
  declareScalar(scope, "int");
  importAll(scope, { variables: [variable], functions: [] });
  // Then it has to go after the module that imports it.
  if (random.chance(0.6)) {
    const name = plan.freshName("v");
    scope.body.declarations.push(`int ${name} = ${variable.name} * 3 + 1;`);
    scope.declare({ name, type: "int", dimensions: [] });
    declareArray(scope, true);
  }
  scope.body.declarations.push(...declareFunction(scope, 2, "export "));
  globals.body.declarations.push(...scope.functions.map((callee) => importFunction(caller, callee)));
  return moduleOf("partner.cvc", scope.body.declarations);
}

function importAll(scope: Scope, { variables, functions }: Exports): void {
  scope.body.declarations.push(
    ...variables.map((variable) => importVariable(scope, variable)),
    ...functions.map((callee) => importFunction(scope, callee)),
  );
}

function importVariable(scope: Scope, variable: Variable): string {
  const dimensions = variable.dimensions.map((size) =>
    scope.declareBounded({ ...size, text: scope.plan.freshName("d") }),
  );
  scope.declare({ ...variable, dimensions });
  return `extern ${typeText(
    variable.type,
    dimensions.map(({ text }) => text),
  )} ${variable.name};`;
}

function importFunction(scope: Scope, callee: Signature): string {
  const { plan } = scope;
  scope.functions = [...scope.functions, callee];
  const parameters = [...(callee.takesCount ? [{ type: "int", rank: 0 } as const] : []), ...callee.parameters].map(
    ({ type, rank }) =>
      `${typeText(
        type,
        Array.from({ length: rank }, () => plan.freshName("d")),
      )} ${plan.freshName("p")}`,
  );
  return `extern ${callee.result} ${callee.name}(${parameters.join(", ")});`;
}
