/** The value of a number as it is written. */

import grammar from "../../../grammar/civic.ohm-bundle.js";
import type { Literal } from "../../ast/nodes.js";
import type { Details, Reporter } from "../../source/diagnostics.js";
import { offer, writeInstead } from "../../source/fixes.js";
import { limits, withCommas } from "../../source/limits.js";
import { INT_MAX, INT_MIN } from "../../source/numbers.js";
import type { Token } from "../../source/tokens.js";
import { remembering } from "./remember.js";

/** A shape has `0` for every number, so the grammar is asked about its spelling here. */
const askGrammar = remembering(
  (text) => (["integer", "float"] as const).find((rule) => grammar.match(text, rule).succeeded()) ?? "none",
);

/** The grammar treats the digits from 2 to 7 alike, so one answer serves many numbers. */
function ruleOf(text: string): "integer" | "float" | "none" {
  return askGrammar(text.replace(/[2-7]+/g, "2"));
}

/** `negated` says that a minus sign stands before it, which allows 2147483648. A faulty number has no type. */
export function readNumber(token: Token, negated: boolean, reporter: Reporter): Literal {
  const { text } = token;
  const literal = (type: Literal["type"], value: number): Literal => ({ kind: "literal", span: token, type, value });
  const faulty = (message: string, details?: Details): Literal => {
    reporter.error(token, message, details);
    return literal("unknown", 0);
  };

  if (text.length > limits.numberLength) {
    return faulty(`this number has more than ${withCommas(limits.numberLength)} characters`);
  }
  const rule = ruleOf(text);
  if (rule === "integer") {
    const isOctal = /^0\d/.test(text);
    const value = isOctal ? Number.parseInt(text, 8) : Number(text);
    if (value > (negated ? -INT_MIN : INT_MAX)) {
      return faulty("this number is too large for an int", { hint: "an int lies between -2147483648 and 2147483647" });
    }
    if (isOctal && value !== Number(text)) {
      reporter.warning(
        token,
        `'${text}' is octal, so its value is ${value}`,
        offer(
          `civcc reads it as ${Number(text)}`,
          ...[Number(text), value].map((meant) => writeInstead(token, `${meant}`)),
        ),
      );
    }
    return literal("int", value);
  }
  if (rule === "float") {
    const value = roundToSingle(text);
    if (value === Number.POSITIVE_INFINITY)
      reporter.warning(token, "this number is too large for a float, and becomes infinity");
    return literal("float", value);
  }
  if (/^\d+$/.test(text)) {
    const decimal = writeInstead(token, text.replace(/^0+/, ""));
    return faulty(`'${text}' is not an octal number`, offer("a leading 0 means octal", decimal));
  }
  const plain = withoutSuffix(text);
  if (plain) return faulty("a number takes no suffix in CiviC", offer(undefined, writeInstead(token, plain)));
  const hint = /^\d+[a-z_]\w+$/i.test(text) ? "a name must start with a letter" : undefined;
  return faulty(`'${text}' is not a number`, { hint });
}

/** The number that C or Java means: `10L` is 10, and `1f` is 1.0. In `0x1Fu` the `F` is a digit. */
function withoutSuffix(text: string): string | undefined {
  const bare = text.replace(/^0x/i.test(text) ? /[ul]{1,3}$/i : /([ul]{1,3}|[fd])$/i, "");
  const plain = /^\d+[fd]$/i.test(text) ? `${bare}.0` : bare;
  return ruleOf(plain) === "none" ? undefined : plain;
}

/**
 * The single-precision float nearest to a decimal number. Going through a double rounds twice, which is wrong only
 * when the double lands exactly between two floats; exact arithmetic then tells on which side the number lay.
 */
export function roundToSingle(text: string): number {
  const double = Number(text);
  const [below, above] = [Math.fround(double * (1 - Number.EPSILON)), Math.fround(double * (1 + Number.EPSILON))];
  if (below === above) return below;

  const [digits, exponent = "0"] = text.split(/e/i);
  const [whole, fraction = ""] = digits.split(".");
  const powerOfTen = Number(exponent) - fraction.length;
  // Both sides are scaled by 2^150, which makes every midpoint of two floats an integer.
  const midpoint = BigInt((below + Math.min(above, 2 ** 128)) * 2 ** 149) * 10n ** BigInt(Math.max(0, -powerOfTen));
  const exact = (BigInt(whole + fraction) << 150n) * 10n ** BigInt(Math.max(0, powerOfTen));
  if (exact === midpoint) return Math.fround(double);
  return exact < midpoint ? below : above;
}
