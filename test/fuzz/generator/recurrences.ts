/** Loops whose trips can be counted, summed or told apart by their counter, and loops that only look that way. */

import { comparisons, leaf, plus } from "./expressions.js";
import { greatestInt, intValue, leastInt } from "./literals.js";
import { braced, ifElse, type Scope } from "./scope.js";
import { anyInt, assignment, invariant, print, printing, returning } from "./statements.js";

/** Enough for a loop to be split, and too many for it to be unrolled in full. */
const longRun = 20;

/** A counter's first value, the value that it stops short of, and its step. */
interface Run {
  readonly counter: string;
  readonly start: string;
  readonly stop: string;
  readonly step: number;
}

export function recurrence(scope: Scope): string[] {
  scope.body.cost += scope.frequency * longRun;
  return scope.random.choose(
    [3, () => polynomial(scope)],
    [2, () => shifting(scope)],
    [4, () => borders(scope)],
    [1, () => dwindling(scope)],
    [1, () => wrappingCounter(scope)],
  );
}

function anyRun(scope: Scope, step: number): Run {
  const { random } = scope;
  const low = random.pick(["0", "0", "1", "-3", invariant(scope)]);
  const length = random.pick([`${random.between(longRun, 2 * longRun)}`, invariant(scope), `${invariant(scope)} + 17`]);
  const high = `(${low} + (${length}) * ${Math.abs(step)})`;
  const [start, stop] = step > 0 ? [low, high] : [high, low];
  return { counter: scope.plan.freshName("i"), start, stop, step };
}

/** The loop of a run, in one of its spellings. */
function spelled(scope: Scope, { counter, start, stop, step }: Run, lines: readonly string[]): string[] {
  const { random } = scope;
  if (random.chance(0.5)) return braced(`for (int ${counter} = ${start}, ${stop}, ${step})`, lines);
  scope.body.declarations.push(`int ${counter};`);
  const [before, behind] = step > 0 ? ["<", ">"] : [">", "<"];
  const isDo = random.chance(0.25);
  const test = random.pick([
    `${counter} ${before} ${stop}`,
    `${counter} ${before}= ${stop}`,
    `${stop} ${behind} ${counter}`,
    `${counter} ${isDo ? before : "!="} ${stop}`,
  ]);
  const body = [...lines, `${counter} = ${plus(counter, step)};`];
  return [
    `${counter} = ${start};`,
    ...(isDo ? braced("do", body, `} while (${test});`) : braced(`while (${test})`, body)),
    ...random.repeat(0, 1, () => print("int", counter)),
  ];
}

/** Sums of powers of the counter, and sums of those sums. From cubes on they have no formula. */
function polynomial(scope: Scope): string[] {
  const { random } = scope;
  const run = anyRun(scope, random.pick([1, 1, 1, -1, -1, 2, 3, -2, -5, 8]));
  const [i, total, partial] = [run.counter, anyInt(scope), scope.hidden("int")];
  const factor = () => random.pick([i, i, `(${plus(i, intValue(scope))})`, `(${invariant(scope)} - 2 * ${i})`]);
  const term = () => random.repeat(1, random.pick([1, 2, 2, 3]), factor).join(" * ");
  const lines = random.pick([
    [`${total} = ${total} + ${term()};`],
    [`${total} = ${total} - ${invariant(scope)} * ${term()};`],
    [`${partial} = ${partial} + ${term()};`, `${total} = ${total} + ${partial} * ${random.pick(["1", "3", i])};`],
    [`${total} = ${term()};`],
    [`${total} = ${total} + ${i} + ${partial} + ${i} + ${invariant(scope)} + ${i} - ${partial} * 4;`],
  ]);
  const leaving = random.chance(0.15) ? [`if (${i} == ${invariant(scope)}) ${returning(scope.straight())}`] : [];
  return [`${partial} = ${leaf(scope, "int")};`, ...spelled(scope, run, [...lines, ...leaving]), print("int", total)];
}

