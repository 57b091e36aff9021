/**
 * Gives every expression its type. One that is at fault gets the type `unknown`, which fits everywhere, so that a
 * single mistake makes a single message.
 */

import { isLibraryFunction } from "../../ast/library.js";
import { writtenName } from "../../ast/names.js";
import type {
  Binary,
  BinaryOperator,
  Call,
  Element,
  Expression,
  FunctionDeclaration,
  Name,
  ScalarType,
  Type,
  Unary,
  VariableDeclaration,
} from "../../ast/nodes.js";
import { Scopes } from "../../ast/symbols.js";
import { leftSpine } from "../../ast/traverse.js";
import { type Details, plural, type Reporter } from "../../source/diagnostics.js";
import { offer } from "../../source/fixes.js";
import { withCode } from "../fixes/code.js";
import { scanIntoArgument } from "../fixes/statements.js";
import { suggestConversion, suggestNegation, suggestOperands } from "./conversions.js";
import { describeType } from "./wording.js";

export type Variable = Pick<VariableDeclaration, "name" | "span" | "type" | "rank">;

const anyScalar: readonly Type[] = ["int", "float", "bool"];
const numbers: readonly Type[] = ["int", "float"];

/** The types that an operator takes, and the one that it gives if that is not the operands' own. */
const operators: Readonly<Record<BinaryOperator, { takes: readonly Type[]; gives?: ScalarType }>> = {
  "+": { takes: anyScalar },
  "*": { takes: anyScalar },
  "-": { takes: numbers },
  "/": { takes: numbers },
  "%": { takes: ["int"] },
  "<": { takes: numbers, gives: "bool" },
  "<=": { takes: numbers, gives: "bool" },
  ">": { takes: numbers, gives: "bool" },
  ">=": { takes: numbers, gives: "bool" },
  "==": { takes: anyScalar, gives: "bool" },
  "!=": { takes: anyScalar, gives: "bool" },
  "&&": { takes: ["bool"], gives: "bool" },
  "||": { takes: ["bool"], gives: "bool" },
};

export function declaredHere(declaration: Variable | FunctionDeclaration): Details["notes"] {
  return [{ span: declaration.span, message: `'${writtenName(declaration)}' is declared here` }];
}

export class ExpressionChecker {
  /** A name without a meaning is undeclared or in doubt, and an earlier phase has said so. */
  readonly variables = new Scopes<Variable | undefined>();
  readonly functions = new Scopes<FunctionDeclaration | undefined>();

  constructor(private readonly reporter: Reporter) {}

  /** Checks an expression that must have a given type. `role` names it in the message, as in "a condition". */
  expect(
    node: Expression,
    wanted: Type,
    role: string | (() => string),
    declaration?: Variable | FunctionDeclaration,
    call?: Call,
  ): Expression {
    const typed = this.value(node);
    if (typed.type !== wanted && typed.type !== "unknown" && wanted !== "unknown") {
      const subject = typeof role === "string" ? role : role();
      this.reporter.error(
        typed.span,
        `${subject} must be ${describeType(wanted)}, but this is ${describeType(typed.type)}`,
        {
          ...suggestConversion(typed, wanted, (name) => this.functions.find(name), call),
          notes: declaration && declaredHere(declaration),
        },
      );
    }
    return typed;
  }

  /** Checks an expression that must give one bool, int or float. A fix needs `parent` to place its parentheses. */
  value(node: Expression, parent?: Expression): Expression {
    switch (node.kind) {
      case "name":
        return this.scalar(node);
      case "element":
        return this.element(node);
      case "call": {
        const call = this.call(node);
        if (call.type !== "void") return call;
        return this.fault(
          call,
          `'${node.name}' is a void function, so its call has no value`,
          this.functions.find(node.name),
        );
      }
      case "unary":
        return this.unary(node, parent);
      case "cast":
        return { ...node, operand: this.value(node.operand, node) };
      case "binary":
        return this.operations(node, parent);
      // The parser types a literal, and only later phases make the other two.
      case "literal":
      case "conditional":
      case "checkedIndex":
        return node;
    }
  }

  scalar(node: Name, use: "read" | "assigned" = "read"): Name {
    const variable = this.variables.find(node.name);
    if (!variable) return node;
    if (variable.rank === 0) return { ...node, type: variable.type };
    const problem =
      use === "read" ? `needs ${plural(variable.rank, "index", "indices")} here` : "cannot be assigned as a whole";
    const hint = "only a function takes a whole array; to copy, compare or print one, loop over its elements";
    return this.fault(node, `the array '${writtenName(node)}' ${problem}`, variable, hint);
  }

