/**
 * Reduces the language to assignments and `while` loops. Initialisers leave their declarations, those of globals
 * for a function `__init`, and whatever must be evaluated just once moves into a variable that is assigned once.
 *
 *     int[n + 1] a = [7, 8];      →    _a_1_ = n + 1;  a = __allocate(_a_1_);  …  a[0] = 7;  a[1] = 8;
 *
 *     for (int i = 0, n) body     →    i = 0;  _stop_2_ = n;  while (i < _stop_2_) { body  i = i + 1; }
 *
 * A step that is not a literal gets a variable too, and its sign chooses the test. A step other than 1 or -1 could
 * wrap the counter around, so it is written `i = __next(i, stop, step)`, which never passes `stop`. `ssa` lowers that.
 */

import {
  assign,
  binary,
  element,
  INITIALIZER,
  isBefore,
  isUnitStep,
  literal,
  nameOf,
  next,
  scalar,
} from "../ast/build.js";
import { fold } from "../ast/fold.js";
import { isLibraryFunction } from "../ast/library.js";
import type {
  Block,
  Declaration,
  Element,
  Expression,
  For,
  FunctionDeclaration,
  Initializer,
  Name,
  Program,
  ScalarType,
  Statement,
  VariableDeclaration,
} from "../ast/nodes.js";
import { assignedNames, Scope } from "../ast/scope.js";
import { edit, rewriteStatements, visitExpression } from "../ast/traverse.js";
import { arithmetic32 } from "../source/arithmetic.js";
import type { Span } from "../source/file.js";
import { vmArithmetic } from "../vm/numbers.js";
import type { Compilation } from "./compilation.js";

type FreshName = (hint: string) => string;

export function desugar(program: Program, { forVm = false }: Compilation): Program {
  let count = 0;
  const fresh: FreshName = (hint) => `_${hint.replace(/^_+/, "")}_${++count}_`;
  const scope = Scope.of(program);
  const init = new BodyLowering(fresh, assignedNames(program.declarations), {
    global: true,
    forVm,
    canObserve: (callee) => !isLibraryFunction(scope.function(callee)),
  });
  const declarations = program.declarations.flatMap((declaration): Declaration[] =>
    declaration.kind === "variable" ? init.declare(declaration) : [desugarFunction(declaration, fresh, forVm)],
  );
  const body = init.lowerLoops(init.prologue);
  if (body.length > 0) {
    declarations.push({
      kind: "function",
      span: body[0].span,
      name: INITIALIZER,
      returnType: "void",
      linkage: "private",
      parameters: [],
      variables: [...init.temporaries.values()],
      functions: [],
      body,
    });
  }
  return { declarations };
}

function desugarFunction(fn: FunctionDeclaration, fresh: FreshName, forVm: boolean): FunctionDeclaration {
  if (fn.linkage === "extern") return fn;
  const assigned = assignedNames([fn]);
  const lowering = new BodyLowering(fresh, assigned, {
    global: false,
    forVm,
    canObserve: (callee) => fn.functions.some((nested) => nested.name === callee),
  });
  const dimensionCopies: VariableDeclaration[] = [];
  const parameters = fn.parameters.map((parameter) => ({
    ...lowering.protectShape(parameter, dimensionCopies),
    assignedOnce: !assigned.has(parameter.name),
  }));
  const variables = fn.variables.flatMap((variable) => lowering.declare(variable));
  const body = lowering.lowerLoops([...lowering.prologue, ...fn.body]);
  return {
    ...fn,
    parameters,
    variables: [...dimensionCopies, ...variables, ...lowering.temporaries.values()],
    functions: fn.functions.map((nested) => desugarFunction(nested, fresh, forVm)),
    body,
  };
}

interface Surroundings {
  readonly global: boolean;
  /** On the course's VM a new array holds junk, even a global one, and an int has 64 bits. */
  readonly forVm: boolean;
  /** Whether calling this function can touch the variables being declared. */
  canObserve(callee: string): boolean;
}

/** Lowers the declarations and loops of one function, or the globals. */
class BodyLowering {
  /** What the initialisers became. */
  readonly prologue: Statement[] = [];
  readonly temporaries = new Map<string, VariableDeclaration>();
  /** An initialiser has called a function that may touch variables which are not initialised yet. */
  private observed = false;

  constructor(
    private readonly fresh: FreshName,
    private readonly assigned: ReadonlySet<string>,
    private readonly surroundings: Surroundings,
  ) {}

  /** Moves a variable's initialiser to the prologue, and gives the declarations that remain. */
  declare(variable: VariableDeclaration): VariableDeclaration[] {
    if (variable.linkage === "extern") {
      const copies: VariableDeclaration[] = [];
      return [this.protectShape(variable, copies), ...copies];
    }
    const { initializer, dimensions } = variable;
    this.noteCalls(initializer ? [...dimensions, initializer] : dimensions);
    if (variable.rank > 0) return this.declareArray(variable);
    if (!initializer || initializer.kind === "arrayLiteral") return [variable];
    this.prologue.push(assign(nameOf(variable), initializer));
    const assignedOnce = !this.observed && variable.linkage === "private" && !this.assigned.has(variable.name);
    return [{ ...variable, initializer: undefined, assignedOnce }];
  }

