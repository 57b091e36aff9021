/** Random statements, as lines of text. Braces open and close on lines of their own, which the shrinker relies on. */

import type { ScalarType } from "../../../src/ast/nodes.js";
import { call, callable, comparisons, element, expression, leaf, operand } from "./expressions.js";
import { idiom } from "./idioms.js";
import { literal } from "./literals.js";
import { kernel, loop } from "./loops.js";
import { when } from "./random.js";
import { ifElse, type Scope, type Variable } from "./scope.js";

export function statements(scope: Scope, low: number, high: number): string[] {
  return scope.random.repeat(low, high, () => statement(scope)).flat();
}

function statement(scope: Scope): string[] {
  const { random, style, nesting, frequency } = scope;
  const callees = callable(scope);
  const room = nesting < 3 ? 1 / (nesting + 1) : 0;
  scope.body.cost += frequency;
  return random.choose(
    [7, () => [assignment(scope)]],
    [when(frequency < 100, style.printing), () => [printing(scope)]],
    [when(callees.length, style.calls), () => [`${call(scope, random.pickLate(callees), 1)};`]],
    [style.branches * room, () => branch(scope)],
    [style.branches / 2, () => [selection(scope)]],
    [style.branches / (frequency > 1 ? 1.5 : 4), () => [guarded(scope)]],
    [when(nesting > 0, style.branches / 6), () => [`if (${expression(scope, "bool", 1)}) ${returning(scope)}`]],
    [when(frequency < 50, 4 * room), () => loop(scope)],
    [when(frequency < 20, style.kernels * room), () => kernel(scope)],
    [when(frequency < 10, style.idioms * room), () => idiom(scope)],
    [0.4, () => rotation(scope)],
  );
}

function target(scope: Scope, type: ScalarType): string | undefined {
  const { random } = scope;
  const [scalars, arrays] = [scope.assignable(type), scope.arrays(type)];
  if (arrays.length > 0 && random.chance(scalars.length > 0 ? 0.45 : 1)) return element(scope, random.pickLate(arrays));
  return scalars.length > 0 ? random.pickLate(scalars).name : undefined;
}

/** Falls back on an int, of which there is always one to assign. */
function anyTarget(scope: Scope): [place: string, type: ScalarType] {
  const type = scope.anyType();
  const place = target(scope, type);
  return place ? [place, type] : [target(scope, "int") ?? "", "int"];
}

export function anyInt(scope: Scope): string {
  return scope.random.pickLate(scope.assignable("int")).name;
}

/** An int that no loop around this point changes, and mostly one that the compiler cannot know. */
export function invariant(scope: Scope): string {
  const fixed = scope.boundedWithin(0, 100);
  return fixed.length > 0 && scope.random.chance(0.8)
    ? scope.random.pick(fixed).text
    : `${scope.random.between(0, 20)}`;
}

