/**
 * Runs only under `--debug`, and lets the program tell the debugger what it does: which line comes next, what each
 * variable becomes, and each index, divisor and number read. The debugger does the checking. See `ast/sites.ts`.
 *
 *     x = a[i] / n;     →     __watch(1);  x = __watch(5, __watch(3, a[__watch(2, i)]) / __watch(4, n));
 */

import { literal, nameOf, scalar } from "../ast/build.js";
import { fold } from "../ast/fold.js";
import { isLibraryFunction } from "../ast/library.js";
import { isMadeUp, writtenName } from "../ast/names.js";
import type * as ast from "../ast/nodes.js";
import { Scope } from "../ast/scope.js";
import {
  type Site,
  type Suspect,
  WATCH,
  type WatchedFunction,
  type WatchedVariable,
  type Watches,
} from "../ast/sites.js";
import { Scopes } from "../ast/symbols.js";
import { mapExpressions, rewriteExpression, visitExpression } from "../ast/traverse.js";
import type { Span } from "../source/file.js";
import type { Compilation } from "./compilation.js";
import { withDimensions } from "./dimreduce.js";
import { variableSymbol } from "./ssa/symbols.js";

export function watch(program: ast.Program, { watches }: Compilation): ast.Program {
  const [first] = program.declarations;
  if (!watches || !first) return program;
  const instrumenter = new Instrumenter(watches);
  const scope = Scope.of(program);
  for (const node of program.declarations) if (node.kind === "variable") instrumenter.declare(node, undefined);
  const declarations = program.declarations.map((node) =>
    node.kind === "function" && node.linkage !== "extern" ? instrumenter.function(node, scope) : node,
  );
  return { declarations: [declarationOfWatch(first.span), ...declarations] };
}

/** The debugger reads arrays as other modules do, so it is declared to take one: then each bool has a whole word. */
function declarationOfWatch(span: Span): ast.FunctionDeclaration {
  const parameters = [scalar("site", "int", span), { ...scalar("value", "bool", span), rank: 1 }];
  const empty = { variables: [], functions: [], body: [] };
  return { kind: "function", span, name: WATCH, returnType: "void", linkage: "extern", parameters, ...empty };
}

function lineOf({ file, start }: Span): string {
  return `${file.name}:${file.locate(start).line}`;
}

class Instrumenter {
  private readonly variables = new Scopes<WatchedVariable>();
  private readonly dimensions = new Set<WatchedVariable>();

  constructor(private readonly watches: Watches) {}

  /** Gives the variable, behind the dimensions that it binds. */
  declare(node: ast.VariableDeclaration, owner: WatchedFunction | undefined): ast.VariableDeclaration[] {
    const bound = withDimensions(node).slice(0, -1);
    const fresh = [...bound.filter(({ name }) => !this.variables.findInInnermost(name)), node];
    for (const declared of fresh) {
      const siblings = owner?.variables ?? this.watches.globals;
      const variable: WatchedVariable = {
        name: isMadeUp(declared.name) ? undefined : writtenName(declared),
        span: declared.span,
        type: declared.type,
        dimensions: declared.rank > 0 ? bound.map(({ name }) => this.find(name)) : [],
        owner,
        key: declared.linkage === "private" ? siblings.length : variableSymbol(declared),
        isCounter: declared.isCounter ?? false,
      };
      for (const dimension of variable.dimensions) this.dimensions.add(dimension);
      siblings.push(variable);
      this.variables.declare(declared.name, variable);
    }
    return fresh;
  }

  function(node: ast.FunctionDeclaration, outer: Scope): ast.FunctionDeclaration {
    const { span } = node;
    const fn: WatchedFunction = { name: node.name, parameters: [], variables: [] };
    const scope = outer.enter(node);
    this.variables.enter();
    const received = node.parameters
      .flatMap((parameter) => this.declare(parameter, fn))
      .map((parameter) => this.tell({ kind: "receive", variable: this.find(parameter.name) }, span, nameOf(parameter)));
    fn.parameters.push(...node.parameters.map(({ name }) => this.find(name)));
    for (const local of node.variables) this.declare(local, fn);
    const opening = [this.tell({ kind: "enter", fn }, span), ...received, this.tell({ kind: "line" }, span)];
    const body = [...opening, ...this.block(node.body, span, scope)];
    const functions = node.functions.map((nested) => this.function(nested, scope));
    this.variables.leave();
    return { ...node, body, functions };
  }

  /** `heading` is where the program was when it came to the block. A line is announced once for all its statements. */
  private block(block: ast.Block, heading: Span, scope: Scope): ast.Statement[] {
    const watched: ast.Statement[] = [];
    let line = lineOf(heading);
    for (const node of block) {
      if (line !== lineOf(node.span)) watched.push(this.tell({ kind: "line" }, node.span));
      line = lineOf(node.span);
      watched.push(...this.statement(node, scope));
    }
    return watched;
  }

