/** Statements that people often write and that optimisers look for, which chance alone would seldom put together. */

import { decidingLoop } from "./choices.js";
import { call, callable, comparisons, element, expression, leaf, operand, plus, smallInt } from "./expressions.js";
import { intValue, literal } from "./literals.js";
import { countTo, shortLoop, sweep } from "./loops.js";
import { when } from "./random.js";
import { recurrence } from "./recurrences.js";
import { modularLoop } from "./remainders.js";
import { braced, ifElse, indented, type Scope, type Signature, type Variable } from "./scope.js";
import { anyInt, assignment, invariant, print, printing, returning, statements } from "./statements.js";

export function idiom(scope: Scope): string[] {
  const { random } = scope;
  const [vectors, matrices] = [1, 2].map((rank) => scope.arrays(undefined, rank).filter(({ type }) => type !== "bool"));
  const callees = callable(scope);
  scope.body.cost += scope.frequency * scope.style.length;
  return random.choose(
    [1, () => deadLoop(scope)],
    [1, () => closedForm(scope)],
    [1.5, () => branchingSweep(scope)],
    [7, () => recurrence(scope)],
    [3.5, () => modularLoop(scope)],
    [6, () => decidingLoop(scope)],
    [1, () => invariantDivision(scope)],
    [1.5, () => ladder(scope)],
    [1.5, () => namedTest(scope)],
    [0.7, () => nestedRepeats(scope)],
    [0.7, () => neverRun(scope)],
    [when(callees.length, 3), () => equalCalls(scope)],
    [when(matrices.length, 4), () => matrixNest(scope, random.pick(matrices))],
    [when(vectors.length, 2), () => search(scope, random.pick(vectors))],
    [when(vectors.length && scope.style.length >= 8, 1), () => stencil(scope, random.pick(vectors))],
    [when(vectors.length, 1), () => twoCounters(scope, random.pick(vectors))],
  );
}

/** It computes nothing that is used. */
function deadLoop(scope: Scope): string[] {
  const [waste, counter] = [scope.hidden("int"), scope.hidden("int")];
  const wasting = (inner: Scope) => [`${waste} = ${waste} * 3 + ${leaf(inner.straight(), "int")};`];
  const condition = scope.random.repeat(1, 2, () => `${counter} < ${invariant(scope)}`).join(" && ");
  return scope.random.choose(
    [1, () => sweep(scope, () => [])],
    [1, () => sweep(scope, wasting)],
    [
      1,
      () => [`${counter} = 0;`, ...braced(`while (${condition})`, [...wasting(scope), `${counter} = ${counter} + 1;`])],
    ],
  );
}

/** Sums of polynomials in the counters, which have a formula. They may wrap. */
function closedForm(scope: Scope): string[] {
  const { random } = scope;
  const total = anyInt(scope);
  const summing = (inner: Scope): string[] => {
    const terms = [invariant(scope), `${intValue(scope)}`, ...inner.boundedWithin(-100, 100).map(({ text }) => text)];
    const term = () => random.repeat(1, random.pick([1, 1, 2, 3]), () => random.pickLate(terms)).join(" * ");
    const addends = random.repeat(1, random.pick([1, 1, 2, 6]), (at) =>
      at > 0 && random.chance(0.4) ? total : term(),
    );
    return [`${total} = ${total} ${random.pick(["+", "+", "-"])} ${addends.join(" + ")};`];
  };
  const anyLoop = random.pick([sweep, sweep, shortLoop]);
  return anyLoop(scope, (inner) =>
    inner.frequency < 40 && random.chance(0.4) ? sweep(inner, summing) : summing(inner),
  );
}

/** The test is on the counter, so that the loop can be split, or on nothing that changes, so that it can move out. */
function branchingSweep(scope: Scope): string[] {
  const { random } = scope;
  return sweep(scope, (inner) => {
    const left = random.chance(0.55) ? inner.counter.name : invariant(scope);
    const arm = () => [assignment(inner.straight())];
    const condition = `${left} ${random.pick(comparisons)} ${invariant(scope)}`;
    return [...ifElse(condition, arm(), random.chance(0.6) ? arm() : []), ...random.repeat(0, 1, arm).flat()];
  });
}

function invariantDivision(scope: Scope): string[] {
  const { random } = scope;
  const [divisor, total] = [scope.hidden("int"), anyInt(scope)];
  const dividing = (inner: Scope) => {
    const dividend = operand(expression(inner.straight(), "int", 1));
    return random.pick([
      `${total} = ${total} + ${dividend} ${random.pick(["/", "%"])} ${divisor};`,
      `${total} = (${total} * 31 + ${dividend}) % ${divisor};`,
    ]);
  };
  return [
    `${divisor} = ${invariant(scope)} + ${intValue(scope)};`,
    ...braced(
      `if (${divisor} ${random.pick(["!= 0", "> 0"])})`,
      sweep(scope.inner(), (inner) => random.repeat(1, 2, () => dividing(inner))),
    ),
  ];
}

