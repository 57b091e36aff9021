/**
 * Propagates constants and copies through the variables that are assigned once, folds, and drops the compiler's own
 * variables when nothing reads them any more. Most of what `desugar` introduced disappears again.
 *
 *     _stop_1_ = 2;  while (i < _stop_1_) { a[i * 1] = 0;  i = i + 1; }    →    while (i < 2) { a[i] = 0;  i = i + 1; }
 *
 * Variables that change are left to `sccp`, which follows the control flow.
 */

import { binary, INITIALIZER, isUnitStep, literal, operandsOfNext } from "../ast/build.js";
import { fold } from "../ast/fold.js";
import type {
  Allocate,
  Assign,
  Binary,
  Block,
  Declaration,
  Expression,
  FunctionDeclaration,
  Program,
  Statement,
  VariableDeclaration,
} from "../ast/nodes.js";
import { Scope } from "../ast/scope.js";
import { edit, mapBlocks, mapExpressions, mapStatements, rewriteExpression } from "../ast/traverse.js";
import { type Arithmetic, arithmetic32 } from "../source/arithmetic.js";
import { ARRAY_LENGTH_LIMIT } from "../source/numbers.js";
import { vmArithmetic } from "../vm/numbers.js";
import type { Compilation } from "./compilation.js";

export function constprop(program: Program, { forVm }: Compilation): Program {
  const scope = Scope.of(program);
  const propagation = new Propagation(forVm ? vmArithmetic : arithmetic32);
  // The initialiser goes first, because it gives the globals their values.
  const original = program.declarations.find((node) => node.name === INITIALIZER);
  const initializer = original && propagation.declaration(original, scope);
  return {
    declarations: program.declarations
      .filter((node) => !propagation.dropped.has(node))
      .map((node) => (initializer && node === original ? initializer : propagation.declaration(node, scope))),
  };
}

class Propagation {
  private readonly known = new Map<VariableDeclaration, Expression>();
  readonly dropped = new Set<Declaration>();

  constructor(private readonly arithmetic: Arithmetic) {}

  declaration(node: Declaration, scope: Scope): Declaration {
    return node.kind === "function" ? this.function(node, scope) : node;
  }

  private function(fn: FunctionDeclaration, outer: Scope): FunctionDeclaration {
    const scope = outer.enter(fn);
    const body = this.block(fn.body, scope);
    const functions = fn.functions.map((nested) => this.function(nested, scope));
    return { ...fn, body, functions, variables: fn.variables.filter((variable) => !this.dropped.has(variable)) };
  }

  private block(block: Block, scope: Scope): Block {
    return mapStatements(block, (statement) => this.statement(statement, scope));
  }

  private statement(original: Statement, scope: Scope): Statement | Block {
    const change = (node: Expression): Expression => {
      const value = node.kind === "name" && this.known.get(scope.variable(node.name));
      return value ? { ...value, span: node.span } : simplify(fold(node, this.arithmetic));
    };
    const node = mapBlocks(
      mapExpressions(original, (root) => rewriteExpression(root, change)),
      (inner) => this.block(inner, scope),
    );
    if (node.kind === "assign") return this.learn(node, scope);
    if (node.kind === "allocate") return foldAllocation(node);
    if (node.kind === "if" && node.condition.kind === "literal") {
      return node.condition.value ? node.whenTrue : node.whenFalse;
    }
    if (node.kind === "while" && isLiteral(node.condition, 0)) return [];
    return node;
  }

  private learn(node: Assign, scope: Scope): Statement | Block {
    const { target, value } = node;
    const variable = scope.variable(target.name);
    if (target.kind !== "name" || !variable.assignedOnce) return node;
    const { isTemporary } = variable;
    // A local that copies a global stays, as it can live in a register.
    const isCopy =
      value.kind === "name" &&
      scope.variable(value.name).assignedOnce &&
      scope.isGlobal(value.name) === scope.isGlobal(target.name);
    if (value.kind !== "literal" && !(isCopy && isTemporary)) return node;
    this.known.set(variable, value);
    if (!isTemporary || variable.linkage !== "private") return node;
    this.dropped.add(variable);
    return [];
  }
}

function foldAllocation(node: Allocate): Allocate {
  const length = node.sizes.reduce(
    (product, size, index) =>
      size.kind === "literal" && size.value >= node.minimums[index] ? product * size.value : NaN,
    1,
  );
  if (!(length < ARRAY_LENGTH_LIMIT)) return node;
  return edit(node, (draft) => {
    draft.sizes = [literal(length, node.span)];
    draft.minimums = [0];
  });
}

function isLiteral(node: Expression, value: number): boolean {
  return node.kind === "literal" && Object.is(node.value, value);
}

export function simplify(node: Expression): Expression {
  if (node.kind === "binary") return simplifyArithmetic(node);
  const next = operandsOfNext(node);
  if (next && isUnitStep(next.step)) return binary(next.counter, "+", next.step);
  if (node.kind !== "conditional") return node;
  if (node.condition.kind === "literal") return node.condition.value ? node.whenTrue : node.whenFalse;
  const restatesCondition = node.type === "bool" && isLiteral(node.whenTrue, 1) && isLiteral(node.whenFalse, 0);
  return restatesCondition ? node.condition : node;
}

/** Adding 0.0 is no identity, since it turns -0.0 into 0.0. And `f() * 0` must still call `f`. */
function simplifyArithmetic(node: Binary): Expression {
  const { operator, left, right } = node;
  if (isLiteral(right, 1) && (operator === "*" || operator === "/")) return left;
  if (isLiteral(left, 1) && operator === "*") return right;
  if (isLiteral(right, 0) && operator === "-") return left;
  if (node.type !== "int") return node;
  if (operator === "+" && isLiteral(right, 0)) return left;
  if (operator === "+" && isLiteral(left, 0)) return right;
  if (operator === "*" && isLiteral(right, 0) && left.kind === "name") return right;
  if (operator === "*" && isLiteral(left, 0) && right.kind === "name") return left;
  return node;
}
