/**
 * Removes the parameters that a private function can do without: one that it never uses, one that is the same constant
 * at every call, and one that always equals an earlier one, as the dimensions of a square matrix do. A result that no
 * caller uses goes too.
 *
 *     int f(int n, int m, int k) { return n * m + k; }            int f(int n) { return n * n + 3; }
 *     … f(a, a, 3) + f(b, b, 3) …                           →     … f(a) + f(b) …
 */

import { calleesFirst, callsIn, findCallSites } from "../ssa/calls.js";
import { applyReplacements, findUsers, markNeeded } from "../ssa/edit.js";
import {
  type Call,
  forEachValue,
  hasEffect,
  isInFrame,
  type Parameter,
  placesOf,
  type SsaFunction,
  type SsaModule,
  type Value,
} from "../ssa/ir.js";
import type { Place } from "../ssa/places.js";
import type { Compilation } from "./compilation.js";
import { dce } from "./dce.js";

export function pruneArguments(module: SsaModule, { remark }: Compilation): SsaModule {
  const sites = findCallSites(module);
  const functions = calleesFirst(module.functions).filter((fn) => !fn.signature.isPublic && fn.parameters.length > 0);
  const callsTo = (fn: SsaFunction): Call[] => sites.get(fn)?.map(({ call }) => call) ?? [];
  // Constants flow from callers to callees, and being unused flows the other way.
  for (const fn of functions.toReversed()) {
    const calls = callsTo(fn);
    const known = fn.parameters.map(
      (_, index) => constantArgument(fn, calls, index) ?? twinParameter(fn, calls, index),
    );
    for (const [index, parameter] of fn.parameters.entries()) {
      parameter.replacement = known[index];
      if (known[index]?.op === "const")
        remark(parameter.span, `every call passes the same constant for ${parameter.name}`);
    }
    if (!known.some(Boolean)) continue;
    applyReplacements(fn);
    renamePlaces(fn, calls);
    keepParameters(
      fn,
      calls,
      known.map((value) => !value),
    );
  }
  const unusedResults = findUnusedResults(module);
  for (const fn of unusedResults) {
    remark(fn.signature.span, `no caller uses the result of ${fn.signature.name}`);
    fn.signature.returnType = "void";
    for (const { exit } of fn.blocks) if (exit.op === "return") exit.args = [];
    for (const call of callsTo(fn)) Object.assign(call, { type: "void" });
  }
  if (unusedResults.size > 0) module.functions.forEach(dce);
  for (const fn of functions) keepParameters(fn, callsTo(fn), findUsedParameters(fn));
  return module;
}

function constantArgument(fn: SsaFunction, calls: readonly Call[], index: number): Value | undefined {
  const passed = calls.map(({ args }) => args[index]).filter((arg) => arg !== fn.parameters[index]);
  if (fn.parameters[index].place && !globalArrayPassed(calls, index)) return undefined;
  const [first, ...others] = passed.map((arg) => {
    if (arg.op === "const") return fn.constant(arg.type, arg.constant);
    return arg.op === "address" && !isInFrame(arg.storage) ? fn.address(arg.storage) : undefined;
  });
  return others.every((other) => other === first) ? first : undefined;
}

function twinParameter({ parameters }: SsaFunction, calls: readonly Call[], index: number): Value | undefined {
  const handsOn = ({ args }: Call, position: number): boolean => args[position] === parameters[position];
  const agree = (call: Call, earlier: number): boolean =>
    call.args[earlier] === call.args[index] || (handsOn(call, earlier) && handsOn(call, index));
  const { type, place } = parameters[index];
  const isAlike = (other: Parameter): boolean => other.type === type && other.place?.type === place?.type;
  return parameters
    .slice(0, index)
    .find((other, earlier) => isAlike(other) && calls.every((call) => agree(call, earlier)));
}

function globalArrayPassed(calls: readonly Call[], index: number): Place | undefined {
  return calls.map(({ arrays }) => arrays[index]).find((array) => array?.kind === "globalArray");
}

/** An array parameter that is replaced takes its place with it, so its accesses now name the array that stands for it. */
function renamePlaces(fn: SsaFunction, calls: readonly Call[]): void {
  const successors = new Map<Place, Place | undefined>();
  for (const [index, { place, replacement }] of fn.parameters.entries()) {
    if (!place || !replacement) continue;
    const twin = replacement.op === "parameter" ? replacement.place : undefined;
    successors.set(place, twin ? (successors.get(twin) ?? twin) : globalArrayPassed(calls, index));
  }
  const renamed = (place: Place): Place => successors.get(place) ?? place;
  forEachValue(fn, (value) => {
    if (value.op === "load" || value.op === "store") value.place = renamed(value.place);
    if (value.op === "call") value.arrays = value.arrays.map((array) => array && renamed(array));
  });
}

/** Handing a parameter on to the function itself is no use of it, unless it is used in its new position. */
function findUsedParameters(fn: SsaFunction): boolean[] {
  const users = findUsers(fn);
  const used = fn.parameters.map(() => false);
  const takes = (user: Value, takesAt: (position: number) => boolean): boolean =>
    user.op !== "call" || user.callee !== fn || used.some((isUsed, position) => isUsed && takesAt(position));
  // Naming an array is a use too, whatever the address is worked out from.
  const namers: Value[] = [];
  forEachValue(fn, (value) => placesOf(value).length > 0 && namers.push(value));
  const isUsed = (parameter: Parameter): boolean =>
    (users[parameter.id] ?? []).some((user) => takes(user, (at) => user.args[at] === parameter)) ||
    namers.some(
      (user) =>
        placesOf(user).some((place) => place === parameter.place) &&
        takes(user, (at) => user.op === "call" && user.arrays[at] === parameter.place),
    );
  for (let next = 0; next >= 0; ) {
    next = fn.parameters.findIndex((parameter, index) => !used[index] && isUsed(parameter));
    if (next >= 0) used[next] = true;
  }
  return used;
}

/** The private functions whose result serves at most to make up their own result. */
function findUnusedResults({ functions }: SsaModule): Set<SsaFunction> {
  const unused = new Set(functions.filter(({ signature }) => !signature.isPublic && signature.returnType !== "void"));
  for (const fn of functions) {
    const calls = callsIn(fn).filter(({ callee }) => callee.kind === "function" && unused.has(callee));
    if (calls.length === 0) continue;
    const feeding = (counts: (user: Value) => boolean): Uint8Array => {
      const roots = new Set<Value>();
      forEachValue(fn, (user) => hasEffect(user) && counts(user) && user.args.forEach((arg) => void roots.add(arg)));
      return markNeeded(fn, (value) => roots.has(value));
    };
    const [used, usedWithin] = [feeding(() => true), feeding(({ op }) => op !== "return")];
    for (const { callee, id } of calls)
      if (callee.kind === "function" && (callee === fn ? usedWithin : used)[id]) unused.delete(callee);
  }
  return unused;
}

function keepParameters(fn: SsaFunction, calls: readonly Call[], kept: readonly boolean[]): void {
  const keep = (_: unknown, index: number): boolean => kept[index];
  for (const call of calls) {
    call.args = call.args.filter(keep);
    call.arrays = call.arrays.filter(keep);
  }
  fn.parameters = fn.parameters.filter(keep);
}
