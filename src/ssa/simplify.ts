/**
 * Algebraic identities, one short rule each. Constants are already on the right of an operator that commutes.
 * Integers wrap, so they can be regrouped freely. Floats never are: a float rule gives the same bits for every input.
 */

import { INT_MIN } from "../source/numbers.js";
import { isConstant, isOperation, type SsaFunction, type Value } from "./ir.js";
import { type Operator, operators } from "./operators.js";

export interface Maker {
  readonly fn: SsaFunction;
  make(op: Operator, ...args: Value[]): Value;
}

type Result = Value | false | undefined;
type Rule = (x: Value, y: Value, maker: Maker) => Result;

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
  return isPower ? 31 - Math.clz32(value.constant) : undefined;
}

/** Whether this is `op x, constant`. */
function hasConstant(value: Value, op: Operator): boolean {
  return value.op === op && value.args[1].op === "const";
}

function isNegation(value: Value): boolean {
  return value.op === "sub" && isConstant(value.args[0], 0);
}

/** (x op c) op d  →  x op (c op d). This is a loop because `loads` can leave a chain too long to recurse down. */
const regroup =
  (op: Operator): Rule =>
  (x, y, m) => {
    if (y.op !== "const" || !hasConstant(x, op)) return false;
    let [rest, constant]: Value[] = [x, y];
    for (; hasConstant(rest, op); rest = rest.args[0]) constant = m.make(op, rest.args[1], constant);
    return m.make(op, rest, constant);
  };
const identity =
  (neutral: number): Rule =>
  (x, y) =>
    isConstant(y, neutral) && x;
const absorbs =
  (operand: number, result = operand): Rule =>
  (_, y, m) =>
    isConstant(y, operand) && m.fn.int(result);
const withItself =
  (result: number): Rule =>
  (x, y, m) =>
    x === y && m.fn.int(result);
const idempotent: Rule = (x, y) => x === y && x;
const negates: Rule = (x, y, m) => isConstant(y, -1) && m.make("sub", m.fn.int(0), x);

/** Testing against zero looks through a subtraction, and needs no sign correction after `% 2^k`. */
const zeroTest =
  (op: "eq" | "ne"): Rule =>
  (x, y, m) => {
    if (!isConstant(y, 0)) return false;
    if (x.op === "sub" || x.op === "xor") return m.make(op, ...x.args);
    if (x.op === "eq" || x.op === "ne") return m.make(x.op === op ? "ne" : "eq", ...x.args);
    const isMask = x.op === "rem" && exponentOf(x.args[1]) !== undefined;
    return isMask && m.make(op, m.make("and", x.args[0], m.make("add", x.args[1], m.fn.int(-1))), y);
  };

/** (a + b) - (a + c)  →  b - c */
const cancelCommonTerm: Rule = (x, y, m) => {
  const common = x.op === "add" && y.op === "add" && x.args.find((arg) => y.args.includes(arg));
  const rest = ({ args }: Value): Value => args[args[0] === common ? 1 : 0];
  return common && m.make("sub", rest(x), rest(y));
};

/** Dividing by a power of two is multiplying by its reciprocal, if that is a normal float too. */
function hasExactReciprocal(value: Value): boolean {
  if (value.op !== "const") return false;
  const exponent = Math.round(Math.log2(Math.abs(value.constant)));
  return Math.abs(exponent) < 126 && 2 ** exponent === Math.abs(value.constant);
}

const rules: Partial<Record<Operator, readonly Rule[]>> = {
  add: [
    identity(0),
    regroup("add"),
    (x, y, m) => isNegation(y) && m.make("sub", x, y.args[1]),
    (x, y, m) => isNegation(x) && m.make("sub", y, x.args[1]),
    (x, y) => x.op === "sub" && x.args[1] === y && x.args[0],
    (x, y) => y.op === "sub" && y.args[1] === x && y.args[0],
  ],
  sub: [
    withItself(0),
    (x, y, m) => y.op === "const" && m.make("add", x, m.fn.int(-y.constant)),
    (x, y, m) => isNegation(y) && m.make("add", x, y.args[1]),
    (x, y) => x.op === "add" && x.args.includes(y) && x.args[x.args[0] === y ? 1 : 0],
    (x, y) => y.op === "sub" && y.args[0] === x && y.args[1],
    (x, y, m) => y.op === "add" && y.args[0] === x && m.make("sub", m.fn.int(0), y.args[1]),
    cancelCommonTerm,
    (x, y, m) =>
      x.op === "shl" &&
      y.op === "shl" &&
      x.args[1] === y.args[1] &&
      m.make("shl", m.make("sub", x.args[0], y.args[0]), x.args[1]),
  ],
  mul: [
    absorbs(0),
    identity(1),
    negates,
    regroup("mul"),
    (x, y, m) => exponentOf(y) !== undefined && m.make("shl", x, m.fn.int(exponentOf(y) ?? 0)),
    (x, y, m) => isBoolean(x) && isBoolean(y) && m.make("and", x, y),
  ],
  mulhiu: [absorbs(0), absorbs(1, 0)],
  div: [identity(1), negates],
  rem: [absorbs(1, 0), absorbs(-1, 0)],
  and: [absorbs(0), identity(-1), idempotent, regroup("and"), (x, y) => isConstant(y, 1) && isBoolean(x) && x],
  or: [identity(0), absorbs(-1), idempotent],
  xor: [identity(0), withItself(0), regroup("xor")],
  shl: [
    identity(0),
    (x, y, m) => y.op === "const" && hasConstant(x, "mul") && m.make("mul", x.args[0], m.make("shl", x.args[1], y)),
    (x, y, m) =>
      y.op === "const" &&
      hasConstant(x, "shl") &&
      m.make("mul", x.args[0], m.make("shl", m.make("shl", m.fn.int(1), x.args[1]), y)),
  ],
  shr: [identity(0)],
  shru: [identity(0)],
  eq: [withItself(1), zeroTest("eq"), (x, y) => isConstant(y, 1) && isBoolean(x) && x],
  ne: [withItself(0), (x, y) => isConstant(y, 0) && isBoolean(x) && x, zeroTest("ne")],
  lt: [withItself(0), absorbs(INT_MIN, 0)],
  ltu: [withItself(0), absorbs(0)],
  fadd: [
    identity(-0),
    (x, y, m) => y.op === "fneg" && m.make("fsub", x, y.args[0]),
    (x, y, m) => x.op === "fneg" && m.make("fsub", y, x.args[0]),
  ],
  fsub: [identity(0), (x, y, m) => y.op === "fneg" && m.make("fadd", x, y.args[0])],
  fmul: [identity(1), (x, y, m) => isConstant(y, 2) && m.make("fadd", x, x)],
  fdiv: [(x, y, m) => hasExactReciprocal(y) && m.make("fmul", x, m.make("fdiv", m.fn.float(1), y))],
  fneg: [(x) => x.op === "fneg" && x.args[0]],
};

/** A constant or a simpler expression for `op args`, if there is one. */
export function simplify(op: Operator, args: readonly Value[], maker: Maker): Value | undefined {
  const x = args[0];
  const y = args[args.length - 1];
  if (x.op === "const" && y.op === "const") {
    const folded = operators[op].fold(x.constant, y.constant);
    return folded === undefined ? undefined : maker.fn.constant(operators[op].type, folded);
  }
  for (const rule of rules[op] ?? []) {
    const result = rule(x, y, maker);
    if (result) return result;
  }
  return undefined;
}
