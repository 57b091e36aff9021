/**
 * A random program: valid, and sure to end. It nearly always has defined behaviour too, and the oracle tells when it
 * has not. It reads values that the compiler cannot know, and ends by printing its variables.
 */

import type { ScalarType } from "../../../src/ast/nodes.js";
import type { Module } from "../../support/samples.js";
import { leaf } from "./expressions.js";
import { callAll, declareFunction, declareLocals, nestedFunctions } from "./functions.js";
import { formulaLoop, kernel } from "./loops.js";
import type { Random } from "./random.js";
import { Body, braced, Plan, Scope, type Signature, type Style, typeText, type Variable } from "./scope.js";
import { returning, reveal, statements } from "./statements.js";
import { anyRank, declareArray, declareInputs, declareScalar, fill } from "./variables.js";

/** Many small programs find more than a few large ones. */
const mostLines = 110;

const include = '#include "civic.h"';

/** The module with `main` comes last. */
export function generate(random: Random): Module[] {
  for (;;) {
    const modules = random.choose([6, () => anyProgram(random)], [1, () => numericProgram(random)]);
    if (modules.flatMap(({ text }) => text.split("\n")).length <= mostLines) return modules;
  }
}

function anyProgram(random: Random): Module[] {
  const plan = new Plan(random, anyStyle(random));
  const globals = new Scope(plan, new Body("void"));
  const library = random.chance(0.08) ? [libraryModule(globals)] : [];
  const readsEarly = random.chance(0.5);
  const later = declareGlobals(globals, readsEarly);
  const main = mainFunction(globals, !readsEarly);
  return [...library, moduleOf("main.cvc", [...globals.body.declarations, ...main, ...later])];
}

/** Little else than a formula over arrays that are too long to unroll in full. It is cheap, and mostly pipelined. */
function numericProgram(random: Random): Module[] {
  const style = { ...anyStyle(random), types: ["float"] as const, length: random.between(48, 70), edgeValues: 0 };
  const globals = new Scope(new Plan(random, style), new Body("void"));
  const arrays = random.repeat(2, 2, () => declareArray(globals, false, "float", 1));
  const main = globals.forFunction(new Body("int", true));
  declareInputs(main);
  const filling = arrays.map((array) => fill(main, array));

  const scope = globals.forFunction(new Body("void"));
  for (const array of arrays) scope.declare(array);
  const [count] = main.boundedWithin(0, style.length);
  scope.declareBounded(count);
  // The fifth argument and later ones come on the stack.
  const types = [...random.repeat(2, 4, () => "int" as const), "float" as const];
  const parameters = types.map((type) => scope.declare({ name: scope.plan.freshName("p"), type, dimensions: [] }));
  const header = `export void work(int ${count.text}, ${parameters.map(({ type, name }) => `${type} ${name}`).join(", ")})`;
  const work = random.repeat(1, random.pick([1, 1, 2]), () => formulaLoop(scope, random.pick(arrays))).flat();
  const calling = `work(${count.text}, ${types.map((type) => leaf(main, type)).join(", ")});`;
  const closing = [...arrays.map((array) => reveal(main, array)), "return 0;"];
  const lines = [
    ...globals.body.declarations,
    ...braced(header, [...scope.body.declarations, ...work]),
    ...braced("export int main()", [...main.body.declarations, ...filling, calling, ...closing]),
  ];
  return [moduleOf("main.cvc", lines)];
}

function moduleOf(name: string, lines: readonly string[]): Module {
  return { name, text: `${[include, ...lines].join("\n")}\n` };
}

function anyStyle(random: Random): Style {
  return {
    types: random.pick<Style["types"]>([
      ["int"],
      ["int", "int", "int", "bool"],
      ["int", "float", "float", "float"],
      ["int", "int", "int", "float", "float", "bool"],
    ]),
    length: random.pick([4, 8, 12, 16, 24, 37]),
    edgeValues: random.pick([0, 0.3, 1, 3]),
    division: random.pick([0.3, 1.5, 4]),
    calls: random.pick([0.5, 2, 4]),
    branches: random.pick([0.5, 3, 6]),
    kernels: random.pick([1, 5, 14]),
    printing: random.pick([0, 0.5, 1.5]),
    nesting: random.pick([0, 0.3, 0.8]),
    recursion: random.pick([0, 0.2, 0.6]),
    pressure: random.pick([0, 0, 0, 0.25]),
    mistakes: random.chance(0.1) ? 0.08 : 0,
  };
}