  /** Assigning to `n` in `int[n] a` leaves the shape alone, so such an `n` becomes a copy of the real dimension. */
  protectShape(array: VariableDeclaration, copies: VariableDeclaration[]): VariableDeclaration {
    return edit(array, (draft) => {
      for (const [index, dimension] of array.dimensions.entries()) {
        if (dimension.kind !== "name" || !this.assigned.has(dimension.name)) continue;
        const real = { ...dimension, name: this.fresh(dimension.name) };
        draft.dimensions[index] = real;
        copies.push(scalar(dimension.name, "int", dimension.span));
        this.prologue.push(assign(dimension, real));
      }
    });
  }

  lowerLoops(block: Block): Block {
    return rewriteStatements(block, (statement) => (statement.kind === "for" ? this.lowerFor(statement) : statement));
  }

  private noteCalls(parts: readonly Initializer[]): void {
    for (const part of parts) {
      if (part.kind === "arrayLiteral") this.noteCalls(part.elements);
      else {
        visitExpression(part, (node) => {
          this.observed ||= node.kind === "call" && this.surroundings.canObserve(node.name);
        });
      }
    }
  }

  private declareArray(array: VariableDeclaration): VariableDeclaration[] {
    const { name, span, initializer, linkage } = array;
    const shape = array.dimensions.map((size, index): VariableDeclaration => {
      const dimensionOf = linkage === "export" ? { array: name, index } : undefined;
      const dimension = { ...this.madeUp(name, "int", span), linkage, assignedOnce: true, dimensionOf };
      this.prologue.push(assign(nameOf(dimension), size));
      return dimension;
    });
    const sizes = shape.map(nameOf);
    const lowered = { ...array, dimensions: sizes, initializer: undefined };
    const minimums = sizes.map(() => 0);
    const stores = initializer?.kind === "arrayLiteral" ? storeElements(array, initializer, [], minimums) : [];
    this.prologue.push({ kind: "allocate", span, array: name, sizes, minimums });

    const { global, forVm } = this.surroundings;
    if (global && forVm && (!initializer || this.observed)) this.fill(lowered, literal(0, span, array.type));
    if (initializer?.kind === "arrayLiteral") {
      const length = array.dimensions.reduce((all, size) => all * (size.kind === "literal" ? size.value : NaN), 1);
      if (stores.length !== length) this.fill(lowered, literal(0, span, array.type));
      for (const store of stores) this.prologue.push(store);
    } else if (initializer) {
      this.fill(lowered, initializer);
    }
    return [...shape, lowered];
  }

  private fill(array: VariableDeclaration, value: Expression): void {
    const { span } = array;
    const startsAtZero = this.surroundings.global && !this.surroundings.forVm && !this.observed;
    if (startsAtZero && value.kind === "literal" && value.value === 0) return;
    const filler = this.temporary("fill", array.type, span, true);
    const counters = array.dimensions.map((_, depth) =>
      nameOf(scalar(`_${"ijklmn"[depth] ?? `i${depth}`}`, "int", span)),
    );
    const loops = counters.reduceRight<Statement>(
      (inner, counter, depth) => ({
        kind: "for",
        span,
        counter,
        start: literal(0, span),
        stop: array.dimensions[depth],
        body: [inner],
      }),
      assign(element(array, counters, span), filler),
    );
    this.prologue.push(assign(filler, value), loops);
  }

  private lowerFor(loop: For): Block {
    const { counter, body } = loop;
    const { span } = counter;
    this.temporaries.set(counter.name, { ...scalar(counter.name, "int", span), isCounter: true });
    const stop = this.temporary("stop", "int", span, true);
    const { forVm } = this.surroundings;
    const setUp = [assign(counter, loop.start), assign(stop, loop.stop)];
    let step = loop.step ? fold(loop.step, forVm ? vmArithmetic : arithmetic32) : literal(1, span);
    if (step.kind !== "literal") {
      const variable = this.temporary("step", "int", span, true);
      setUp.push(assign(variable, step));
      step = variable;
    }
    const advance = assign(counter, isUnitStep(step) || forVm ? binary(counter, "+", step) : next(counter, stop, step));
    const condition = isBefore(counter, stop, step);
    return [...setUp, { kind: "while", span: loop.span, condition, body: [...body, advance] }];
  }

  private madeUp(hint: string, type: ScalarType, span: Span): VariableDeclaration {
    return { ...scalar(this.fresh(hint), type, span), isTemporary: true };
  }

  private temporary(hint: string, type: ScalarType, span: Span, assignedOnce: boolean): Name {
    const variable = { ...this.madeUp(hint, type, span), assignedOnce };
    this.temporaries.set(variable.name, variable);
    return nameOf(variable);
  }
}

/** One assignment for each element of a literal. Raises `minimums` to the dimensions that the literal needs. */
function storeElements(
  array: VariableDeclaration,
  part: Initializer,
  at: Element["indices"],
  minimums: number[],
): Block {
  if (part.kind !== "arrayLiteral") return [assign(element(array, at, part.span), part)];
  minimums[at.length] = Math.max(minimums[at.length], part.elements.length);
  return part.elements.flatMap((inner, index) =>
    storeElements(array, inner, [...at, literal(index, inner.span)], minimums),
  );
}
