/** Warns of code that is valid, but hardly what was meant. It runs on a program that has passed the type checker. */

import { writtenName } from "../../ast/names.js";
import type {
  Block,
  Declaration,
  Element,
  Expression,
  FunctionDeclaration,
  Initializer,
  Program,
  Statement,
} from "../../ast/nodes.js";
import { visitExpression } from "../../ast/traverse.js";
import type { Reporter } from "../../source/diagnostics.js";
import { constantInt } from "./constant.js";
import { declaredHere } from "./expressions.js";
import { blockCanFinish } from "./returns.js";
import { Usage } from "./usage.js";

export function warn({ declarations }: Program, reporter: Reporter): void {
  new Inspector(reporter).scope(declarations);
  const main = declarations.find(
    (node): node is FunctionDeclaration => node.kind === "function" && node.name === "main",
  );
  if (main?.linkage === "private") {
    reporter.warning(main.span, "'main' is not exported, so it cannot start the program", {
      hint: "write 'export int main()'",
    });
  } else if (main?.linkage === "export" && (main.returnType !== "int" || main.parameters.length > 0)) {
    reporter.warning(main.span, "'main' should take nothing and return an int", { hint: "write 'export int main()'" });
  }
}

class Inspector {
  private readonly usage: Usage;

  constructor(private readonly reporter: Reporter) {
    this.usage = new Usage(reporter);
  }

  /** The whole program, or the function `owner`. */
  scope(declarations: readonly Declaration[], owner?: FunctionDeclaration): void {
    const variables = declarations.filter((node) => node.kind === "variable");
    this.usage.enterScope(variables, owner !== undefined);
    // Functions come first: any call may run one, so what it assigns counts as assigned from the start.
    for (const node of declarations) {
      if (node.kind === "function" && node.linkage !== "extern")
        this.scope([...node.variables, ...node.functions], node);
    }
    for (const { linkage, dimensions, initializer } of variables) {
      if (linkage !== "extern") for (const dimension of dimensions) this.expression(dimension);
      if (initializer) this.initializer(initializer);
    }
    if (owner) this.block(owner.body, owner.returnType !== "void");
    this.usage.leaveScope(variables);
  }

  private initializer(node: Initializer): void {
    if (node.kind !== "arrayLiteral") this.expression(node);
    else for (const element of node.elements) this.initializer(element);
  }

  /** civcc wants a function's last statement to be a `return`, so that one may be unreachable in peace. */
  private block(block: Block, mustEndInReturn = false): void {
    const exit = block.findIndex((node, index) => index < block.length - 1 && !blockCanFinish([node]));
    const next = block[exit + 1];
    if (
      exit >= 0 &&
      !(mustEndInReturn && next.kind === "return" && next === block.at(-1) && block[exit].kind !== "return")
    ) {
      this.reporter.warning(next.span, "this code is unreachable", {
        notes: [{ span: block[exit].span, message: "control never gets past this statement" }],
      });
    }
    for (const node of block) this.statement(node);
  }

  private statement(node: Statement): void {
    switch (node.kind) {
      case "assign":
        this.expression(node.value);
        if (node.target.kind === "element") {
          for (const index of node.target.indices) this.expression(index);
          this.checkIndices(node.target);
        }
        this.usage.assign(node.target.name, node);
        break;
      case "callStatement":
        this.expression(node.call);
        break;
      case "if":
        this.expression(node.condition);
        this.usage.inside("branch", () => {
          this.block(node.whenTrue);
          this.block(node.whenFalse);
        });
        break;
      case "while":
      case "doWhile":
        this.usage.inside("loop", () => {
          if (node.kind === "while") this.expression(node.condition);
          this.block(node.body);
          if (node.kind === "doWhile") this.expression(node.condition);
        });
        break;
      case "for":
        for (const bound of [node.start, node.stop, node.step]) this.expression(bound);
        if (node.step && constantInt(node.step) === 0) {
          this.reporter.warning(node.step.span, "the step is zero, so the loop never runs or never ends");
        }
        this.usage.inside("loop", () => this.block(node.body));
        break;
      case "return":
        this.expression(node.value);
        break;
      case "allocate":
        break;
    }
  }

  private expression(root: Expression | undefined): void {
    if (root) visitExpression(root, this.inspect);
  }

  private readonly inspect = (node: Expression): void => {
    if (node.kind === "name" || node.kind === "element") this.usage.read(node);
    if (node.kind === "element") this.checkIndices(node);
    if (node.kind !== "binary") return;
    if (node.operator === "&&" || node.operator === "||") this.usage.mayBeSkipped(node.right.span);
    if ((node.operator === "/" || node.operator === "%") && constantInt(node.right) === 0) {
      this.reporter.warning(node.span, "division by zero", { hint: "the program stops with a fault if it gets here" });
    }
  };

  private checkIndices(node: Element): void {
    for (const [position, index] of node.indices.entries()) {
      const value = constantInt(index);
      if (value === undefined) continue;
      const array = this.usage.declarationOf(node.name);
      const size = array && constantInt(array.dimensions[position]);
      if (value >= 0 && (size === undefined || value < size)) continue;
      const range = size ? `it runs from 0 to ${size - 1}` : size === 0 ? "the array is empty" : "it starts at 0";
      this.reporter.warning(index.span, `index ${value} is out of range for '${writtenName(node)}': ${range}`, {
        notes: array && declaredHere(array),
      });
    }
  }
}
