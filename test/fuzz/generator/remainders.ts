/** Modular arithmetic, whose results a compiler can guess, with the operands that make such a guess wrong. */

import { element, leaf, plus } from "./expressions.js";
import { greatestInt, intValue, leastInt } from "./literals.js";
import { sweep } from "./loops.js";
import { when } from "./random.js";
import { braced, type Scope } from "./scope.js";
import { invariant, print } from "./statements.js";

export function modularLoop(scope: Scope): string[] {
  const { random } = scope;
  const [variable, a, b] = [scope.hidden("int"), scope.hidden("int"), scope.hidden("int")];
  const constant = `${random.pick([7, 10, 1000, 10007, 998244353, 1000000007, greatestInt])}`;
  const m = random.chance(0.7) ? variable : constant;
  const modulus = random.choose(
    [4, () => `${invariant(scope)} + ${random.pick([1, 2, 13, 1000, 1000000007])}`],
    [1, () => `-1 - ${invariant(scope)}`],
    [1, () => `${random.pick([greatestInt, leastInt + 50, 2 ** 30])} - ${invariant(scope)}`],
    // These may be zero, for `--checks` to catch.
    [1, () => leaf(scope, "int")],
    [0.3, () => invariant(scope)],
  );
  const tables = scope.arrays("int", 1);
  const step = (inner: Scope, i: string): string => {
    const cell = () => element(inner.straight(), random.pick(tables));
    const sum = random.choose(
      [3, () => `${a} + ${b}`],
      [2, () => random.pick([`${a} - ${b} + ${m}`, `${a} - ${b}`, `${a} * 2`, `${a} * 2 + 1`, `${a} + ${b} + ${a}`])],
      [3, () => plus(random.pick([a, i]), random.pick([1, 1, 2, 3, -1]))],
      [2, () => `${random.pick([a, i])} + ${m}${random.pick(["", " - 1", ` - ${b}`])}`],
      [2, () => random.pick([`${a} * ${b} + ${i}`, `${a} + ${b} % 77`, `${a} + ${intValue(scope)}`])],
      [when(tables.length, 2), () => `${cell()} + ${cell()}`],
    );
    const place = tables.length > 0 && random.chance(0.25) ? cell() : random.pick([a, b]);
    return random.choose(
      [6, () => `${place} = (${sum}) % ${m};`],
      [1, () => `${place} = (${sum}) / ${m} + (${sum}) % ${m};`],
      [2, () => `${a} = ${sum}; if (${a} >= ${m}) ${a} = ${a} - ${m};`],
    );
  };
  const steps = (inner: Scope) => random.repeat(1, 3, () => step(inner, inner.counter.name));
  const start = () => random.pick(["0", "1", leaf(scope, "int"), `${leaf(scope, "int")} % ${m}`]);
  const factoring = () =>
    braced(
      `if (${m} > 1 && ${a} != 0)`,
      braced(`while (${a} % ${m} == 0)`, [`${a} = ${a} / ${m};`, `${b} = ${b} + 1;`]),
    );
  const loop = random.choose(
    [6, () => sweep(scope, steps)],
    [when(scope.frequency * scope.style.length < 20, 2), () => sweep(scope, (inner) => sweep(inner, steps))],
    [1, factoring],
  );
  const opening = [`${variable} = ${modulus};`, `${a} = ${start()};`, `${b} = ${start()};`];
  return [...opening, ...loop, print("int", a), print("int", b)];
}
