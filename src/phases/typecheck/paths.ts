/**
 * Looks for a path on which a local is read before it is set. A path remembers what its conditions and constant
 * assignments have shown, so that it never takes a turn that it cannot:
 *
 *     bool found = false;  int at;
 *     for (int i = 0, n) if (a[i] == key) { at = i; found = true; }
 *     if (found) printInt(at);                 // where `at` is unset, `found` is still false
 *
 * It follows a few paths and a few rounds of each loop, and so may miss a case. It is slow, and runs only for the
 * variables about which usage.ts is in doubt.
 */

import { literal } from "../../ast/build.js";
import type { Binary, Block, Expression, For, FunctionDeclaration, Initializer, Statement } from "../../ast/nodes.js";
import { printExpression } from "../../ast/print.js";
import type { Span } from "../../source/file.js";
import { constantInt, valueGiven } from "./constant.js";
import { choicesIn, declaredValues, expressionsOf, isShortCircuit, namesIn, nodesOf, ownNames } from "./parts.js";

/** The values that something may have, as intervals. Of two things that are compared, it is their difference. */
type Values = readonly (readonly [low: number, high: number])[];

interface Fact {
  readonly values: Values;
  /** An assignment to one of these ends it. */
  readonly names: readonly string[];
}

/** One way to get here with the variable unset. Its facts go by the text of what they are about. */
type Path = ReadonlyMap<string, Fact>;
type Paths = readonly Path[];

const mostPaths = 6;
const mostRounds = 16;
/** For all the variables of a function together. */
const mostSteps = 2000;

const comparisons: Readonly<Record<string, (pivot: number) => Values>> = {
  "<": (pivot) => [[-Infinity, pivot - 1]],
  "<=": (pivot) => [[-Infinity, pivot]],
  ">": (pivot) => [[pivot + 1, Infinity]],
  ">=": (pivot) => [[pivot, Infinity]],
  "==": (pivot) => [[pivot, pivot]],
  "!=": (pivot) => [...comparisons["<"](pivot), ...comparisons[">"](pivot)],
};
const opposite: Readonly<Record<string, string>> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "==": "!=",
  "!=": "==",
};

export class UnsetReads {
  private steps = 0;
  private variable = "";
  private found: Span | undefined;
  private readonly own: ReadonlySet<string>;

  constructor(private readonly fn: FunctionDeclaration) {
    this.own = new Set(ownNames(fn));
  }

  find(variable: string): Span | undefined {
    this.variable = variable;
    this.found = undefined;
    // An empty array is too rare to warn of.
    const sizes = this.fn.parameters.flatMap(({ dimensions }) => dimensions.flatMap(namesIn));
    let paths: Paths = [new Map(sizes.map((name) => [name, { values: comparisons[">"](0), names: [name] }]))];
    for (const declaration of this.fn.variables) {
      const { name, initializer, rank } = declaration;
      if (!initializer || !this.goesOn(paths)) continue;
      for (const value of declaredValues(declaration)) this.read(value, paths);
      if (rank === 0 && initializer.kind !== "arrayLiteral") paths = this.assign(name, initializer, paths);
    }
    this.block(this.fn.body, paths);
    return this.found;
  }

  private goesOn(paths: Paths): boolean {
    return paths.length > 0 && !this.found && ++this.steps <= mostSteps;
  }

  private block(block: Block, before: Paths): Paths {
    let paths = before;
    for (const node of block) {
      if (!this.goesOn(paths)) return [];
      paths = this.statement(node, paths).slice(0, mostPaths);
    }
    return paths;
  }

  private statement(node: Statement, paths: Paths): Paths {
    if (node.kind === "if") {
      const [yes, no] = this.test(node.condition, paths);
      return [...this.block(node.whenFalse, no), ...this.block(node.whenTrue, yes)];
    }
    if (node.kind === "while" || node.kind === "doWhile") {
      const [entering, skipping] = node.kind === "while" ? this.enter(node.condition, paths) : [paths, []];
      const [again, leaving] = this.test(node.condition, this.block(node.body, entering));
      return [...skipping, ...leaving, ...this.test(node.condition, this.block(node.body, again))[1]];
    }
    for (const root of expressionsOf(node)) this.read(root, paths);
    if (node.kind === "for") return this.countingLoop(node, paths);
    if (node.kind !== "assign") return node.kind === "return" ? [] : paths;
    const { target, value } = node;
    if (target.name === this.variable) return [];
    return this.assign(target.name, target.kind === "name" ? value : undefined, paths);
  }

  /** A bool is given its value on two paths, so that a later test of it tells what it was made from. */
  private assign(name: string, value: Expression | undefined, paths: Paths): Paths {
    if (value?.type !== "bool") return paths.map((path) => assigned(path, name, value));
    const [yes, no] = this.test(value, paths);
    return [no, yes]
      .flatMap((side, truth) => side.map((path) => assigned(path, name, literal(truth, value.span, "bool"))))
      .slice(0, mostPaths);
  }

  /** A loop is taken to run if it depends on a global, which is mostly a size that never changes. */
  private enter(condition: Expression, paths: Paths): [Paths, Paths] {
    const [yes, no] = this.test(condition, paths);
    return [yes, namesIn(condition).every((name) => this.own.has(name)) ? no : []];
  }