/** `else if` on one value, as in an interpreter. The cases may have gaps, and may repeat. */
function ladder(scope: Scope): string[] {
  const { random } = scope;
  const key = scope.hidden("int");
  const [first, gap, test] = [
    random.between(-2, 2),
    random.pick([1, 1, 1, 2, 100]),
    random.pick(["==", "==", "==", "<"]),
  ];
  const rungs = (inner: Scope): string[] => {
    const cases = random.repeat(3, random.pick([4, 8]), (at) => first + gap * (random.chance(0.9) ? at : 1));
    const arm = () => (random.chance(0.08) ? returning(inner.straight()) : assignment(inner.straight(), 1));
    return [
      `${key} = ${plus(`${smallInt(inner, cases.length + 1)} * ${gap}`, first)};`,
      ...cases.flatMap((value, at) => [`${at > 0 ? "} else " : ""}if (${key} ${test} ${value}) {`, `  ${arm()}`]),
      ...(random.chance(0.6) ? ["} else {", `  ${arm()}`] : []),
      "}",
    ];
  };
  return random.chance(0.6) ? sweep(scope, rungs) : rungs(scope);
}

/** A comparison that is both branched on and kept as a value. */
function namedTest(scope: Scope): string[] {
  const { random } = scope;
  const [flag, value] = [scope.hidden("bool"), anyInt(scope)];
  const test = `${value} ${random.pick(comparisons)} ${random.pick(["0", "0", "1", invariant(scope)])}`;
  const arm = () => [printing(scope.inner()), print("bool", flag)];
  const branching = ifElse(random.pick([flag, `!${flag}`]), arm(), random.chance(0.5) ? arm() : []);
  return [`${value} = ${expression(scope, "int", 1)};`, `${flag} = ${test};`, ...branching, print("bool", flag)];
}

/** Two loops that start at one point, and so may share a header. */
function nestedRepeats(scope: Scope): string[] {
  const fuel = scope.hidden("int");
  const lines = [`${fuel} = ${fuel} - 1;`, assignment(scope.inner(8).straight())];
  const repeated = braced("do", lines, `} while (${fuel} % 3 ${scope.random.pick(["> 0", "== 1"])});`);
  return [`${fuel} = ${invariant(scope)};`, ...braced("do", repeated, `} while (${fuel} > 0);`)];
}

/** What would hang or fault if it ran, behind a test that only the input decides. */
function neverRun(scope: Scope): string[] {
  const { random } = scope;
  const arrays = scope.arrays(undefined, 1);
  const wild = ({ type, name }: Variable) => print(type, `${name}[${random.pick([-1, 100, 20_000])}]`);
  const lines = random.choose(
    [2, () => braced("while (true)", statements(scope.inner().straight(), 0, 1))],
    [1, () => [`${anyInt(scope)} = ${leaf(scope, "int")} / 0;`]],
    [when(arrays.length, 1), () => [wild(random.pick(arrays))]],
  );
  return braced(`if (${invariant(scope)} > 1000)`, lines);
}

/** One call several times over, perhaps with a change in between, or in a loop, or with its result unused. */
function equalCalls(scope: Scope): string[] {
  const { random } = scope;
  const isInLoop = random.chance(0.4);
  const inner = scope.inner(isInLoop ? 6 : 2);
  const callees = callable(inner).filter(({ callerDepth }) => !callerDepth);
  if (callees.length === 0) return [assignment(scope)];
  const callee = random.pickLate(callees);
  const text = random.chance(0.35) ? constantCall(inner, callee) : call(inner, callee, 0);
  const use = () => (callee.result === "void" || random.chance(0.25) ? `${text};` : print(callee.result, text));
  const lines = [use(), ...random.repeat(0, 1, () => assignment(scope.straight(), 1)), use()];
  return isInLoop ? braced(`for (int ${scope.plan.freshName("i")} = 0, ${smallInt(scope, 4)})`, lines) : lines;
}

/** With literals for all scalars, or for the count alone, so that it can be worked out or unwound while compiling. */
function constantCall(scope: Scope, callee: Signature): string {
  const { random } = scope;
  if (callee.parameters.some(({ rank }) => rank > 0)) return call(scope, callee, 0);
  scope.body.cost += callee.cost * scope.frequency;
  const argument = random.pick([literal, leaf]);
  const count = callee.takesCount ? [random.between(-1, 4)] : [];
  return `${callee.name}(${[...count, ...callee.parameters.map(({ type }) => argument(scope, type))].join(", ")})`;
}

