/** Translates the statements and expressions of one function into blocks and values. */

import { fold } from "../../ast/fold.js";
import type * as ast from "../../ast/nodes.js";
import type { Scope } from "../../ast/scope.js";
import { leftSpine } from "../../ast/traverse.js";
import type { Span } from "../../source/file.js";
import { type Block, isConstant, type SsaFunction, type Value } from "../../ssa/ir.js";
import type { Place } from "../../ssa/memory.js";
import type { Operator } from "../../ssa/operators.js";
import { variablesToSsa } from "../../ssa/variables.js";
import type { Settings } from "../compilation.js";
import type { Closure } from "./captures.js";
import { Cursor } from "./cursor.js";
import { Environment } from "./environment.js";
import type { ArrayPlacement } from "./placement.js";
import { type Symbols, valueType } from "./symbols.js";

/** An operator, on swapped operands or with the opposite result if it says so. */
type Translation = readonly [Operator, ...("swapped" | "negated")[]];

const onInts: Partial<Record<ast.BinaryOperator, Translation>> = {
  "+": ["add"],
  "-": ["sub"],
  "*": ["mul"],
  "/": ["div"],
  "%": ["rem"],
  "==": ["eq"],
  "!=": ["ne"],
  "<": ["lt"],
  ">": ["lt", "swapped"],
  "<=": ["lt", "swapped", "negated"],
  ">=": ["lt", "negated"],
};

/** With NaN, `a <= b` is not the opposite of `a > b`. */
const onFloats: Partial<Record<ast.BinaryOperator, Translation>> = {
  "+": ["fadd"],
  "-": ["fsub"],
  "*": ["fmul"],
  "/": ["fdiv"],
  "==": ["feq"],
  "!=": ["feq", "negated"],
  "<": ["flt"],
  ">": ["flt", "swapped"],
  "<=": ["fle"],
  ">=": ["fle", "swapped"],
};

export function buildBody(
  fn: SsaFunction,
  closure: Closure,
  symbols: Symbols,
  placement: ArrayPlacement,
  settings: Settings,
): void {
  new BodyBuilder(fn, closure, symbols, placement, settings).build(closure.declaration);
  variablesToSsa(fn);
  fn.renumber();
}

class BodyBuilder {
  private readonly cursor: Cursor;
  private readonly environment: Environment;
  private readonly scope: Scope;

  constructor(
    private readonly fn: SsaFunction,
    closure: Closure,
    private readonly symbols: Symbols,
    placement: ArrayPlacement,
    private readonly settings: Settings,
  ) {
    this.cursor = new Cursor(fn);
    this.environment = new Environment(this.cursor, symbols, placement, closure);
    this.scope = closure.scope;
  }

  build({ body, returnType, span }: ast.FunctionDeclaration): void {
    this.statements(body);
    // Only a void function can get here, but the graph does not always show that.
    this.leave(returnType === "void" ? undefined : this.fn.constant(valueType(returnType), 0), span);
  }

  private leave(result: Value | undefined, span: Span): void {
    this.environment.releaseArrays(span);
    this.cursor.return(result, span);
  }

  private statements(block: ast.Block): void {
    for (const statement of block) this.statement(statement);
  }

  private statement(node: ast.Statement): void {
    const { cursor, environment } = this;
    switch (node.kind) {
      case "assign": {
        const value = this.value(node.value);
        if (node.target.kind === "name") environment.write(this.scope.variable(node.target.name), value, node.span);
        else cursor.store(...this.element(node.target), value, node.target.span);
        break;
      }
      case "callStatement":
        this.call(node.call);
        break;
      case "return":
        this.leave(node.value && this.value(node.value), node.span);
        break;
      case "allocate": {
        const sizes = node.sizes.map((size) => this.value(size));
        environment.allocate(this.scope.variable(node.array), node, sizes);
        break;
      }
      case "if":
        this.ladder(node);
        break;
      case "while":
      case "doWhile":
        this.loop(node);
        break;
      case "for":
        throw new Error("a for loop survived desugar");
    }
  }

  /** All arms of an `else if` ladder meet in one block. */
  private ladder(first: ast.If): void {
    const { cursor, fn } = this;
    const after = fn.newBlock();
    let rest: ast.Block = [first];
    while (rest.length === 1 && rest[0].kind === "if") {
      const arm: ast.If = rest[0];
      const [yes, no] = [fn.newBlock(), fn.newBlock()];
      this.branchOn(arm.condition, yes, no);
      cursor.block = yes;
      this.statements(arm.whenTrue);
      cursor.jump(after, arm.span);
      cursor.block = no;
      rest = arm.whenFalse;
    }
    this.statements(rest);
    cursor.jump(after, first.span);
    cursor.block = after;
  }

  /** `while (c) body` is built as `if (c) do body while (c)`: testing at the bottom costs one branch a trip, not two. */
  private loop(node: ast.While | ast.DoWhile): void {
    const { cursor, fn } = this;
    const [body, after] = [fn.newBlock(), fn.newBlock()];
    if (node.kind === "while") this.branchOn(node.condition, body, after);
    else cursor.jump(body, node.span);
    cursor.block = body;
    this.statements(node.body);
    this.branchOn(node.condition, body, after);
    cursor.block = after;
  }

