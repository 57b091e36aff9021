/** Programs that pass one of the compiler's limits of size. They are slow to compile, so they are rare. */

import { leaf } from "./expressions.js";
import { callAll } from "./functions.js";
import { declareHelper } from "./helpers.js";
import { countTo } from "./loops.js";
import { braced, type Scope } from "./scope.js";
import { assignment, print } from "./statements.js";

/** Declares what it needs among the `globals`, and gives statements for `main`. */
export function giant(globals: Scope, main: Scope): string[] {
  return main.random.choose(
    [2, () => manyGlobals(globals, main)],
    [2, () => manyShortLoops(main)],
    [2, () => manyLongLoops(main)],
    [2, () => longLoop(globals, main)],
    [1, () => farBranch(main)],
  );
}

/** More than a summary of effects lists one by one. */
function manyGlobals(globals: Scope, main: Scope): string[] {
  const { random, plan } = main;
  const names = random.repeat(260, 280, () => plan.freshName("g"));
  const [setter, changes] = [plan.freshName("f"), names.map((name, at) => `${name} = x + ${at};`)];
  globals.body.declarations.push(...names.map((name) => `int ${name};`), ...braced(`void ${setter}(int x)`, changes));
  const showing = () => [
    `${setter}(${leaf(main, "int")});`,
    print("int", `${random.pick(names)} - ${random.pick(names)}`),
  ];
  return [...showing(), ...countTo(main, 2, showing)];
}

/** More than are unrolled in one function. */
function manyShortLoops(main: Scope): string[] {
  const { random } = main;
  const short = (scope: Scope) => countTo(scope, random.between(6, 9), (inner) => [assignment(inner.straight(), 3)]);
  return countTo(main, 17, (inner) => random.repeat(18, 24, () => short(inner)).flat());
}

/** More than are pipelined in one module. */
function manyLongLoops(main: Scope): string[] {
  const [{ name }] = main.assignable("int");
  const hashing = () => countTo(main, 40, (_, i) => [`${name} = (${name} * ${name} + ${i}) * ${name} * ${name};`]);
  return main.random.repeat(26, 30, hashing).flat();
}

/** Too long to search for values to carry, in a function that is too large to inline into. */
function longLoop(globals: Scope, main: Scope): string[] {
  globals.body.declarations.push(...declareHelper(globals));
  main.functions = globals.functions;
  const body = (inner: Scope) => main.random.repeat(250, 350, () => assignment(inner.straight(), 3));
  return [...countTo(main, 3, body), ...callAll(main, main.functions), ...largeFrame(main)];
}

/** Arrays that put most of the frame beyond the reach of a 16-bit offset. */
function largeFrame(main: Scope): string[] {
  const [small] = main.boundedWithin(0, 4);
  const names = main.random.repeat(10, 12, () => main.plan.freshName("a"));
  main.body.declarations.push(...names.map((name) => `int[1000] ${name};`));
  return [
    ...names.map((name) => `${name}[999] = ${leaf(main, "int")}; ${name}[999 - ${small.text}] = 1;`),
    ...names.map((name) => print("int", `${name}[999]`)),
  ];
}

/** A loop with more code than a branch can span. */
function farBranch(main: Scope): string[] {
  return countTo(main, 2, () => main.random.repeat(5500, 5600, (at) => print("int", `${100_000 + at}`)));
}