  private statement(original: ast.Statement, scope: Scope): ast.Statement[] {
    const target = original.kind === "assign" ? original.target : undefined;
    const node = mapExpressions(original, (root) => this.expression(root, scope, root === target));
    const { span } = node;
    switch (node.kind) {
      case "assign": {
        const variable = this.find(node.target.name);
        const isWanted = (variable.name !== undefined && !variable.isCounter) || this.dimensions.has(variable);
        if (node.target.kind === "element" || !isWanted) return [node];
        return [{ ...node, value: this.passOn({ kind: "assign", variable }, node.value) }];
      }
      case "allocate": {
        const variable = this.find(node.array);
        return [
          this.tell({ kind: "allocate", variable, minimums: node.minimums }, span),
          node,
          this.tell({ kind: "allocated", variable }, span, nameOf(scope.variable(node.array))),
        ];
      }
      case "while":
      case "doWhile":
        return this.loop(node, scope);
      case "if":
        return [
          {
            ...node,
            whenTrue: this.block(node.whenTrue, span, scope),
            whenFalse: this.block(node.whenFalse, span, scope),
          },
        ];
      default:
        return [node];
    }
  }

  /** What was a `for` keeps its step as the last statement, and shows its counter at the start of each trip. */
  private loop(node: ast.While | ast.DoWhile, scope: Scope): ast.Statement[] {
    const { span } = node;
    const again = (): ast.Statement => this.tell({ kind: "line" }, node.condition.span);
    const step = node.body.at(-1);
    if (step?.kind !== "assign" || !this.find(step.target.name).isCounter)
      return [{ ...node, body: [...this.block(node.body, span, scope), again()] }];
    const variable = this.find(step.target.name);
    const trip = this.block(node.body.slice(0, -1), span, scope);
    // The user did not write the loop that fills an array.
    if (variable.name === undefined) return [{ ...node, body: [...trip, step] }];
    const body = [this.tell({ kind: "assign", variable }, span, step.target), ...trip, again(), step];
    return [{ ...node, body }, this.tell({ kind: "forget", variable }, span)];
  }

  private expression(root: ast.Expression, scope: Scope, isTarget: boolean): ast.Expression {
    if (isTarget && root.kind === "element")
      return this.element({ ...root, indices: root.indices.map((it) => this.expression(it, scope, false)) }, false);
    return rewriteExpression(root, (node) => {
      if (node.kind === "element") return this.element(node, true);
      if (node.kind === "binary") return this.division(node);
      const scans = node.kind === "call" && node.args.length === 0 && isLibraryFunction(scope.function(node.name));
      const type = node.type === "float" ? "float" : "int";
      return scans ? this.passOn({ kind: "scan", type, span: node.span }, node) : node;
    });
  }

  private element(node: ast.Element, isRead: boolean): ast.Element {
    const access = { kind: "index", array: this.find(node.name), element: node.span, isRead } as const;
    const indices = node.indices.map((index, dimension) =>
      this.passOn({ ...access, dimension, ...this.suspect(index) }, index),
    );
    return { ...node, indices };
  }

  private division(node: ast.Binary): ast.Binary {
    const { operator, left, right, type, span: division } = node;
    if (type !== "int" || (operator !== "/" && operator !== "%")) return node;
    // A literal has to stay one, since `ssa` treats a division by -1 specially.
    const known = right.kind === "unary" ? fold(right) : right;
    if (known.kind === "literal" && known.value !== 0) return node;
    const divisor: Site = { kind: "divisor", operator, division, ...this.suspect(right) };
    return { ...node, left: this.passOn({ kind: "dividend" }, left), right: this.passOn(divisor, right) };
  }

  private suspect(root: ast.Expression): Suspect {
    const mentions = new Set<WatchedVariable>();
    visitExpression(root, (node) => {
      if (node.kind === "name" || node.kind === "element") mentions.add(this.find(node.name));
    });
    return { span: root.span, mentions: [...mentions] };
  }

  private find(name: string): WatchedVariable {
    const found = this.variables.find(name);
    if (!found) throw new Error(`no variable ${name} in scope`);
    return found;
  }

  private passOn(site: Site, value: ast.Expression): ast.Call {
    return this.call(site, value.span, value.type, [value]);
  }

  private tell(site: Site, span: Span, ...values: ast.Expression[]): ast.Statement {
    return { kind: "callStatement", span, call: this.call(site, span, "void", values) };
  }

  private call(site: Site, span: Span, type: ast.Type, values: ast.Expression[]): ast.Call {
    const number = this.watches.sites.push(site) - 1;
    return { kind: "call", span, type, name: WATCH, args: [literal(number, span), ...values] };
  }
}
