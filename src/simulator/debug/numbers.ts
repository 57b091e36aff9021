/** Whether what `scanInt` or `scanFloat` has just read was a number. Left to themselves they give 0 for anything else. */

import type { ScalarType } from "../../ast/nodes.js";
import { END_OF_INPUT, type Input } from "../streams.js";
import type { MachineValue } from "./machine.js";

const LONGEST_QUOTE = 40;

const integer = /^[+-]?\d+$/;
const float = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export type Reading =
  { readonly kind: "number" | "end" } | { readonly kind: "wrong"; readonly message: string; readonly hint?: string };

export function judgeReading(input: Input, type: ScalarType, result: MachineValue): Reading {
  const bytes = input.taken?.splice(0) ?? [];
  const taken = textOf(bytes.slice(bytes.findLastIndex(isBlank) + 1));
  const isNumber = (type === "int" ? integer : float).test(taken) || (type === "float" && !Number.isFinite(result));
  const rest = restOfWord(input);
  // A sign starts the next number, as in `3-4`.
  if (isNumber && /^([+-]|$)/.test(rest)) {
    if (type !== "int" || BigInt(taken) === BigInt(`${result}`)) return { kind: "number" };
    return { kind: "wrong", message: `the input ${taken.slice(0, LONGEST_QUOTE)} does not fit in an int` };
  }
  const wanted = type === "int" ? "an integer" : "a number";
  const word = (taken + rest).slice(0, LONGEST_QUOTE);
  if (word === "") return { kind: "end" };
  const hint = float.test(word) && type === "int" ? "scanFloat reads such a number" : undefined;
  return { kind: "wrong", message: `the input '${word}' is not ${wanted}`, hint };
}

/** Looks ahead without taking anything. It stays on the current line, so it never waits for the user. */
function restOfWord(input: Input): string {
  const ahead = [input.get()];
  const endsWord = (byte: number): boolean => byte === END_OF_INPUT || isBlank(byte);
  while (ahead.length <= LONGEST_QUOTE && !endsWord(ahead[ahead.length - 1])) ahead.push(input.get());
  for (const byte of ahead.toReversed()) input.unget(byte);
  return textOf(ahead.slice(0, -1));
}

function isBlank(byte: number): boolean {
  return byte === 32 || (byte >= 9 && byte <= 13);
}

function textOf(bytes: readonly number[]): string {
  return new TextDecoder().decode(Uint8Array.from(bytes));
}
