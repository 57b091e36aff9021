/** Constants, chosen near the places where instructions and rewrites change their behaviour. */

import type { ScalarType } from "../../../src/ast/nodes.js";
import type { Scope } from "./scope.js";

export const leastInt = -(2 ** 31);
export const greatestInt = 2 ** 31 - 1;

const edgeFloats = ["0.0", "-0.0", "16777216.0", "1e-40", "3e38", "-1e20", "0.1"];
const nonFiniteFloats = ["(0.0 / 0.0)", "(1.0 / 0.0)", "(-1.0 / 0.0)"];

export function intValue({ random, style }: Scope): number {
  const nearPowerOfTwo = (exponent: number) => (random.pick([1, -1]) * 2 ** exponent + random.between(-1, 1)) | 0;
  return random.choose(
    [6, () => random.between(-3, 9)],
    [3, () => random.between(-100, 1000)],
    [style.edgeValues, () => nearPowerOfTwo(random.pick([15, 16, 31, 31]))],
    [style.edgeValues, () => nearPowerOfTwo(random.between(2, 30))],
    [style.edgeValues, () => random.between(leastInt, greatestInt)],
  );
}

export function constantDivisor(scope: Scope): number {
  const { random } = scope;
  const divisor = random.choose(
    [3, () => random.between(1, 16) * random.pick([1, 1, 1, -1])],
    [2, () => 2 ** random.between(1, 17)],
    [2, () => random.pick([7, 10, 100, 641, 1000, 10007, 1000000007])],
    [2, () => intValue(scope)],
  );
  return divisor === 0 ? 3 : divisor;
}

/** A float that can be written in the source and in the input alike. */
export function finiteFloat({ random, style }: Scope): string {
  return random.choose(
    [3, () => random.pick(["1.0", "-1.0", "2.0", "0.5", "4.0"])],
    [6, () => (random.between(-250, 250) / 100).toFixed(2)],
    [2, () => (random.between(-9999, 9999) / 10).toFixed(1)],
    [style.edgeValues / 2, () => random.pick(edgeFloats)],
  );
}

export function literal(scope: Scope, type: ScalarType): string {
  const { random, style } = scope;
  if (type === "bool") return random.pick(["true", "false"]);
  if (type === "int") return String(intValue(scope));
  // One NaN soon spreads to every float and hides what they were, so these are rare.
  return random.chance(style.edgeValues / 60) ? random.pick(nonFiniteFloats) : finiteFloat(scope);
}

/** A value that the compiler cannot know. The comment is where the program's input comes from. */
export function fromInput(type: "int" | "float", value: number | string): string {
  return `${type === "int" ? "scanInt" : "scanFloat"}(/* ${value} */)`;
}

/** The input that a generated text reads. It stays right when the shrinker takes lines away. */
export function inputOf(text: string): string {
  return Array.from(text.matchAll(/scan\w+\(\/\* (\S+) \*\/\)/g), ([, value]) => `${value}\n`).join("");
}
