/** The functions that are built into the VM. They print and read as C does, and prompt as `civvm` does. */

import { parseValue } from "../../vm/numbers.js";
import { END_OF_INPUT, type Streams } from "../streams.js";
import { LEAST_INT, NEGATIVE_NAN, toInt, type Value } from "./values.js";

/** One that takes nothing ignores its argument, and the result of a `void` one is dropped. */
export type Builtin = (streams: Streams, argument: Value) => Value;

/** By signature, as in `.importfun`. */
export const builtins: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ['"printInt" void int', (streams, value) => streams.print("output", `${value}`)],
  ['"printFloat" void float', (streams, value) => streams.print("output", sixDecimals(value))],
  ['"printSpaces" void int', (streams, count) => repeat(streams, " ", count)],
  ['"printNewlines" void int', (streams, count) => repeat(streams, "\n", count)],
  ['"scanInt" int', scanInt],
  ['"scanFloat" float', scanFloat],
]);

function repeat(streams: Streams, text: string, count: Value): Value {
  for (let left = Number(count); left > 0; left--) streams.print("output", text);
  return count;
}

function sixDecimals(value: Value): string {
  if (typeof value !== "number") return `${value}`;
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${sixDecimals(-value)}`;
  if (value >= 1e21) return value === Infinity ? "inf" : `${BigInt(value)}.000000`;
  // Only an odd number of 128ths lies halfway. JavaScript rounds it up, and C to even.
  const roundsDown = (value * 128) % 2 === 1 && /[02468]5$/.test(value.toFixed(7));
  return roundsDown ? value.toFixed(7).slice(0, -1) : value.toFixed(6);
}

/** No number needs more, and matching a longer one again and again would take too long. */
const LONGEST_NUMBER = 2000;

/** Skips white space, and then reads for as long as the text can become a number. */
function scan(streams: Streams, what: string, beginning: RegExp): string {
  streams.print("error", `Please enter ${what} value: `);
  let text = "";
  for (;;) {
    const byte = streams.input.get();
    const longer = (text + String.fromCharCode(byte)).trimStart();
    if (byte === END_OF_INPUT || longer.length > LONGEST_NUMBER || !beginning.test(longer)) {
      streams.input.unget(byte);
      return text;
    }
    text = longer;
  }
}

function scanInt(streams: Streams): Value {
  const text = scan(streams, "an integer", /^[+-]?\d*$/);
  const value = /\d/.test(text) ? BigInt(text) : 0n;
  if (value === BigInt.asIntN(64, value)) return toInt(value);
  return value < 0 ? LEAST_INT : -LEAST_INT - 1n;
}

function scanFloat(streams: Streams): Value {
  const beginning = /^[+-]?(\d*(\.\d*)?((?<=\d\.?)e[+-]?\d*)?|0x[\da-f]*(\.[\da-f]*)?(p[+-]?\d*)?|i(nf?)?|n(an?)?)$/i;
  const text = scan(streams, "a floating point", beginning).toLowerCase();
  if (text === NEGATIVE_NAN) return text;
  return parseValue("float", text) ?? parseValue("float", text.replace(/[ep][+-]?$/, "")) ?? 0;
}
