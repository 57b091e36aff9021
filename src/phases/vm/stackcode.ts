/**
 * The code generator: one walk over the tree. An expression leaves its value on the stack, a condition jumps, and a
 * statement leaves the stack as it found it. A loop is tested once on entry and then at its bottom, to save a jump.
 *
 *     while (i < n)     →             iload 0;  iload 1;  ilt;  branch_f 2_end
 *         i = i * i;         1_loop:  iload 0;  iload 0;  imul;  istore 0
 *                                     iload 0;  iload 1;  ilt;  branch_t 1_loop
 *                            2_end:
 *
 * It writes the long form of every instruction, and leaves the rest to `peephole`.
 */

import { binary, conditional, literal } from "../../ast/build.js";
import type * as ast from "../../ast/nodes.js";
import { Scope } from "../../ast/scope.js";
import { WATCH, watchComment } from "../../ast/sites.js";
import { leftSpine } from "../../ast/traverse.js";
import type { Span } from "../../source/file.js";
import { FAULT_NOTE, type Instruction, LABEL, type Scalar, type VmFunction, type VmModule } from "../../vm/code.js";
import { prefixes } from "../../vm/instructions.js";
import { constantText } from "../../vm/numbers.js";
import type { Compilation } from "../compilation.js";
import { Tables } from "./tables.js";

/** `boolop` has left no `&&` or `||`. */
const mnemonics: Readonly<Partial<Record<ast.BinaryOperator, string>>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

/** The functions around a piece of code, innermost first. */
type Nest = readonly ast.FunctionDeclaration[];

export function stackcode(program: ast.Program, { checks }: Compilation): VmModule {
  const tables = new Tables();
  const generate = (fn: ast.FunctionDeclaration, around: Nest, outer: Scope): VmFunction[] => {
    const [nest, scope] = [[fn, ...around], outer.enter(fn)];
    tables.defineFunction(fn, labelOf(nest));
    const code = new Generator(nest, scope, tables, checks).function(fn);
    return [{ name: nameOf(nest), code }, ...fn.functions.flatMap((nested) => generate(nested, nest, scope))];
  };
  const defined = program.declarations.filter(({ linkage }) => linkage !== "extern");
  for (const node of defined) if (node.kind === "variable") tables.defineVariable(node);
  const globals = Scope.of(program);
  const functions = defined.flatMap((node) => (node.kind === "function" ? generate(node, [], globals) : []));
  return { ...tables.module, functions };
}

function nameOf(nest: Nest): string {
  return nest
    .map(({ name }) => name)
    .reverse()
    .join(".");
}

/** Without a prefix, a function called `jump` would be taken for an instruction. */
function labelOf(nest: Nest): string {
  return `_${nameOf(nest)}`;
}

/** After `typecheck`, whatever has a value has one of the three types. */
function typeOf({ type }: { type: ast.Type }): Scalar {
  return type as Scalar;
}

function prefixOf(node: { type: ast.Type }): string {
  return prefixes[typeOf(node)];
}

class Generator {
  private readonly code: Instruction[] = [];
  /** The source of the instructions that are being written. */
  private span: Span;
  /** The first slot after the variables. The VM cannot duplicate a value, so one that is checked waits here. */
  private readonly spare: number;

  constructor(
    private readonly nest: Nest,
    private readonly scope: Scope,
    private readonly tables: Tables,
    private readonly checks: boolean,
  ) {
    const [{ span, parameters, variables }] = nest;
    this.span = span;
    this.spare = variables.reduce((end, { slot = 0 }) => Math.max(end, slot + 1), parameters.length);
  }

  function(fn: ast.FunctionDeclaration): Instruction[] {
    this.emitLabelled(LABEL, labelOf(this.nest));
    this.emit("esr", [this.spare + Number(this.checks) - fn.parameters.length]);
    this.block(fn.body);
    if (fn.returnType === "void") this.emit("return");
    return this.code;
  }

  private block(block: ast.Block): void {
    for (const node of block) this.at(node, () => this.statement(node));
  }

