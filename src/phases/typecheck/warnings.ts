/** Warns of code that is valid, but hardly what was meant. It runs on a program that has passed the type checker. */

import { writtenName } from "../../ast/names.js";
import type {
  Block,
  Declaration,
  Element,
  Expression,
  FunctionDeclaration,
  If,
  Initializer,
  Program,
  Statement,
} from "../../ast/nodes.js";
import { Scopes } from "../../ast/symbols.js";
import { visitExpression } from "../../ast/traverse.js";
import type { Reporter } from "../../source/diagnostics.js";
import { offer } from "../../source/fixes.js";
import { withCode } from "../fixes/code.js";
import { properMain } from "../fixes/declarations.js";
import { Calls } from "./calls.js";
import { constantInt } from "./constant.js";
import { checkCast } from "./conversions.js";
import { declaredHere } from "./expressions.js";
import { checkElse, checkIndentation } from "./indentation.js";
import { Loops } from "./loops.js";
import { armsOf } from "./parts.js";
import { checkRange } from "./range.js";
import { checkRecursion } from "./recursion.js";
import { blockCanFinish } from "./returns.js";
import { checkPairOfTests } from "./settled.js";
import { Usage } from "./usage.js";

export function warn({ declarations }: Program, reporter: Reporter): void {
  const inspector = new Inspector(reporter);
  inspector.scope(declarations);
  inspector.checkAcrossCalls();
  for (const node of declarations) if (node.kind === "function" && node.name === "main") checkMain(node, reporter);
}

function checkMain({ span, linkage, returnType, parameters, body }: FunctionDeclaration, reporter: Reporter): void {
  if (linkage === "extern" || (linkage === "export" && returnType === "int" && parameters.length === 0)) return;
  const problem =
    linkage === "private" ? "is not exported, so it cannot start the program" : "should take nothing and return an int";
  const proposal = withCode(span, (code, at) => properMain(code, at, blockCanFinish(body)));
  const details = proposal ? offer(undefined, proposal) : { hint: "a program starts at 'export int main()'" };
  reporter.warning(span, `'main' ${problem}`, details);
}

class Inspector {
  private readonly usage: Usage;
  private readonly functions = new Scopes<FunctionDeclaration>();
  private readonly calls = new Calls();
  private readonly allLoops: Loops[] = [];
  /** The function whose statements are being walked. */
  private owner: FunctionDeclaration | undefined;

  constructor(private readonly reporter: Reporter) {
    this.usage = new Usage(reporter);
  }

  /** The whole program, or the function `owner`. */
  scope(declarations: readonly Declaration[], owner?: FunctionDeclaration): void {
    const variables = declarations.filter((node) => node.kind === "variable");
    const functions = declarations.filter((node) => node.kind === "function");
    this.usage.enterScope(variables, owner !== undefined);
    this.functions.enter();
    for (const node of functions) this.functions.declare(node.name, node);
    // Functions come first: any call may run one, so what it assigns counts as assigned from the start.
    for (const node of functions)
      if (node.linkage !== "extern") this.scope([...node.variables, ...node.functions], node);
    this.owner = owner;
    const loops = owner && new Loops(owner, this.reporter);
    for (const { name, span, linkage, rank, dimensions, initializer } of variables) {
      if (linkage !== "extern") for (const dimension of dimensions) this.expression(dimension);
      if (initializer) this.initializer(initializer);
      if (rank === 0 && initializer?.kind !== "arrayLiteral") loops?.assign(name, span, initializer);
    }
    if (loops) {
      this.block(owner.body, loops, owner.returnType !== "void");
      this.allLoops.push(loops);
    }
    this.functions.leave();
    this.usage.leaveScope(variables, owner);
  }

  checkAcrossCalls(): void {
    for (const loops of this.allLoops) loops.checkSuspects(this.calls);
    checkRecursion(this.calls, this.reporter);
  }

  private initializer(node: Initializer): void {
    if (node.kind !== "arrayLiteral") this.expression(node);
    else for (const element of node.elements) this.initializer(element);
  }

  /** civcc wants a function's last statement to be a `return`, so that one may be unreachable in peace. */
  private block(block: Block, loops: Loops, mustEndInReturn = false): void {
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
    checkIndentation(block, this.reporter);
    for (const node of block) this.statement(node, loops);
  }

  private statement(node: Statement, loops: Loops): void {
    switch (node.kind) {
      case "assign":
        this.expression(node.value);
        if (node.target.kind === "element") {
          for (const index of node.target.indices) this.expression(index);
          this.checkIndices(node.target);
          loops.store(node.span);
        } else {
          loops.assign(node.target.name, node.span, node.value);
        }
        this.usage.assign(node.target.name, node);
        break;
      case "callStatement":
        this.expression(node.call);
        break;
      case "if":
        this.ladder(armsOf(node), loops);
        break;
      case "while":
      case "doWhile":
        this.usage.loop(node.kind === "doWhile", () => {
          if (node.kind === "while") this.expression(node.condition);
          loops.conditional(node, () => this.block(node.body, loops));
          if (node.kind === "doWhile") this.expression(node.condition);
        });
        break;
      case "for":
        for (const bound of [node.start, node.stop, node.step]) this.expression(bound);
        checkRange(node, loops, this.usage, this.reporter);
        this.usage.loop(false, () => loops.counting(node, () => this.block(node.body, loops)));
        break;
      case "return":
        this.expression(node.value);
        loops.return(node.span);
        break;
      case "allocate":
        break;
    }
  }

  private ladder(arms: readonly If[], loops: Loops): void {
    this.expression(arms[0].condition);
    for (const arm of arms) checkElse(arm, this.reporter);
    this.usage.branches([...arms.map((arm) => arm.whenTrue), arms[arms.length - 1].whenFalse], (block, index) => {
      if (index > 0) this.expression(arms[index]?.condition);
      if (block.length > 0) loops.branch(() => this.block(block, loops));
    });
  }

  private expression(root: Expression | undefined): void {
    if (root) visitExpression(root, this.inspect);
  }

  private readonly inspect = (node: Expression): void => {
    if (node.kind === "name" || node.kind === "element") this.usage.read(node);
    if (node.kind === "element") this.checkIndices(node);
    if (node.kind === "cast") checkCast(node, this.reporter);
    if (node.kind === "call") {
      const callee = this.functions.find(node.name);
      if (callee && this.owner) this.calls.add(this.owner, callee, node);
    }
    if (node.kind !== "binary") return;
    if (node.operator === "&&" || node.operator === "||") {
      this.usage.mayBeSkipped(node.right.span);
      checkPairOfTests(node, this.reporter);
    }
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
