/** Random functions. One calls only those made before it, or itself and its partner with a depth that runs out. */

import { call, callable, expression, hasArgumentsFor, leaf, operand } from "./expressions.js";
import { Body, braced, exactly, type Scope, type Signature, typeText, type Variable } from "./scope.js";
import { print, returning, reveal, statements } from "./statements.js";
import { anyRank, declareArray, declareScalar, fill } from "./variables.js";

/** How many calls one outside call of a recursive function is taken to make. */
const recursionFactor = 12;

/** Adds a function to the scope, or two that call each other, and gives their text. */
export function declareFunction(scope: Scope, level: number, prefix = ""): string[] {
  const { random, style } = scope;
  const isRecursive = random.chance(style.recursion);
  const group = random.repeat(1, isRecursive && random.chance(0.3) ? 2 : 1, () => signature(scope, isRecursive));
  const definitions = group.map((member) => define(scope, member, isRecursive ? group : [], level, prefix));
  const cost = Math.max(...definitions.map((definition) => definition.cost)) * (isRecursive ? recursionFactor : 1);
  scope.functions = [...scope.functions, ...group.map((member) => ({ ...member, cost }))];
  return definitions.flatMap(({ lines }) => lines);
}

function signature(scope: Scope, isRecursive: boolean): Signature {
  const { random } = scope;
  const arrays = scope.arrays();
  // Two arrays of one kind may turn out to be the same one.
  const like = arrays.length > 0 ? random.pick(arrays) : undefined;
  const kind = { type: like?.type ?? scope.anyType(), rank: like?.dimensions.length ?? anyRank(scope) };
  const parameters = random.repeat(0, random.chance(0.15) ? 9 : 4, () =>
    random.chance(0.35) ? kind : { type: scope.anyType(), rank: 0 },
  );
  const result = random.chance(0.25) ? "void" : scope.anyType();
  return { name: scope.plan.freshName("f"), result, parameters, takesCount: isRecursive, cost: 0 };
}

function define(outer: Scope, own: Signature, cycle: readonly Signature[], level: number, prefix: string) {
  const scope = outer.forFunction(new Body(own.result));
  const { random, plan } = scope;
  const depth = own.takesCount ? scope.declareBounded({ text: plan.freshName("depth"), low: -4, high: 4 }).text : "";
  const parameters = own.parameters.map((parameter) => declareParameter(scope, parameter));
  const header = `${prefix}${own.result} ${own.name}(${(depth ? [`int ${depth}`, ...parameters] : parameters).join(", ")})`;

  const isTiny = random.chance(own.takesCount ? 0.5 : 0.25);
  const opening = isTiny ? [] : declareLocals(scope, outer);
  if (depth) {
    opening.push(`if (${depth} <= 0) ${returning(scope.straight())}`);
    scope.functions = [...scope.functions, ...cycle.map((member) => ({ ...member, callerDepth: depth }))];
  }
  const known = scope.functions.length;
  const nested = isTiny ? [] : nestedFunctions(scope, level);
  // An initialiser may call a nested function, if that needs nothing which only the first statements set up.
  if (nested.length > 0 && opening.length === 0) declareScalar(scope);
  const work = isTiny
    ? statements(scope.inner().inner(), 0, 1)
    : [...statements(scope, 1, 3), ...callAll(scope, scope.functions.slice(known))];
  const locals = scope.variables.filter((variable) => !outer.variables.includes(variable));
  const closing = [...(isTiny ? [] : revealSome(scope, locals)), ...ending(scope, cycle)];
  return {
    lines: braced(header, [...scope.body.declarations, ...nested, ...opening, ...work, ...closing]),
    cost: scope.body.cost,
  };
}

function declareParameter(scope: Scope, { type, rank }: Signature["parameters"][number]): string {
  const { random, plan } = scope;
  const names = Array.from({ length: rank }, () => plan.freshName("d"));
  const least = scope.leastDimension(rank);
  const dimensions = names.map((name) => {
    if (random.chance(0.85)) return scope.declareBounded({ text: name, low: least, high: least + 4 });
    // The name may be assigned to, after which it says nothing of the array.
    scope.declare({ name, type: "int", dimensions: [] });
    return exactly(least);
  });
  const { name } = scope.declare({ name: plan.freshName(rank > 0 ? "a" : "p"), type, dimensions, isMinor: true });
  return `${typeText(type, names)} ${name}`;
}