export function assignment(scope: Scope, depth = 2): string {
  const { random } = scope;
  const [place, type] = anyTarget(scope);
  // An update keeps the old value in play, so that an earlier mistake still shows at the end.
  if (random.chance(0.45) || /\w\(/.test(place)) return `${place} = ${expression(scope, type, depth)};`;
  const updates = { int: ["+", "+", "-", "* 3 +", "* 31 -"], float: ["+", "-", "* 0.75 +"], bool: ["!=", "=="] };
  return `${place} = ${place} ${random.pick(updates[type])} ${operand(expression(scope, type, depth - 1))};`;
}

/** Values that move round in a circle, which is hard on phi nodes and on the registers of a pipelined loop. */
export function rotation(scope: Scope): string[] {
  const type = scope.anyType();
  const places = [...new Set(scope.random.repeat(3, 4, () => target(scope.straight(), type) ?? ""))];
  if (places.length < 2) return [assignment(scope)];
  return places.map((place, at) => `${place} = ${places[(at + 1) % places.length]};`);
}

function branch(scope: Scope): string[] {
  const arm = () => statements(scope.inner(), 1, 2);
  return ifElse(expression(scope, "bool"), arm(), scope.random.chance(0.5) ? arm() : []);
}

/** A branch so small that it may become arithmetic: a minimum, a magnitude, a count or a choice. */
export function selection(outer: Scope): string {
  const scope = outer.straight();
  const { random } = scope;
  const [place, type] = anyTarget(scope);
  const other = operand(expression(scope, type, random.between(0, 1)));
  const condition = expression(scope, "bool", 1);
  const isNumber = type !== "bool";
  return random.choose(
    [when(isNumber, 3), () => `if (${other} ${random.pick(comparisons)} ${place}) ${place} = ${other};`],
    [when(isNumber, 1), () => `if (${place} < ${type === "int" ? "0" : "0.0"}) ${place} = -${place};`],
    [2, () => `if (${condition}) ${place} = ${place} + ${random.chance(0.5) ? literal(scope, type) : other};`],
    [2, () => `if (${condition}) ${place} = ${other}; else ${place} = ${leaf(scope, type)};`],
  );
}

/** An operation that is only safe behind its test, and so must not move ahead of it. */
function guarded(outer: Scope): string {
  const scope = outer.straight();
  const { random } = scope;
  const place = target(scope, "int");
  const [value, real] = [leaf(scope, "int"), leaf(scope, "float")];
  const vectors = scope.arrays("int", 1);
  const indexing = ({ name, dimensions: [size] }: Variable) => {
    const access = random.pick([`${place} = ${place} + ${name}[${value}];`, `${name}[${value}] = ${place};`]);
    const isWrong = random.chance(scope.style.mistakes);
    return `if (${value} >= 0 && ${value} ${isWrong ? "<=" : "<"} ${size.text}) ${access}`;
  };
  // The earliest fixed variables are inputs: unknown to the compiler, and the same on every trip of a loop.
  const [input, other = input] = scope.boundedWithin(0, 100).map(({ text }) => text);
  const [dividend, divisor] = input && random.chance(0.6) ? [input, `(${other} % 2)`] : [leaf(scope, "int"), value];
  const nonZero = random.pick(["> 0", "!= 0", "< -1"]);
  return random.choose(
    [3, () => `if (${divisor} ${nonZero}) ${place} = ${dividend} ${random.pick(["/", "%"])} ${divisor};`],
    [1, () => `if (${real} > -2e9 && ${real} < 2e9) ${place} = ${place} + (int) ${real};`],
    [
      1,
      () => `if (${value} ${random.pick([">= 0", "> -2", "< 1"])}) ${place} = ${value} ${random.pick(["/", "%"])} 8;`,
    ],
    [when(vectors.length, 3), () => indexing(random.pickLate(vectors))],
  );
}

export function returning(scope: Scope): string {
  const { result, isMain } = scope.body;
  // sim-safe turns an exit status of -1 into 0, whatever compiled the program.
  if (isMain) return `return ${operand(expression(scope, "int"))} % 100 + 100;`;
  return result === "void" ? "return;" : `return ${expression(scope, result)};`;
}

export function printing(scope: Scope): string {
  if (scope.random.chance(0.1))
    return `${scope.random.pick(["printSpaces", "printNewlines"])}(${leaf(scope, "int")} % 3);`;
  const type = scope.anyType();
  return print(type, expression(scope, type));
}

export function print(type: ScalarType, value: string): string {
  if (type === "bool") return `printInt((int) ${operand(value)});`;
  return `${type === "int" ? "printInt" : "printFloat"}(${value});`;
}

/** A statement for each element of an array, or for a scalar itself. */
export function forEach(scope: Scope, variable: Variable, body: (place: string, counters: string[]) => string): string {
  const { name, dimensions } = variable;
  const counters = dimensions.map(() => scope.plan.freshName("i"));
  const loops = dimensions.map(({ text }, at) => `for (int ${counters[at]} = 0, ${text}) `);
  scope.body.cost += dimensions.reduce((product, { high }) => product * high, scope.frequency);
  return loops.join("") + body(counters.length > 0 ? `${name}[${counters.join(", ")}]` : name, counters);
}

/** Prints a variable. Floats are mostly scaled up, as six decimals would hide the last bits of a small one. */
export function reveal(scope: Scope, variable: Variable): string {
  const scale = variable.type === "float" && scope.random.chance(0.7) ? " * 65536.0" : "";
  return forEach(scope, variable, (place) => print(variable.type, place + scale));
}
