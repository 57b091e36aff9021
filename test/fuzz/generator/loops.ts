/** Random loops, all of which end. */

import { steppedLoop } from "./counters.js";
import { element, expression, leaf, operand, plus, smallInt } from "./expressions.js";
import { greatestInt, leastInt, literal } from "./literals.js";
import { when } from "./random.js";
import { type Bounded, braced, exactly, type Filler, type Scope, type Variable } from "./scope.js";
import { assignment, rotation, selection, statements } from "./statements.js";

export function loop(scope: Scope): string[] {
  const body: Filler = (inner) => statements(inner, 1, 3);
  const arrays = scope.arrays();
  return scope.random.choose(
    [when(arrays.length, 3), () => steppedLoop(scope, scope.random.pickLate(arrays), body)],
    [3, () => shortLoop(scope, body)],
    [3, () => sweep(scope, body)],
    [2, () => unknownLoop(scope, body)],
    [2, () => whileLoop(scope, body)],
    [scope.style.edgeValues / 2, () => edgeLoop(scope, body)],
  );
}

/** A counted loop over arrays whose body is one basic block: what unrolling and software pipelining look for. */
export function kernel(scope: Scope): string[] {
  const { random } = scope;
  const floats = scope.arrays("float", 1);
  const numbers = floats.length > 0 ? floats : scope.arrays("int", 1);
  if (numbers.length > 0 && random.chance(floats.length > 0 ? 0.3 : 0.1))
    return formulaLoop(scope, random.pick(numbers));
  return sweep(scope, (outer) => {
    const inner = outer.straight();
    const vectors = inner.arrays(undefined, 1).filter(({ type }) => type !== "bool");
    const line = () =>
      random.choose(
        [6, () => [assignment(inner, random.between(2, 3))]],
        [when(vectors.length, 8), () => [streaming(inner, random.pickLate(vectors), false)]],
        [1, () => rotation(inner)],
        [1, () => [selection(inner)]],
      );
    const isLean = vectors.length > 0 && random.chance(0.5);
    const lines = isLean
      ? random.repeat(1, random.pick([1, 1, 2]), () => streaming(inner, random.pick(vectors), true))
      : random.repeat(1, random.pick([1, 2, 2, 4]), line).flat();
    scope.body.cost += inner.frequency * lines.length;
    return lines;
  });
}

/**
 * A chain of multiplications over arrays. It may feed on what earlier trips stored: `a[i] = a[i - 2] * x + y`.
 * A lean one is long and has only one load, which is when overlapping the trips pays.
 */
function streaming(scope: Scope, array: Variable, isLean: boolean): string {
  const { random } = scope;
  const { type } = array;
  const load = () => element(scope, random.chance(0.5) ? array : random.pick(scope.arrays(type, 1)));
  const scalars = scope.scalars(type);
  const term = () => (isLean && scalars.length > 0 ? random.pick(scalars).name : leaf(scope, type));
  const [factor, sign] = [term(), () => random.pick(["+", "-"])];
  const link = () => `${random.chance(type === "float" ? 0.8 : 0.4) ? ` * ${factor}` : ""} ${sign()} ${term()}`;
  const links = random.repeat(isLean ? 2 : 1, isLean ? 5 : 3, link);
  const chain = links.reduce((start, rest) => operand(start) + rest, load());
  const totals = scope.assignable(type);
  if (totals.length === 0 || random.chance(0.7)) return `${element(scope, array)} = ${chain};`;
  const { name } = random.pickLate(totals);
  return `${name} = ${name} + ${operand(chain)};`;
}

export function formulaLoop(scope: Scope, array: Variable): string[] {
  return steppedLoop(scope, array, (inner) => [formula(inner.straight(), array)], true);
}

