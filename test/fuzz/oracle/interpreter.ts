/**
 * What a program means, found the plainest way: by walking its tree as the parser left it. Names are looked up and
 * types are found as it runs, so a fault in any later phase of the compiler is not repeated here.
 */

import type * as ast from "../../../src/ast/nodes.js";
import type { Span } from "../../../src/source/file.js";
import { Library } from "./library.js";
import { initializationOrder, TooEarly } from "./modules.js";
import { bool, cast, divisionOverflows, Fault, int, negate, operate, type Scalar, Unspecified } from "./values.js";

/** Where a fault is, and then each call that led there. */
type Places = readonly (Span | undefined)[];

export type Meaning =
  | { readonly kind: "exit"; readonly output: string; readonly exitStatus: number }
  | { readonly kind: "fault"; readonly output: string; readonly reason: string; readonly places: Places }
  | { readonly kind: "unspecified"; readonly reason: string };

/**
 * Runs valid modules, one of which exports `main`, for at most `steps` statements and trips of loops. If it is strict, as
 * `--debug` is, it is also a fault to read an element that was never stored, or input that is no number.
 */
export function interpret(
  modules: readonly ast.Program[],
  input: string,
  steps = 1_000_000,
  isStrict = false,
): Meaning {
  // Which initialisers use whose variables is found by trying: the program starts again until none comes too early.
  const waits: TooEarly[] = [];
  for (;;) {
    const library = new Library(input);
    const interpreter = new Interpreter(library, steps, isStrict);
    try {
      const result = interpreter.run(modules, waits);
      return { kind: "exit", output: library.output, exitStatus: result & 255 };
    } catch (error) {
      if (error instanceof Fault) {
        const places = [error.span, ...interpreter.calls.toReversed()];
        return { kind: "fault", output: library.output, reason: error.message, places };
      }
      if (error instanceof Unspecified) return { kind: "unspecified", reason: error.message };
      if (!(error instanceof TooEarly)) throw error;
      waits.push(error);
    }
  }
}

interface ArrayValue {
  readonly shape: readonly number[];
  /** Row-major, with holes where nothing has been stored. */
  readonly elements: Scalar[];
}

type Value = Scalar | ArrayValue;

/** An array has no value until its declaration has run. */
interface Variable {
  value?: Value;
}

interface Closure {
  readonly declaration: ast.FunctionDeclaration;
  readonly scope: Scope;
}

class Scope {
  constructor(
    readonly parent?: Scope,
    readonly variables = new Map<string, Variable>(),
    readonly functions = new Map<string, Closure>(),
  ) {}

  variable(name: string): Variable {
    return this.variables.get(name) ?? this.outer(name).variable(name);
  }

  function(name: string): Closure {
    return this.functions.get(name) ?? this.outer(name).function(name);
  }

  private outer(name: string): Scope {
    if (!this.parent) throw new Error(`${name} is not declared`);
    return this.parent;
  }
}

/** How a statement ended: by falling through, or by a `return`. */
type Completion = undefined | { readonly result?: Scalar };

const deepestCall = 600;

class Interpreter {
  readonly calls: Span[] = [];
  private readonly exported = new Scope();
  private depth = 0;
  /** The module whose initialisers are running, and then those still to come. */
  private unready: ast.Program[] = [];

  constructor(
    private readonly library: Library,
    private stepsLeft: number,
    private readonly isStrict: boolean,
  ) {}

  run(modules: readonly ast.Program[], waits: readonly TooEarly[]): number {
    const scopes = new Map(modules.map((module) => [module, this.link(module)]));
    const { order, stuck } = initializationOrder(modules, waits);
    this.unready = [...order, ...stuck];
    for (const module of order) {
      const variables = module.declarations.filter((declaration) => declaration.kind === "variable");
      this.initialize(variables, scopes.get(module) ?? this.exported, new Map());
      this.unready.shift();
    }
    if (stuck.size > 0) throw new Fault("modules use each other's variables in their initialisers");
    return scalar(this.call(this.exported.function("main"), [])).value;
  }

  private link(module: ast.Program): Scope {
    const scope = new Scope(this.exported);
    for (const declaration of module.declarations) {
      const { name, linkage } = declaration;
      // An imported variable is found in the parent scope.
      if (linkage === "extern" && declaration.kind === "variable") {
        bindDimensions(declaration, () => valueNamed(name, scope), scope);
        continue;
      }
      declare(declaration, scope);
      if (declaration.kind === "variable") scope.variables.set(name, this.owned(scope.variable(name), module));
      if (linkage !== "export") continue;
      if (declaration.kind === "variable") this.exported.variables.set(name, scope.variable(name));
      else this.exported.functions.set(name, scope.function(name));
    }
    return scope;
  }

