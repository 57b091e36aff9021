/**
 * What a program means, found the plainest way: by walking its tree as the parser left it. Names are looked up and
 * types are found as it runs, so a fault in any later phase of the compiler is not repeated here.
 */

import type * as ast from "../../../src/ast/nodes.js";
import { Library } from "./library.js";
import { bool, cast, divisionOverflows, Fault, int, negate, operate, type Scalar, Unspecified } from "./values.js";

export type Meaning =
  | { readonly kind: "exit"; readonly output: string; readonly exitStatus: number }
  | { readonly kind: "fault"; readonly output: string; readonly reason: string }
  | { readonly kind: "unspecified"; readonly reason: string };

/** Runs valid modules, one of which exports `main`, for at most `steps` statements and trips of loops. */
export function interpret(modules: readonly ast.Program[], input: string, steps = 1_000_000): Meaning {
  const library = new Library(input);
  try {
    const result = new Interpreter(library, steps).run(modules);
    return { kind: "exit", output: library.output, exitStatus: result & 255 };
  } catch (error) {
    if (error instanceof Fault) return { kind: "fault", output: library.output, reason: error.message };
    if (error instanceof Unspecified) return { kind: "unspecified", reason: error.message };
    throw error;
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
  private readonly exported = new Scope();
  private depth = 0;

  constructor(
    private readonly library: Library,
    private stepsLeft: number,
  ) {}

  run(modules: readonly ast.Program[]): number {
    const scopes = new Map(modules.map((module) => [module, this.link(module)]));
    const initialize = (module: ast.Program | undefined): void => {
      const scope = module && scopes.get(module);
      if (!scope) return;
      scopes.delete(module);
      const imports = module.declarations.filter(({ linkage }) => linkage === "extern");
      for (const { kind, name } of imports) initialize(exporter(modules, kind, name));
      const variables = module.declarations.filter((declaration) => declaration.kind === "variable");
      this.initialize(variables, scope, new Map());
    };
    initialize(exporter(modules, "function", "main"));
    return scalar(this.call(this.exported.function("main"), [])).value;
  }

  private link({ declarations }: ast.Program): Scope {
    const scope = new Scope(this.exported);
    for (const declaration of declarations) {
      const { name, linkage } = declaration;
      // An imported variable is found in the parent scope.
      if (linkage === "extern" && declaration.kind === "variable") continue;
      declare(declaration, scope);
      if (linkage !== "export") continue;
      if (declaration.kind === "variable") this.exported.variables.set(name, scope.variable(name));
      else this.exported.functions.set(name, scope.function(name));
    }
    return scope;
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
      const variable = scope.variable(name);
      if (linkage === "extern") {
        bindDimensions(declaration, variable.value, scope, visible);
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
    if (shape.some((size) => size < 0)) throw new Fault("a negative dimension");
    const elements: Scalar[] = [];
    variable.value = { shape, elements };

    const fill = (value: Scalar): void => {
      for (let at = shape.reduce((a, b) => a * b); at-- > 0; this.step()) elements[at] = value;
    };
    const place = (node: ast.Initializer, depth: number, offset: number): void => {
      if (node.kind !== "arrayLiteral") elements[offset] = this.evaluate(node, scope);
      else if (node.elements.length > shape[depth]) throw new Fault("too many elements");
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
      bindDimensions(parameter, args[index], scope);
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
        if (!value) throw new Unspecified("an element that was never stored");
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

  private evaluateBinary({ operator, left, right }: ast.Binary, scope: Scope): Scalar {
    if (operator === "&&") return bool(this.holds(left, scope) && this.holds(right, scope));
    if (operator === "||") return bool(this.holds(left, scope) || this.holds(right, scope));
    const a = this.evaluate(left, scope);
    const b = this.evaluate(right, scope);
    if (divisionOverflows(operator, a, b) && !(isNumeral(left) && isNumeral(right)))
      throw new Unspecified("the least int divided by -1");
    return operate(operator, a, b);
  }

  private evaluateCall({ name, args }: ast.Call, scope: Scope): Scalar | undefined {
    const values = args.map((argument) =>
      argument.kind === "name" ? valueNamed(argument.name, scope) : this.evaluate(argument, scope),
    );
    return this.call(scope.function(name), values);
  }

  private offset({ name, indices }: ast.Element, scope: Scope): number {
    let offset = 0;
    for (const [position, size] of arrayNamed(name, scope).shape.entries()) {
      const index = this.evaluate(indices[position], scope).value;
      if (index < 0 || index >= size) throw new Fault("an index out of bounds");
      offset = offset * size + index;
    }
    return offset;
  }
}

function exporter(modules: readonly ast.Program[], kind: ast.Declaration["kind"], name: string) {
  const isIt = (other: ast.Declaration) => other.linkage === "export" && other.kind === kind && other.name === name;
  return modules.find(({ declarations }) => declarations.some(isIt));
}

function declare(declaration: ast.Declaration, scope: Scope): void {
  if (declaration.kind === "function") scope.functions.set(declaration.name, { declaration, scope });
  else
    scope.variables.set(declaration.name, declaration.rank > 0 ? {} : { value: { type: declaration.type, value: 0 } });
}

/** The names get copies, so that assigning to one leaves the shape alone. */
function bindDimensions({ dimensions }: ast.VariableDeclaration, value: Value | undefined, ...scopes: Scope[]): void {
  for (const [index, dimension] of dimensions.entries()) {
    if (dimension.kind !== "name" || !value || !("shape" in value)) throw new Unspecified("an array is not there yet");
    const variable = { value: int(value.shape[index]) };
    for (const scope of scopes) scope.variables.set(dimension.name, variable);
  }
}

function valueNamed(name: string, scope: Scope): Value {
  const { value } = scope.variable(name);
  if (!value) throw new Unspecified("an array is not there yet");
  return value;
}

function arrayNamed(name: string, scope: Scope): ArrayValue {
  const value = valueNamed(name, scope);
  if (!("shape" in value)) throw new Error(`${name} is no array`);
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