/** One store of a long formula, whose trips do not wait for each other unless it reads the array that it writes. */
function formula(scope: Scope, array: Variable): string {
  const { random } = scope;
  const { type } = array;
  const others = scope.arrays(type, 1).filter((other) => other !== array);
  const scalars = scope.scalars(type).map(({ name }) => name);
  const [x, y] = [0, 1].map(() => (scalars.length > 0 ? random.pick(scalars) : literal(scope, type)));
  const { name: counter, bounds, walks } = scope.counter;
  const source = () =>
    random.choose(
      [when(others.length, 4), () => element(scope, random.pick(others))],
      [0.4, () => element(scope, array)],
      [1.5, () => (type === "float" ? `(float) ${counter}` : counter)],
    );
  const link = () =>
    random.pick([` * ${x} + ${y}`, ` * ${source()} + ${x}`, ` - ${source()}`, type === "float" ? ` / ${x}` : " * 5"]);
  const chain = () => random.repeat(1, 3, link).reduce((start, rest) => operand(start) + rest, source());
  const value = random
    .repeat(1, scope.style.length > 40 ? 5 : 2, () => operand(chain()))
    .reduce((left, right) => `${operand(left)} ${random.pick(["+", "-", "*"])} ${right}`);
  scope.body.cost += scope.frequency;
  return `${array.name}[${plus(counter, random.between(-(bounds?.low ?? 0), walks?.margin ?? 0))}] = ${value};`;
}

interface Counting {
  readonly start: string;
  readonly stop: string;
  readonly step?: string;
  readonly trips: number;
  /** The counter's bounds. */
  readonly low: number;
  readonly high: number;
  readonly walks?: Variable["walks"];
}

function forLoop(
  scope: Scope,
  { start, stop, step, trips, low, high, walks }: Counting,
  body: Filler,
  mayShadow = true,
): string[] {
  const { random, plan } = scope;
  const shadowable = mayShadow ? scope.assignable("float") : [];
  const name = shadowable.length > 0 && random.chance(0.04) ? random.pick(shadowable).name : plan.freshName("i");
  const inner = scope.inner(Math.max(1, trips));
  inner.declareBounded({ text: name, low, high: Math.max(low, high) }, walks);
  return braced(`for (int ${name} = ${start}, ${stop}${step ? `, ${step}` : ""})`, body(inner));
}

/** From 0 up to a constant, or to an input that is at most that. */
export function countTo(scope: Scope, most: number, body: (inner: Scope, counter: string) => string[]): string[] {
  const { random } = scope;
  const inputs = scope.boundedWithin(0, most).filter(({ high }) => high === most);
  const stop = inputs.length > 0 && random.chance(0.5) ? random.pick(inputs).text : `${most}`;
  const counting = { start: "0", stop, trips: most, low: 0, high: most - 1 };
  return forLoop(scope, counting, (inner) => body(inner, inner.counter.name), false);
}

/** Constant bounds, and few enough trips to unroll in full. */
export function shortLoop(scope: Scope, body: Filler): string[] {
  const { random } = scope;
  const start = random.pick([0, 0, 0, 1, -2, 5]);
  const step = random.pick([1, 1, 1, 1, -1, 2, -3]);
  const trips = random.between(0, 5);
  const last = start + (trips - 1) * step;
  const stop = last + Math.sign(step) * random.between(1, Math.abs(step));
  const [low, high] = [Math.min(start, last), Math.max(start, last)];
  return forLoop(
    scope,
    { start: `${start}`, stop: `${stop}`, step: step === 1 ? "" : `${step}`, trips, low, high },
    body,
  );
}

