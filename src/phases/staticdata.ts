/**
 * Runs the initialisers of the globals at compile time, as far as that is possible, and keeps the results as data.
 * What needs input or a call, or would take long, stays in `__init`.
 *
 *     int[] a;  int n;                                     int[2] a = [7, 8];  int n;
 *     void __init() {                                      void __init() {
 *         a = __allocate(2);  a[0] = 7;  a[1] = 8;    →        n = scanInt();
 *         n = scanInt();                                   }
 *     }
 */

import { INITIALIZER, literal } from "../ast/build.js";
import { fold } from "../ast/fold.js";
import { isLibraryFunction } from "../ast/library.js";
import type {
  Allocate,
  Assign,
  Declaration,
  Expression,
  FunctionDeclaration,
  Program,
  Statement,
  VariableDeclaration,
} from "../ast/nodes.js";
import { Scope } from "../ast/scope.js";
import { rewriteExpression, visitExpressionsIn, visitStatements } from "../ast/traverse.js";
import type { Compilation } from "./compilation.js";

/** Zeros cost nothing in the file or at start-up. This is half the memory, so that a heap fits beside them. */
const MOST_STATIC_ELEMENTS = 1 << 27;
/** Where the loader has little room: the words of code that storing an element takes, and that a loop takes. */
const WORDS_PER_STORE = 3;
const WORDS_PER_LOOP = 32;
/** Beyond these, data would bloat the file more than it saves time. */
const LONGEST_INITIALIZED_ARRAY = 1 << 16;
const MOST_LOOP_TRIPS = 1 << 12;

export function staticdata(program: Program, { target }: Compilation): Program {
  const initializer = program.declarations.find((node) => node.name === INITIALIZER);
  if (initializer?.kind !== "function") return program;
  const longest =
    target.limits.loadedDataBytes < Infinity ? noLongerThanItsCode(initializer) : () => LONGEST_INITIALIZED_ARRAY;
  const evaluator = new Evaluator(Scope.of(program).enter(initializer), longest);
  const remainder = evaluator.run(initializer);
  return {
    declarations: program.declarations.flatMap((node): Declaration | Declaration[] => {
      if (node === initializer) return remainder ?? [];
      return node.kind === "variable" ? evaluator.withData(node) : node;
    }),
  };
}

/** An array that is filled, or mostly zeros, takes less room as the code that initialises it. */
function noLongerThanItsCode({ body }: FunctionDeclaration): (array: string) => number {
  const stores = new Map<string, number>();
  for (const node of body)
    if (node.kind === "assign") stores.set(node.target.name, (stores.get(node.target.name) ?? 0) + 1);
  return (array) => Math.max(WORDS_PER_LOOP, WORDS_PER_STORE * (stores.get(array) ?? 0));
}

class Evaluator {
  /** What each variable holds. A scalar is an array of one. */
  private readonly contents = new Map<string, number[]>();
  private readonly arrayLengths = new Map<string, number>();
  /** Variables that get their value at run time. Every later use of them has to wait for it too. */
  private readonly deferred = new Set<string>();
  /** A deferred statement calls a function, which may read or write any global that is not assigned once. */
  private afterCall = false;
  /** The stores of the current statement, held back in case it cannot be finished. */
  private pendingStores: { name: string; index: number; value: number }[] = [];
  private tripsLeft = 0;
  private elementsLeft = MOST_STATIC_ELEMENTS;

  constructor(
    private readonly scope: Scope,
    private readonly longestInitialized: (array: string) => number,
  ) {}

  /** Gives the part of the initialiser that is left for run time, if any. */
  run(initializer: FunctionDeclaration): FunctionDeclaration | undefined {
    let anyDeferred = false;
    const body = initializer.body.filter((statement) => {
      this.pendingStores = [];
      this.tripsLeft = MOST_LOOP_TRIPS;
      if (!this.execute(statement)) {
        this.defer(statement);
        anyDeferred = true;
        return true;
      }
      for (const { name, index, value } of this.pendingStores) this.contentsOf(name)[index] = value;
      // A deferred statement may still need the initialiser's own variables.
      return statement.kind === "assign" && !this.scope.isGlobal(statement.target.name);
    });
    return anyDeferred ? { ...initializer, body } : undefined;
  }