/** Variables and functions in turn, so that initialisers call functions. Gives the functions to put after `main`. */
function declareGlobals(scope: Scope, readsInput: boolean): string[] {
  const { random, body } = scope;
  const later: string[] = [];
  declareScalar(scope, "int");
  if (readsInput) declareInputs(scope);
  declareGlobalArray(scope, scope.anyType() === "float" ? "float" : "int", 1);
  if (random.chance(0.6)) declareGlobalArray(scope, scope.anyType(), anyRank(scope));
  // Functions see this one before it is declared, so an initialiser that calls them meets it while it is still zero.
  const last: Variable = { name: scope.plan.freshName("v"), type: scope.anyType(), dimensions: [] };
  random.repeat(1, 2, () => {
    const { variables } = scope;
    scope.declare(last);
    const lines = declareFunction(scope, 0, random.chance(0.15) ? "export " : "");
    scope.variables = variables;
    (random.chance(0.2) ? later : body.declarations).push(...lines);
    random.repeat(0, 1, () => declareScalar(scope));
  });
  declareScalar(scope, last.type, last.name);
  return later;
}

/** It starts as zeros, or from its initialiser, or is filled by a function that a later initialiser calls. */
function declareGlobalArray(scope: Scope, type: ScalarType, rank: number): void {
  const { random, plan, body } = scope;
  const array = declareArray(scope, random.chance(0.3), type, rank);
  if (!scope.variables.includes(array) && random.chance(0.8)) {
    const name = plan.freshName("fill");
    const filling = fill(scope.forFunction(new Body("int")), array);
    body.declarations.push(...braced(`int ${name}()`, [filling, "return 1;"]), `int ${name} = ${name}();`);
  }
  scope.declare(array);
}

function mainFunction(globals: Scope, readsInput: boolean): string[] {
  const scope = globals.forFunction(new Body("int", true));
  if (readsInput) declareInputs(scope);
  const opening = declareLocals(scope, globals);
  const nested = nestedFunctions(scope, 0);
  const work = [...statements(scope, 1, 3), ...callAll(scope, scope.functions), ...statements(scope, 0, 2)];
  if (scope.random.chance(0.6)) work.push(...kernel(scope));
  const state = scope.variables.filter(({ isFixed, isMinor }) => !isFixed && !isMinor);
  const closing = [...state.map((variable) => reveal(scope, variable)), returning(scope)];
  return braced("export int main()", [...scope.body.declarations, ...nested, ...opening, ...work, ...closing]);
}

/** A module whose scalar, array and function the `importer` declares as `extern`. */
function libraryModule(importer: Scope): Module {
  const scope = new Scope(importer.plan, new Body("void"));
  const { declarations } = scope.body;
  const shared = [() => declareScalar(scope, "int"), () => declareArray(scope, true)].map((declare) => {
    const variable = declare();
    declarations.push(`export ${declarations.pop()}`);
    return variable;
  });
  declarations.push(...declareFunction(scope, 1, "export "));
  importer.body.declarations.push(
    ...shared.map((variable) => importVariable(importer, variable)),
    ...scope.functions.map((callee) => importFunction(importer, callee)),
  );
  return moduleOf("library.cvc", declarations);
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
  const parameters = [...(callee.isRecursive ? [{ type: "int", rank: 0 } as const] : []), ...callee.parameters].map(
    ({ type, rank }) =>
      `${typeText(
        type,
        Array.from({ length: rank }, () => plan.freshName("d")),
      )} ${plan.freshName("p")}`,
  );
  return `extern ${callee.result} ${callee.name}(${parameters.join(", ")});`;
}