  /** A global, which notices a use before its module's turn. */
  private owned(variable: Variable, owner: ast.Program): Variable {
    const used = (): Variable => {
      if (this.unready.indexOf(owner) > 0) throw new TooEarly(this.unready[0], owner);
      return variable;
    };
    return {
      get value() {
        return used().value;
      },
      set value(value) {
        used().value = value;
      },
    };
  }

  /** Runs the declarations in order. Each sees all of the scope's functions, but only its `earlier` variables. */
  private initialize(
    variables: readonly ast.VariableDeclaration[],
    scope: Scope,
    earlier: Map<string, Variable>,
  ): void {
    const visible = new Scope(scope.parent, earlier, scope.functions);
    for (const declaration of variables) {
      const { name, linkage, rank, initializer } = declaration;
      // Nothing has to define an import that is never used.
      if (linkage === "extern" && !this.exported.variables.has(name)) continue;
      const variable = scope.variable(name);
      if (linkage === "extern") {
        for (const size of dimensionNames(declaration)) earlier.set(size, scope.variable(size));
      } else if (rank > 0) {
        this.initializeArray(declaration, variable, visible, scope.parent === this.exported);
      } else if (initializer && initializer.kind !== "arrayLiteral") {
        variable.value = this.evaluate(initializer, visible);
      }
      earlier.set(name, variable);
    }
  }

  private initializeArray(declaration: ast.VariableDeclaration, variable: Variable, scope: Scope, isGlobal: boolean) {
    const { type, dimensions, initializer } = declaration;
    const shape = dimensions.map((dimension) => this.evaluate(dimension, scope).value);
    if (shape.some((size) => size < 0)) throw new Fault("a negative dimension", declaration.span);
    const elements: Scalar[] = [];
    variable.value = { shape, elements };

    const fill = (value: Scalar): void => {
      for (let at = shape.reduce((a, b) => a * b); at-- > 0; this.step()) elements[at] = value;
    };
    const place = (node: ast.Initializer, depth: number, offset: number): void => {
      if (node.kind !== "arrayLiteral") elements[offset] = this.evaluate(node, scope);
      else if (node.elements.length > shape[depth]) throw new Fault("too many elements", declaration.span);
      else for (const [index, part] of node.elements.entries()) place(part, depth + 1, offset * shape[depth] + index);
    };
    if (isGlobal || initializer?.kind === "arrayLiteral") fill({ type, value: 0 });
    if (initializer?.kind === "arrayLiteral") place(initializer, 0, 0);
    else if (initializer) fill(this.evaluate(initializer, scope));
  }

  private call({ declaration, scope: outer }: Closure, args: readonly Value[]): Scalar | undefined {
    const { name, linkage, parameters, variables, functions, body } = declaration;
    if (linkage === "extern") {
      const definition = this.exported.functions.get(name);
      return definition ? this.call(definition, args) : this.library.call(name, scalar(args[0] ?? int(0)).value);
    }
    if (++this.depth > deepestCall) throw new Unspecified("calls nest too deeply");
    const scope = new Scope(outer);
    for (const [index, parameter] of parameters.entries()) {
      scope.variables.set(parameter.name, { value: args[index] });
      bindDimensions(parameter, () => args[index], scope);
    }
    const earlier = new Map(scope.variables);
    for (const local of [...variables, ...functions]) declare(local, scope);
    this.initialize(variables, scope, earlier);
    const completion = this.block(body, scope);
    this.depth--;
    return completion?.result;
  }

  private step(): void {
    if (--this.stepsLeft < 0) throw new Unspecified("too many steps");
  }

  private block(block: ast.Block, scope: Scope): Completion {
    this.step();
    for (const statement of block) {
      const completion = this.execute(statement, scope);
      if (completion) return completion;
    }
    return undefined;
  }

  private execute(node: ast.Statement, scope: Scope): Completion {
    this.step();
    switch (node.kind) {
      case "assign": {
        const value = this.evaluate(node.value, scope);
        if (node.target.kind === "name") scope.variable(node.target.name).value = value;
        else arrayNamed(node.target.name, scope).elements[this.offset(node.target, scope)] = value;
        return undefined;
      }
      case "callStatement":
        this.evaluateCall(node.call, scope);
        return undefined;
      case "if":
        return this.block(this.holds(node.condition, scope) ? node.whenTrue : node.whenFalse, scope);
      case "while":
      case "doWhile":
        for (let isFirst = node.kind === "doWhile"; isFirst || this.holds(node.condition, scope); isFirst = false) {
          const completion = this.block(node.body, scope);
          if (completion) return completion;
        }
        return undefined;
      case "for":
        return this.count(node, scope);
      case "return":
        return { result: node.value && this.evaluate(node.value, scope) };
      case "allocate":
        throw new Error("the parser makes no such statement");
    }
  }

