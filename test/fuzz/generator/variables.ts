/** Random declarations of variables, global or local. Each adds its lines to the scope's body. */

import { expression, leaf } from "./expressions.js";
import { finiteFloat, fromInput, intValue, literal } from "./literals.js";
import { when } from "./random.js";
import { type Bounded, exactly, type Scope, type Variable } from "./scope.js";
import { forEach } from "./statements.js";

/** Only for places that run once and in the order of the text: global initialisers, and those of `main`. */
export function declareInputs(scope: Scope): void {
  const { random, style, plan, body } = scope;
  const bounded = (low: number, high: number, value = random.between(low, high)) => {
    const { text } = scope.declareBounded({ text: plan.freshName("n"), low, high });
    body.declarations.push(`int ${text} = ${fromInput("int", value)};`);
  };
  // A trip count: as often very small as near the length of the arrays.
  const trips = random.pick([random.between(0, 4), random.between(0, style.length), style.length]);
  bounded(0, style.length, trips);
  bounded(random.pick([0, 1, 1]), random.between(2, 4));
  for (const type of ["int", "float"] as const) {
    if (!style.types.includes(type)) continue;
    const name = plan.freshName("v");
    body.declarations.push(
      `${type} ${name} = ${fromInput(type, type === "int" ? intValue(scope) : finiteFloat(scope))};`,
    );
    scope.declare({ name, type, dimensions: [] });
  }
}

export function declareScalar(scope: Scope, type = scope.anyType(), name = scope.plan.freshName("v")): Variable {
  const initializer = scope.random.choose(
    [1, () => ""],
    [2, () => ` = ${literal(scope, type)}`],
    [6, () => ` = ${expression(scope, type, scope.random.between(1, 2))}`],
  );
  scope.body.declarations.push(`${type} ${name}${initializer};`);
  return scope.declare({ name, type, dimensions: [] });
}

export function anyRank({ random }: Scope): number {
  return random.pick([1, 1, 1, 1, 1, 1, 1, 2, 2, 3]);
}

/** An array without an initialiser is not yet in scope: it has to be filled first. */
export function declareArray(
  scope: Scope,
  hasInitializer: boolean,
  type = scope.anyType(),
  rank = anyRank(scope),
): Variable {
  const { random, plan, body } = scope;
  const dimensions = Array.from({ length: rank }, () => dimension(scope, scope.leastDimension(rank)));
  const nested = ([size, ...rest]: readonly Bounded[]): string => {
    if (!size) return random.chance(0.6) ? literal(scope, type) : expression(scope, type, 1);
    return `[${random.repeat(1, Math.min(size.low, rank === 1 ? 5 : 2), () => nested(rest)).join(", ")}]`;
  };
  const initializer = hasInitializer
    ? ` = ${random.chance(0.5) ? nested(dimensions) : expression(scope, type, 1)}`
    : "";
  const array = { name: plan.freshName("a"), type, dimensions };
  body.declarations.push(`${type}[${dimensions.map(({ text }) => text).join(", ")}] ${array.name}${initializer};`);
  body.cost += dimensions.reduce((product, { high }) => product * high, 1);
  return hasInitializer ? scope.declare(array) : array;
}

function dimension(scope: Scope, least: number): Bounded {
  const { random } = scope;
  const existing = scope.boundedWithin(least, least + 4);
  const small = scope.boundedWithin(0, 4);
  const computed = (): Bounded => {
    const text = scope.plan.freshName("n");
    scope.body.declarations.push(`int ${text} = ${random.pick(small).text} + ${least};`);
    return scope.declareBounded({ text, low: least, high: least + 4 });
  };
  return random.choose(
    [3, () => exactly(least + random.pick([0, 0, 1, 2]))],
    [when(existing.length, 3), () => random.pick(existing)],
    [when(small.length, 1.5), computed],
  );
}

/** Gives the elements different values, so that reading the wrong one shows. */
export function fill(outer: Scope, array: Variable): string {
  const scope = outer.straight();
  const { random } = scope;
  const statement = forEach(scope, array, (place, counters) => {
    const position = counters.map((counter) => `${counter} * ${random.between(1, 9)}`).join(" - ");
    const values = {
      int: () => `${position} + ${leaf(scope, "int")}`,
      float: () => `(float) (${position}) * 0.3 + ${leaf(scope, "float")}`,
      bool: () => `(${position}) % 5 < 2`,
    };
    return `${place} = ${values[array.type]()};`;
  });
  outer.declare(array);
  return statement;
}