  private branchOn(node: ast.Expression, yes: Block, no: Block): void {
    const { cursor } = this;
    if (node.kind === "literal") {
      cursor.jump(node.value ? yes : no, node.span);
    } else if (node.kind === "unary") {
      this.branchOn(node.operand, no, yes);
    } else if (node.kind === "conditional") {
      this.choose(node, (arm) => this.branchOn(arm, yes, no));
    } else {
      const condition = this.value(node);
      // Swapping the targets is cheaper than negating the condition.
      const isNegation = condition.op === "eq" && isConstant(condition.args[1], 0);
      if (isNegation) cursor.branch(condition.args[0], no, yes, node.span);
      else cursor.branch(condition, yes, no, node.span);
    }
  }

  /** Builds each arm of a conditional in a block of its own. */
  private choose(node: ast.Conditional, buildArm: (arm: ast.Expression) => void): void {
    const [yes, no] = [this.fn.newBlock(), this.fn.newBlock()];
    this.branchOn(node.condition, yes, no);
    this.cursor.block = yes;
    buildArm(node.whenTrue);
    this.cursor.block = no;
    buildArm(node.whenFalse);
  }

  private value(node: ast.Expression): Value {
    const { cursor, fn } = this;
    const { span } = node;
    switch (node.kind) {
      case "literal":
        return fn.constant(valueType(node.type), node.value);
      case "name":
        return this.environment.read(this.scope.variable(node.name), span);
      case "element":
        return cursor.load(...this.element(node), span);
      case "call":
        return this.call(node);
      case "cast":
        return cursor.operation(node.type === "float" ? "itof" : "ftoi", span, this.value(node.operand));
      case "unary": {
        if (node.operand.kind === "literal") return this.value(fold(node));
        const operand = this.value(node.operand);
        if (node.type === "float") return cursor.operation("fneg", span, operand);
        return node.operator === "!" ? this.negate(operand, span) : cursor.operation("sub", span, fn.int(0), operand);
      }
      case "binary": {
        const { first, operations } = leftSpine(node);
        return operations.reduce((left, next) => this.binary(next, left, this.value(next.right)), this.value(first));
      }
      case "conditional":
        return this.conditional(node);
      case "checkedIndex": {
        const [index, bound] = [this.value(node.index), this.value(node.bound)];
        // Read as unsigned, a negative index is huge, so one comparison guards both ends.
        const inRange = cursor.operation("ltu", span, index, bound);
        cursor.check(inRange, "index %d is out of range for a dimension of %d", span, index, bound);
        return index;
      }
    }
  }

  private negate(truth: Value, span: Span): Value {
    return this.cursor.operation("eq", span, truth, this.fn.int(0));
  }

  private binary({ operator, span }: ast.Binary, left: Value, right: Value): Value {
    const { cursor, settings } = this;
    const translation = (left.type === "float" ? onFloats : onInts)[operator];
    if (!translation) throw new Error(`${operator} survived boolop`);
    const [op, ...changes] = translation;
    if (op === "div" || op === "rem") {
      // The machine's division can fault on -1, where CiviC's wraps around.
      if (isConstant(right, -1))
        return op === "div" ? cursor.operation("sub", span, this.fn.int(0), left) : this.fn.int(0);
      const needsCheck =
        right.op === "const" ? right.constant === 0 : settings.checks || !settings.target.divisionFaults;
      if (needsCheck) cursor.check(right, "division by zero", span);
    }
    const result = changes.includes("swapped")
      ? cursor.operation(op, span, right, left)
      : cursor.operation(op, span, left, right);
    return changes.includes("negated") ? this.negate(result, span) : result;
  }

  private conditional(node: ast.Conditional): Value {
    const { cursor } = this;
    const { whenTrue, whenFalse } = node;
    const isTruthValue = whenTrue.kind === "literal" && whenTrue.value === 1 && whenFalse.kind === "literal";
    if (isTruthValue && whenFalse.value === 0 && node.type !== "float") return this.value(node.condition);
    const result = { name: "", type: valueType(node.type) };
    const after = this.fn.newBlock();
    this.choose(node, (arm) => {
      cursor.set(result, this.value(arm));
      cursor.jump(after, node.span);
    });
    cursor.block = after;
    return cursor.get(result);
  }

  private element({ name, indices, span }: ast.Element): [Place, Value] {
    const { cursor, environment } = this;
    const array = this.scope.variable(name);
    const place = environment.elementsOfArray(array);
    const index = this.value(indices[0]);
    const offset = place.bytes === 1 ? index : cursor.operation("shl", span, index, this.fn.int(2));
    return [place, cursor.operation("add", span, environment.read(array, span), offset)];
  }

  private call({ name, args, type, span }: ast.Call): Value {
    const { environment, scope } = this;
    const { target, captures } = this.symbols.callable(scope.function(name));
    const values = [...args.map((arg) => this.value(arg)), ...captures.map((it) => environment.read(it, span))];
    const arrays = [
      ...args.map((arg) => (arg.kind === "name" ? environment.elementsOf(scope.variable(arg.name)) : undefined)),
      ...captures.map((captured) => environment.elementsOf(captured)),
    ];
    return this.cursor.call(target, valueType(type), values, span, arrays);
  }
}
