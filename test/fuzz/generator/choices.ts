/** Loops that decide something on each trip: by a flag, a range, the best element so far, or a rare event. */

import { call, callable, comparisons, element, expression, leaf, plus } from "./expressions.js";
import { greatestInt, intValue } from "./literals.js";
import { sweep } from "./loops.js";
import { when } from "./random.js";
import { braced, ifElse, type Scope, type Variable } from "./scope.js";
import { anyInt, assignment, invariant, print, printing } from "./statements.js";

export function decidingLoop(scope: Scope): string[] {
  const { random } = scope;
  const vectors = scope.arrays(undefined, 1).filter(({ type }) => type !== "bool");
  return random.choose(
    [when(vectors.length, 3), () => bestIndex(scope, random.pick(vectors))],
    [3, () => sweep(scope, tally)],
    [2, () => sweep(scope, flagged)],
    [1, () => sweep(scope, hailstone)],
    [3, () => rareCall(scope)],
  );
}

/** An int that differs from trip to trip, and mostly does not follow the counter. */
function datum(scope: Scope): string {
  const { random } = scope;
  const tables = scope.arrays("int", 1);
  return random.choose(
    [when(tables.length, 4), () => element(scope.straight(), random.pick(tables))],
    [1, () => `(${scope.counter.name} * 37 % 11)`],
  );
}

/** The search of selection sort. A store or a call on the way may change the element that it holds on to. */
function bestIndex(scope: Scope, array: Variable): string[] {
  const { random } = scope;
  const { name, type, dimensions } = array;
  const [best, j] = [scope.hidden("int"), scope.plan.freshName("i")];
  const chosen = `${name}[${best}]`;
  const test = `${name}[${j}] ${random.pick(comparisons)} ${chosen}`;
  const choosing = random.pick([
    `if (${test}) ${best} = ${j};`,
    `if (${test}) ${best} = ${j};`,
    `if (${j} % 3 != 0 && ${test}) ${best} = ${j};`,
    `if (${test}) ${best} = ${j}; else if (${name}[${j} - 1] > ${chosen}) ${best} = ${j} - 1;`,
    `if (${test}) { ${name}[${j}] = ${chosen}; ${best} = ${j}; }`,
  ]);
  const extra = random.choose(
    [5, () => []],
    [1, () => [`${random.pick([chosen, `${name}[${j}]`, `${name}[0]`])} = ${leaf(scope.straight(), type)};`]],
    [1, () => [print(type, chosen)]],
    [1, () => [`for (int ${scope.plan.freshName("i")} = 0, ${j} % 3) ${assignment(scope.straight(), 1)}`]],
  );
  const lines = random.chance(0.5) ? [choosing, ...extra] : [...extra, choosing];
  return [`${best} = 0;`, ...braced(`for (int ${j} = 1, ${dimensions[0].text})`, lines), print(type, chosen)];
}

/** A small update under a test of the data. */
function tally(scope: Scope): string[] {
  const { random } = scope;
  const [value, total] = [scope.hidden("int"), anyInt(scope)];
  const low = random.pick([0, 0, 1, -5, intValue(scope)]);
  const high = random.pick([`${(low + random.between(-1, 30)) | 0}`, invariant(scope), total, `${greatestInt}`]);
  const bounds = [`${value} ${random.pick([">=", ">"])} ${low}`, `${value} ${random.pick(["<", "<="])} ${high}`];
  const test = random.pick([
    bounds.join(" && "),
    bounds.toReversed().join(" && "),
    `!(${value} ${random.pick(comparisons)} ${total})`,
    `${value} < ${low} || ${value} > ${high}`,
    `${random.pick([value, total])} % ${random.pick([2, 2, 4, 3, 6, 100])} ${random.pick(["==", "!="])} 0`,
    `${value} ${random.pick(comparisons)} ${random.pick(["0", datum(scope), invariant(scope)])}`,
  ]);
  const update = () => {
    const values = [plus(total, random.pick([1, -1, 2, 3, 8, 100])), `${total} + ${value}`, `${total} - ${value}`];
    return [`${total} = ${random.pick([...values, ...values, `-${total}`, "0", value, `${total} / 2`])};`];
  };
  return [`${value} = ${datum(scope)};`, ...ifElse(test, update(), random.chance(0.4) ? update() : [])];
}

/** A division behind a test that it is exact, as in the Collatz sequence, or behind one that only looks so. */
function hailstone(scope: Scope): string[] {
  const { random } = scope;
  const [x, divisor] = [anyInt(scope), random.pick([2, 2, 4, 6])];
  const arms = [[`${x} = ${x} / ${random.pick([divisor, divisor, 4])};`], [`${x} = 3 * ${x} + 1;`]];
  const [first, second] = random.chance(0.6) ? arms : arms.toReversed();
  return ifElse(`${x} % ${divisor} ${random.pick(["== 0", "== 0", "!= 0", "== 1"])}`, first, second);
}

/** One branch sets a flag or a state, and a later one tests it, or repeats the first test. */
function flagged(scope: Scope): string[] {
  const { random } = scope;
  const type = random.pick(["bool", "int"] as const);
  const flag = scope.hidden(type);
  const first = `${datum(scope)} ${random.pick(comparisons)} ${invariant(scope)}`;
  const states = type === "bool" ? ["true", "false"] : ["0", "1", "2", "-1"];
  const work = () => (random.chance(0.3) ? printing(scope.straight()) : assignment(scope.straight(), 1));
  const setting = () => [
    ...random.repeat(0, 1, work),
    `${flag} = ${random.chance(0.8) ? random.pick(states) : expression(scope, type, 1)};`,
  ];
  const test = type === "bool" ? random.pick([flag, `!${flag}`]) : `${flag} ${random.pick(comparisons)} 1`;
  return [
    ...ifElse(first, setting(), random.chance(0.7) ? setting() : []),
    ...random.repeat(0, 1, work),
    ...ifElse(random.pick([test, test, first, `${test} && ${first}`]), [work()], random.repeat(0, 1, work)),
  ];
}

/** Values that a loop holds in registers, and a call on a few of its trips, which may read or write them. */
function rareCall(scope: Scope): string[] {
  const { random } = scope;
  const [{ name: outermost }] = scope.assignable("int");
  const types = random.repeat(1, random.pick([2, 12]), () => (scope.anyType() === "float" ? "float" : "int"));
  const held = types.map((type) => ({ type, name: scope.hidden(type) }));
  const loop = sweep(scope, (inner) => {
    const i = inner.counter.name;
    const callees = callable(inner).filter(({ callerDepth }) => !callerDepth);
    const event = callees.length > 0 ? `${call(inner, random.pickLate(callees), 0)};` : print("int", outermost);
    const updates = held.map(({ type, name }) => `${name} = ${name} + ${name} - (${type}) ${i};`);
    const test = random.pick([`${i} % 8 == 3`, `${datum(inner)} == ${invariant(scope)}`, `${outermost} % 5 == 0`]);
    return [`${outermost} = ${outermost} + ${i};`, updates.join(" "), `if (${test}) ${event}`];
  });
  return [...loop, held.map(({ type, name }) => print(type, name)).join(" ")];
}