/** Walks a matrix by rows or by columns. Each element is a sum of products, or comes from its neighbours. */
function matrixNest(scope: Scope, matrix: Variable): string[] {
  const { random } = scope;
  const { type, name } = matrix;
  const side = scope.leastDimension(2);
  const other = () => random.pick(scope.arrays(type, 2)).name;
  const cell = (inner: Scope, i: string, j: string): string[] => {
    const place = `${name}[${i}, ${j}]`;
    const product = (): string[] => {
      const sum = scope.hidden(type);
      const adding = countTo(inner, side, (_, k) => [
        `${sum} = ${sum} + ${other()}[${i}, ${k}] * ${other()}[${k}, ${j}];`,
      ]);
      return [`${sum} = ${place};`, ...adding, `${place} = ${sum};`];
    };
    const neighbours = `${name}[${i} - 1, ${j}] + ${other()}[${i}, ${j} - 1]`;
    return random.choose(
      [when(inner.frequency * side < 2000, 2), product],
      [1, () => [`${place} = ${other()}[${j}, ${i}] + ${leaf(inner.straight(), type)};`]],
      [1, () => [`if (${i} > 0 && ${j} > 0) ${place} = ${neighbours};`]],
    );
  };
  const isByRows = random.chance(0.6);
  return countTo(scope, side, (outer, i) =>
    countTo(outer, side, (inner, j) => (isByRows ? cell(inner, i, j) : cell(inner, j, i))),
  );
}

/** A loop that may end early: a linear search, a binary one, or a step of insertion sort. */
function search(scope: Scope, array: Variable): string[] {
  const { random } = scope;
  const { type, name } = array;
  const size = array.dimensions[0].text;
  const [key, at] = [scope.hidden(type), scope.hidden("int")];
  const matches = (place: string) => `${place} ${random.pick(comparisons)} ${key}`;
  const linear = () => [
    `${at} = 0;`,
    ...braced(`while (${at} < ${size} && ${matches(`${name}[${at}]`)})`, [`${at} = ${at} + 1;`]),
  ];
  const leaving = (inner: Scope) => [`if (${matches(element(inner, array))}) ${returning(inner.straight())}`];
  const binary = (): string[] => {
    const [end, middle] = [scope.hidden("int"), scope.hidden("int")];
    const halving = ifElse(matches(`${name}[${middle}]`), [`${at} = ${middle} + 1;`], [`${end} = ${middle};`]);
    const lines = [`${middle} = (${at} + ${end}) / 2;`, ...halving];
    return [`${at} = 0;`, `${end} = ${size};`, ...braced(`while (${at} < ${end})`, lines)];
  };
  const insertion = () => [
    `${at} = ${size} - 1;`,
    `while (${at} > 0 && ${matches(`${name}[${at} - 1]`)}) {`,
    ...indented([`${name}[${at}] = ${name}[${at} - 1];`, `${at} = ${at} - 1;`]),
    "}",
    `${name}[${at}] = ${key};`,
  ];
  const lines = random.pick([linear, binary, insertion, () => sweep(scope, leaving)])();
  return [`${key} = ${leaf(scope, type)};`, ...lines, print("int", at)];
}

/** A filter whose taps overlap those of the trip before. */
function stencil(scope: Scope, { type, name }: Variable): string[] {
  const { random } = scope;
  const source = random.pick(scope.arrays(type, 1)).name;
  const taps = random.between(2, 7);
  return countTo(scope, scope.style.length - taps + 1, (_, i) => {
    const sum = Array.from({ length: taps }, (_, tap) => `${source}[${plus(i, tap)}]`).join(" + ");
    return [`${name}[${i}] = ${sum};`];
  });
}

/** One counter ends the loop, and another indexes. */
function twoCounters(scope: Scope, { type, name }: Variable): string[] {
  const { random } = scope;
  const [counter, at] = [scope.hidden("int"), scope.hidden("int")];
  const [step, trips] = [random.pick([1, 2, 3, 5]), random.between(1, scope.style.length)];
  const lines = [
    `${name}[${at}] = ${name}[${at}] + ${leaf(scope.straight(), type)};`,
    `${at} = ${at} + 1;`,
    `${counter} = ${counter} + ${step};`,
  ];
  return [`${counter} = 0;`, `${at} = 0;`, ...braced(`while (${counter} != ${trips * step})`, lines)];
}
