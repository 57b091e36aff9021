/** Programs that pass one of the compiler's limits of size. They are slow to compile, so they are rare. */

import { leaf } from "./expressions.js";
import { declareHelper } from "./helpers.js";
import { countTo, kernel } from "./loops.js";
import { braced, type Scope } from "./scope.js";
import { assignment, print, statements } from "./statements.js";

/** Declares what it needs among the `globals`, and gives statements for `main`. */
export function giant(globals: Scope, main: Scope): string[] {
  return main.random.choose(
    [3, () => manyGlobals(globals, main)],
    [2, () => manyLoops(main)],
    [3, () => longLoop(globals, main)],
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

/** More than are unrolled or pipelined in one function. */
function manyLoops(main: Scope): string[] {
  const { random } = main;
  const short = (scope: Scope) => countTo(scope, random.between(4, 8), (inner) => [assignment(inner.straight(), 3)]);
  return random.chance(0.5)
    ? countTo(main, 17, (inner) => random.repeat(14, 20, () => short(inner)).flat())
    : random.repeat(26, 30, () => kernel(main.inner().inner())).flat();
}

/** Too long to search for values to carry, in a function that is too large to inline into. */
function longLoop(globals: Scope, main: Scope): string[] {
  globals.body.declarations.push(...declareHelper(globals));
  main.functions = globals.functions;
  const body = (inner: Scope) => main.random.repeat(150, 300, () => assignment(inner.straight(), 3));
  return [...countTo(main, 3, body), ...statements(main, 2, 4), ...withLargeFrame(main)];
}

/** An array that puts most of the frame beyond the reach of a 16-bit offset. */
function withLargeFrame(main: Scope): string[] {
  const name = main.plan.freshName("a");
  main.body.declarations.push(`int[20000] ${name};`);
  const places = [0, 9000, 19_999].map((at) => `${name}[${at}]`);
  const filling = places.map((place) => `${place} = ${leaf(main, "int")};`);
  const [small] = main.boundedWithin(0, 4);
  return [...filling, `${name}[${small.text} * 4999] = 1;`, print("int", places.join(" + "))];
}

/** A branch over more code than it can span. */
function farBranch(main: Scope): string[] {
  const [small] = main.boundedWithin(0, 4);
  const lines = main.random.repeat(5500, 6000, (at) => print("int", `${100_000 + at}`));
  return braced(`if (${small.text} > 2)`, lines);
}
