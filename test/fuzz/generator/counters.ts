/** Loops as people write them with `while` and `do`: a counter stepped by hand, which is still there afterwards. */

import { element, expression, leaf, plus } from "./expressions.js";
import { when } from "./random.js";
import { type Bounded, braced, exactly, type Filler, ifElse, type Scope, type Variable } from "./scope.js";
import { print } from "./statements.js";

/** A walk along the first dimension of an array. The counter stays from `low` up to `margin` short of `limit`. */
interface Walk {
  readonly counter: string;
  readonly limit: Bounded;
  readonly low: number;
  readonly margin: number;
  readonly step: number;
}

/** A loop along `array`, and then a use of its counter. A plain one can be counted on entry. */
export function steppedLoop(scope: Scope, array: Variable, body: Filler, isPlain = false): string[] {
  const { random } = scope;
  const walk = anyWalk(scope, array, isPlain);
  const { counter, limit, low, margin, step } = walk;
  const inner = scope.inner(Math.ceil(limit.high / Math.abs(step)));
  const onTrip = { low, high: Math.max(low, limit.high - margin - 1) };
  const walks = { dimension: limit.text, margin };
  inner.declareBounded({ text: counter, ...onTrip }, walks);

  const stepping = `${counter} = ${plus(counter, step)};`;
  const hasTrips = limit.low - margin - low >= Math.abs(step);
  const repeat = (condition: string, lines: string[]) =>
    hasTrips && random.chance(0.3)
      ? braced("do", lines, `} while (${condition});`)
      : braced(`while (${condition})`, lines);
  const test = continuation(scope, walk, isPlain);
  const flagged = (): string[] => {
    const flag = scope.hidden("bool");
    const stop = `if (${expression(inner, "bool", 1)}) ${flag} = false;`;
    const [first, condition, last] = random.pick([
      [`${flag} = true;`, `${flag} && ${test}`, [stop, stepping]],
      [`${flag} = ${test};`, flag, [stepping, `${flag} = ${test};`]],
      [`${flag} = !(${test});`, `!${flag}`, [stepping, `if (!(${test})) ${flag} = true;`]],
    ] as const);
    return [first, ...repeat(condition, [...body(inner), ...last])];
  };
  const steppedInBothArms = (): string[] => {
    const arm = () => [...body(inner.inner()), stepping];
    return repeat(test, ifElse(expression(inner, "bool", 1), arm(), arm()));
  };
  const lines = random.choose(
    [6, () => repeat(test, [...body(inner), stepping])],
    [when(!isPlain, 2), flagged],
    [when(!isPlain, 2), steppedInBothArms],
  );

  const start = step > 0 ? `${low}` : plus(limit.text, -margin - 1);
  const after = scope.straight();
  const previous = `(${plus(counter, -step)})`;
  after.declareBounded({ text: previous, ...onTrip }, walks);
  const guard = hasTrips ? "" : `if (${counter} != ${start}) `;
  const access = (): string => {
    // Mostly the very element that the last trip stored, as in `a[i - 2]` after `a[i] = …; i = i + 2;`.
    const stored = lines
      .findLast((line) => line.trim().startsWith(`${array.name}[`))
      ?.match(/^ *(\w+\[[^=]*\]) = /)?.[1];
    const isAgain = stored !== undefined && isPlain && random.chance(0.8);
    const place = isAgain ? stored.replaceAll(new RegExp(`\\b${counter}\\b`, "g"), previous) : element(after, array);
    return guard + (random.chance(0.6) ? `${place} = ${leaf(after, array.type)};` : print(array.type, place));
  };
  const uses = random.choose([isPlain ? 12 : 2, () => random.repeat(1, 2, access)], [1, () => [print("int", counter)]]);
  const reach = Math.abs(step) + margin + 1;
  scope.declareBounded({ text: counter, low: -reach, high: limit.high + reach + low });
  return [`${counter} = ${start};`, ...lines, ...uses];
}

function anyWalk(scope: Scope, { dimensions: [size] }: Variable, isPlain: boolean): Walk {
  const { random } = scope;
  const counts = scope.boundedWithin(0, size.low).filter(({ high }) => high >= size.low / 2);
  const limit = random.choose<Bounded>(
    [3, () => size],
    [4, () => exactly(size.low - random.between(0, size.low >> 2))],
    [when(counts.length, 1.5), () => random.pick(counts)],
  );
  // A loop that ends by `!=` must not start beyond its end.
  const [low, margin] = [0, 1].map(() => Math.min(random.pick([0, 0, 1, 2, 4]), limit.low >> 2));
  // Unrolling takes the loops that count by one, and leaves the others to be pipelined.
  const step = random.pick(random.chance(isPlain ? 0.15 : 0.6) ? [1, 1, -1] : [2, 2, 2, 2, 2, 3, 4, -2]);
  return { counter: scope.hidden("int"), limit, low, margin, step };
}

/** The test for another trip, in one of the ways to write it. */
function continuation({ random }: Scope, { counter, limit, low, margin, step }: Walk, isPlain: boolean): string {
  const stride = Math.abs(step);
  const isConstant = limit.low === limit.high;
  const shifted = (offset: number) => (isConstant ? `${limit.low + offset}` : plus(limit.text, offset));
  const exactEnd = (): string => {
    if (stride === 1) return step > 0 ? shifted(-margin) : `${low - 1}`;
    const length = `(${shifted(-margin - low)})`;
    return step > 0 ? plus(`${length} / ${stride} * ${stride}`, low) : plus(`${length} % ${stride}`, low - 1);
  };
  const [beyond, last] = step > 0 ? [shifted(-margin), shifted(-margin - 1)] : [`${low - 1}`, `${low}`];
  const [before, behind] = step > 0 ? ["<", ">"] : [">", "<"];
  return random.choose(
    [isPlain ? 30 : 4, () => `${counter} != ${exactEnd()}`],
    [2, () => `${counter} ${before} ${beyond}`],
    [2, () => `${counter} ${before}= ${last}`],
    [1, () => random.pick([`${beyond} ${behind} ${counter}`, `${last} ${behind}= ${counter}`])],
  );
}
