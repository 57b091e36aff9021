/** Folds constants, and applies the rules of `rules.ts` to an operation that is about to be made. */

import { isConstant, isOperation, type SsaFunction, type Value } from "./ir.js";
import { type Operator, operators } from "./operators.js";
import { everyOrder, measures, parseTerm, type Term } from "./patterns.js";
import { type Rule, rules } from "./rules.js";

export interface Maker {
  readonly fn: SsaFunction;
  make(op: Operator, ...args: Value[]): Value;
  /** Hears of each rule that is applied. */
  readonly onRule?: (name: string) => void;
}

/** A rule as read, with its operands in one of their orders. */
interface Case {
  readonly name: string;
  readonly operands: readonly Term[];
  /** The `op` that the first and the last operand must have, if any. Most cases fail on these alone. */
  readonly firstOp: Value["op"] | undefined;
  readonly lastOp: Value["op"] | undefined;
  readonly condition: Term | undefined;
  readonly result: Term;
}

/** The value that each name of a pattern stands for, by slot. */
type Bindings = Value[];

/** A constant or a simpler expression for `op args`, if there is one. */
export function simplify(op: Operator, args: readonly Value[], maker: Maker): Value | undefined {
  // A result is rewritten again by this loop, not by `make`: `loads` can leave a chain too long to recurse down.
  for (let isRewritten = false; ; isRewritten = true) {
    const first = args[0];
    const last = args[args.length - 1];
    if (first.op === "const" && last.op === "const") {
      const folded = operators[op].fold(first.constant, last.constant);
      if (folded !== undefined) return maker.fn.constant(operators[op].type, folded);
    }
    const match = findMatch(op, args);
    if (!match) return isRewritten ? maker.make(op, ...args) : undefined;
    const { name, result, bindings } = match;
    maker.onRule?.(name);
    if (result.kind !== "operation") return build(result, bindings, maker);
    op = result.op;
    args = buildEach(result.args, bindings, maker);
  }
}

function findMatch(
  op: Operator,
  args: readonly Value[],
): { name: string; result: Term; bindings: Bindings } | undefined {
  const first = args[0].op;
  const last = args[args.length - 1].op;
  const cases = casesFor(op);
  for (let index = 0; index < cases.length; index++) {
    const { firstOp, lastOp } = cases[index];
    if ((firstOp && firstOp !== first) || (lastOp && lastOp !== last)) continue;
    const { name, operands, condition, result } = cases[index];
    const bindings: Bindings = [];
    if (!matchesEach(operands, args, bindings)) continue;
    if (!condition || evaluate(condition, bindings)) return { name, result, bindings };
  }
  return undefined;
}

function matchesEach(terms: readonly Term[], values: readonly Value[], bindings: Bindings): boolean {
  return matches(terms[0], values[0], bindings) && (terms.length === 1 || matches(terms[1], values[1], bindings));
}

function matches(term: Term, value: Value, bindings: Bindings): boolean {
  switch (term.kind) {
    case "literal":
      return isConstant(value, term.value);
    case "operation":
    case "measure":
      return value.op === term.op && matchesEach(term.args, value.args, bindings);
    default:
      if (term.kind === "constant" && value.op !== "const") return false;
      if (term.kind === "boolean" && !isBoolean(value)) return false;
      bindings[term.slot] ??= value;
      return bindings[term.slot] === value;
  }
}

/** The number that a term over constants gives. */
function evaluate(term: Term, bindings: Bindings): number | undefined {
  if (term.kind === "literal") return term.value;
  if ("slot" in term) {
    const value = bindings[term.slot];
    return value.op === "const" ? value.constant : undefined;
  }
  const left = evaluate(term.args[0], bindings);
  const right = term.args.length > 1 ? evaluate(term.args[1], bindings) : left;
  if (left === undefined || right === undefined) return undefined;
  return term.kind === "measure" ? measures[term.op](left) : operators[term.op].fold(left, right);
}

function buildEach(terms: readonly Term[], bindings: Bindings, maker: Maker): Value[] {
  return terms.map((term) => build(term, bindings, maker));
}

function build(term: Term, bindings: Bindings, maker: Maker): Value {
  switch (term.kind) {
    case "literal":
      return maker.fn.constant(term.type, term.value);
    case "operation":
      return maker.make(term.op, ...buildEach(term.args, bindings, maker));
    case "measure": {
      const number = evaluate(term, bindings);
      if (number === undefined) throw new Error(`a rule takes the ${term.op} of what is no constant`);
      return maker.fn.int(number);
    }
    default:
      return bindings[term.slot];
  }
}

const casesByOperator = new Map<Operator, readonly Case[]>();

/** An operator's rules are read when it is first met, which keeps a small compile quick. */
function casesFor(op: Operator): readonly Case[] {
  let cases = casesByOperator.get(op);
  if (!cases) {
    const start = `${op} `;
    cases = rules.filter(({ pattern }) => pattern.startsWith(start)).flatMap(casesOf);
    casesByOperator.set(op, cases);
  }
  return cases;
}

function casesOf(rule: Rule): Case[] {
  const names: string[] = [];
  const pattern = parseTerm(rule.pattern, names);
  const result = parseTerm(rule.result, names);
  const condition = rule.when === undefined ? undefined : parseTerm(rule.when, names);
  return everyOrder(pattern).map((order) => {
    const operands = order.kind === "operation" ? order.args : [];
    const firstOp = requiredOp(operands[0]);
    const lastOp = requiredOp(operands[operands.length - 1]);
    return { name: rule.name, operands, firstOp, lastOp, condition, result };
  });
}

function requiredOp(term: Term): Value["op"] | undefined {
  if (term.kind === "operation") return term.op;
  return term.kind === "literal" || term.kind === "constant" ? "const" : undefined;
}

export function isBoolean(value: Value, depth = 3): boolean {
  if (value.op === "const") return value.constant === 0 || value.constant === 1;
  if (value.op === "and") return depth > 0 && value.args.some((arg) => isBoolean(arg, depth - 1));
  if (value.op === "or" || value.op === "xor" || value.op === "phi") {
    return depth > 0 && value.args.length === 2 && value.args.every((arg) => isBoolean(arg, depth - 1));
  }
  return isOperation(value) && operators[value.op].compares === true;
}

/** The `k` of a constant `2^k`. */
export function exponentOf(value: Value): number | undefined {
  const isPower = value.op === "const" && value.constant > 0 && (value.constant & (value.constant - 1)) === 0;
  return isPower ? measures.log2(value.constant) : undefined;
}