/** Gives the statements that have to come first. */
export function declareLocals(scope: Scope, outer: Scope): string[] {
  const { random, style } = scope;
  const shadowable = outer.variables.filter(({ isFixed, dimensions }) => !isFixed && dimensions.length === 0);
  // Always an int, so that there is still one to assign.
  if (shadowable.length > 0 && random.chance(0.15)) declareScalar(scope, "int", random.pick(shadowable).name);
  random.repeat(1, 3, () => declareScalar(scope));
  const crowd = random.chance(style.pressure) ? declareCrowd(scope) : [];
  const unfilled = random.repeat(0, 1, () => declareArray(scope, random.chance(0.5)));
  return [...unfilled.filter((array) => !scope.variables.includes(array)).map((array) => fill(scope, array)), ...crowd];
}

/** More values than there are registers, all alive through a loop. */
function declareCrowd(scope: Scope): string[] {
  const { random, plan } = scope;
  const type = random.pick(["int", "float"] as const);
  const names = random.repeat(type === "int" ? 16 : 10, type === "int" ? 28 : 18, () => plan.freshName("c"));
  const inRows = (parts: string[]) =>
    parts.flatMap((_, at) => (at % 6 === 0 ? [parts.slice(at, at + 6).join(" ")] : []));
  scope.body.declarations.push(...inRows(names.map((name) => `${type} ${name} = ${leaf(scope, type)};`)));
  for (const name of names) scope.declare({ name, type, dimensions: [], isMinor: true });
  const mixing = names.map((name) => `${name} = ${name} ${random.pick(["+", "-"])} ${random.pick(names)};`);
  const counts = scope.boundedWithin(1, 4);
  const header = `for (int ${plan.freshName("i")} = 0, ${counts.length > 0 ? random.pick(counts).text : 3})`;
  scope.body.cost += 4 * names.length;
  return [...braced(header, [...inRows(mixing), ...statements(scope.inner(4), 1, 2)]), print(type, names.join(" - "))];
}

export function nestedFunctions(scope: Scope, level: number): string[] {
  const { random, style } = scope;
  if (level >= 3 || !random.chance(style.nesting / (level + 1))) return [];
  return random.repeat(1, level === 0 ? 2 : 1, () => declareFunction(scope, level + 1)).flat();
}

/** Calls each function once, so that none is dead code. */
export function callAll(scope: Scope, callees: readonly Signature[]): string[] {
  const possible = callees.filter((callee) => hasArgumentsFor(scope, callee));
  return possible.map((callee) => {
    const text = call(scope, callee, 1);
    return callee.result === "void" ? `${text};` : print(callee.result, text);
  });
}

/** Not all of them, or no store would ever be dead. */
function revealSome(scope: Scope, variables: readonly Variable[]): string[] {
  const shown = variables.filter(({ isFixed, isMinor }) => !isFixed && !isMinor && scope.random.chance(0.5));
  return shown.map((variable) => reveal(scope, variable));
}

/** A recursive function mostly ends in a shape that can become a loop: a tail call, or one under an operator. */
function ending(scope: Scope, cycle: readonly Signature[]): string[] {
  const { random, body } = scope;
  const { result } = body;
  const fits = ({ name, result: other }: Signature) => cycle.some((member) => member.name === name) && other === result;
  const recurse = (): string | undefined => {
    const callees = callable(scope).filter(fits);
    return callees.length > 0 ? call(scope, random.pick(callees), 1) : undefined;
  };
  const first = recurse();
  if (result === "void") return first ? [`${first};`] : [];
  if (!first) return [returning(scope)];
  const operator = random.pick({ int: ["+", "+", "*", "-"], float: ["+", "*"], bool: ["&&", "||", "+", "!="] }[result]);
  const other = () => operand(expression(scope, result, 1));
  const value = random.choose(
    [3, () => first],
    [2, () => `${other()} ${operator} ${first}`],
    [2, () => `${first} ${operator} ${other()}`],
    [2, () => `${first} ${operator} ${recurse() ?? other()}`],
  );
  return [`return ${value};`];
}
