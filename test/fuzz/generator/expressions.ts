/** Random expressions of a given type. Indices stay within their bounds, and divisors away from zero. */

import type { ScalarType } from "../../../src/ast/nodes.js";
import { constantDivisor, finiteFloat, greatestInt, literal } from "./literals.js";
import { type Weighted, when } from "./random.js";
import type { Bounded, Scope, Signature, Variable } from "./scope.js";

export const comparisons = ["<", "<=", ">", ">=", "==", "!="];

/** The most statements that one call site may run in one call of its function. */
const callBudget = 1500;

export function expression(scope: Scope, type: ScalarType, depth = 2): string {
  const { random, style } = scope;
  if (depth <= 0) return leaf(scope, type);
  const callees = callable(scope).filter(({ result }) => result === type);
  const earlier = scope.earlier.filter((candidate) => candidate.type === type);
  const text = random.choose(
    [2, () => leaf(scope, type)],
    [when(callees.length, style.calls), () => call(scope, random.pickLate(callees), depth - 1)],
    [when(earlier.length && !scope.isStraight, 1), () => random.pickLate(earlier).text],
    ...operations[type](scope, (wanted) => operand(expression(scope, wanted, depth - 1))),
  );
  if (text.length < 50 && /^.+ /.test(text) && !/\w\(/.test(text)) scope.earlier = [...scope.earlier, { type, text }];
  return text;
}

type Operations = (scope: Scope, part: (type: ScalarType) => string) => Weighted<string>[];

const operations: Record<ScalarType, Operations> = {
  int: (scope, part) => [
    [6, () => `${part("int")} ${scope.random.pick(["+", "-"])} ${part("int")}`],
    [2, () => `${part("int")} * ${part("int")}`],
    [2, () => `${part("int")} * ${literal(scope, "int")} + ${leaf(scope, "int")}`],
    [scope.style.division, () => `${part("int")} ${scope.random.pick(["/", "%"])} ${divisor(scope)}`],
    [scope.style.division / 4, () => quotientAndRemainder(scope)],
    [0.5, () => `-${part("int")}`],
    [0.7, () => `(int) ${part("bool")}`],
    [0.3, () => `(int) ((float) (${part("int")} % 4096) * ${scope.random.pick(["0.37", "-2.5", "1000.1"])})`],
  ],
  float: (scope, part) => [
    [5, () => `${part("float")} ${scope.random.pick(["+", "-"])} ${part("float")}`],
    [2, () => `${part("float")} * ${part("float")}`],
    [3, () => `${part("float")} * ${leaf(scope, "float")} + ${leaf(scope, "float")}`],
    [1, () => `${part("float")} / ${scope.random.chance(0.6) ? finiteFloat(scope) : part("float")}`],
    [0.5, () => `-${part("float")}`],
    [1.2, () => `(float) ${part(scope.random.pick(["int", "int", "int", "bool"]))}`],
  ],
  bool: (scope, part) => [
    [8, () => comparison(scope, part)],
    [
      2,
      () =>
        `${part("int")} % ${scope.random.between(2, 4)} ${scope.random.pick(["==", "!="])} ${scope.random.between(0, 1)}`,
    ],
    [when(!scope.isStraight, 4), () => `${part("bool")} ${scope.random.pick(["&&", "||"])} ${part("bool")}`],
    [1.5, () => `${part("bool")} ${scope.random.pick(["+", "*", "==", "!="])} ${part("bool")}`],
    [1, () => `!${part("bool")}`],
    [0.5, () => `(bool) ${part(scope.anyType())}`],
  ],
};

function comparison(scope: Scope, part: (type: ScalarType) => string): string {
  const { random } = scope;
  const bounded = scope.boundedWithin(-greatestInt + 1, greatestInt - 1);
  if (bounded.length > 0 && random.chance(0.3)) {
    // At the ends of a range is where an analysis of ranges is off by one.
    const { text, low, high } = random.pickLate(bounded);
    const limit = random.pick([low, high, random.between(low, high)]) + random.between(-1, 1);
    return `${text} ${random.pick(comparisons)} ${limit}`;
  }
  const type = scope.anyType() === "float" ? "float" : "int";
  return `${part(type)} ${random.pick(comparisons)} ${part(type)}`;
}

export function leaf(scope: Scope, type: ScalarType): string {
  const { random } = scope;
  const scalars = scope.scalars(type);
  const arrays = scope.arrays(type);
  return random.choose(
    [type === "bool" ? 0.3 : 1.5, () => literal(scope, type)],
    [when(type === "bool", 4), () => `(${comparison(scope, (wanted) => leaf(scope, wanted))})`],
    [when(scalars.length, 6), () => random.pickLate(scalars).name],
    [when(arrays.length, scope.isStraight ? 7 : 2.5), () => element(scope, random.pickLate(arrays))],
  );
}

/** Puts parentheses around an expression that has an operator outside its brackets. */
export function operand(text: string): string {
  let depth = 0;
  for (const character of text) {
    if ("([".includes(character)) depth++;
    else if (")]".includes(character)) depth--;
    else if (character === " " && depth === 0) return `(${text})`;
  }
  return text;
}

export function plus(text: string, offset: number): string {
  // The least int has no literal without its sign.
  if (offset === -(2 ** 31)) return `${text} - 2147483647 - 1`;
  return offset === 0 ? text : `${text} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
}

function divisor(scope: Scope): string {
  const { random, style } = scope;
  const positive = scope.boundedWithin(1, greatestInt);
  return random.choose(
    [6, () => String(constantDivisor(scope))],
    [when(positive.length, 2), () => random.pickLate(positive).text],
    [1, () => `(${leaf(scope, "int")} % 7 ${random.pick(["+ 8", "- 9"])})`],
    [style.mistakes * 10, () => leaf(scope, "int")],
  );
}

function quotientAndRemainder(scope: Scope): string {
  const [a, b] = [leaf(scope.straight(), "int"), divisor(scope.straight())];
  return `${a} / ${b} ${scope.random.pick(["+", "-", "* 3 +"])} ${a} % ${b}`;
}

export function element(scope: Scope, { name, dimensions }: Variable): string {
  return `${name}[${dimensions.map((dimension) => index(scope, dimension)).join(", ")}]`;
}

function index(scope: Scope, dimension: Bounded): string {
  const { random, style } = scope;
  const size = dimension.text;
  const slip = random.chance(style.mistakes) ? random.pick([-1, 1]) : 0;
  const walker = scope.variables.findLast(({ walks }) => walks?.dimension === size);
  const linear = linearIndex(scope, dimension.low, slip);
  const wrapped = () => `(${operand(expression(scope, "int", random.between(0, 1)))} % ${size} + ${size}) % ${size}`;
  const natural = scope.boundedWithin(0, greatestInt);
  const walk = ({ name, walks, bounds }: Variable) => {
    const forward = plus(name, random.between(-(bounds?.low ?? 0), walks?.margin ?? 0) + slip);
    return random.chance(0.8) ? forward : `${size} - 1 - ${operand(forward)}`;
  };
  return random.choose(
    ...(walker ? [[20, () => walk(walker)] as const] : []),
    [when(linear, scope.frequency > 1 ? 20 : 3), () => linear ?? "0"],
    [2.5, () => String(random.between(0, Math.min(3, dimension.low - 1)))],
    [0.4, () => plus(size, slip - 1)],
    [when(natural.length, 0.6), () => `${random.pickLate(natural).text} % ${size}`],
    [0.5, wrapped],
  );
}

/** A sum of counters and other bounded variables, shifted to lie below `size`. Undefined if none fits. */
function linearIndex(scope: Scope, size: number, slip: number): string | undefined {
  const { random } = scope;
  const candidates = scope.boundedWithin(-100, 100).filter(({ low, high }) => high - low < size);
  if (candidates.length === 0) return undefined;
  const a = random.chance(0.75) ? candidates[candidates.length - 1] : random.pickLate(candidates);
  const b = random.pick(candidates);
  const combined = random.choose<Bounded>(
    [8, () => a],
    [1, () => ({ text: `-${a.text}`, low: -a.high, high: -a.low })],
    [2, () => ({ text: `2 * ${a.text}`, low: 2 * a.low, high: 2 * a.high })],
    [2, () => ({ text: `${a.text} + ${b.text}`, low: a.low + b.low, high: a.high + b.high })],
    [1, () => ({ text: `${a.text} - ${b.text}`, low: a.low - b.high, high: a.high - b.low })],
  );
  const { text, low, high } = combined.high - combined.low < size ? combined : a;
  const [least, greatest] = [-low, size - 1 - high];
  if (slip !== 0) return plus(text, (slip < 0 ? least : greatest) + slip);
  // Small offsets make neighbouring trips touch the same elements.
  const wanted = random.pick([0, 0, 0, -1, -1, 1, 1, -2, 2, -3, 3, -4]);
  return plus(text, Math.min(Math.max(wanted, least), greatest));
}

/** The functions for which there are arguments, and time. */
export function callable(scope: Scope): Signature[] {
  if (scope.isStraight) return [];
  return scope.functions.filter((callee) => {
    const { cost, callerDepth } = callee;
    const affordable = callerDepth
      ? scope.frequency <= 3 && scope.body.recursiveCalls < 2
      : cost * scope.frequency <= callBudget;
    return affordable && hasArgumentsFor(scope, callee);
  });
}

export function hasArgumentsFor(scope: Scope, { parameters }: Signature): boolean {
  return parameters.every(({ type, rank }) => rank === 0 || scope.arrays(type, rank).length > 0);
}

export function call(scope: Scope, callee: Signature, depth: number): string {
  const { random } = scope;
  scope.body.cost += callee.cost * scope.frequency;
  if (callee.callerDepth) scope.body.recursiveCalls++;
  const passed: Variable[] = [];
  const args = callee.parameters.map(({ type, rank }) => {
    if (rank === 0) return expression(scope, type, callee.parameters.length > 4 ? 0 : depth);
    const arrays = scope.arrays(type, rank);
    const aliases = arrays.filter((array) => passed.includes(array));
    const array = random.pick(aliases.length > 0 && random.chance(0.4) ? aliases : arrays);
    passed.push(array);
    return array.name;
  });
  if (callee.takesCount) args.unshift(callee.callerDepth ? `${callee.callerDepth} - 1` : smallInt(scope, 4));
  return `${callee.name}(${args.join(", ")})`;
}

/** An int that is no further from zero than `limit`. */
export function smallInt(scope: Scope, limit: number): string {
  const { random } = scope;
  const bounded = scope.boundedWithin(-limit, limit);
  return random.choose(
    [1, () => String(random.between(0, limit))],
    [when(bounded.length, 3), () => random.pick(bounded).text],
    [1, () => `${operand(expression(scope, "int", random.between(0, 1)))} % ${limit + 1}`],
  );
}