  withData(variable: VariableDeclaration): VariableDeclaration {
    const values = Array.from(this.contents.get(variable.name) ?? [], (value) => value ?? 0);
    while (Object.is(values.at(-1), 0)) values.pop();
    const length = variable.rank === 0 ? values.length : this.arrayLengths.get(variable.name);
    return length === undefined || variable.rank + length === 0 ? variable : { ...variable, data: { length, values } };
  }

  private contentsOf(name: string): number[] {
    const contents = this.contents.get(name) ?? [];
    this.contents.set(name, contents);
    return contents;
  }

  private isAvailable(name: string): boolean {
    const { linkage, assignedOnce } = this.scope.variable(name);
    const exposedToCall = this.afterCall && !assignedOnce && this.scope.isGlobal(name);
    return linkage !== "extern" && !this.deferred.has(name) && !exposedToCall;
  }

  private defer(statement: Statement): void {
    visitStatements([statement], (node) => {
      if (node.kind === "assign") this.deferred.add(node.target.name);
      if (node.kind === "allocate") this.deferred.add(node.array);
    });
    visitExpressionsIn([statement], (node) => {
      this.afterCall ||= node.kind === "call" && !isLibraryFunction(this.scope.function(node.name));
    });
  }

  /** Whether the statement could be carried out. `desugar` writes only these three kinds into an initialiser. */
  private execute(statement: Statement): boolean {
    if (statement.kind === "assign") return this.assign(statement);
    if (statement.kind === "allocate") return this.allocate(statement);
    if (statement.kind !== "while") return false;
    while (this.tripsLeft-- > 0) {
      const condition = this.valueOf(statement.condition);
      if (!condition) return condition === 0;
      if (!statement.body.every((inner) => this.execute(inner))) break;
    }
    return false;
  }

  private assign({ target, value: expression }: Assign): boolean {
    const { name } = target;
    const value = this.valueOf(expression);
    const index = target.kind === "element" ? this.valueOf(target.indices[0]) : 0;
    if (value === undefined || index === undefined) return false;
    if (!this.scope.isGlobal(name)) {
      this.contents.set(name, [value]);
      this.deferred.delete(name);
      return true;
    }
    this.pendingStores.push({ name, index, value });
    return this.isAvailable(name) && (this.arrayLengths.get(name) ?? 1) <= this.longestInitialized(name);
  }

  private allocate({ array, sizes, minimums }: Allocate): boolean {
    let length = 1;
    for (const [index, expression] of sizes.entries()) {
      const size = this.valueOf(expression);
      if (size === undefined || size < minimums[index]) return false;
      length *= size;
    }
    if (length > this.elementsLeft) return false;
    this.elementsLeft -= length;
    this.arrayLengths.set(array, length);
    return true;
  }

  private valueOf(expression: Expression): number | undefined {
    const result = rewriteExpression(expression, (node) => {
      if (node.kind === "conditional" && node.condition.kind === "literal") {
        return node.condition.value ? node.whenTrue : node.whenFalse;
      }
      if (node.kind !== "name" && node.kind !== "element") return fold(node);
      const index = node.kind === "name" ? literal(0, node.span) : node.indices[0];
      const length = this.scope.variable(node.name).rank === 0 ? 1 : (this.arrayLengths.get(node.name) ?? 0);
      if (!this.isAvailable(node.name) || index.kind !== "literal" || index.value >>> 0 >= length) return node;
      return literal(this.contents.get(node.name)?.[index.value] ?? 0, node.span, node.type);
    });
    return result.kind === "literal" ? result.value : undefined;
  }
}
