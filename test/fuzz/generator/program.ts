/**
 * A random program: valid, and sure to end. It nearly always has defined behaviour too, and the oracle tells when it
 * has not. It reads values that the compiler cannot know, and ends by printing its variables.
 */

import type { ScalarType } from "../../../src/ast/nodes.js";
import type { Module } from "../../support/samples.js";
import { leaf } from "./expressions.js";
import { callAll, declareFunction, declareLocals, nestedFunctions } from "./functions.js";
import { giant } from "./giants.js";
import { declareHelper } from "./helpers.js";
import { idiom } from "./idioms.js";
import { formulaLoop, kernel } from "./loops.js";
import { libraries, moduleOf, partner } from "./modules.js";
import type { Random } from "./random.js";
import { Body, braced, Plan, Scope, type Style, type Variable } from "./scope.js";
import { returning, reveal, statements } from "./statements.js";
import { anyRank, declareArray, declareInputs, declareScalar, fill } from "./variables.js";

/** Many small programs find more than a few large ones. */
const mostLines = 110;

/** The module with `main` comes last. */
export function generate(random: Random): Module[] {
  return random.choose(
    [505, () => mixedProgram(random)],
    [380, () => idiomaticProgram(random)],
    [105, () => numericProgram(random)],
    [10, () => giantProgram(random)],
  );
}

function mixedProgram(random: Random): Module[] {
  const hasLibraries = random.chance(0.12);
  const hasPartner = random.chance(0.05);
  for (;;) {
    const globals = globalScope(random);
    const modules = hasLibraries ? libraries(globals) : [];
    const readsEarly = random.chance(0.5);
    const later = declareGlobals(globals, readsEarly);
    const scope = mainScope(globals);
    if (hasPartner) modules.push(partner(globals, scope));
    const main = mainFunction(scope, globals, !readsEarly);
    modules.push(moduleOf("main.cvc", [...globals.body.declarations, ...main, ...later]));
    if (modules.flatMap(({ text }) => text.split("\n")).length <= mostLines) return modules;
  }
}

/** A few idioms and helpers by themselves, with nothing around them to get in the optimiser's way. */
function idiomaticProgram(random: Random): Module[] {
  const globals = globalScope(random, { side: random.pick([3, 5, 9]), pressure: 0, mistakes: 0 });
  return plainProgram(globals, (main) => {
    globals.body.declarations.push(...random.repeat(0, 2, () => declareHelper(globals)).flat());
    main.functions = globals.functions;
    return [...random.repeat(1, 3, () => idiom(main)).flat(), ...callAll(main, main.functions)];
  });
}

function giantProgram(random: Random): Module[] {
  const globals = globalScope(random, { mistakes: 0 });
  return plainProgram(globals, (main) => giant(globals, main));
}

/** Its `main` reads the input, fills the arrays, does the work and prints the variables. */
function plainProgram(globals: Scope, work: (main: Scope) => string[]): Module[] {
  const { random } = globals;
  declareScalar(globals, "int");
  const type = globals.anyType() === "float" ? "float" : "int";
  const arrays = [1, ...random.repeat(0, 2, () => random.pick([1, 2]))].map((rank) =>
    declareArray(globals, false, type, rank),
  );
  const main = mainScope(globals);
  declareInputs(main);
  const filling = arrays.map((array) => fill(main, array));
  for (const array of arrays) globals.declare(array);
  const lines = [...filling, ...work(main), ...closing(main)];
  return [moduleOf("main.cvc", [...globals.body.declarations, ...mainText(main, lines)])];
}

/** Little else than a formula over arrays that are too long to unroll in full. It is cheap, and mostly pipelined. */
function numericProgram(random: Random): Module[] {
  const globals = globalScope(random, { types: ["float"], length: random.between(48, 70), edgeValues: 0 });
  const arrays = random.repeat(2, 2, () => declareArray(globals, false, "float", 1));
  const main = mainScope(globals);
  declareInputs(main);
  const filling = arrays.map((array) => fill(main, array));

  const scope = globals.forFunction(new Body("void"));
  for (const array of arrays) scope.declare(array);
  const [count] = main.boundedWithin(0, main.style.length);
  scope.declareBounded(count);
  // The fifth argument and later ones come on the stack.
  const types = [...random.repeat(2, 4, () => "int" as const), "float" as const];
  const parameters = types.map((type) => scope.declare({ name: scope.plan.freshName("p"), type, dimensions: [] }));
  const header = `export void work(int ${count.text}, ${parameters.map(({ type, name }) => `${type} ${name}`).join(", ")})`;
  const work = random.repeat(1, random.pick([1, 1, 2]), () => formulaLoop(scope, random.pick(arrays))).flat();
  const calling = `work(${count.text}, ${types.map((type) => leaf(main, type)).join(", ")});`;
  const lines = [
    ...globals.body.declarations,
    ...braced(header, [...scope.body.declarations, ...work]),
    ...mainText(main, [...filling, calling, ...closing(main)]),
  ];
  return [moduleOf("main.cvc", lines)];
}

function globalScope(random: Random, leaning: Partial<Style> = {}): Scope {
  return new Scope(new Plan(random, { ...anyStyle(random), ...leaning }), new Body("void"));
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
    side: 3,
    edgeValues: random.pick([0, 0.3, 1, 3]),
    division: random.pick([0.3, 1.5, 4]),
    calls: random.pick([0.5, 2, 4]),
    branches: random.pick([0.5, 3, 6]),
    kernels: random.pick([1, 5, 14]),
    idioms: random.pick([0, 1, 4]),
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
  if (random.chance(0.15)) body.declarations.push(...declareHelper(scope));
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

function mainScope(globals: Scope): Scope {
  return globals.forFunction(new Body("int", true));
}

function mainFunction(scope: Scope, globals: Scope, readsInput: boolean): string[] {
  if (readsInput) declareInputs(scope);
  const opening = declareLocals(scope, globals);
  const nested = nestedFunctions(scope, 0);
  const work = [...statements(scope, 1, 3), ...callAll(scope, scope.functions), ...statements(scope, 0, 2)];
  if (scope.random.chance(0.6)) work.push(...kernel(scope));
  return mainText(scope, [...nested, ...opening, ...work, ...closing(scope)]);
}

/** Prints the variables, and returns. */
function closing(main: Scope): string[] {
  const state = main.variables.filter(({ isFixed, isMinor }) => !isFixed && !isMinor);
  return [...state.map((variable) => reveal(main, variable)), returning(main)];
}

function mainText(main: Scope, lines: readonly string[]): string[] {
  return braced("export int main()", [...main.body.declarations, ...lines]);
}