  private count(node: ast.For, scope: Scope): Completion {
    const start = this.evaluate(node.start, scope).value;
    const stop = this.evaluate(node.stop, scope).value;
    const step = node.step ? this.evaluate(node.step, scope).value : 1;
    // The counter is a double, so it never wraps.
    for (let counter = start; step > 0 ? counter < stop : counter > stop; counter += step) {
      const variables = new Map([[node.counter.name, { value: int(counter) }]]);
      const completion = this.block(node.body, new Scope(scope, variables));
      if (completion) return completion;
    }
    return undefined;
  }

  private holds(condition: ast.Expression, scope: Scope): boolean {
    return this.evaluate(condition, scope).value === 1;
  }

  private evaluate(node: ast.Expression, scope: Scope): Scalar {
    switch (node.kind) {
      case "literal":
        return { type: scalarType(node), value: node.value };
      case "name":
        return scalar(scope.variable(node.name).value);
      case "element": {
        const value = arrayNamed(node.name, scope).elements[this.offset(node, scope)];
        const reason = "an element that was never stored";
        if (!value) throw this.isStrict ? new Fault(reason, node.span) : new Unspecified(reason);
        return value;
      }
      case "call":
        return scalar(this.evaluateCall(node, scope));
      case "unary":
        return node.operator === "!"
          ? bool(!this.holds(node.operand, scope))
          : negate(this.evaluate(node.operand, scope));
      case "binary":
        return this.evaluateBinary(node, scope);
      case "cast":
        return cast(scalarType(node), this.evaluate(node.operand, scope));
      default:
        throw new Error(`the parser makes no ${node.kind}`);
    }
  }

  private evaluateBinary({ operator, left, right, span }: ast.Binary, scope: Scope): Scalar {
    if (operator === "&&") return bool(this.holds(left, scope) && this.holds(right, scope));
    if (operator === "||") return bool(this.holds(left, scope) || this.holds(right, scope));
    const a = this.evaluate(left, scope);
    const b = this.evaluate(right, scope);
    if (divisionOverflows(operator, a, b) && !(isNumeral(left) && isNumeral(right)))
      throw new Unspecified("the least int divided by -1");
    return operate(operator, a, b, span);
  }

  private evaluateCall({ name, args, span }: ast.Call, scope: Scope): Scalar | undefined {
    const values = args.map((argument) =>
      argument.kind === "name" ? valueNamed(argument.name, scope) : this.evaluate(argument, scope),
    );
    this.calls.push(span);
    const result = this.call(scope.function(name), values);
    this.calls.pop();
    if (this.isStrict && this.library.hasMisread) throw new Fault("input that is no number", span);
    return result;
  }

  private offset({ name, indices }: ast.Element, scope: Scope): number {
    let offset = 0;
    for (const [position, size] of arrayNamed(name, scope).shape.entries()) {
      const index = this.evaluate(indices[position], scope).value;
      if (index < 0 || index >= size) throw new Fault("an index out of bounds", indices[position].span);
      offset = offset * size + index;
    }
    return offset;
  }
}

function declare(declaration: ast.Declaration, scope: Scope): void {
  if (declaration.kind === "function") scope.functions.set(declaration.name, { declaration, scope });
  else
    scope.variables.set(declaration.name, declaration.rank > 0 ? {} : { value: { type: declaration.type, value: 0 } });
}

function dimensionNames({ dimensions }: ast.VariableDeclaration): string[] {
  return dimensions.flatMap((dimension) => (dimension.kind === "name" ? dimension.name : []));
}

/** Assigning to a name leaves the shape alone. An imported array may not be there until the name is read. */
function bindDimensions(declaration: ast.VariableDeclaration, array: () => Value, scope: Scope): void {
  for (const [index, name] of dimensionNames(declaration).entries()) {
    let assigned: Value | undefined;
    scope.variables.set(name, {
      get value() {
        return assigned ?? int(asArray(array()).shape[index]);
      },
      set value(value) {
        assigned = value;
      },
    });
  }
}

function valueNamed(name: string, scope: Scope): Value {
  const { value } = scope.variable(name);
  if (!value) throw new Unspecified("an array is not there yet");
  return value;
}

function arrayNamed(name: string, scope: Scope): ArrayValue {
  return asArray(valueNamed(name, scope));
}

function asArray(value: Value): ArrayValue {
  if (!("shape" in value)) throw new Error("an array is wanted");
  return value;
}

function scalar(value: Value | undefined): Scalar {
  if (!value || "shape" in value) throw new Error("a scalar is wanted");
  return value;
}

function scalarType({ type }: ast.Literal | ast.Cast): ast.ScalarType {
  if (type === "void" || type === "unknown") throw new Error("the parser gives literals and casts a type");
  return type;
}

function isNumeral(node: ast.Expression): boolean {
  return node.kind === "literal" || (node.kind === "unary" && isNumeral(node.operand));
}
