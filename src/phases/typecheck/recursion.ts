/**
 * Warns of a recursion that cannot end: no path gets by the call, or the call repeats all that decides the path.
 *
 *     int fact(int n) { return n * fact(n - 1); }
 *     int fact(int n) { if (n == 0) return 1; return n * fact(n); }
 */

import { writtenName } from "../../ast/names.js";
import type { Block, Call, FunctionDeclaration, If, Initializer, Statement } from "../../ast/nodes.js";
import { assignedNames } from "../../ast/scope.js";
import { visitStatements } from "../../ast/traverse.js";
import { nodesOnCycles, reachedFrom } from "../../flow/cycles.js";
import type { Reporter } from "../../source/diagnostics.js";
import type { Calls } from "./calls.js";
import { armsOf, choicesIn, declaredValues, expressionsOf, isShortCircuit, namesIn, nodesOf } from "./parts.js";

export function checkRecursion(calls: Calls, reporter: Reporter): void {
  const recursive = new Set(calls.recursive());
  const trapped = trappedFunctions(recursive, calls);
  const next = (fn: FunctionDeclaration): FunctionDeclaration[] =>
    (trapped.get(fn) ?? []).flatMap(({ name }) => calls.target(fn, name) ?? []);
  const endless = nodesOnCycles([...trapped.keys()], next);
  const told = new Set<FunctionDeclaration>();
  for (const fn of recursive) {
    const call = trapped.get(fn)?.[0];
    if (!call || !endless.has(fn)) {
      checkArguments(fn, calls, reporter);
    } else if (reachedFrom(fn, next, told).length > 0 && !calls.effectsOf([fn]).leavesModule) {
      const way = call.name === fn.name ? "" : ` by way of '${call.name}'`;
      reporter.warning(call.span, `'${fn.name}' calls itself${way} on every path, so the recursion never ends`, {
        hint: "it needs a base case that returns before the call",
      });
    }
  }
}

/** The largest set of functions of which each calls one of the set on every path, with those calls. */
function trappedFunctions(recursive: ReadonlySet<FunctionDeclaration>, calls: Calls): Map<FunctionDeclaration, Call[]> {
  const trapped = new Map([...recursive].map((fn): [FunctionDeclaration, Call[]] => [fn, []]));
  const dependents = new Map([...recursive].map((fn) => [fn, new Set<FunctionDeclaration>()]));
  const pending = new Set(recursive);
  for (const fn of pending) {
    pending.delete(fn);
    const traps: Call[] = [];
    const escapes = canEscape(fn, (call) => {
      const callee = calls.target(fn, call.name);
      if (!callee || !trapped.has(callee)) return false;
      dependents.get(callee)?.add(fn);
      traps.push(call);
      return true;
    });
    if (!escapes) trapped.set(fn, traps);
    else if (trapped.delete(fn))
      for (const other of dependents.get(fn) ?? []) if (trapped.has(other)) pending.add(other);
  }
  return trapped;
}

/** Whether some path gets through the function without a call that `isTrap`. */
function canEscape(fn: FunctionDeclaration, isTrap: (call: Call) => boolean): boolean {
  let returns = false;
  const traps = (root: Initializer): boolean => {
    const nodes = nodesOf(root);
    if (!nodes.some(({ kind }) => kind === "call")) return false;
    const skippable = new Set(nodes.filter(isShortCircuit).flatMap(({ right }) => nodesOf(right)));
    return nodes.some((node) => node.kind === "call" && !skippable.has(node) && isTrap(node));
  };
  const passes = (block: Block): boolean => block.every((node) => returns || passesStatement(node));
  const passesStatement = (node: Statement): boolean => {
    if (node.kind === "if") return passesLadder(armsOf(node));
    if (node.kind === "doWhile" && !passes(node.body)) return false;
    if (expressionsOf(node).some(traps)) return false;
    if (node.kind === "while" || node.kind === "for") passes(node.body);
    returns ||= node.kind === "return";
    return true;
  };
  const passesLadder = (arms: readonly If[]): boolean => {
    let passed = false;
    for (const { condition, whenTrue } of arms) {
      if (traps(condition)) return passed;
      passed = passes(whenTrue) || passed;
    }
    return passes(arms[arms.length - 1].whenFalse) || passed;
  };
  return !fn.variables.flatMap(declaredValues).some(traps) && (passes(fn.body) || returns);
}

function checkArguments(fn: FunctionDeclaration, calls: Calls, reporter: Reporter): void {
  const passesOn = ({ args }: Call, index: number): boolean => {
    const argument = args[index];
    return argument.kind === "name" && argument.name === fn.parameters[index].name;
  };
  const assigned = assignedNames([fn]);
  const { names, hasCall, hasElement } = decidingParts(fn);
  for (const call of calls.direct.get(fn) ?? []) {
    const same = fn.parameters.filter(({ name }, index) => passesOn(call, index) && !assigned.has(name));
    const tested = fn.parameters.filter(({ name, dimensions }) =>
      [name, ...dimensions.flatMap(namesIn)].some((part) => names.has(part)),
    );
    const repeatsAll = same.length === fn.parameters.length;
    if (!tested.every((parameter) => same.includes(parameter)) || (hasCall && !repeatsAll)) continue;
    const { assigns, stores, readsInput, leavesModule } = calls.effectsOf([fn]);
    // What a function in a condition reads is not known, so then nothing at all may change.
    const changes = hasCall ? assigns.size > 0 || readsInput : [...assigns].some((name) => names.has(name));
    if (changes || leavesModule || (stores && (hasCall || hasElement))) continue;
    const list = tested.map((parameter) => `'${writtenName(parameter)}'`).join(" and ");
    let cause = list ? `the call never changes ${list}` : `nothing that '${fn.name}' tests ever changes`;
    if (repeatsAll && same.length > 0) cause = "the arguments never change";
    reporter.warning(call.span, `${cause}, so this recursion never ends`, {
      hint: "each call must come nearer to the base case",
    });
  }
}

/** What the choices depend on, also by way of the function's own assignments. */
function decidingParts(fn: FunctionDeclaration): { names: Set<string>; hasCall: boolean; hasElement: boolean } {
  const roots = fn.variables.flatMap(declaredValues);
  const sources = new Map(fn.variables.map((variable) => [variable.name, declaredValues(variable)]));
  visitStatements(fn.body, (node) => {
    roots.push(...expressionsOf(node));
    if (node.kind !== "assign") return;
    const known = sources.get(node.target.name) ?? [];
    known.push(node.value);
    sources.set(node.target.name, known);
  });
  const parts = { names: new Set<string>(), hasCall: false, hasElement: false };
  const pending: Initializer[] = [
    ...choicesIn(fn.body),
    ...roots
      .flatMap(nodesOf)
      .filter(isShortCircuit)
      .map(({ left }) => left),
  ];
  for (const root of pending) {
    for (const node of nodesOf(root)) {
      parts.hasCall ||= node.kind === "call";
      parts.hasElement ||= node.kind === "element";
      if ((node.kind !== "name" && node.kind !== "element") || parts.names.has(node.name)) continue;
      parts.names.add(node.name);
      for (const source of sources.get(node.name) ?? []) pending.push(source);
    }
  }
  return parts;
}