  element(node: Element): Element {
    const variable = this.variables.find(node.name);
    const indices = node.indices.map((index) => this.expect(index, "int", "an index"));
    const typed: Element = { ...node, type: variable?.type ?? "unknown", indices };
    if (!variable || variable.rank === indices.length) return typed;
    const problem =
      variable.rank === 0
        ? `is ${describeType(variable.type)}, not an array`
        : `takes ${plural(variable.rank, "index", "indices")}, but is given ${indices.length}`;
    const hint =
      variable.rank > indices.length
        ? "a row is no array of its own: a function takes the whole, and a row's number"
        : undefined;
    return this.fault(typed, `'${writtenName(node)}' ${problem}`, variable, hint);
  }

  call(node: Call): Call {
    const callee = this.functions.find(node.name);
    const fits = callee?.parameters.length === node.args.length;
    if (callee && !fits) {
      const message = `'${node.name}' takes ${plural(callee.parameters.length, "argument")}, but is given ${node.args.length}`;
      const scans = isLibraryFunction(callee) && callee.returnType !== "void";
      const details = scans && offer("it returns what it reads", withCode(node.span, scanIntoArgument));
      this.reporter.error(node.span, message, { ...details, notes: declaredHere(callee) });
    }
    const args = node.args.map((argument, index) =>
      fits ? this.argument(node, callee, index) : this.valueOrArray(argument),
    );
    return { ...node, type: callee?.returnType ?? "unknown", args };
  }

  private argument(call: Call, callee: FunctionDeclaration, index: number): Expression {
    const node = call.args[index];
    const parameter = callee.parameters[index];
    const role = (): string => `argument ${index + 1} of '${callee.name}'`;
    if (parameter.rank === 0) return this.expect(node, parameter.type, role, callee, call);
    const typed = this.valueOrArray(node);
    const rank = node.kind === "name" ? this.variables.find(node.name)?.rank : 0;
    if (typed.type === "unknown" || (typed.type === parameter.type && rank === parameter.rank)) return typed;
    const wanted = describeType(parameter.type, parameter.rank);
    return this.fault(typed, `${role()} must be ${wanted}, but this is ${describeType(typed.type, rank)}`, callee);
  }

  private isArray(node: Expression): boolean {
    return node.kind === "name" && (this.variables.find(node.name)?.rank ?? 0) > 0;
  }

  private valueOrArray(node: Expression): Expression {
    return node.kind === "name"
      ? { ...node, type: this.variables.find(node.name)?.type ?? "unknown" }
      : this.value(node);
  }

  private unary(node: Unary, parent: Expression | undefined): Unary {
    const operand = this.value(node.operand, node);
    const typed: Unary = { ...node, type: node.operator === "!" ? "bool" : operand.type, operand };
    if (node.operator === "-") {
      return operand.type === "bool" ? this.fault(typed, "'-' takes an int or a float, but this is a bool") : typed;
    }
    if (operand.type === "bool" || operand.type === "unknown") return typed;
    const message = `the operand of '!' must be a bool, but this is ${describeType(operand.type)}`;
    this.reporter.error(operand.span, message, suggestNegation(typed, parent));
    return { ...typed, type: "unknown" };
  }

  /** A chain such as `a + b - c`. The right operands come first, since a fix for one operation may look at the next. */
  private operations(node: Binary, parent: Expression | undefined): Expression {
    const { first, operations } = leftSpine(node);
    // An operation on two whole arrays is one mistake.
    const rights = operations.map((operation) =>
      this.isArray(operation.left) && this.isArray(operation.right)
        ? operation.right
        : this.value(operation.right, operation),
    );
    let left = this.value(first, first.kind === "unary" ? { ...operations[0], right: rights[0] } : operations[0]);
    for (let at = 0; at < operations.length; at++) {
      const right = rights[at];
      const { takes, gives } = operators[operations[at].operator];
      const fits: boolean = left.type === right.type && takes.includes(left.type);
      const typed: Binary = { ...operations[at], type: fits ? (gives ?? left.type) : "unknown", left, right };
      if (!fits && left.type !== "unknown" && right.type !== "unknown") {
        const later = operations.slice(at + 1).map((next, index) => ({ ...next, right: rights[at + 1 + index] }));
        this.reportOperands(typed, suggestOperands(typed, later, parent));
      }
      left = typed;
    }
    return left;
  }

  private reportOperands({ operator, span, left, right }: Binary, details: Details): void {
    const { takes } = operators[operator];
    const misfit = [left, right].find((operand) => !takes.includes(operand.type));
    const message = misfit
      ? `takes ${takes.join(" or ")} operands, but this is ${describeType(misfit.type)}`
      : `needs operands of one type, but has ${describeType(left.type)} and ${describeType(right.type)}`;
    this.reporter.error(misfit?.span ?? span, `'${operator}' ${message}`, details);
  }

  private fault<T extends Expression>(
    node: T,
    message: string,
    declaration?: Variable | FunctionDeclaration,
    hint?: string,
  ): T {
    this.reporter.error(node.span, message, { hint, notes: declaration && declaredHere(declaration) });
    return { ...node, type: "unknown" };
  }
}