  private statement(node: ast.Statement): void {
    switch (node.kind) {
      case "assign":
        this.expression(node.value);
        if (node.target.kind === "name") this.variable("store", node.target.name);
        else this.element("store", node.target);
        break;
      case "callStatement":
        this.call(node.call);
        if (node.call.type !== "void") this.emit(`${prefixOf(node.call)}pop`);
        break;
      case "return":
        if (node.value) this.expression(node.value);
        this.emit(node.value ? `${prefixOf(node.value)}return` : "return");
        break;
      case "if":
        this.choose(node, (block) => this.block(block));
        break;
      case "while":
      case "doWhile": {
        const [loop, end] = [this.tables.newLabel("loop"), this.tables.newLabel("end")];
        if (node.kind === "while") this.jumpIf(node.condition, false, end);
        this.emitLabelled(LABEL, loop);
        this.block(node.body);
        this.jumpIf(node.condition, true, loop);
        this.emitLabelled(LABEL, end);
        break;
      }
      case "allocate":
        this.allocate(node);
        break;
      case "for":
        throw new Error("a for loop survived desugar");
    }
  }

  private expression(node: ast.Expression): void {
    this.at(node, () => this.operation(node));
  }

  private operation(node: ast.Expression): void {
    switch (node.kind) {
      case "literal":
        this.constant(typeOf(node), node.value);
        break;
      case "name":
        this.variable("load", node.name);
        break;
      case "element":
        this.element("load", node);
        break;
      case "call":
        this.call(node);
        break;
      case "unary":
        this.expression(node.operand);
        this.emit(node.operator === "!" ? "bnot" : `${prefixOf(node)}neg`);
        break;
      case "cast":
        this.expression(node.operand);
        this.emit(node.type === "int" ? "f2i" : "i2f");
        break;
      case "binary": {
        const { first, operations } = leftSpine(node);
        this.expression(first);
        for (const operation of operations) this.at(operation, () => this.applyOperator(operation));
        break;
      }
      case "conditional":
        this.choose(node, (value) => this.expression(value));
        break;
      case "checkedIndex":
        this.expression(node.index);
        this.checkTop("an index is out of bounds", [">=", literal(0, node.span)], ["<", node.bound]);
        break;
    }
  }

  /** The left operand is on the stack. */
  private applyOperator({ operator, right, type, span }: ast.Binary): void {
    this.expression(right);
    if (this.checks && type === "int" && (operator === "/" || operator === "%"))
      this.checkTop("division by zero", ["!=", literal(0, span)]);
    this.emit(prefixOf(right) + mnemonics[operator]);
  }

  /** An `if` statement, or a conditional expression. */
  private choose<Arm>(
    node: { condition: ast.Expression; whenTrue: Arm; whenFalse: Arm },
    arm: (arm: Arm) => void,
  ): void {
    const [otherwise, end] = [this.tables.newLabel("else"), this.tables.newLabel("end")];
    this.jumpIf(node.condition, false, otherwise);
    arm(node.whenTrue);
    this.emitLabelled("jump", end);
    this.emitLabelled(LABEL, otherwise);
    arm(node.whenFalse);
    this.emitLabelled(LABEL, end);
  }

  /** Jumps if the condition has this outcome, and otherwise goes on. `&&`, `||` and `!` need no value for that. */
  private jumpIf(node: ast.Expression, outcome: boolean, label: string): void {
    if (node.kind === "literal") {
      if (Boolean(node.value) === outcome) this.emitLabelled("jump", label);
    } else if (node.kind === "unary") {
      this.jumpIf(node.operand, !outcome, label);
    } else if (node.kind === "conditional") {
      this.choose(node, (arm) => this.jumpIf(arm, outcome, label));
    } else {
      this.expression(node);
      this.at(node, () => this.emitLabelled(outcome ? "branch_t" : "branch_f", label));
    }
  }

  private constant(type: Scalar, value: number): void {
    this.emit(`${prefixes[type]}loadc`, [this.tables.constant(type, value)], constantText(type, value));
  }

  private variable(verb: "load" | "store", name: string): void {
    const variable = this.scope.variable(name);
    const { rank, linkage, slot } = variable;
    const op = (rank > 0 ? prefixes.array : prefixOf(variable)) + verb;
    if (slot === undefined) {
      this.emit(op + (linkage === "extern" ? "e" : "g"), [this.tables.variable(variable)], name);
      return;
    }
    const depth = this.nest.findIndex((fn) => fn.parameters.includes(variable) || fn.variables.includes(variable));
    if (depth === 0) this.emit(op, [slot], name);
    else this.emit(`${op}n`, [depth, slot], name);
  }

