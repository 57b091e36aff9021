/**
 * Type checking: gives every expression its type, and reports what does not fit. CiviC converts nothing by itself.
 *
 *     float half(int n) { return n / 2.0; }    →    error: '/' needs operands of one type
 *
 * This file checks declarations and statements, and typecheck/expressions.ts the expressions in them. The warnings are
 * given here too, before any optimisation, so that they are the same at every `-O` level.
 */

import { writtenName } from "../ast/names.js";
import type {
  ArrayLiteral,
  Block,
  Declaration,
  Expression,
  FunctionDeclaration,
  Initializer,
  Program,
  Return,
  Statement,
  VariableDeclaration,
} from "../ast/nodes.js";
import { plural, type Reporter } from "../source/diagnostics.js";
import { offer } from "../source/fixes.js";
import type { Compilation } from "./compilation.js";
import { withCode } from "./fixes/code.js";
import { properMain } from "./fixes/declarations.js";
import { constantInt } from "./typecheck/constant.js";
import { declaredHere, ExpressionChecker, type Variable } from "./typecheck/expressions.js";
import { blockCanFinish, wayOut } from "./typecheck/returns.js";
import { warn } from "./typecheck/warnings.js";
import { describeType } from "./typecheck/wording.js";

export function typecheck(program: Program, { reporter }: Compilation): Program {
  const checker = new Checker(reporter);
  checker.enterScope(program.skippedNames);
  const typed = { declarations: checker.declarations(program.declarations) };
  // Beside an error, a warning would too often be its echo.
  if (!reporter.failed) warn(typed, reporter);
  return typed;
}

class Checker {
  private readonly expressions: ExpressionChecker;

  constructor(private readonly reporter: Reporter) {
    this.expressions = new ExpressionChecker(reporter);
  }

  enterScope(skippedNames: Iterable<string> = []): void {
    for (const scopes of [this.expressions.variables, this.expressions.functions]) {
      scopes.enter();
      for (const name of skippedNames) scopes.declare(name, undefined);
    }
  }

  /** In the order that `context` takes, so that a name finds the same declaration. */
  declarations(declarations: readonly Declaration[]): Declaration[] {
    const { functions } = this.expressions;
    for (const node of declarations) {
      if (node.kind === "function")
        functions.declare(node.name, functions.findInInnermost(node.name) ? undefined : node);
    }
    return declarations
      .map((node) => (node.kind === "variable" ? this.variable(node) : node))
      .map((node) => (node.kind === "function" ? this.function(node) : node));
  }

  /** A name that is declared twice could mean either, so its uses are not checked. */
  private declare(variable: Variable): void {
    const { variables } = this.expressions;
    variables.declare(variable.name, variables.findInInnermost(variable.name) ? undefined : variable);
  }

  private function(node: FunctionDeclaration): FunctionDeclaration {
    this.enterScope(node.skippedNames);
    const parameters = node.parameters.map((parameter) => this.bindingDimensions(parameter));
    const locals = this.declarations([...node.variables, ...node.functions]);
    const body = this.block(node.body, node);
    this.expressions.functions.leave();
    this.expressions.variables.leave();

    if (node.returnType !== "void" && node.linkage !== "extern" && !node.skippedNames && blockCanFinish(body)) {
      // In C, `main` alone may leave its `return 0;` out.
      const ending = node.name === "main" ? withCode(node.span, (code, at) => properMain(code, at, true)) : undefined;
      const way = wayOut(body);
      const message = `'${node.name}' can reach its end without returning ${describeType(node.returnType)}`;
      this.reporter.error(node.span, message, {
        ...offer("every path through the function needs a 'return'", ending),
        notes: way && [way],
      });
    }
    const variables = locals.filter((local) => local.kind === "variable");
    return { ...node, parameters, variables, functions: locals.filter((local) => local.kind === "function"), body };
  }

  /** A parameter or an `extern`, whose dimensions declare ints. */
  private bindingDimensions(node: VariableDeclaration): VariableDeclaration {
    const dimensions = node.dimensions.map((dimension): Expression => {
      if (dimension.kind === "name") this.declare({ name: dimension.name, span: dimension.span, type: "int", rank: 0 });
      return { ...dimension, type: "int" };
    });
    this.declare(node);
    return { ...node, dimensions };
  }