/** Runs along an array, with a margin at either end for indices such as `i - 2`. */
export function sweep(outer: Scope, body: Filler): string[] {
  const scope = outer.copy();
  const { random, style } = scope;
  const dimensions = scope.arrays().flatMap((array) => array.dimensions);
  const lengths = dimensions.filter(({ low }) => low >= style.length);
  const counts = scope.boundedWithin(0, style.length).filter(({ high }) => high === style.length);
  const limit = random.choose<Bounded>(
    [when(counts.length, 5), () => random.pick(counts)],
    [when(lengths.length, 3), () => random.pickLate(lengths)],
    [when(dimensions.length, 1), () => random.pickLate(dimensions)],
    [1, () => exactly(random.between(style.length >> 1, style.length))],
  );
  const margins = limit.high >= 8 ? [0, 0, 1, 2, 3] : [0, 0, 0, 1];
  const [low, margin] = [random.pick(margins), random.pick(margins)];
  const range = { low, high: limit.high - margin - 1, trips: limit.high, walks: { dimension: limit.text, margin } };
  const strides = scope.boundedWithin(1, 4);
  const stride = random.choose(
    [8, () => "1"],
    [2, () => `${random.between(2, 3)}`],
    [when(strides.length, 1), () => random.pick(strides).text],
  );
  const end = plus(limit.text, -margin);
  // The body may divide by the trip count, which is zero only where the body never runs.
  if (counts.includes(limit)) scope.declareBounded({ ...limit, low: Math.max(1, limit.low) });

  const upwards = { start: `${low}`, stop: end, step: stride === "1" ? "" : stride };
  const downwards = { start: plus(limit.text, -margin - 1), stop: `${low - 1}`, step: `-${stride}` };
  return forLoop(scope, { ...range, ...(random.chance(0.8) ? upwards : downwards) }, body);
}

/** Neither the bounds nor the direction are known before it runs, and evaluating them may have effects. */
function unknownLoop(scope: Scope, body: Filler): string[] {
  const { random } = scope;
  const [start, stop] = [smallInt(scope, 3), smallInt(scope, 6)];
  const step = random.choose([2, () => ""], [1, () => "-1"], [3, () => `${smallInt(scope, 2)} * 2 - 1`]);
  return forLoop(scope, { start, stop, step, trips: 4, low: -6, high: 6 }, body);
}

/** The counter comes so near an end of the ints that one more step would wrap. */
function edgeLoop(scope: Scope, body: Filler): string[] {
  const { random } = scope;
  const sign = random.pick([1, -1]);
  const end = sign > 0 ? greatestInt : leastInt;
  const [small, positive] = [scope.boundedWithin(0, 4), scope.boundedWithin(1, 4)];
  const before = (distance: number) =>
    `${end - sign * distance}${small.length > 0 && random.chance(0.5) ? ` ${sign > 0 ? "-" : "+"} ${random.pick(small).text}` : ""}`;
  const times = positive.length > 0 && random.chance(0.4) ? ` * ${random.pick(positive).text}` : "";
  const [start, stride] = random.pick([
    [before(random.between(0, 5)), random.between(1, 4)],
    [before(random.between(2 ** 31, 2 ** 32 - 9)), random.between(2 ** 28, 2 ** 29 - 1)],
  ]);
  const counting = { start, stop: before(random.between(0, 1)), step: `${sign * stride}${times}` };
  return forLoop(scope, { ...counting, trips: 8, low: leastInt, high: greatestInt }, body);
}

/** Ends by its condition, or when its fuel runs out. */
function whileLoop(scope: Scope, body: Filler): string[] {
  const { random } = scope;
  const fuel = scope.hidden("int");
  const start = `${fuel} = ${smallInt(scope, 6)};`;
  const inner = scope.inner(4);
  const condition = random.chance(0.5) ? `${fuel} > 0` : `${fuel} > 0 && (${expression(inner, "bool", 1)})`;
  inner.declareBounded({ text: fuel, low: -7, high: 5 });
  const lines = [`${fuel} = ${random.pick([`${fuel} - 1`, `${fuel} - 1`, `${fuel} / 2`])};`, ...body(inner)];
  return [
    start,
    ...(random.chance(0.6) ? braced(`while (${condition})`, lines) : braced("do", lines, `} while (${condition});`)),
  ];
}