  private countingLoop({ counter, start, stop, step, body, span }: For, before: Paths): Paths {
    const by = step ? constantInt(step) : 1;
    const operator = by !== undefined && by < 0 ? ">" : "<";
    const runs: Binary = { kind: "binary", span, type: "bool", operator, left: start, right: stop };
    let [paths, skipping] = by ? this.enter(runs, before) : [before, []];
    const [from, to] = [constantInt(start), constantInt(stop)];
    const rounds = by && from !== undefined && to !== undefined ? Math.ceil((to - from) / by) : undefined;
    for (let round = 0; round < Math.min(rounds ?? 2, mostRounds) && paths.length > 0; round++) {
      const value =
        from !== undefined && by ? literal(from + round * by, span, "int") : round === 0 ? start : undefined;
      paths = this.block(
        body,
        paths.map((path) => assigned(path, counter.name, value)),
      );
    }
    // A test of the counter may pick out one of the rounds that were not followed.
    const isCutShort = rounds === undefined || rounds > mostRounds;
    const picksRound =
      isCutShort &&
      choicesIn(body).some((choice) => {
        const names = namesIn(choice);
        return (
          names.includes(counter.name) && names.every((name) => name === counter.name || namesIn(stop).includes(name))
        );
      });
    return picksRound ? skipping : [...skipping, ...paths];
  }

  private read(root: Initializer, paths: Paths): void {
    if (paths.length === 0) return;
    const nodes = nodesOf(root);
    const use = nodes.find((node) => node.kind === "name" && node.name === this.variable);
    if (!use) return;
    const guarded = nodes.findLast((node) => isShortCircuit(node) && nodesOf(node).includes(use));
    if (guarded) this.test(guarded, paths);
    else this.found ??= use.span;
  }

  /** The paths on which a condition holds, and those on which it does not. */
  private test(node: Expression, paths: Paths): [Paths, Paths] {
    if (!this.goesOn(paths)) return [[], []];
    if (node.kind === "unary") {
      const [yes, no] = this.test(node.operand, paths);
      return [no, yes];
    }
    if (isShortCircuit(node)) {
      const [yes, no] = this.test(node.left, paths);
      const [rightYes, rightNo] = this.test(node.right, node.operator === "&&" ? yes : no);
      const both = node.operator === "&&" ? [rightYes, [...no, ...rightNo]] : [[...yes, ...rightYes], rightNo];
      return [both[0].slice(0, mostPaths), both[1].slice(0, mostPaths)];
    }
    this.read(node, paths);
    return [paths.flatMap((path) => assuming(path, node, true)), paths.flatMap((path) => assuming(path, node, false))];
  }
}

function valueOn(path: Path, node: Expression): number | undefined {
  return valueGiven(node, (name) => {
    const [only, ...others] = path.get(name)?.values ?? [];
    return only && only[0] === only[1] && others.length === 0 ? only[0] : undefined;
  });
}

function assigned(path: Path, name: string, value: Expression | undefined): Path {
  const next = new Map([...path].filter(([, { names }]) => !names.includes(name)));
  const constant = value && valueOn(path, value);
  if (constant !== undefined) return next.set(name, { values: [[constant, constant]], names: [name] });
  if (value) next.set(name, { values: rangeOf(value), names: [name] });
  if (!value || namesIn(value).includes(name)) return next;
  // So that `i == first` holds behind `i = first`.
  return next.set(differenceKey(name, printExpression(value)), { values: [[0, 0]], names: [name, ...namesIn(value)] });
}

/** A remainder is taken not to be negative, as the writer of `n % 2 == 1` takes it. */
function rangeOf(node: Expression): Values {
  const modulus = node.kind === "binary" && node.operator === "%" ? constantInt(node.right) : undefined;
  return modulus && modulus > 0 ? [[0, modulus - 1]] : [[-Infinity, Infinity]];
}

function intersect(some: Values, others: Values): Values {
  return some
    .flatMap(([low, high]) => others.map(([from, to]) => [Math.max(low, from), Math.min(high, to)] as const))
    .filter(([low, high]) => low <= high);
}

/** The path with what it learns from a condition, unless it knows better. */
function assuming(path: Path, condition: Expression, holds: boolean): Paths {
  const value = valueOn(path, condition);
  if (value !== undefined) return Boolean(value) === holds ? [path] : [];
  const [subject, claimed] = claim(path, condition, holds);
  const next = new Map(path);
  for (const key of [subject, ...copiesOf(subject, path)]) {
    const values = intersect(path.get(key)?.values ?? claimed, claimed);
    if (values.length === 0) return [];
    next.set(key, { values, names: key === subject ? namesIn(condition) : [key] });
  }
  return [next];
}

/** The variables that are known to be equal to this one. */
function copiesOf(name: string, path: Path): string[] {
  return [...path].flatMap(([key, { names, values }]) => {
    const other = names.find((next) => key === differenceKey(name, next));
    return other && values.flat().every((value) => value === 0) ? [other] : [];
  });
}

function differenceKey(first: string, second: string): string {
  return [first, second].sort().join(" ? ");
}

function claim(path: Path, condition: Expression, holds: boolean): [key: string, values: Values] {
  if (condition.kind !== "binary" || !(condition.operator in comparisons)) {
    return [printExpression(condition), comparisons["=="](Number(holds))];
  }
  const { left, right } = condition;
  const operator = holds ? condition.operator : opposite[condition.operator];
  const mirrored = operator.replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<"));
  const [first, second] = [printExpression(left), printExpression(right)];
  const [low, high] = left.type === "float" ? [] : [valueOn(path, left), valueOn(path, right)];
  if (left.type === "bool" && high !== undefined)
    return [first, comparisons["=="](operator === "==" ? high : 1 - high)];
  if (high !== undefined) return [first, intersect(rangeOf(left), comparisons[operator](high))];
  if (low !== undefined) return [second, comparisons[mirrored](low)];
  return [differenceKey(first, second), comparisons[first < second ? operator : mirrored](0)];
}