/** Doubling or halving, for fewer or more trips than a word has bits. */
function shifting(scope: Scope): string[] {
  const { random } = scope;
  const value = scope.hidden("int");
  const change = `${random.pick(["*", "/"])} ${random.pick([2, 2, 2, 4, 8, 65536, 3, -2, leastInt])}`;
  const start = random.pick([leaf(scope, "int"), `${intValue(scope)}`, "1", `${greatestInt}`, `${leastInt}`]);
  const loop = spelled(scope, anyRun(scope, random.pick([1, 1, -1, 2])), [`${value} = ${value} ${change};`]);
  return [`${value} = ${start};`, ...loop, print("int", value)];
}

/** Tests of the counter that turn near an end of the loop, on one trip only, or somewhere in the middle. */
function borders(scope: Scope): string[] {
  const { random } = scope;
  const run = anyRun(scope, random.pick([1, 1, 1, -1, -1, 2]));
  const { counter, start, stop, step } = run;
  const [total, other] = [anyInt(scope), scope.hidden("int")];
  const test = (): string => {
    const moving = random.pick([counter, counter, plus(counter, random.between(-2, 2)), other, `9 - ${counter}`]);
    const near = plus(random.pick([start, stop]), random.between(-2, 2));
    const sides = [moving, random.pick([near, near, invariant(scope), leaf(scope.straight(), "int")])];
    return (random.chance(0.7) ? sides : sides.toReversed()).join(` ${random.pick(comparisons)} `);
  };
  const arm = () => [random.chance(0.7) ? `${total} = ${total} * 3 + ${counter};` : assignment(scope.straight(), 1)];
  const branch = () => {
    const condition = random.repeat(1, random.pick([1, 1, 3]), test).join(random.pick([" && ", " || "]));
    return ifElse(condition, arm(), random.chance(0.6) ? arm() : []);
  };
  const lines = [...random.repeat(1, 2, branch).flat(), `${other} = ${plus(other, random.pick([step, -step, 3]))};`];
  return [`${other} = ${invariant(scope)};`, ...spelled(scope, run, lines), print("int", total)];
}

/** Divides until nothing is left. If nothing needs its count, it may go only because it is sure to end. */
function dwindling(scope: Scope): string[] {
  const { random } = scope;
  const [rest, digits] = [scope.hidden("int"), scope.hidden("int")];
  const test = random.pick(["> 0", "!= 0", ">= 10", "< 0", "< -5", `> ${invariant(scope)}`, "% 2 == 1"]);
  const base = random.pick(["2", "10", "10", "-3", `(${invariant(scope)} + 2)`]);
  const lines = [`${rest} = ${rest} / ${base};`, `${digits} = ${digits} + 1;`];
  return [
    `${rest} = ${leaf(scope, "int")};`,
    ...(random.chance(0.7)
      ? braced(`while (${rest} ${test})`, lines)
      : braced("do", lines, `} while (${rest} ${test});`)),
    ...(random.chance(0.3) ? [print("int", digits)] : []),
  ];
}

/** The loop ends only once its counter has wrapped around, so that a count by the usual formula is wrong. */
function wrappingCounter(scope: Scope): string[] {
  const { random } = scope;
  const [counter, total] = [scope.hidden("int"), anyInt(scope)];
  const [sign, stride] = [random.pick([1, -1]), random.pick([1, 1, 2, 3])];
  const [end, otherEnd] = sign > 0 ? [greatestInt, leastInt] : [leastInt, greatestInt];
  const test = random.pick([`${sign > 0 ? ">" : "<"} 0`, `!= ${otherEnd + sign * (2 * stride - 1)}`]);
  const lines = [
    random.chance(0.8) ? `${total} = ${total} + ${counter};` : printing(scope.straight()),
    `${counter} = ${plus(counter, sign * stride)};`,
  ];
  return [
    `${counter} = ${end} - ${invariant(scope)} * ${sign * stride};`,
    ...braced(`while (${counter} ${test})`, lines),
    print("int", total),
  ];
}