  private variable(node: VariableDeclaration): VariableDeclaration {
    if (node.linkage === "extern") return this.bindingDimensions(node);
    const dimensions = node.dimensions.map((dimension) => this.expressions.expect(dimension, "int", "a dimension"));
    const sizes = dimensions.map(constantInt);
    for (const [index, size = 0] of sizes.entries()) {
      if (size < 0) this.reporter.error(dimensions[index].span, `a dimension cannot be negative, but this is ${size}`);
    }
    const initializer = node.initializer && this.initializer(node.initializer, node, sizes, 0);
    this.declare(node);
    return { ...node, dimensions, initializer };
  }

  /** `depth` counts the brackets around `node`, and `sizes` holds the dimensions that are constant. */
  private initializer(
    node: Initializer,
    variable: VariableDeclaration,
    sizes: readonly (number | undefined)[],
    depth: number,
  ): Initializer {
    const isLiteral = node.kind === "arrayLiteral";
    if (isLiteral ? depth === variable.rank : depth > 0 && depth < variable.rank) {
      const what = `'${writtenName(variable)}' is ${describeType(variable.type, variable.rank)}`;
      const wanted = isLiteral ? "a single value" : "a list in brackets";
      this.reporter.error(node.span, `${what}, so ${wanted} belongs here`);
      return node;
    }
    if (!isLiteral) {
      const role = (): string => `${depth > 0 ? "an element" : "the initial value"} of '${writtenName(variable)}'`;
      return this.expressions.expect(node, variable.type, role);
    }
    this.checkLength(node, sizes[depth]);
    return { ...node, elements: node.elements.map((element) => this.initializer(element, variable, sizes, depth + 1)) };
  }

  private checkLength({ elements }: ArrayLiteral, size: number | undefined): void {
    if (size === undefined || size < 0 || elements.length <= size) return;
    const message = `too many elements: the dimension is ${size}, but the list has ${plural(elements.length, "element")}`;
    this.reporter.error(elements[size].span, message);
  }

  private block(block: Block, owner: FunctionDeclaration): Block {
    return block.map((node) => this.statement(node, owner));
  }

  private statement(node: Statement, owner: FunctionDeclaration): Statement {
    const { expressions } = this;
    switch (node.kind) {
      case "assign": {
        const target =
          node.target.kind === "name" ? expressions.scalar(node.target, "assigned") : expressions.element(node.target);
        const role = (): string => `a value for '${writtenName(target)}'`;
        if (target.type === "unknown" && node.value.kind === "name") return node;
        return {
          ...node,
          target,
          value: expressions.expect(node.value, target.type, role, expressions.variables.find(target.name)),
        };
      }
      case "callStatement":
        return { ...node, call: expressions.call(node.call) };
      case "if": {
        const condition = expressions.expect(node.condition, "bool", "a condition");
        return {
          ...node,
          condition,
          whenTrue: this.block(node.whenTrue, owner),
          whenFalse: this.block(node.whenFalse, owner),
        };
      }
      case "while":
      case "doWhile":
        return {
          ...node,
          condition: expressions.expect(node.condition, "bool", "a condition"),
          body: this.block(node.body, owner),
        };
      case "for": {
        const start = expressions.expect(node.start, "int", "the start of a loop");
        const stop = expressions.expect(node.stop, "int", "the bound of a loop");
        const step = node.step && expressions.expect(node.step, "int", "the step of a loop");
        // Every counter has a name of its own by now, so it needs no scope of its own.
        this.declare({ name: node.counter.name, span: node.counter.span, type: "int", rank: 0 });
        return {
          ...node,
          counter: { ...node.counter, type: "int" },
          start,
          stop,
          step,
          body: this.block(node.body, owner),
        };
      }
      case "return":
        return this.return(node, owner);
      case "allocate":
        return node;
    }
  }

  private return(node: Return, owner: FunctionDeclaration): Return {
    const { name, returnType } = owner;
    if (node.value && returnType !== "void") {
      return {
        ...node,
        value: this.expressions.expect(node.value, returnType, () => `the result of '${name}'`, owner),
      };
    }
    if (node.value) {
      this.reporter.error(node.value.span, `'${name}' is a void function, so it cannot return a value`, {
        notes: declaredHere(owner),
      });
    } else if (returnType !== "void") {
      this.reporter.error(node.span, `'${name}' must return ${describeType(returnType)}`, {
        notes: declaredHere(owner),
      });
    }
    return node;
  }
}