  private element(verb: "load" | "store", { name, indices: [index] }: ast.Element): void {
    this.expression(index);
    this.variable("load", name);
    this.emit(`${prefixOf(this.scope.variable(name))}${verb}a`);
  }

  private call({ name, args, type }: ast.Call): void {
    if (name === WATCH) {
      this.watch(args, type !== "void");
      return;
    }
    const callee = this.scope.function(name);
    // The callee is declared in the function this many levels out, or in none.
    const depth = this.nest.findIndex((fn) => fn.functions.includes(callee));
    if (depth < 2) this.emit(depth < 0 ? "isrg" : depth === 0 ? "isrl" : "isr");
    else this.emit("isrn", [depth - 1]);
    for (const argument of args) this.expression(argument);
    if (callee.linkage === "extern") this.emit("jsre", [this.tables.importedFunction(callee)], name);
    else this.emitLabelled("jsr", labelOf([callee, ...(depth < 0 ? [] : this.nest.slice(depth))]), [args.length]);
  }

  /** Reserving no slots does nothing, and the debugger looks at the top of the stack meanwhile. */
  private watch([site, ...values]: ast.Call["args"], passesOn: boolean): void {
    const value = values.at(-1);
    const first = this.code.length;
    if (value) this.expression(value);
    this.emit("esr", [0], watchComment(site.kind === "literal" ? site.value : undefined));
    if (passesOn || value?.kind !== "name") return;
    // The variable was loaded only to be seen. An array cannot be popped, so it goes back.
    this.variable("store", value.name);
    for (const at of [first, first + 2]) this.code[at] = { ...this.code[at], note: watchComment() };
  }

  /** The sizes are names or literals, so they can be evaluated more than once. */
  private allocate({ array, sizes, minimums, span }: ast.Allocate): void {
    for (const [index, size] of sizes.entries()) {
      const minimum = minimums[index];
      if (size.kind === "literal" && size.value >= minimum) continue;
      const fault = minimum > 0 ? "too many elements for a dimension" : "an array dimension is negative";
      this.require(fault, (fine) => this.jumpIf(binary(size, ">=", literal(minimum, span)), true, fine));
    }
    // The VM has no empty arrays.
    const length = sizes.reduce((product, size) => binary(product, "*", size));
    if (length.kind === "literal") this.constant("int", Math.max(1, length.value));
    else this.expression(conditional(binary(length, "==", literal(0, span)), literal(1, span), length));
    this.emit(`${prefixOf(this.scope.variable(array))}newa`);
    this.variable("store", array);
  }

  /** Leaves the int on top of the stack there, if it passes each comparison. */
  private checkTop(fault: string, ...comparisons: [ast.BinaryOperator, ast.Expression][]): void {
    this.emit("istore", [this.spare]);
    for (const [operator, bound] of comparisons) {
      this.emit("iload", [this.spare]);
      this.expression(bound);
      this.emit(`i${mnemonics[operator]}`);
      this.require(fault, (fine) => this.emitLabelled("branch_t", fine));
    }
    this.emit("iload", [this.spare]);
  }

  /** Stops the program, unless `test` jumps. The VM has no instruction for that, but refuses an array of size 0. */
  private require(fault: string, test: (fine: string) => void): void {
    const fine = this.tables.newLabel("fine");
    test(fine);
    this.constant("int", 0);
    this.emit("inewa", [], FAULT_NOTE + fault);
    this.emit("astore", [0]);
    this.emitLabelled(LABEL, fine);
  }

  private at({ span }: { span: Span }, write: () => void): void {
    const outer = this.span;
    this.span = span;
    write();
    this.span = outer;
  }

  private emit(op: string, operands: number[] = [], note?: string): void {
    this.code.push({ op, operands, note, span: this.span });
  }

  private emitLabelled(op: string, label: string, operands: number[] = []): void {
    this.code.push({ op, operands, label, span: op === LABEL && this.code.length > 0 ? undefined : this.span });
  }
}
