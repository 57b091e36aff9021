/**
 * The little language in which `rules.ts` is written. A term is an operator and its operands, as in a dump, with
 * parentheses around an inner one.
 *
 *     x          any value, and the same one wherever the name recurs
 *     #c         any constant
 *     ?p         any value that is known to be 0 or 1
 *     -1, 2.0    that int, or that float
 *
 * A result or a condition uses the names without their marks.
 */

import { floatBits } from "../source/numbers.js";
import { type Operator, type OperatorInfo, operators } from "./operators.js";

export type Term = Literal | Variable | Application<"operation", Operator> | Application<"measure", Measure>;

interface Literal {
  readonly kind: "literal";
  readonly type: OperatorInfo["type"];
  readonly value: number;
}

interface Variable {
  readonly kind: "any" | "constant" | "boolean";
  /** The name's place in the rule's list of names. */
  readonly slot: number;
}

interface Application<Kind, Op> {
  readonly kind: Kind;
  readonly op: Op;
  readonly args: readonly Term[];
}

const FRACTION_BITS = 23;
const EXPONENT_BIAS = 127;

/** What a result or a condition can ask about a constant. Each gives an int. */
export const measures = {
  /** The place of the highest bit that is set. */
  log2: (int: number): number => 31 - Math.clz32(int),
  exponent: (float: number): number => ((floatBits(float) << 1) >>> (FRACTION_BITS + 1)) - EXPONENT_BIAS,
  fraction: (float: number): number => floatBits(float) & ((1 << FRACTION_BITS) - 1),
};

type Measure = keyof typeof measures;

/** Adds the new names to `names`, which the terms of one rule share. */
export function parseTerm(text: string, names: string[]): Term {
  const words = text.replaceAll("(", "( ").replaceAll(")", " )").split(" ");
  let next = 0;

  function term(): Term {
    const word = words[next++];
    if (word === "(") {
      const inner = term();
      if (words[next++] !== ")") throw new Error(`a parenthesis is not closed in "${text}"`);
      return inner;
    }
    if (Object.hasOwn(operators, word)) return { kind: "operation", op: word as Operator, args: operands() };
    if (Object.hasOwn(measures, word)) return { kind: "measure", op: word as Measure, args: operands() };
    const value = Number(word);
    if (!Number.isNaN(value)) return { kind: "literal", type: word.includes(".") ? "float" : "int", value };
    const kind = word[0] === "#" ? "constant" : word[0] === "?" ? "boolean" : "any";
    const name = kind === "any" ? word : word.slice(1);
    if (!names.includes(name)) names.push(name);
    return { kind, slot: names.indexOf(name) };
  }

  function operands(): Term[] {
    const terms: Term[] = [];
    while (next < words.length && words[next] !== ")") terms.push(term());
    return terms;
  }

  const whole = term();
  if (next < words.length) throw new Error(`"${words[next]}" is out of place in "${text}"`);
  return whole;
}

/** The term with the operands of its commuting operators in every order, so that matching never has to go back. */
export function everyOrder(term: Term): Term[] {
  if (term.kind !== "operation") return [term];
  const { kind, op, args } = term;
  const orders: Term[] = [];
  for (const left of everyOrder(args[0])) {
    if (args.length === 1) orders.push({ kind, op, args: [left] });
    else {
      for (const right of everyOrder(args[1])) {
        orders.push({ kind, op, args: [left, right] });
        if (operators[op].commutes) orders.push({ kind, op, args: [right, left] });
      }
    }
  }
  return orders;
}
