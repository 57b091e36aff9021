/**
 * Makes a copy of a function for a call with constant arguments, if they decide its branches or divisions and the
 * function is too large or too recursive to be inlined. A recursion that the constants bring to an end is unwound.
 *
 *     int power(int x, int n) { return n == 0 ? 1 : x * power(x, n - 1); }          power._1(x) = x * power._2(x)
 *     … power(a, 2) …                                                        →      power._2(x) = x * power._3(x)
 *                                                                                   power._3(x) = 1
 */

import { calleesFirst, callsIn, removeUncalledFunctions } from "../ssa/calls.js";
import { append, branch, findUsers, setExit } from "../ssa/edit.js";
import { copyOf } from "../ssa/inlining.js";
import { type Call, isDivision, isOperation, type SsaFunction, type SsaModule, sizeOf, type Value } from "../ssa/ir.js";
import { analyzeFlow, mayHaveLoops } from "../ssa/loops.js";
import { measureOf } from "../ssa/termination.js";
import { cfg } from "./cfg.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";
import { sccp } from "./sccp.js";

/** In values. A smaller function that is not recursive is left for `inline`. */
const SMALLEST_FUNCTION = 100;
/** In values: of all the copies for one call, and for a module. */
const budgets = { call: 300, module: 600 };
/** For one call. */
const MOST_COPIES = 9;
/** An attempt costs its copies even if they turn out too large, so a function gets only this many that fail. */
const MOST_FAILURES = 3;
/** Each level doubles the code, so only a function of up to this many values has its last levels unwound. */
const LARGEST_TREE = 24;
const LAST_LEVELS = 2;

export function specialise(module: SsaModule, { remark }: Compilation): SsaModule {
  const specialiser = new Specialiser(module);
  for (const caller of calleesFirst(module.functions)) {
    for (const call of callsIn(caller)) {
      const { callee, block } = call;
      if (callee.kind !== "function" || callee === caller || !call.args.some(({ op }) => op === "const")) continue;
      if (!specialiser.mayTry(callee)) continue;
      const isRecursive = callsIn(callee).some((inner) => inner.callee === callee);
      const isRepeated = (): boolean => caller.heat > 0 || (!!block && analyzeFlow(caller).depth(block) > 0);
      if (!isRecursive && (sizeOf(callee.blocks) < SMALLEST_FUNCTION || !(mayHaveLoops(callee) || isRepeated())))
        continue;
      if (specialiser.redirect(call, callee))
        remark(call.span, `made a copy of ${callee.signature.name} for these constant arguments`);
    }
  }
  for (const fn of module.functions.slice()) {
    if (unwindLastLevels(fn, specialiser))
      remark(fn.signature.span, `made copies for the last levels of this recursion`);
  }
  if (specialiser.growth > 0) removeUncalledFunctions(module);
  return module;
}

/** A tree of calls spends its time near the leaves. This gives it `if (n == 2) return f(2)`, which unwinds. */
function unwindLastLevels(fn: SsaFunction, specialiser: Specialiser): boolean {
  const selfCalls = callsIn(fn).filter(({ callee }) => callee === fn);
  const isSmallTree = selfCalls.length > 1 && sizeOf(fn.blocks) <= LARGEST_TREE && !mayHaveLoops(fn);
  const measure = isSmallTree ? measureOf(fn, selfCalls) : undefined;
  if (measure?.bound.op !== "const") return false;
  const {
    parameters,
    signature: { returnType, span },
  } = fn;
  const level = fn.int(measure.bound.constant - measure.direction * LAST_LEVELS);
  const args = parameters.map((parameter, index) => (index === measure.index ? level : parameter));
  const call = fn.create("call", returnType, args, span, { callee: fn, arrays: parameters.map(({ place }) => place) });
  if (!specialiser.redirect(call, fn)) return false;

  const [body, entry, shortCut] = [fn.entry, fn.newBlock(), fn.newBlock()];
  append(shortCut, call);
  setExit(fn, shortCut, "return", returnType === "void" ? [] : [call], span);
  branch(fn, entry, append(entry, fn.operation("eq", [parameters[measure.index], level], span)), shortCut, body, span);
  fn.blocks = [entry, ...fn.blocks.filter((block) => block !== entry)];
  return true;
}

class Specialiser {
  growth = 0;
  /** By function and constants. */
  private readonly copies = new Map<string, SsaFunction>();
  private readonly failures = new Map<SsaFunction, number>();
  private readonly decisive = new Map<SsaFunction, boolean[]>();

  constructor(private readonly module: SsaModule) {}

  mayTry(fn: SsaFunction): boolean {
    return (this.failures.get(fn) ?? 0) < MOST_FAILURES;
  }

  /** Makes all the copies that the call leads to, or none. */
  redirect(call: Call, original: SsaFunction): boolean {
    const made = new Map<string, SsaFunction>();
    const calls = new Map<Call, SsaFunction>();
    let size = 0;
    const pending = [call];
    for (const next of pending) {
      const constants = this.constantsOf(next, original);
      if (!constants.some(Boolean)) continue;
      const key = `${original.signature.symbol} ${constants.map((it) => (it?.op === "const" ? it.constant : ""))}`;
      let copy = made.get(key) ?? this.copies.get(key);
      if (!copy) {
        copy = this.simplifiedCopy(original, constants, made.size);
        made.set(key, copy);
        size += sizeOf(copy.blocks);
        pending.push(...callsIn(copy).filter(({ callee }) => callee === original));
      }
      calls.set(next, copy);
      if (made.size > MOST_COPIES || size > budgets.call || this.growth + size > budgets.module) {
        this.failures.set(original, (this.failures.get(original) ?? 0) + 1);
        return false;
      }
    }
    for (const [redirected, copy] of calls) redirected.callee = copy;
    for (const [key, copy] of made) this.copies.set(key, copy);
    this.module.functions.push(...made.values());
    this.growth += size;
    return calls.size > 0;
  }

  /** The copy keeps all its parameters. `arguments` removes those that it no longer uses. */
  private simplifiedCopy(
    original: SsaFunction,
    constants: readonly (Value | undefined)[],
    madeAlready: number,
  ): SsaFunction {
    const prefix = `${original.signature.name}._`;
    const serials = this.module.functions.map(
      ({ signature: { name } }) => name.startsWith(prefix) && name.slice(prefix.length),
    );
    const last = serials.reduce((highest, serial) => Math.max(highest, Number(serial) || 0), 0);
    const copy = copyOf(original, `${prefix}${last + madeAlready + 1}`, constants);
    for (const cleanUp of [sccp, dce, cfg]) cleanUp(copy);
    return copy;
  }

  private constantsOf({ args }: Call, fn: SsaFunction): (Value | undefined)[] {
    const decisive = this.decisive.get(fn) ?? findDecisiveParameters(fn);
    this.decisive.set(fn, decisive);
    return args.map((arg, index) => (decisive[index] && arg.op === "const" && arg.type === "int" ? arg : undefined));
  }
}

/** Those that, with nothing but constants, give a branch's condition, a loop's bound or a divisor. */
function findDecisiveParameters(fn: SsaFunction): boolean[] {
  const users = findUsers(fn);
  return fn.parameters.map((parameter) => {
    const known = new Set<Value>([parameter]);
    for (const value of known) {
      for (const user of users[value.id] ?? []) {
        if (user.op === "branch" || (isDivision(user) && user.args[1] === value)) return true;
        if (isOperation(user) && user.args.every((arg) => arg.op === "const" || known.has(arg))) known.add(user);
      }
    }
    return false;
  });
}
